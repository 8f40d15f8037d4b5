// Fifty digits, and the response in float. The program's tests cover the rest in float, long double and quad.
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <kinmix/io/species_file.hpp>
#include <kinmix/kinmix.hpp>
#include <kinmix/response.hpp>

#include "support/checks.hpp"

namespace {

using namespace kinmix;
using Real = boost::multiprecision::cpp_bin_float_50;
using Decimal = boost::multiprecision::number<boost::multiprecision::cpp_dec_float<30>, boost::multiprecision::et_off>;

// E and P_L at τ = 1 + step for a massless gas with τ_eq = 1 that is isotropic at τ = 1, where E = 1. The moments
// M_l of p^(1−2l) p_L^2l obey τ dM_l/dτ = −(2l + 1) M_l + (2l − 1) M_(l+1) − τ (M_l − M_0/(2l + 1)), and each term of
// their Taylor series needs only one more of them.
std::pair<Real, Real> taylor_solution(const Real& step) {
  constexpr std::size_t terms = 70;
  std::vector<Real> before(terms + 2);
  std::vector<Real> now(terms + 2);
  for (std::size_t l = 0; l < now.size(); ++l) now[l] = Real(1) / (2 * l + 1);
  std::pair<Real, Real> sum{0, 0};
  for (std::size_t k = 0; k < terms; ++k) {
    sum = {sum.first + now[0] * pow(step, k), sum.second + now[1] * pow(step, k)};
    std::vector<Real> next(now.size() - 1);
    for (std::size_t l = 0; l < next.size(); ++l) {
      const Real excess = now[l] + before[l] - (now[0] + before[0]) / (2 * l + 1);
      next[l] = ((Real(2 * l) - 1) * now[l + 1] - (2 * l + 1 + k) * now[l] - excess) / (k + 1);
    }
    before = std::exchange(now, next);
  }
  return sum;
}

}  // namespace

TEST_CASE("cpp_bin_float_50 gives forty digits") {
  const KineticMixture gas{ConstantRelaxation{Real(1)}, Gas<Boltzmann, Real>{}};
  const auto exact = gas.solve(gas.initial_state(1, RomatschkeStrickland{Real(1)}), 2, Real("1e-42"));
  const auto [energy, longitudinal] = taylor_solution(Real(1) / 8);
  const Real unit = exact.at(1).energy_density;
  const Real tau = Real(9) / 8;
  CHECK_CLOSE(exact.at(tau).energy_density, Real(unit * energy), 1e-42);
  CHECK_CLOSE(exact.at(tau).longitudinal_pressure, Real(unit * longitudinal), 1e-42);
  CHECK_CLOSE(exact.moment(tau, 0, 1).value, Real(unit * longitudinal), 1e-42);

  const Real half_turn = acos(Real(-1));
  const Real hbar_c = Real("6.62607015e-34") * 299792458 / Real("1.602176634e-19") * 1000000 / (2 * half_turn);
  CHECK_CLOSE(unit, Real(3 / (half_turn * half_turn * pow(hbar_c, 3))), 1e-47);
  const auto viscous = gas.solve_hydro<NavierStokes>(exact.at(1), 2, Real("1e-42"));
  CHECK_CLOSE(viscous.at(2).energy_density, Real(unit * pow(Real(2), Real(-4) / 3) * exp(Real(8) / 45)), 1e-42);
}

TEST_CASE("cpp_bin_float_50 runs a massive gas from a file") {
  const KineticMixture gas{ConstantRelaxation{Real("1e60")},
                           parse_species<Real>("name,mass,degeneracy,statistics,N\ngas,0.7,1,boltzmann,1\n")};
  const auto state = gas.equilibrium(Real("0.2"), {{"N", Real("0.1")}});
  CHECK(gas.particles()[0].mass == Real(7) / 10);
  CHECK_CLOSE(state.pressure, Real(state.charge_density("N") * state.temperature), 1e-47);
  CHECK_CLOSE(gas.landau_match(state.energy_density, {{"N", state.charge_density("N")}}).temperature, state.temperature,
              1e-46);

  // Streaming for a factor 1.1 in τ gives the distribution with 1 + ξ = 1.21.
  const auto exact = gas.solve(gas.initial_state(1, RomatschkeStrickland{Real("0.2")}), Real("1.1"), Real("1e-42"));
  const auto streamed = gas.initial_state(1, RomatschkeStrickland{Real("0.2"), Real("0.21")}).species()[0];
  CHECK_CLOSE(exact.at(Real("1.1")).energy_density, streamed.energy_density, 1e-42);
  const auto start = gas.initial_state_from_pressures(1, streamed.energy_density, streamed.longitudinal_pressure,
                                                      streamed.transverse_pressure);
  CHECK_CLOSE(start.distributions()[0].anisotropy, Real("0.21"), 1e-42);
}

TEST_CASE_TEMPLATE("the kernels and roots of a wide type keep all its digits", Wide, Real,
                   boost::multiprecision::cpp_bin_float_quad, Decimal) {
  using Exact = boost::multiprecision::cpp_bin_float_100;
  const auto epsilon = static_cast<double>(detail::epsilon<Wide>());
  for (int step = 1; step < 300; step += 2) {
    CAPTURE(step);
    const Wide q = Wide(step) / 100;
    Wide chi = q;
    Wide psi = 0;
    detail::StreamingKernel<Wide>(q, q).evaluate(&chi, &psi, 1);
    const Exact wide{q};
    const Exact x = 1 - wide * wide;
    const Exact closed = (x > 0 ? acos(wide) : log(wide + sqrt(-x))) / sqrt(abs(x));
    CHECK_CLOSE(psi, Exact((closed - wide) / (2 * x)), 4 * epsilon);
    const Wide square = pow(q, step - 150);
    CHECK_CLOSE(detail::refined_sqrt(square), sqrt(Exact(square)), 2 * epsilon);
  }
}

TEST_CASE_TEMPLATE("a type of any size has its extremes taken", Wide, Decimal,
                   boost::multiprecision::cpp_bin_float_100) {
  detail::Nodes<Wide> values{2};
  values[1] = -3;
  values[4] = 1;
  CHECK(detail::largest(values) == 3);
  CHECK(detail::smallest(values) == 1);
}

// The rest is too slow to run at fifty digits in every test, but it must compile.
template class kinmix::KineticSolution<Real>;
template class kinmix::ConformalAttractor<Real>;
template class kinmix::detail::AnisotropicClosure<Real>;

TEST_CASE("streaming in two doubles keeps the digits that it is allowed for, also beyond their range") {
  using namespace detail;
  const Composition<Real> gas(Gas<Boltzmann, Real>{Real(1)}.particles());
  Ensemble<Real> ensemble(gas, gas.resonance_groups(), GridPlanner(2));
  Conserved<Real> conserved;
  Spectra<Real> spectra;
  const Real allowed("1e-30");
  const Nodes<Real> lags = exponentials(PanelRule<Real>::get().nodes * Real(-3));
  for (const auto& [beta, stretch] : {std::pair{2, 1e0}, {2, 40.0}, {2000, 1e-9}, {2, 1e200}}) {
    ensemble.settle({Real(beta), {}}, conserved);  // At β = 2000, the energy density is 1e-870.
    ensemble.collect(spectra);
    std::array<Pressures<Real>, 2> pressures;
    for (const std::size_t rough : {0U, 1U}) {
      StreamingTable<Real> table;
      table.reset({lags, beta == 2 ? lags : Nodes<Real>(1), lags}, {Real(stretch), 1, 1});
      table.allow(allowed * rough);
      pressures.at(rough) = table.pressures({spectra, 0});
    }
    const auto& [exact, rough] = pressures;
    const Real error = max<Real>({largest(rough.longitudinal - exact.longitudinal, exact.longitudinal),
                                  largest(rough.transverse - exact.transverse, exact.transverse),
                                  largest(rough.trace - exact.trace, exact.trace)});
    CHECK(error < allowed);
    CHECK((error > 0) == (stretch < 1e60));
  }
}

TEST_CASE("the response works in float") {
  using namespace kinmix;
  const auto gas =
      KineticMixture{ConstantRelaxation{1e9F}, Quarks<FermiDirac, float>{0}}.with_flow(flows::PowerLaw{0.0F, 0.0F});
  const auto start = gas.initial_state(1, RomatschkeStrickland{0.25F});
  const response::Background free{gas, gas.solve(start, 2)};
  CHECK(std::abs(free.wave(5).at(2).energy_density - std::sin(5.0F) / 5) < 1e-4F);
  const response::Background ideal{gas, Ideal{}, gas.state(start), 2};
  CHECK(std::abs(ideal.wave(5).at(2).energy_density - std::cos(5 / std::sqrt(3.0F))) < 1e-4F);
  const response::Field field{response::Spot{free, 0.5F}, 1.0F};
  CHECK_CLOSE(field.at(1, 0).energy_density - free.solution().at(1).energy_density, 2 / M_PI, 1e-4);
  CHECK_CLOSE(response::greens_functions<float>({3}, {0}, 0.2F)[0].G_ss, -0.51598, 1e-3);
}
