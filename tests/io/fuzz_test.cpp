#include "fuzz_readers.hpp"
#include "support/checks.hpp"
#include "support/random.hpp"

TEST_CASE("damaged files are read or refused, and never anything else") {
  const std::string alphabet = ",;\t \n\"#.-e0159/[]()\xFF\xC3";
  testing::Random random(1);
  int accepted = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text =
        trial % 2 == 0 ? "name,mass,degeneracy,statistics,B\nq,0.3,12,fermi,1/3\n" : "# tau T [GeV]\n0.5 0.3\n1 0.25\n";
    for (int k = random.below(3); k >= 0; --k) {
      text.replace(static_cast<std::size_t>(random.below(static_cast<int>(text.size()))),
                   static_cast<std::size_t>(random.below(2)), 1,
                   alphabet[static_cast<std::size_t>(random.below(static_cast<int>(alphabet.size())))]);
    }
    accepted += testing::fuzz_readers(text);
  }
  CHECK(accepted > 100);
  CHECK(accepted < 1900);
}
