#include <boost/math/special_functions/bessel.hpp>
#include <kinmix/kinetic/detail/modes/mode_solver.hpp>
#include <memory>

#include "support/checks.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

// A panel in `long double` has an odd number of nodes, which leaves half a tile.
TEST_CASE_TEMPLATE("each mode relaxes as the inverse of its own matrix says", Real, double, long double) {
  using namespace kinmix::detail;
  const auto depth_of = [](int lane, int node) {
    return std::pow(Real(30), Real(lane - 3)) * (9 + std::sin(Real(node)));
  };
  NodeBlocks<Real> depth, x, y;
  for (int j = 0; j < panel_order<Real>; ++j) {
    for (int lane = 0; lane < Block<Real>::size(); ++lane) depth[j][lane] = depth_of(lane % 8, j);
    x[j] = Block<Real>(1);
    y[j] = Block<Real>(j == 3 ? 1 : 0);
  }
  const auto modes = std::make_unique<ModeRelaxation<Real>>();
  modes->set(depth);
  modes->apply(x, y);
  for (int lane = 0; lane < Block<Real>::size(); ++lane) {
    Nodes<Real> own;
    for (int j = 0; j < panel_order<Real>; ++j) own[j] = depth[j][lane];
    RelaxationOperator<Real> whole;
    whole.set(own);
    for (int j = 0; j < panel_order<Real>; ++j) {
      CHECK(std::abs(x[j][lane] - whole.survival()[j]) < 1000 * epsilon<Real>() * largest(whole.survival()));
      CHECK(std::abs(y[j][lane] - whole.inverse()[3][j]) < 1000 * epsilon<Real>() * largest(whole.inverse()[3]));
    }
  }
}

TEST_CASE("both planes give the density of a classical gas, and their quarters bound the error") {
  using namespace kinmix::detail;
  for (const double mass : {0.3, 3.0, 30.0}) {
    std::array<std::size_t, 2> sizes{};
    for (const bool analytic : {false, true}) {
      const double low = std::sqrt(1 + mass) / 2, reach = std::sqrt(45 * (45 + 2 * mass));
      const Extent<double> extent{{low, low}, {reach, reach}, {analytic ? mass : 0, analytic ? mass : 0}};
      const auto blocks = plane_of<double>(extent, first_plane_step(27.0), 27, 1, "gas");
      Quarters<double> sums{};
      for (const auto& block : blocks) {
        const Block<double> energy = (block.squares.transverse + block.squares.longitudinal + mass * mass).sqrt();
        sums.at(block.quarter) += (block.weight * (0.0 - energy).exp()).sum();
      }
      // ∫ k_T dk_T dk_L exp(−E) over k_L > 0 is m² K₂(m).
      const double exact = mass * mass * boost::math::cyl_bessel_k(2, mass);
      CHECK_CLOSE(sums[0] + sums[1] + sums[2] + sums[3], exact, 1e-11);
      // plane_refinement relies on this power.
      CHECK(std::abs((sums[0] + sums[1] + sums[2] + sums[3]) / exact - 1) <
            std::pow(coarse_error(sums) / exact, 5.0 / 3) + 1e-12);
      CHECK(std::abs(4 * sums[0] - exact) < 2 * coarse_error(sums) + 1e-11 * exact);
      sizes.at(analytic ? 1 : 0) = blocks.size();
    }
    CHECK(sizes[1] < sizes[0]);
  }
}

TEST_CASE("the plane follows the pole of charged bosons as it nears the real axis") {
  // At a fixed entropy for each particle, compression takes pions toward condensation.
  const auto kernel = mixture_of(NumberConservingGas<BoseEinstein>{0.14, 3}.particles(), ConstantRelaxation{0.05})
                          .with_flow(flows::PowerLaw{-1.0, -1.0});
  const auto start = kernel.initial_state(1, RomatschkeStrickland{0.03}).with_potentials({{"N", 0.132}});
  const auto theirs = kernel.solve(start, 2, 1e-11).at(2);
  const auto ours = kernel.with_momentum_dependence([](double /*x*/) { return 1.0; }).solve(start, 2, 1e-9).at(2);
  CHECK(0.14 - theirs.chemical_potential("N") < theirs.temperature / 4);
  CHECK(distance(ours, theirs) < 1e-9);
}
