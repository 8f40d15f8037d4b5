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
    const Nodes<double> less_one = exponentials<1>(x);
    for (int j = 0; j < x.size(); ++j) {
      const auto wide = static_cast<long double>(x[j]);
      worst = std::max({worst, testing::relative_error(values[j], std::exp(wide)),
                        testing::relative_error(less_one[j], std::expm1(wide))});
    }
  }
  CHECK(worst < 2 * epsilon<double>());
  CHECK(exponentials(Nodes<double>(0))[0] == 1);
  const double beyond = exponentials(Nodes<double>(-1e300))[0];
  CHECK((beyond >= 0 && beyond < 1e-300));
  CHECK(exponentials<1>(Nodes<double>(-1e-200))[0] == -1e-200);
  for (const double x : {709.9, 711.0, 3000.0, 1e300}) CHECK(!std::isfinite(exponentials(Nodes<double>(x))[0]));
}

TEST_CASE("the vectorised ln(1 + x) keeps its digits at small and at large x") {
  using namespace kinmix::detail;
  for (const double x : {1e-300, 1e-17, -3e-16, 1e-9, -0.3, -1 + 1e-12, 7.0, 4e307})
    CHECK_CLOSE(log_one_plus(Block<double>(x))[0], std::log1p(static_cast<long double>(x)), 4 * epsilon<double>());
}
