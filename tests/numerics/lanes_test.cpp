#include <kinmix/numerics/detail/arrays.hpp>

#include "support/checks.hpp"
#include "support/random.hpp"

TEST_CASE("vectorised roots and reciprocals are good to rounding over the whole range") {
  using namespace kinmix::detail;
  testing::Random random(2);
  double worst = 0;
  for (int draw = 0; draw < 20000; ++draw) {
    Nodes<double> x;
    for (int j = 0; j < x.size(); ++j)
      x[j] =
          j % 2 == 0 ? random.log_uniform(1e-150, 1e150) * random.log_uniform(1e-150, 1e150) : random.log_uniform(1, 4);
    const Nodes<double> root = x.sqrt();
    const Nodes<double> inverse_root = x.rsqrt();
    const Nodes<double> inverse = x.reciprocal();
    for (int j = 0; j < x.size(); ++j) {
      const auto wide = static_cast<long double>(x[j]);
      worst = std::max({worst, testing::relative_error(root[j], std::sqrt(wide)),
                        testing::relative_error(inverse_root[j], 1 / std::sqrt(wide)),
                        testing::relative_error(inverse[j], 1 / wide)});
    }
  }
  CHECK(worst < 1.5 * epsilon<double>());
  CHECK(Nodes<double>(0).sqrt()[0] == 0);
}
