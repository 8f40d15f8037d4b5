#include <array>
#include <kinmix/numerics/detail/memory/small_vector.hpp>
#include <string>
#include <vector>

#include "support/checks.hpp"
#include "support/random.hpp"

TEST_CASE_TEMPLATE("a small vector holds what the standard one does", Small, kinmix::detail::SmallVector<std::string>,
                   kinmix::detail::SmallVector<std::string, 4>) {
  testing::Random random(1);
  std::array<Small, 2> ours;
  std::array<std::vector<std::string>, 2> standard;
  for (int step = 0; step < 2000; ++step) {
    const auto to = static_cast<std::size_t>(random.below(2));
    const auto from = static_cast<std::size_t>(random.below(2));
    const auto size = static_cast<std::size_t>(random.below(10));
    const std::string word = "too long to be held in a string itself: " + std::to_string(step);
    const int action = random.below(6);
    if (action == 0) {
      ours[to].resize(size);
      standard[to].resize(size);
    } else if (action == 1) {
      ours[to].assign(size, word);
      standard[to].assign(size, word);
    } else if (action == 2) {
      ours[to] = ours[from];
      standard[to] = standard[from];
    } else if (action == 3) {
      ours[to] = Small(ours[from]);
      standard[to] = standard[from];
    } else if (action == 4) {
      std::swap(ours[to], ours[from]);
      standard[to].swap(standard[from]);
    } else {
      ours[to].push_back(ours[to].empty() || size > 4 ? word : ours[to][0]);
      standard[to].push_back(standard[to].empty() || size > 4 ? word : standard[to][0]);
    }
    for (const std::size_t k : {to, from}) REQUIRE(std::vector(ours[k].begin(), ours[k].end()) == standard[k]);
    REQUIRE((ours[0] == ours[1]) == (standard[0] == standard[1]));
  }
}
