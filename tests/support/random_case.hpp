// Seeded problems from all over the documented ranges.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <kinmix/kinmix.hpp>
#include <optional>
#include <string>
#include <vector>

#include "random.hpp"

namespace testing {

// What a case varies beyond the mixture, its Romatschke-Strickland start and τ_eq.
enum Feature : unsigned { flow = 1, masses = 2, factors = 4, shapes = 8, momentum = 16, closure = 32 };

// A combination that changes from seed to seed.
inline unsigned mixed_features(std::uint64_t seed) {
  Random random(~seed);
  unsigned features = random.chance(0.6) ? flow : 0U;
  if (random.chance(0.4)) features |= shapes;
  if (random.chance(0.2)) return features | masses | (random.chance(0.2) ? closure : 0U);
  if (random.chance(0.5)) features |= factors;
  if (random.chance(0.03)) return features | momentum;
  return features | (features == 0 || random.chance(0.15) ? closure : 0U);
}

class RandomCase {
 public:
  // Every fourth seed draws round values.
  RandomCase(std::uint64_t seed, unsigned features) : features_(features) {
    Random random(seed, seed % 4 == 3);
    scale_ = has(masses) ? random.log_uniform(0.15, 1) : random.log_uniform(0.05, 2);
    tau0_ = random.log_uniform(0.01, 5);
    span_ = 1 + random.often(1, 100, 1e-10, features == 0 ? 1e12 : has(momentum) ? 100 : 1e5);
    knudsen_ = features == 0 ? random.often(0.03, 10, 1e-8, 1e12) : random.often(0.03, 10, 1e-6, 1e6);
    policy_ = random.below(4);
    exponent_ = random.linear(-1, 2.5);
    tolerance_ = has(momentum)        ? random.log_uniform(1e-7, 1e-4)
                 : random.chance(0.5) ? 1e-10
                                      : random.log_uniform(1e-10, 1e-4);
    if (has(flow)) draw_flow(random);
    draw_kinds(random);
    if (has(momentum)) power_ = random.linear(0, 1);
    if (has(closure)) theory_ = random.below(has(masses) || has(factors) ? 3 : 5);
    if (random.chance(0.25)) temperature_ = random.chance(0.5) ? kinds_[0].scale : random.log_uniform(0.7, 2);
    for (double& place : places_) place = random.chance(0.7) ? random.uniform() : random.log_uniform(1e-9, 1);
  }

  [[nodiscard]] bool has(Feature feature) const { return (features_ & feature) != 0; }
  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] const std::array<double, 12>& places() const { return places_; }
  [[nodiscard]] bool is_gubser() const { return gubser_; }
  [[nodiscard]] bool has_fermi_sea() const {
    return std::any_of(kinds_.begin(), kinds_.end(), [](const Kind& kind) {
      const bool charged = std::any_of(kind.charges.begin(), kind.charges.end(), [](double q) { return q != 0; });
      return kind.statistics == fermi && charged && kind.lambda - kind.mass > 3 * kind.scale;
    });
  }
  [[nodiscard]] bool is_massless() const {
    return std::all_of(kinds_.begin(), kinds_.end(), [](const Kind& kind) { return kind.mass == 0; });
  }
  [[nodiscard]] bool fixes_eta_over_s() const { return policy_ == 2; }
  [[nodiscard]] double tau_end() const { return gubser_ ? rho_end_ : tau0_ * span_; }

  // ∫ dτ/a_T in a flow that is a power law.
  [[nodiscard]] double light_distance() const {
    const double power = 1 - flow_[0];
    return tau0_ * (power == 0 ? std::log(span_) : std::expm1(power * std::log(span_)) / power);
  }

  // Whether multiplying energies and dividing times by a power of 2 must change no bit.
  [[nodiscard]] bool scales() const {
    return !gubser_ && !has(masses) && !has(shapes) && !has(momentum) && temperature_ == 0;
  }

  // The time that is the fraction `place` of the way from `start` to `end`.
  [[nodiscard]] double time_at(double start, double end, double place) const {
    const double time = gubser_ ? start + (end - start) * place : start * std::pow(end / start, place);
    return std::max(std::min(time, end - 3e-16 * std::abs(end)), start);
  }

  // With every energy multiplied and every time divided by `factor`.
  template <class Real>
  [[nodiscard]] auto mixture(double factor = 1) const {
    using namespace kinmix;
    const Real unit = Real(scale_) * Real(factor);
    std::vector<Particle<Real>> particles;
    for (const Kind& kind : kinds_) {
      const std::array<AnyStatistics<Real>, 3> statistics{Boltzmann{}, FermiDirac{}, BoseEinstein{}};
      ChargeValues<Real> charges;
      for (const double q : kind.charges)
        charges.push_back({std::string(1, static_cast<char>('A' + charges.size())), Real(q)});
      const std::string name = "p" + std::to_string(particles.size());
      particles.emplace_back(name, Real(kind.mass) * unit, Real(kind.degeneracy),
                             statistics.at(static_cast<std::size_t>(kind.statistics)), charges);
      particles.back().relaxation_factor = Real(kind.factor);
      if (kind.paired) particles.push_back(particles.back().antiparticle(name + "bar"));
    }
    const Real time = Real(knudsen_) * Real(gubser_ ? 1 : tau0_) / Real(factor);
    const Real x = time * unit / (5 * hbar_c<Real>());
    const std::array<AnyRelaxation<Real>, 4> policies{ConstantRelaxation<Real>(time), ConformalRelaxation<Real>(x),
                                                      EtaOverSRelaxation<Real>(x),
                                                      PowerLawRelaxation<Real>(time, unit, Real(exponent_))};
    KineticMixture result{policies.at(static_cast<std::size_t>(policy_)), SpeciesList<Real>(particles)};
    if (has(masses)) result = result.with_equation_of_state(equations_of_state::HotQcd{});
    if (has(momentum)) result = result.with_momentum_dependence(rates::EnergyPower<Real>{Real(power_)});
    return gubser_ ? result.with_flow(flows::Gubser{})
                   : result.with_flow(flows::PowerLaw<Real>{Real(flow_[0]), Real(flow_[1])});
  }

  template <class Real, class Mixture>
  [[nodiscard]] kinmix::InitialState<Real> start(const Mixture& mixture, double factor = 1) const {
    const Real unit = Real(scale_) * Real(factor);
    std::vector<kinmix::shapes::Any<Real>> distributions;
    for (const Kind& kind : kinds_) {
      distributions.push_back(shape_of<Real>(kind, unit));
      if (!kind.paired) continue;
      distributions.push_back(distributions.back());
      distributions.back().chemical_potential *= -1;
    }
    const auto state = mixture.initial_state(Real(tau0_) / Real(factor), distributions);
    return temperature_ > 0 ? state.with_temperature(Real(temperature_) * unit) : state;
  }

  // The case's closure from the start.
  template <class Real, class Mixture>
  [[nodiscard]] kinmix::Solution<Real> solve_hydro(const Mixture& mixture, const kinmix::InitialState<Real>& first,
                                                   const Real& end, const Real& tolerance) const {
    using namespace kinmix;
    const auto solve = [&](auto theory) { return mixture.solve_hydro(theory, mixture.state(first), end, tolerance); };
    if (theory_ == 0) return solve(Ideal{});
    if (theory_ == 1) return solve(NavierStokes{});
    if (theory_ == 2) return solve(closures::IsraelStewart<Real>{});
    return theory_ == 3 ? solve(SecondOrder{}) : solve(Anisotropic{});
  }

  [[nodiscard]] std::string describe() const {
    using kinmix::detail::message;
    std::string text = message({"features ",
                                features_,
                                " tol ",
                                tolerance_,
                                " scale ",
                                scale_,
                                " from ",
                                tau0_,
                                " to ",
                                tau_end(),
                                " tau_eq/tau0 ",
                                knudsen_,
                                " policy ",
                                policy_,
                                " T ",
                                temperature_,
                                gubser_ ? " gubser" : "",
                                " flow ",
                                flow_[0],
                                ",",
                                flow_[1],
                                " power ",
                                power_,
                                " theory ",
                                theory_});
    for (const Kind& kind : kinds_) {
      text += message({"\n  statistics ", kind.statistics, " mass ", kind.mass, " scale ", kind.scale, " xi ", kind.xi,
                       " lambda ", kind.lambda, " factor ", kind.factor, " shape ", kind.shape, " amplitude ",
                       kind.amplitude, kind.paired ? " paired" : "", " charges"});
      for (const double q : kind.charges) text += message({" ", q});
    }
    return text;
  }

 private:
  enum { boltzmann, fermi, bose };
  enum { thermal, gaussian, cgc, ring };

  // Energies are in units of the case's scale.
  struct Kind {
    int statistics = boltzmann;
    double degeneracy = 1;
    double mass = 0;
    double scale = 1;
    double xi = 0;
    double lambda = 0;
    double factor = 1;
    int shape = thermal;
    double amplitude = 1;
    bool paired = false;
    std::vector<double> charges;
  };

  template <class Real>
  static kinmix::shapes::Any<Real> shape_of(const Kind& kind, const Real& unit) {
    const Real scale = Real(kind.scale) * unit;
    if (kind.shape == gaussian) return kinmix::shapes::Gaussian<Real>{scale, Real(kind.xi), Real(kind.amplitude)};
    if (kind.shape == cgc) return kinmix::shapes::Cgc<Real>{scale, Real(kind.xi), Real(kind.amplitude)};
    if (kind.shape == thermal)
      return kinmix::shapes::Thermal<Real>{scale, Real(kind.xi), Real(kind.amplitude), Real(kind.lambda) * unit};
    return [scale, squeeze = std::sqrt(1 + Real(kind.xi)), amplitude = Real(kind.amplitude)](Real p_t, Real p_l) {
      const Real x = p_t * p_t / (scale * scale);
      return amplitude * x * std::exp(-x) / std::cosh(squeeze * p_l / scale);
    };
  }

  void draw_flow(Random& random) {
    gubser_ = !has(masses) && random.chance(0.35);
    if (gubser_) {
      policy_ = 1 + random.below(2);
      tau0_ = random.linear(-10, 9);
      rho_end_ = std::min(tau0_ + random.often(1, 20, 1e-6, 20), 10.0);
    } else {
      flow_ = random.chance(0.3) ? std::array{1.0, 1.0} : std::array{random.linear(-0.5, 1), random.linear(-0.5, 1.5)};
    }
  }

  void draw_kinds(Random& random) {
    const int count = 1 + random.below(has(momentum) ? 2 : 4);
    const int charges = has(masses) ? 0 : random.below(std::min(count, 3) + 1);
    const auto draw_xi = [&] {
      return random.often(0.3, 30, has(momentum) ? 0.01 : 1e-4, has(momentum) ? 1e3 : 1e8) - 1;
    };
    const double common_xi = draw_xi();
    for (int k = 0; k < count; ++k) {
      Kind kind;
      kind.statistics = random.below(3);
      // Together, the species of an equation of state must have more entropy than the plasma.
      kind.degeneracy = has(masses) ? 60.0 / count + random.below(16) : 1 + random.below(16);
      kind.scale = random.chance(0.5) ? 1 : random.log_uniform(0.5, 2);
      kind.mass = has(masses)                     ? random.log_uniform(0.5, 2)
                  : gubser_ || random.chance(0.2) ? 0
                                                  : kind.scale * random.often(0.3, 200, 1e-8, 200);
      kind.xi = random.chance(0.5) ? common_xi : draw_xi();
      // A triangular matrix of charges is independent.
      for (int c = 0; c < charges; ++c) kind.charges.push_back(c == k ? 1 : c < k ? (random.below(5) - 2) / 2.0 : 0);
      const bool charged = std::any_of(kind.charges.begin(), kind.charges.end(), [](double q) { return q != 0; });
      kind.paired = charged && random.chance(0.6) && !(kind.statistics == bose && kind.mass == 0);
      kind.lambda = has(masses) ? 0 : draw_potential(random, kind);
      if (has(factors) && (k == 0 || random.chance(0.7))) kind.factor = random.often(0.3, 3, 1e-3, 1e3);
      if (has(shapes)) {
        kind.shape = random.below(4);
        if (kind.shape == cgc && kind.statistics == fermi) kind.shape = gaussian;
        kind.amplitude =
            k > 0 && !charged && random.chance(0.3) ? 0 : random.log_uniform(0.01, kind.statistics == fermi ? 1 : 10);
      }
      kinds_.push_back(kind);
    }
  }

  [[nodiscard]] double draw_potential(Random& random, const Kind& kind) const {
    if (random.chance(0.25)) return 0;
    const double sign = random.chance(0.7) ? 1 : -1;
    if (kind.statistics == bose) {
      if (kind.mass == 0 || (sign < 0 && !kind.paired)) return -kind.scale * random.log_uniform(1e-6, 5);
      return sign * kind.mass * (1 - random.often(0.1, 1, has(momentum) ? 0.01 : 1e-9, 1));
    }
    if (random.chance(0.2)) return sign * kind.scale * random.log_uniform(1e-12, 0.1);
    const double highest = kind.statistics == fermi ? (has(momentum) ? 8 : 200) : 5 + kind.mass / kind.scale;
    return (kind.paired ? sign : 1) * kind.scale * random.often(0.1, std::min(highest, 10.0), 0.1, highest);
  }

  unsigned features_;
  double scale_;
  double tau0_;
  double span_;
  double knudsen_;
  int policy_;
  double exponent_;
  double tolerance_;
  double temperature_ = 0;  // Required of the start, in units of the scale; 0 for none.
  bool gubser_ = false;
  double rho_end_ = 0;
  std::array<double, 2> flow_{0, 1};
  double power_ = 0;
  int theory_ = 0;
  std::vector<Kind> kinds_;
  std::array<double, 12> places_{};
};

template <class Real>
struct Attempt {
  std::optional<kinmix::Solution<Real>> solution;  // Perhaps partial.
  std::string failure;
  bool condensed = false;
};

// Any exception but a NoSolution ends the whole test.
template <class Real>
Attempt<Real> attempt(const RandomCase& problem, double tolerance, double factor = 1) {
  const auto mixture = problem.mixture<Real>(factor);
  try {
    const auto start = problem.start<Real>(mixture, factor);
    const Real end = Real(problem.tau_end()) / Real(factor);
    if (problem.has(closure)) return {problem.solve_hydro<Real>(mixture, start, end, Real(tolerance)), "", false};
    return {mixture.solve(start, end, Real(tolerance)), "", false};
  } catch (const kinmix::NoSolution& error) {
    const kinmix::Solution<Real>* partial = error.partial_solution<kinmix::KineticSolution<Real>>();
    if (partial == nullptr) partial = error.partial_solution<kinmix::Solution<Real>>();
    return {partial != nullptr ? std::optional(*partial) : std::nullopt, error.what(),
            dynamic_cast<const kinmix::CondensationError*>(&error) != nullptr};
  }
}

}  // namespace testing
