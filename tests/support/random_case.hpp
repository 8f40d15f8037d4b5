// Seeded problems from all over the documented ranges, and the checks that every one of them must pass.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <kinmix/kinmix.hpp>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace testing {

// The standard distributions differ between libraries; the engine does not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}
  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  double log_uniform(double low, double high) { return std::exp(uniform(std::log(low), std::log(high))); }
  bool chance(double probability) { return uniform() < probability; }
  int below(int count) { return static_cast<int>(uniform(0, count)); }

  // Half the time from the everyday range, and else from the whole one.
  double often(double usual_low, double usual_high, double low, double high) {
    return chance(0.5) ? log_uniform(usual_low, usual_high) : log_uniform(low, high);
  }

 private:
  std::mt19937_64 engine_;
};

class RandomCase {
 public:
  explicit RandomCase(std::uint64_t seed) {
    Random random(seed);
    scale_ = random.log_uniform(0.05, 2);
    tau0_ = random.log_uniform(0.01, 5);
    span_ = 1 + random.often(1, 100, 1e-10, 1e12);
    knudsen_ = random.often(0.03, 10, 1e-8, 1e12);
    policy_ = random.below(4);
    exponent_ = random.uniform(-1, 2.5);
    tolerance_ = random.chance(0.5) ? 1e-10 : random.log_uniform(1e-10, 1e-4);
    const int count = 1 + random.below(4);
    const int charges = random.below(std::min(count, 3) + 1);
    const double common_xi = random.often(0.3, 30, 1e-4, 1e8) - 1;
    for (int k = 0; k < count; ++k) {
      Kind kind;
      kind.statistics = random.below(3);
      kind.degeneracy = 1 + random.below(16);
      kind.scale = random.chance(0.5) ? 1 : random.log_uniform(0.5, 2);
      kind.mass = random.chance(0.2) ? 0 : kind.scale * random.often(0.3, 200, 1e-8, 200);
      kind.xi = random.chance(0.5) ? common_xi : random.often(0.3, 30, 1e-4, 1e8) - 1;
      // A triangular matrix of charges is independent.
      for (int c = 0; c < charges; ++c) kind.charges.push_back(c == k ? 1 : c < k ? (random.below(5) - 2) / 2.0 : 0);
      const bool charged = std::any_of(kind.charges.begin(), kind.charges.end(), [](double q) { return q != 0; });
      kind.paired = charged && random.chance(0.6) && !(kind.statistics == bose && kind.mass == 0);
      kind.lambda = draw_potential(random, kind);
      kinds_.push_back(kind);
    }
    for (double& place : places_) place = random.chance(0.7) ? random.uniform() : random.log_uniform(1e-9, 1);
  }

  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] const std::array<double, 12>& places() const { return places_; }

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
      if (kind.paired) particles.push_back(particles.back().antiparticle(name + "bar"));
    }
    const Real time = Real(knudsen_) * Real(tau0_) / Real(factor);
    const Real x = time * unit / (5 * hbar_c<Real>());
    const std::array<AnyRelaxation<Real>, 4> policies{ConstantRelaxation<Real>(time), ConformalRelaxation<Real>(x),
                                                      EtaOverSRelaxation<Real>(x),
                                                      PowerLawRelaxation<Real>(time, unit, Real(exponent_))};
    return KineticMixture{policies.at(static_cast<std::size_t>(policy_)), SpeciesList<Real>(particles)};
  }

  template <class Real, class Mixture>
  [[nodiscard]] kinmix::InitialState<Real> start(const Mixture& mixture, double factor = 1) const {
    const Real unit = Real(scale_) * Real(factor);
    std::vector<kinmix::RomatschkeStrickland<Real>> distributions;
    for (const Kind& kind : kinds_) {
      distributions.emplace_back(Real(kind.scale) * unit, Real(kind.xi), Real(kind.lambda) * unit);
      if (kind.paired) distributions.emplace_back(Real(kind.scale) * unit, Real(kind.xi), -Real(kind.lambda) * unit);
    }
    return mixture.initial_state(Real(tau0_) / Real(factor), distributions);
  }

  [[nodiscard]] bool fixes_eta_over_s() const { return policy_ == 2; }
  [[nodiscard]] double tau_end() const { return tau0_ * span_; }

  [[nodiscard]] std::string describe() const {
    using kinmix::detail::message;
    std::string text = message({"tol ", tolerance_, " span ", span_, " tau_eq/tau0 ", knudsen_, " policy ", policy_});
    for (const Kind& kind : kinds_) {
      text += message({"\n  statistics ", kind.statistics, " mass ", kind.mass, " scale ", kind.scale, " xi ", kind.xi,
                       " lambda ", kind.lambda, kind.paired ? " paired" : "", " charges"});
      for (const double q : kind.charges) text += message({" ", q});
    }
    return text;
  }

 private:
  enum { boltzmann, fermi, bose };

  // Energies are in units of the case's scale.
  struct Kind {
    int statistics = boltzmann;
    double degeneracy = 1;
    double mass = 0;
    double scale = 1;
    double xi = 0;
    double lambda = 0;
    bool paired = false;
    std::vector<double> charges;
  };

  static double draw_potential(Random& random, const Kind& kind) {
    if (random.chance(0.25)) return 0;
    const double sign = random.chance(0.7) ? 1 : -1;
    if (kind.statistics == bose) {
      if (kind.mass == 0 || (sign < 0 && !kind.paired)) return -kind.scale * random.log_uniform(1e-6, 5);
      return sign * kind.mass * (1 - random.often(0.1, 1, 1e-9, 1));
    }
    if (random.chance(0.2)) return sign * kind.scale * random.log_uniform(1e-12, 0.1);
    const double highest = kind.statistics == fermi ? 200 : 5 + kind.mass / kind.scale;
    return (kind.paired ? sign : 1) * kind.scale * random.often(0.1, std::min(highest, 10.0), 0.1, highest);
  }

  double scale_;
  double tau0_;
  double span_;
  double knudsen_;
  int policy_;
  double exponent_;
  double tolerance_;
  std::vector<Kind> kinds_;
  std::array<double, 12> places_{};
};

}  // namespace testing
