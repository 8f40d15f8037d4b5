#include <kinmix/numerics/detail/adaptive_quadrature.hpp>
#include <kinmix/numerics/detail/relaxation_operator.hpp>

#include "support/checks.hpp"

TEST_CASE("the panel rule integrates polynomials up to degree 2n - 2 exactly, and no further") {
  using namespace kinmix::detail;
  const auto& rule = PanelRule<double>::get();
  const auto quadrature = [&](int degree) {
    return (rule.weights * integer_power(rule.nodes, degree)).sum() * (degree + 1);
  };
  for (int degree = 0; degree <= 30; ++degree) CHECK_CLOSE(quadrature(degree), 1.0, 1e-14);
  CHECK(std::abs(quadrature(80) - 1) > 1e-9);
  const Nodes<double> integrals = product(rule.integration, integer_power(rule.nodes, 15));
  CHECK(abs(integrals - integer_power(rule.nodes, 16) / 16).highest() < 1e-16);
}

TEST_CASE("the error estimate of a curve bounds its interpolation error") {
  using namespace kinmix::detail;
  const auto& rule = PanelRule<double>::get();
  for (const double rate : {5.0, 10.0, 30.0}) {
    const Curve<double> curve{1, (-rate * rule.nodes).exp() - 1};
    double worst = 0;
    for (int i = 0; i <= 500; ++i)
      worst =
          std::max(worst, testing::magnitude(CurveSet<double>({curve}).at(rule.interpolation_weights(i / 500.0))[0] -
                                             std::exp(-rate * i / 500)));
    CHECK(worst < rule.error(curve));
    CHECK(worst > rule.error(curve) / 1e4);
  }
}

TEST_CASE("the relaxation operator keeps its relative accuracy at both extremes") {
  using namespace kinmix::detail;
  const auto& nodes = PanelRule<double>::get().nodes;
  RelaxationOperator<double> relaxation;
  relaxation.set(Nodes<double>(1e-12));
  CHECK_CLOSE(product(relaxation.gain(), Nodes<double>(1))[7], -std::expm1(-1e-12 * nodes[7]), 1e-13);
  // y' = −R (y − x) from y(0) = −1/R stays at y − x = −1/R.
  relaxation.set(Nodes<double>(1e9));
  CHECK_CLOSE(product(relaxation.inverse(), Nodes<double>(-1e-9 - nodes))[7], -1e-9, 1e-12);
}

TEST_CASE("adaptive quadrature resolves a sharp peak, and refuses a pole") {
  using namespace kinmix::detail;
  struct Interval {
    double start;
    double width;
    [[nodiscard]] std::pair<Interval, Interval> halves() const {
      return {{start, width / 2}, {start + width / 2, width / 2}};
    }
  };
  const auto integrate = [](double width) {
    std::vector<Interval> segments{{0, 1}};
    const auto peak = [&](const Interval& interval, SmallVector<Nodes<double>>& values) {
      const Nodes<double> nodes = interval.start + interval.width * PanelRule<double>::get().nodes;
      values[0] = 1 / (square(nodes - 0.3) + width * width);
    };
    return AdaptiveQuadrature<double>(1e-10).integrate(segments, {0.0}, peak)[0];
  };
  CHECK_CLOSE(integrate(1e-4), 1e4 * (std::atan(7e3) + std::atan(3e3)), 1e-10);
  CHECK_THROWS_AS(integrate(0), kinmix::NoSolution);
}
