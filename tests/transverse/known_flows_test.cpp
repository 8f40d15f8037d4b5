// The transverse plane against solutions that share nothing with its method.
#include <boost/math/quadrature/gauss.hpp>
#include <kinmix/response.hpp>

#include "support/plane.hpp"

using namespace kinmix;
using namespace testing;

namespace {

// F(ρ, v_z) of Gubser's flow in the rest frame, from the history of a solve that starts in equilibrium:
// F = (D(ρ, ρ₀) E₀/h₀⁴ + ∫ dρ' D(ρ, ρ') E'/(τ_eq' h'⁴))/4π, with h'² = (1 − v_z²) cosh²ρ/cosh²ρ' + v_z².
class GubserDistribution {
 public:
  explicit GubserDistribution(const Solution<>& flow) : first_(flow.tau_start()) {
    std::vector<State<>> states;
    std::vector<double> depths{0};
    for (int k = 0; first_ + k * step / 2 < 0.2; ++k) {
      states.push_back(flow.at(first_ + k * step / 2));
      const auto rate = [&](double rho) { return 1 / flow.at(rho).relaxation_time; };
      depths.push_back(depths.back() + boost::math::quadrature::gauss<double, 7>::integrate(
                                           rate, states.back().tau, states.back().tau + step / 2));
    }
    for (std::size_t now = 0; now < states.size(); now += 2) {
      auto& row = logarithms_.emplace_back();
      for (std::size_t past = 0; past <= now; ++past) {
        const double simpson = now == 0 ? 0 : past == 0 || past == now ? 1 : past % 2 == 1 ? 4 : 2;
        const double weight = ((past == 0 ? 1 : 0) + simpson * step / 6 / states[past].relaxation_time) *
                              std::exp(depths[past] - depths[now]) * states[past].energy_density / (2 * full_circle);
        const double stretch = std::pow(std::cosh(states[now].tau) / std::cosh(states[past].tau), 2);
        for (std::size_t j = 0; j < row.size(); ++j) {
          const double squared = std::pow(static_cast<double>(j) / (angles - 1), 4);
          const double h = (1 - squared) * stretch + squared;
          row[j] += weight / (h * h);
        }
      }
      for (double& value : row) value = std::log(value);
    }
  }

  // In the laboratory at τ = 1 fm, for q = 1/fm.
  double operator()(double x, double y, double phi, double v_z) const {
    const double half = (x * x + y * y) / 2;
    const double root = std::sqrt(1 + half * half);  // cosh ρ.
    const double along = std::sqrt(1 - v_z * v_z) * (x * std::cos(phi) + y * std::sin(phi));
    const double s = (1 + half - along) / root;
    const auto rows = weights((-std::log(half + root) - first_) / step, logarithms_.size());
    const auto columns = weights(std::sqrt(std::abs(v_z) / s) * (angles - 1), angles);
    double sum = 0;
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j < 4; ++j)
        sum += rows.second[i] * columns.second[j] * logarithms_[rows.first + i][columns.first + j];
    }
    const double fading = std::pow(half / 12.5, 6);  // From r = 5 fm on, which is too far to be felt.
    return std::exp(sum - fading) / (s * s * s * s);
  }

 private:
  static constexpr double step = 0.01;
  static constexpr std::size_t angles = 100;

  // Those of a cubic.
  static std::pair<std::size_t, std::array<double, 4>> weights(double place, std::size_t count) {
    const auto first = static_cast<std::size_t>(std::clamp(place - 1, 0.0, static_cast<double>(count - 4)));
    const double t = place - static_cast<double>(first);
    return {first,
            {(t - 1) * (t - 2) * (3 - t) / 6, t * (t - 2) * (t - 3) / 2, t * (t - 1) * (3 - t) / 2,
             t * (t - 1) * (t - 2) / 6}};
  }

  double first_;
  std::vector<std::array<double, angles>> logarithms_;
};

}  // namespace

TEST_CASE("a uniform profile is a solve, with any policy and anisotropy") {
  const auto timed = [](double tau, const Equilibrium<>& state) {
    return 0.2 + 0.1 * tau + 0.02 * state.chemical_potential("B") / state.temperature;
  };
  const std::vector<std::pair<AnyRelaxation<>, double>> cases{{ConstantRelaxation{0.3}, 10},
                                                              {ConformalRelaxation{0.002}, 0},
                                                              {EtaOverSRelaxation{0.2}, -0.7},
                                                              {PowerLawRelaxation{30.0, 0.3, 2.0}, 1},
                                                              {timed, 3}};
  for (const auto& [relaxation, xi] : cases) {
    const Mixture plasma = massless_quarks(relaxation);
    const auto start = plasma.initial_state(0.1, RomatschkeStrickland{0.3, xi}).with_energy_density(20, {{"B", 3}});
    const auto want = plasma.solve(start, 8);
    const auto profile =
        transverse::Profile(0.1, transverse::Square{2}, 20.0).with_density("B", 3.0).with_anisotropy(xi);
    const auto got = plasma.solve_transverse(profile.with_periodic_boundaries(), {0.1, 0.3, 8}, 1e-6);
    for (const double tau : got.times()) {
      const auto cell = got.at(tau, 0.3, -71);
      const auto state = want.at(tau);
      CHECK_CLOSE(cell.energy_density, state.energy_density, 1e-6);
      CHECK_CLOSE(cell.chemical_potential("B"), state.chemical_potential("B"), 2e-6);
      CHECK(std::abs(cell.longitudinal_pressure - state.longitudinal_pressure) < 1e-6 * state.energy_density);
      CHECK_CLOSE(got.totals(tau).energy, 16 * tau * state.energy_density, 1e-6);
      CHECK(std::abs(got.totals(tau).inverse_reynolds - 3 * std::abs(state.shear_pressure) / state.energy_density) <
            3e-4);
    }
  }
}

TEST_CASE("a weak wave is the linear response") {
  const Mixture plasma = massless_quarks(EtaOverSRelaxation{0.2});
  const auto start = plasma.initial_state(0.5, RomatschkeStrickland{0.3}).with_energy_density(10, {{"B", 2}});
  const response::Background background{plasma, plasma.solve(start, 3)};
  const double strength = 0.004;
  const double k = full_circle / 4;
  for (const bool of_charge : {false, true}) {
    const auto wave = [=](double mean, bool has_it) {
      return [=](double /*x*/, double y) { return mean + (has_it ? strength * std::cos(k * y) : 0); };
    };
    const auto profile = transverse::Profile(0.5, transverse::Square{2}, wave(10, !of_charge))
                             .with_density("B", wave(2, of_charge))
                             .with_anisotropy(0)
                             .with_periodic_boundaries();
    const auto got = plasma.solve_transverse(profile, {3}, 1e-7);
    const auto want = background.wave(k, response::Source::named(of_charge ? "B" : "energy")).at(3);
    const auto crest = got.at(3, 0, 0);
    const auto trough = got.at(3, 0, 2);
    CHECK(std::abs((crest.energy_density - trough.energy_density) / (2 * strength) - want.energy_density) < 3e-5);
    CHECK(std::abs((crest.charge_density("B") - trough.charge_density("B")) / (2 * strength) -
                   want.charges[0].density) < 1e-5);
    CHECK(std::abs(got.at(3, 0, 1).u_y / strength - want.velocity) < 3e-5);
    CHECK(std::abs(current_of(got.at(3, 0, 1))[2] / strength - want.charges[0].current) < 1e-5);
    CHECK(std::abs(of_charge ? want.charges[0].density : want.energy_density) > 0.005);
  }
}

TEST_CASE("a start from Gubser's distribution follows Gubser's flow") {
  const Mixture gas = conformal_quarks(0.03);
  const Mixture in_de_sitter = gas.with_flow(flows::Gubser{});
  const auto flow = in_de_sitter.solve(in_de_sitter.initial_state(-4.2, RomatschkeStrickland{0.025}), 1);
  const auto profile = transverse::Profile::from_distribution(1, transverse::Square{5.5}, GubserDistribution(flow));
  const auto got = gas.solve_transverse(profile, {1.6}, 3e-4);
  const gubser::Field want(1, flow);
  for (const auto& cell : got.cells(1.6, line_of(3, 13), {0, 0.7, -2}))
    CHECK(largest_gap(stress_of(cell), stress_of(want.at(1.6, cell.x, cell.y))) < 3e-4 * got.peak(1.6));
  CHECK(got.at(1.6, 2, 0).u_x > 1.5);
}

TEST_CASE("free streaming has its closed form") {
  const auto gaussian = [](double x, double y) { return 7 * bell(x, y); };
  const Mixture free = massless_quarks(ConstantRelaxation{1e12});
  const auto got = free.solve_transverse(transverse::Profile(0.002, transverse::Square{7}, gaussian), {0.002, 5.002});
  CHECK_CLOSE(got.totals(5.002).transverse_energy, 0.002 * 7 * full_circle, 1e-5);
  CHECK_CLOSE(got.totals(0.002).inverse_reynolds, 1.0, 1e-5);
  // The mean of cosⁿφ exp(rt cos φ), which is I₀, I₁ and I₀ − I₁/rt.
  const auto ring = [](double r, int n) {
    double sum = 0;
    for (int a = 0; a < 200; ++a) {
      const double cosine = std::cos(full_circle * a / 200);
      sum += std::pow(cosine, n) * std::exp(-(r * r + 25) / 2 + 5 * r * cosine) / 200;
    }
    return 7 * 0.002 / 5.002 * sum;
  };
  for (const double r : {0.0, 2.0, 4.0, 5.0, 6.5}) {
    const std::array<double, 7> want{ring(r, 0), ring(r, 1), 0, ring(r, 2), 0, ring(r, 0) - ring(r, 2), 0};
    CHECK(largest_gap(stress_of(got.at(5.002, r, 0)), want) < 1e-4 * got.peak(5.002));
  }
  const auto vacuum = got.at(5.002, 300, 0);
  CHECK((vacuum.energy_density == 0 && vacuum.u_x == 0 && vacuum.temperature == 0));
}

TEST_CASE("a moving start has the E, u, n and pressures that it is given") {
  const Mixture plasma = conformal_quarks(0.2);
  for (const double xi : {-0.9, 0.0, 30.0, std::numeric_limits<double>::infinity()}) {
    const auto profile = transverse::Profile(1, transverse::Square{1}, 5.0)
                             .with_density("B", -0.4)
                             .with_velocity(0.9, -0.6)
                             .with_anisotropy(xi)
                             .with_periodic_boundaries();
    const auto cell = plasma.solve_transverse(profile, {1}, 1e-6).at(1, 0, 0);
    const auto rest = plasma.state(plasma.initial_state(1, RomatschkeStrickland{0.3, std::min(xi, 1e9)}));
    CHECK(largest_gap<5>({cell.energy_density / 5, cell.u_x, cell.u_y, cell.charge_density("B"), cell.V_x("B")},
                         {1, 0.9, -0.6, -0.4, 0}) < 1e-5);
    CHECK(std::abs(cell.longitudinal_pressure / 5 - rest.longitudinal_pressure / rest.energy_density) < 1e-5);
    CHECK(std::abs(cell.pi_xy - cell.shear_pressure / 2 * 0.9 * -0.6) < 1e-4);
  }
}

TEST_CASE("at first order a Gaussian loses 0.210 γ of its transverse energy, and has v2 = 0.212 ε2 γ") {
  const transverse::Profile almond(1e-5, transverse::Square{7},
                                   [](double x, double y) { return 1e5 * bell(x * 1.05, y / 1.05); });
  const auto per_opacity = [&](double opacity) {
    const auto exact = with_opacity(opacity, almond).solve_transverse(almond, {12}, totals_alone());
    CHECK_CLOSE(exact.opacity(), opacity, 1e-12);
    const auto late = exact.totals(12);
    return std::array{(1 - late.transverse_energy / exact.geometry().energy_per_rapidity) / opacity,
                      late.v2.real() / exact.geometry().eps2.real() / opacity};
  };
  const auto small = per_opacity(0.04);
  const auto twice = per_opacity(0.08);
  CHECK_CLOSE(2 * small[0] - twice[0], 0.210, 0.01);
  CHECK_CLOSE(2 * small[1] - twice[1], 0.212, 0.01);
}

TEST_CASE("a long wave flies freely at the right speed, however short the steps") {
  const auto wave = [](double x, double /*y*/) { return 2 + std::cos(x); };
  const auto profile = transverse::Profile(1, transverse::Square{full_circle / 2}, wave).with_periodic_boundaries();
  std::vector<double> times;
  for (int k = 1; k <= 300; ++k) times.push_back(1 + k / 30.0);
  const auto got = massless_quarks(ConstantRelaxation{1e12}).solve_transverse(profile, times);
  for (const double tau : {times[70], times[170], times[260]}) {
    double bessel = 0;  // J₀(τ − τ₀).
    for (int a = 0; a < 100; ++a) bessel += std::cos((tau - 1) * std::cos(full_circle * a / 100)) / 100;
    CHECK(std::abs(tau * (stress_of(got.at(tau, 0, 0))[0] - stress_of(got.at(tau, full_circle / 2, 0))[0]) / 2 -
                   bessel) < 1e-5);
  }
}
