#include <kinmix/numerics/detail/exponential.hpp>

#include "support/checks.hpp"
#include "support/random.hpp"

TEST_CASE("the vectorised exponential is good to two roundings over its whole range") {
  using namespace kinmix::detail;
  testing::Random random(1);
  double worst = 0;
  for (int draw = 0; draw < 2000; ++draw) {
    Nodes<double> x;
    for (int j = 0; j < x.size(); ++j) x[j] = (j % 2 == 0 ? 1 : -1) * random.log_uniform(1e-3, exponent_range<double>);
    const Nodes<double> values = exponentials(x);
    for (int j = 0; j < x.size(); ++j)
      worst = std::max(worst, testing::relative_error(values[j], std::exp(static_cast<long double>(x[j]))));
  }
  CHECK(worst < 2 * epsilon<double>());
  CHECK(exponentials(Nodes<double>(0))[0] == 1);
  const double beyond = exponentials(Nodes<double>(-1e300))[0];
  CHECK((beyond >= 0 && beyond < 1e-300));
}
