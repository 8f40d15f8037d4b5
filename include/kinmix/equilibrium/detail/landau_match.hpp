/// @file
/// Landau matching: the temperature and chemical potentials that give required energy and charge densities.
#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include "kinmix/equilibrium/detail/step_limits.hpp"
#include "kinmix/equilibrium/detail/thermodynamics.hpp"

namespace kinmix::detail {

/// A neutral point that is hot for this energy density, and no colder than a quarter of any mass.
template <class Real>
Point<Real> hot_point(const Composition<Real>& composition, const Real& energy) {
  Real temperature = sqrt(sqrt(energy * integer_power(hbar_c<Real>(), 3)));
  for (const auto& particle : composition.particles()) temperature = max<Real>(temperature, particle.mass / 4);
  return {1 / temperature, PerCharge<Real>(composition.charge_count())};
}

/// Newton's method in (−1/T, μ/T). It minimises the convex function βP + βE − α·n, so limited steps converge from
/// anywhere. The ensemble continues that function past Bose condensation; a minimum out there means condensation.
template <class Real>
class LandauMatcher {
 public:
  /// @param tolerance sets how close to condensation a state can be resolved.
  LandauMatcher(Ensemble<Real>& ensemble, const Real& tolerance) : ensemble_(ensemble) {
    ensemble.condensation() = {tolerance, true};
    for (const auto& component : ensemble.components()) has_bosons_ = has_bosons_ || component.may_condense();
  }

  /// The charges to match. They must outlive the matcher's use of them.
  void aim_at(const ChargeContent<Real>& content) {
    content_ = &content;
    required_ = content.in(ensemble_.basis());
    target_.reshape(1 + required_.net.size());
  }

  /// Their densities in the ensemble's basis.
  [[nodiscard]] const PerCharge<Real>& required() const { return required_.net; }

  /// (E, n) in the ensemble's basis, with the charges diluted.
  const PerCharge<Block<Real>>& target(const Block<Real>& energy, const Block<Real>& dilution) {
    target_[0] = energy;
    for (std::size_t c = 1; c < target_.size(); ++c) target_[c] = dilution * required_.net[c - 1];
    return target_;
  }

  /// Inverts the susceptibility of an evaluation.
  void linearise(Conserved<Real>& conserved, Sensitivity<Real>& sensitivity,
                 const Block<Real>& dilution = Block<Real>(1), bool fixed_temperature = false) const {
    for (std::size_t c = 0; c < conserved.at.mu.size(); ++c)
      conserved.gross[c + 1] += dilution * required_.cancelled[c];
    const bool neutral = ensemble_.composition().is_neutral(conserved.at.mu, required_.net.data());
    sensitivity.update(conserved, fixed_temperature, neutral && !has_densities(conserved));
  }

  /// Changes the basis of the charges if that saves digits, and then evaluates `point` in it. Returns whether it did.
  bool rebase(Point<Real>& point, Conserved<Real>& conserved) {
    if (!improve_basis(ensemble_, point, conserved)) return false;
    aim_at(*content_);
    ensemble_.settle(point, conserved);
    return true;
  }

  /// δ(−1/T, μ/T) = χ⁻¹ (target − (E, n)), where χ is the susceptibility. Moves the `points` of an evaluation by as
  /// much of that as is safe, and returns the largest relative size of the full steps.
  Real step(Point<Real>* points, const Conserved<Real>& conserved, const Sensitivity<Real>& sensitivity,
            const PerCharge<Block<Real>>& target, bool fixed_temperature = false) {
    residual_.reshape(target.size());
    for (std::size_t a = 0; a < target.size(); ++a) residual_[a] = target[a] - conserved.values[a];
    sensitivity.inverse.apply(residual_, changes_);
    Block<Real> sizes = sizes_of(conserved, sensitivity);
    Block<Real> warms(fixed_temperature ? 0 : 1);
    for (int lane = 0; has_bosons_ && lane < sizes.size(); ++lane) {
      if (conserved.has_condensate(lane)) warms[lane] = 0;
      sizes[lane] = lane < conserved.points ? max<Real>(sizes[lane], size_of_gaps(points[lane], lane)) : sizes[0];
    }
    Real size = sizes.highest();
    const Block<Real> ratio = target[0] / conserved.values[0];
    Block<Real> bent{0};
    if (size > Real(linear_step) && !ensemble_.is_near_condensation() && has_densities(conserved)) {
      bent = warms * below(Real(linear_step), sizes) * may_bend(sizes + abs(ratio - Real(1)), conserved, sensitivity);
      subtract_curvature(conserved, changes_, bent, residual_);
      sensitivity.inverse.apply(residual_, changes_);
    }
    Block<Real> fractions{1};
    if (has_bosons_ || size > Real(linear_step)) {
      const Block<Real> ratios = where(warms - bent, ratio, Block<Real>(1));
      const Block<Real> whole = has_bosons_ ? Block<Real>(0) : needs_no_limit(sizes, ratios, conserved);
      for (int lane = 0; lane < conserved.points; ++lane) {
        if (whole[lane] == 0) fractions[lane] = limit(points[lane], lane, ratios[lane]);
      }
    }
    moved_ = conserved.at;
    move_by(moved_, changes_, fractions);
    for (int lane = 0; lane < conserved.points; ++lane) {
      points[lane].beta = moved_.beta[lane];
      for (std::size_t c = 0; c < moved_.mu.size(); ++c) points[lane].mu[c] = moved_.mu[c][lane];
    }
    return size;
  }

  /// Iterates from `point` to the precision of the number type, and leaves the ensemble evaluated at the result. A
  /// guess can be so cold or so dense that the number type fails there. The search then starts again hot and neutral,
  /// where every species is present.
  KINMIX_DETAIL_HINT(cold)
  void solve(Point<Real>& point, const Real& energy, Conserved<Real>& conserved, Sensitivity<Real>& sensitivity,
             bool fixed_temperature = false) {
    try {
      return iterate(point, energy, conserved, sensitivity, fixed_temperature);
    } catch (const CondensationError&) {
      throw;
    } catch (const NoSolution&) {
      if (!fixed_temperature) point.beta = hot_point(ensemble_.composition(), energy).beta;
      for (Real& mu : point.mu) mu = 0;
    }
    keep_clear_of_condensation(ensemble_.components(), point);
    iterate(point, energy, conserved, sensitivity, fixed_temperature);
  }

 private:
  /// Repeats step() until it is as small as the rounding errors. Where it ends in a condensate, the state is refused.
  KINMIX_DETAIL_HINT(cold)
  void iterate(Point<Real>& point, const Real& energy, Conserved<Real>& conserved, Sensitivity<Real>& sensitivity,
               bool fixed_temperature) {
    const Block<Real> undiluted{1};
    bool converged = false;
    Real previous = 1;
    int settled = 0;  // Small steps in a row with a condensate.
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      ensemble_.settle(point, conserved);
      if (!converged) rebase(point, conserved);
      if (converged || settled > most_settled) ensemble_.require_no_condensate(point, conserved);
      linearise(conserved, sensitivity, undiluted, fixed_temperature);
      if (converged) return;
      const Real size = step(&point, conserved, sensitivity, target(Block<Real>(energy), undiluted), fixed_temperature);
      settled = conserved.has_condensate() && size < Real(minor_step) ? settled + 1 : 0;
      // Steps that stop shrinking come from the rounding of (m − μ)/T, which is as large as that itself.
      const int roundings = size < std::exchange(previous, size) ? 8 : exponent_range<Real>;
      converged = !conserved.has_condensate() &&
                  (size <= min<Real>(Real(roundings) * sensitivity.noise(), Real(minor_step)) ||
                   (!has_bosons_ && square(size) * sensitivity.amplification[0] < Real(linear_step) * epsilon<Real>()));
    }
    ensemble_.require_no_condensate(point, conserved);
    sensitivity.require(default_tolerance<Real>(), point);
    fail<ConvergenceError>(
        {"no temperature and chemical potentials were found for these densities; the search ended at T = ",
         1 / point.beta, " GeV"});
  }

  static constexpr int most_iterations = 2000;       ///< Limited steps cross the whole range of T and μ in fewer.
  static constexpr int most_settled = 8;             ///< After so many small steps, a condensate is there to stay.
  static constexpr double minor_step = 1.0 / 1024;   ///< A shorter one no longer changes which species condense.
  static constexpr double linear_step = 1.0 / 4096;  ///< A shorter one needs no limits.

  /// Where subtract_curvature() improves on a step. Without charges, the power of T does better.
  static Block<Real> may_bend(const Block<Real>& sizes, const Conserved<Real>& conserved,
                              const Sensitivity<Real>& sensitivity) {
    constexpr double longest = 1.0 / 6;  // A longer step has terms of third order that are as large.
    constexpr int most_magnified = 16;   // Charges that fix most of the heat magnify the estimate's error.
    return below(sizes, Real(longest)) *
           below(sensitivity.inverse(0, 0) * conserved.susceptibility(0, 0), Real(most_magnified));
  }

  /// Where limit() can be spared, if no species can condense: the step is linear, or that would give 1.
  [[nodiscard]] Block<Real> needs_no_limit(const Block<Real>& sizes, const Block<Real>& ratios,
                                           const Conserved<Real>& conserved) const {
    const Block<Real> close = below(abs(ratios - Real(1)), Real(linear_step));
    return below(sizes, Real(linear_step)) + close * is_short(ensemble_, conserved.at, changes_);
  }

  /// The fraction of changes_ to take at one point.
  /// @param ratio of the target's E to that at `point`. Far from 1, E is closer to a power of T than to a line.
  Real limit(const Point<Real>& point, int lane, const Real& ratio) {
    const bool remote = abs(ratio - 1) > Real(linear_step);
    const Real factor = remote ? Real(log(ratio) / (ratio - 1)) : Real(1);
    take_lane<Real>(changes_, lane, change_);
    for (Real& change : change_) change *= factor;
    const Real fraction = safe_fraction(ensemble_, point, change_);
    if (!remote || fraction < 1 || has_bosons_ || change_[0] == 0) return factor * fraction;
    const Real relative = -change_[0] / point.beta;
    return factor * expm1(relative) / relative;
  }

  /// The largest of |δβ|/β and |δ(μ/T)|/scale in each lane, with the scales of the Sensitivity.
  [[nodiscard]] Block<Real> sizes_of(const Conserved<Real>& conserved, const Sensitivity<Real>& sensitivity) const {
    Block<Real> sizes{0};
    Block<Real> sum{0};  // Unlike the maximum, it keeps a NaN.
    for (std::size_t a = 0; a < changes_.size(); ++a) {
      const Block<Real> change = abs(changes_[a]);
      Block<Real> scale = sensitivity.scales[a] + underflow<Real>();
      if (a > 0) scale = higher(scale, lower(change, Real(1)));
      // A μ that tends to 0 never converges relative to itself, so it ends at the rounding of the others.
      if (a > 0 && required_.net[a - 1] == 0) {
        for (const auto& mu : conserved.at.mu) scale = higher(scale, conserved.at.beta * abs(mu) * epsilon<Real>());
      }
      const Block<Real> relative = change / scale;
      sizes = higher(sizes, relative);
      sum += relative;
    }
    const int lane = first_failure(below(sum, (std::numeric_limits<Real>::max)()));
    if (lane < sizes.size())
      fail<PrecisionError>({"Landau matching overflows the number type at T = ", 1 / conserved.at.beta[lane], " GeV"});
    return sizes;
  }

  /// The largest relative change that the step makes in the density of a boson near condensation.
  Real size_of_gaps(const Point<Real>& point, int lane) {
    take_lane<Real>(changes_, lane, change_);
    Real size = 0;
    for (const auto& component : ensemble_.components()) {
      if (!component.may_condense()) continue;
      const ThermalParameters<Real> thermal(component, point);
      const Real step = gap_change(component, thermal.sign, change_, point.mu.size());
      size = max<Real>(size, ensemble_.condensation().density_change(component, thermal, step));
    }
    return size;
  }

  Ensemble<Real>& ensemble_;
  bool has_bosons_ = false;
  const ChargeContent<Real>* content_ = nullptr;
  typename ChargeContent<Real>::Densities required_;
  PerCharge<Block<Real>> target_;
  PerCharge<Block<Real>> residual_;
  PerCharge<Block<Real>> changes_;
  PerCharge<Real> change_;  ///< One lane of those.
  Point<Block<Real>> moved_;
};

/// The charges of a matched state. A combination that its net densities have lost in rounding comes from its
/// potentials.
template <class Real>
KINMIX_DETAIL_HINT(cold)
ChargeContent<Real> charges_of_state(const Composition<Real>& composition, Point<Real> point,
                                     PerCharge<Real> densities) {
  constexpr int roundings = 8;
  ChargeContent<Real> given(std::move(densities));
  if (point.mu.size() < 2 || composition.particles().empty()) return given;
  Ensemble<Real> ensemble(composition);
  Conserved<Real> conserved;
  keep_clear_of_condensation(composition.components(), point);
  ensemble.settle(point, conserved);
  if (!improve_basis(ensemble, point, conserved)) return given;
  ensemble.settle(point, conserved);
  const auto converted = given.in(ensemble.basis());
  ChargeContent<Real> content(PerCharge<Real>(point.mu.size()));
  for (std::size_t c = 0; c < point.mu.size(); ++c) {
    const bool lost =
        abs(converted.net[c] - conserved.values[c + 1][0]) <= roundings * epsilon<Real>() * converted.cancelled[c];
    if (!lost && abs(converted.net[c]) * default_tolerance<Real>() < epsilon<Real>() * converted.cancelled[c])
      return given;
    content.add(ensemble.basis().members()[c], lost ? conserved.values[c + 1][0] : converted.net[c]);
  }
  return content;
}

/// The equilibrium with this energy density and these charges, searched from `guess`.
template <class Real>
KINMIX_DETAIL_HINT(cold)
Equilibrium<Real> landau_match(const Composition<Real>& composition, const Real& energy,
                               const ChargeContent<Real>& charges, Point<Real> guess) {
  Ensemble<Real> ensemble(composition);
  Conserved<Real> conserved;
  Sensitivity<Real> sensitivity;
  keep_clear_of_condensation(composition.components(), guess);
  LandauMatcher<Real> matcher(ensemble, default_tolerance<Real>());
  matcher.aim_at(charges);
  matcher.solve(guess, energy, conserved, sensitivity);
  return equilibrium_of(ensemble, guess, conserved, sensitivity);
}

/// The same without a guess.
template <class Real>
Equilibrium<Real> matched_equilibrium(const Composition<Real>& composition, const Real& energy,
                                      const ChargeContent<Real>& charges) {
  std::string reason;
  try {
    return landau_match(composition, energy, charges, hot_point(composition, energy));
  } catch (const PrecisionError& failure) {
    reason = failure.what();
  } catch (const ConvergenceError& failure) {
    reason = failure.what();
  }
  fail<NoEquilibriumError>(
      {"no equilibrium was found with the energy density ", energy, " GeV/fm^3 and these densities: ", reason});
}

}  // namespace kinmix::detail
