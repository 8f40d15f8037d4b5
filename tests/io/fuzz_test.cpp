#include "fuzz_readers.hpp"
#include "support/checks.hpp"
#include "support/random.hpp"

TEST_CASE("damaged files are read or refused, and never anything else") {
  const std::string alphabet = ",;\t \n\"#.-e0159/[]()\xFF\xC3";
  std::vector<std::string> samples{"name,mass,degeneracy,statistics,B,shape\nq,0.3,12,fermi,1/3,gaussian\n",
                                   "# tau T [GeV]\n0.5 0.3\n1 0.25\n",
                                   "tau,\"T\n\",E\nfm,MeV,1/fm^4\n1,300,9\n",
                                   "x y T u_x\n0 1 0.3 0.1\n",
                                   "# mult = 0.1\n0 1\n2 0.5\n",
                                   "x,y,E,n_B\n0,0,1,0\n0,1,2,1\n1,0,1,0\n1,1,1,0\n",
                                   "T,P\n"};
  for (int k = 1; k < 25; ++k) samples.back() += std::to_string(k) + "," + std::to_string(k * k * k * k) + "\n";
  for (const char* list : {"antiparticles-listed.dat", "with-decays.dat", "multiplets.txt"})
    samples.push_back(kinmix::detail::read_bytes(KINMIX_REFERENCE_FOLDER "/lists/" + std::string(list)));
  testing::Random random(1);
  int accepted = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = samples[static_cast<std::size_t>(trial) % samples.size()];
    for (int k = random.below(3); k >= 0; --k) {
      text.replace(static_cast<std::size_t>(random.below(static_cast<int>(text.size()))),
                   static_cast<std::size_t>(random.below(2)), 1,
                   alphabet[static_cast<std::size_t>(random.below(static_cast<int>(alphabet.size())))]);
    }
    accepted += testing::fuzz_readers(text);
  }
  CHECK(accepted > 100);
  CHECK(accepted < 4000);
}
