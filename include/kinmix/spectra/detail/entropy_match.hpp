/// @file
/// The maximum-entropy distribution that has given E, densities, P_L and P_T.
///
/// Its multipliers λ minimise the convex function ∫ Φ(x) + λ·target, where Φ′ = −h. This is Newton's method for that
/// minimum. A step is halved while it leaves the distributions that exist, or overshoots the minimum along its line.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/numerics/detail/interruption.hpp"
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
      evaluated = relative_miss(fit.target) * distant < 1 && moments_.evaluate(trial_, fit.resolution);
      if (evaluated) fit.multipliers = trial_;
    }
    fit.target.clear();
    if (!evaluated && !moments_.evaluate(fit.multipliers, fit.resolution)) refuse(moments_.condensing);
    std::size_t condensing = no_index;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      allow_interruption();
      fit.inverse.invert(moments_.slopes, 0, has_masses_ ? size_ : size_ - 1);
      const Real descent = plan_step(fit, moments_.values);
      // What is left after this step is the square of the miss, and of the step measured in x.
      if (square(relative_miss(moments_.values)) < accuracy_ &&
          descent * state.temperature < accuracy_ * pressure_scale_)
        return finish(fit);
      if (!search_line(fit, descent, condensing)) break;
    }
    refuse(condensing);
  }

  /// After follow(): one of EntropyMoments::Flux.
  [[nodiscard]] const Real& flux(std::size_t index) const { return moments_.values[size_ + index]; }

 private:
  static constexpr int margin = 64;            ///< The sweeps of a closure converge well below the tolerance.
  static constexpr int distant = 8;            ///< A target that has moved by more than 1/this is not extrapolated to.
  static constexpr int most_iterations = 300;  ///< An anisotropy of 1e12 takes about a hundred.
  static constexpr int most_halvings = 24;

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

}  // namespace kinmix::detail
