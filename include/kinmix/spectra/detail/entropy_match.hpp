/// @file
/// The maximum-entropy distribution that has given E, densities, P_L and P_T.
///
/// Its multipliers λ minimise the convex function ∫ Φ(x) + λ·target, where Φ′ = −h. This is Newton's method for that
/// minimum. A step is halved while it leaves the distributions that exist, or overshoots the minimum along its line.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/numerics/detail/host/interruption.hpp"
#include "kinmix/spectra/detail/entropy_moments.hpp"

namespace kinmix::detail {

template <class Real>
class EntropyMatcher {
 public:
  /// The multipliers (β, −α, γ_L, γ_m), with what moves them to a nearby target.
  struct Fit {
    std::vector<Real> multipliers;
    EntropyResolution<Real> resolution = {};
    std::vector<Real> target = {};  ///< Which they meet; empty if that is not known.
    SmallMatrix<Real> inverse = {};
    std::vector<Real> gross = {};  ///< What the rounding of each condition is relative to.
  };

  EntropyMatcher(const Composition<Real>& composition, const Real& tolerance)
      : composition_(composition),
        accuracy_(max<Real>(tolerance / margin, 4 * epsilon<Real>())),
        moments_(composition, accuracy_),
        size_(moments_.conditions()) {}

  /// The equilibrium itself.
  static Fit first_guess(const Equilibrium<Real>& state) {
    Fit fit{{1 / state.temperature}};
    for (const auto& charge : state.charges) fit.multipliers.push_back(-charge.chemical_potential / state.temperature);
    fit.multipliers.insert(fit.multipliers.end(), 2, Real(0));
    return fit;
  }

  /// Moves `fit` to the state with this P_L and Π.
  /// @throws NoEquilibriumError or CondensationError if no such distribution has it.
  void follow(Fit& fit, const Equilibrium<Real>& state, const Real& longitudinal, const Real& bulk) {
    set_target(state, longitudinal, bulk);
    bool evaluated = false;
    if (!fit.target.empty()) {
      plan_step(fit, fit.target);
      trial_ = fit.multipliers;
      for (std::size_t a = 0; a < size_; ++a) trial_[a] += change_[a];
      evaluated = relative_miss(fit.target) < Real(distant) && moments_.evaluate(trial_, fit.resolution);
      if (evaluated) fit.multipliers = trial_;
    }
    fit.target.clear();
    if (!evaluated && !moments_.evaluate(fit.multipliers, fit.resolution)) refuse(moments_.condensing);
    std::size_t condensing = no_index;
    for (int iteration = 0, blocked = 0; iteration < most_iterations && blocked < most_blocked; ++iteration) {
      allow_interruption();
      fit.inverse.invert(moments_.slopes, 0, has_masses_ ? size_ : size_ - 1);
      const Real descent = plan_step(fit, moments_.values);
      // What is left after this step is the square of the miss, and of the step measured in x.
      if (square(relative_miss(moments_.values)) < accuracy_ &&
          descent * state.temperature < accuracy_ * pressure_scale_)
        return finish(fit);
      std::size_t boson = no_index;
      const bool moved = search_line(fit, descent, boson);
      blocked = boson == no_index ? 0 : blocked + 1;
      if (boson != no_index) condensing = boson;
      if (!moved) break;
    }
    refuse(condensing);
  }

  /// After follow(): one of EntropyMoments::Flux.
  [[nodiscard]] const Real& flux(std::size_t index) const { return moments_.values[size_ + index]; }

 private:
  static constexpr int margin = 64;            ///< The sweeps of a closure converge well below the tolerance.
  static constexpr double distant = 1.0 / 8;   ///< A target that has moved by more is not extrapolated to.
  static constexpr int most_iterations = 300;  ///< An anisotropy of 1e12 takes about a hundred.
  static constexpr int most_halvings = 24;
  /// A step that a boson's pole has cut short halves its distance from it. After so many in a row, it condenses.
  static constexpr int most_blocked = 24;

  /// The conditions are E, each n, P_L, and E − P_L − 2P_T = (E − 3P) − 3Π.
  void set_target(const Equilibrium<Real>& state, const Real& longitudinal, const Real& bulk) {
    has_masses_ = state.trace > underflow<Real>() * state.energy_density;
    const Real trace = has_masses_ ? Real(state.trace - 3 * bulk) : Real(0);
    const Real transverse = (3 * (state.pressure + bulk) - longitudinal) / 2;
    if (!(longitudinal > 0 && transverse > 0 && (trace > 0 || !has_masses_))) {
      fail<NoEquilibriumError>({"no maximum-entropy distribution has P_L = ", longitudinal, ", P_T = ", transverse,
                                " and E - P_L - 2 P_T = ", trace, " GeV/fm^3; they must be positive"});
    }
    target_ = {state.energy_density};
    for (const auto& charge : state.charges) target_.push_back(charge.density);
    target_.insert(target_.end(), {longitudinal, trace});
    pressure_scale_ = min<Real>(longitudinal, transverse);
    transverse_ = transverse;
  }

  /// The largest relative distance of the conditions `now`, or of the P_T that follows from them, from the target.
  [[nodiscard]] Real relative_miss(const std::vector<Real>& now) const {
    const auto miss = [&](std::size_t a) -> Real { return now[a] - target_[a]; };
    Real worst = abs(miss(0) - miss(size_ - 2) - miss(size_ - 1)) / transverse_;
    for (std::size_t a = 0; a < (has_masses_ ? size_ : size_ - 1); ++a)
      worst = max<Real>(worst, abs(miss(a)) / (max<Real>(abs(target_[a]), moments_.gross[a]) + underflow<Real>()));
    return worst;
  }

  /// Sets change_ to Newton's step from the conditions `now`, and returns how fast the function falls along it.
  Real plan_step(const Fit& fit, const std::vector<Real>& now) {
    change_.assign(size_, Real(0));
    for (std::size_t a = 0; a < size_; ++a) {
      for (std::size_t b = 0; b < size_; ++b) change_[a] += fit.inverse(a, b) * (now[b] - target_[b]);
    }
    return descent_at(now);
  }

  [[nodiscard]] Real descent_at(const std::vector<Real>& now) const {
    Real sum = 0;
    for (std::size_t a = 0; a < size_; ++a) sum += change_[a] * (now[a] - target_[a]);
    return sum;
  }

  /// Halves Newton's step until its distribution exists and the convex function no longer rises steeply along it.
  bool search_line(Fit& fit, const Real& descent, std::size_t& condensing) {
    const std::vector<Real>& now = fit.multipliers;
    // The inverse temperatures of fast particles across and along the beam fall by half at most.
    Real fraction = 1 / max<Real>({1, -2 * change_[0] / now[0],
                                   -2 * (change_[0] + change_[size_ - 2]) / (now[0] + now[size_ - 2])});
    for (int halving = 0; halving < most_halvings; ++halving, fraction /= 2) {
      trial_ = now;
      for (std::size_t a = 0; a < size_; ++a) trial_[a] += fraction * change_[a];
      allow_interruption();
      resolution_ = fit.resolution;
      const bool exists = moments_.evaluate(trial_, resolution_);
      if (moments_.condensing != no_index) condensing = moments_.condensing;
      if (!exists || !(descent_at(moments_.values) > -descent / 2)) continue;
      fit.multipliers = trial_;
      fit.resolution = resolution_;
      return true;
    }
    return false;
  }

  /// Takes the last step, and moves the fluxes with it.
  void finish(Fit& fit) {
    for (std::size_t b = 0; b < size_; ++b) {
      fit.multipliers[b] += change_[b];
      for (std::size_t a = size_; a < moments_.values.size(); ++a)
        moments_.values[a] -= moments_.slopes(a, b) * change_[b];
    }
    fit.target = target_;
    fit.gross.resize(size_);
    for (std::size_t a = 0; a < size_; ++a) fit.gross[a] = max<Real>(abs(target_[a]), moments_.gross[a]);
  }

  [[noreturn]] void refuse(std::size_t condensing) const {
    const std::string state =
        message({"P_L/E = ", target_[size_ - 2] / target_[0], " and P_T/E = ", transverse_ / target_[0]});
    if (condensing != no_index) {
      fail<CondensationError>({"Bose condensation of ", composition_.particles()[condensing].name,
                               ": the maximum-entropy distribution would need it for ", state});
    }
    fail<NoEquilibriumError>({"no maximum-entropy distribution has ", state,
                              " at these densities: its multipliers grow without bound, as where the charges or "
                              "Pauli's principle leave no room for E - P_L - 2 P_T"});
  }

  const Composition<Real>& composition_;
  Real accuracy_;
  EntropyMoments<Real> moments_;
  std::size_t size_;
  bool has_masses_ = false;
  Real pressure_scale_ = 0;
  Real transverse_ = 0;
  std::vector<Real> target_;
  std::vector<Real> change_;
  std::vector<Real> trial_;
  EntropyResolution<Real> resolution_;
};

/// The largest difference in x = βE − α·q + (γ_L p_L² + γ_m m²)/E between earlier multipliers and a fit, with its
/// rounding, for any species and for momenta up to 30 T. Where x is large, it is relative to a tenth of x, as the error
/// of a rare species is.
template <class Real>
Real exponent_distance(const Composition<Real>& composition, const std::vector<Real>& first,
                       const typename EntropyMatcher<Real>::Fit& fit, const Real& temperature) {
  const std::vector<Real>& second = fit.multipliers;
  Real worst = 0;
  for (std::size_t k = 0; k < composition.particles().size(); ++k) {
    const Real& mass = composition.particles()[k].mass;
    for (const Real& p : {Real(temperature / 1024), temperature, Real(30 * temperature)}) {
      for (const Real& along : {Real(0), p}) {
        const Real energy = sqrt(square(mass) + square(p));
        std::vector<Real> factors{energy};
        factors.insert(factors.end(), composition.charges_of(k),
                       composition.charges_of(k) + composition.charge_count());
        factors.insert(factors.end(), {square(along) / energy, square(mass) / energy});
        Real x = 0;
        Real change = 0;
        Real rounding = 0;
        for (std::size_t a = 0; a < factors.size(); ++a) {
          x += factors[a] * second[a];
          change += factors[a] * (second[a] - first[a]);
          rounding += abs(factors[a] * second[a]) * epsilon<Real>();
          Real slope = 0;  // Of x by the condition a.
          for (std::size_t b = 0; b < factors.size(); ++b) slope += factors[b] * fit.inverse(b, a);
          rounding += abs(slope) * fit.gross[a] * epsilon<Real>();
        }
        if (x < exponent_range<Real>) worst = max<Real>(worst, (abs(change) + rounding) / (1 + max<Real>(x, 0) / 10));
      }
    }
  }
  return worst;
}

/// The multipliers for a state, on finer and finer momenta until two fits give the same f. The moments alone do not
/// show that: they hardly feel a rare species, or the slowest particles of a light one.
template <class Real>
std::vector<Real> confirmed_multipliers(const Composition<Real>& composition, const Equilibrium<Real>& state,
                                        const Real& longitudinal, const Real& bulk, const Real& tolerance) {
  constexpr int sensitivity = 32;  // At p_T = 30 T, the spectrum magnifies an error in β by this.
  constexpr int most_refinements = 4;
  auto fit = EntropyMatcher<Real>::first_guess(state);
  const auto matcher = std::make_unique<EntropyMatcher<Real>>(composition, tolerance / sensitivity);
  matcher->follow(fit, state, longitudinal, bulk);
  for (int refinement = 1;; ++refinement) {
    const std::vector<Real> coarse = fit.multipliers;
    for (Real& step : fit.resolution.steps) step *= Real(2) / 3;
    fit.resolution.angular *= Real(2) / 3;
    matcher->follow(fit, state, longitudinal, bulk);
    const Real distance = exponent_distance(composition, coarse, fit, state.temperature);
    if (distance <= tolerance) return fit.multipliers;
    if (refinement < most_refinements) continue;
    fail<PrecisionError>({"at T = ", state.temperature,
                          " GeV the pressures fix the maximum-entropy distribution only to ", distance,
                          ", as in very cold matter or where a charge has only rare carriers",
                          "; use a larger tolerance or a wider number type"});
  }
}

}  // namespace kinmix::detail
