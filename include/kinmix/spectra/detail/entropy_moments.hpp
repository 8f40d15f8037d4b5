/// @file
/// The moments of the maximum-entropy distribution f = h(x), x = βE − α·q + (γ_L p_L² + γ_m m²)/E, with their slopes.
///
/// x is linear in the multipliers (β, −α, γ_L, γ_m), and their factors φ = (E, q, p_L²/E, m²/E) are what E, the
/// densities, P_L and the trace integrate. So ∂⟨φ_a⟩/∂λ_b = −∫ r φ_a φ_b.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "kinmix/equilibrium/detail/integrals/mode_occupations.hpp"
#include "kinmix/equilibrium/detail/integrals/thermal_nodes.hpp"
#include "kinmix/numerics/panel_rule.hpp"

namespace kinmix::detail {

/// How finely the momenta are integrated. An evaluation adjusts it, and the next one nearby starts from there.
template <class Real>
struct EntropyResolution {
  std::vector<Real> steps;     ///< Of the integral over |p|, for each particle.
  Real angular = Real(3) / 2;  ///< The widest panel in the variable of the angle.
};

template <class Real>
class EntropyMoments {
 public:
  /// What follows the conditions, which are E, the densities, P_L and the trace.
  enum Flux : std::size_t {
    longitudinal_flux,  ///< I_L = ∫ f p_L⁴/E³.
    massive_flux,       ///< ∫ f m² p_L²/E³.
    massive_pressure,   ///< ∫ f m² p²/E³.
    flux_count
  };

  std::vector<Real> values;           ///< Of the conditions and the fluxes.
  std::vector<Real> gross;            ///< The same with the magnitudes of the charges.
  SmallMatrix<Real> slopes;           ///< ∫ r φ_b times the integrand of each value.
  std::size_t condensing = no_index;  ///< After a failure, the boson that has reached x = 0, if that was the cause.

  EntropyMoments(const Composition<Real>& composition, const Real& accuracy)
      : composition_(composition),
        conditions_(composition.charge_count() + 3),
        accuracy_(accuracy),
        coarse_accuracy_(sqrt(accuracy)),
        neutral_sums_(composition.particles().size()) {}

  [[nodiscard]] std::size_t conditions() const { return conditions_; }

  /// Returns false if the multipliers give no distribution that can be integrated.
  bool evaluate(const std::vector<Real>& multipliers, EntropyResolution<Real>& resolution) {
    constexpr int most_refinements = 12;     // They make the panels 30 times narrower.
    constexpr double narrowest = 1.0 / 128;  // Only a boson at its pole needs narrower panels.
    multipliers_ = &multipliers;
    condensing = no_index;
    if (!(beta() > 0 && beta() + gamma() > 0)) return false;
    resolution.steps.resize(composition_.particles().size(), Real(1) / 5);
    for (int refinement = 0; refinement < most_refinements && resolution.angular > Real(narrowest);
         ++refinement, resolution.angular *= Real(3) / 4) {
      values.assign(conditions_ + flux_count, Real(0));
      gross = values;
      slopes.set_zero(values.size());
      place_angles(resolution.angular);
      for (std::size_t k = 0; k < resolution.steps.size(); ++k) {
        if (!add_species(k, resolution.steps[k])) return false;
      }
      if (resolves_angles()) return isfinite(values[0]);
    }
    return false;
  }

 private:
  // The factors of the integrands that depend on |p|: the four of φ, and then p⁴/E³ and m²p²/E³.
  enum Radial : std::size_t { energy, number, pressure, trace, fourth, mixed, radial_count };
  static constexpr std::size_t factor_count = trace + 1;

  /// The integrals over |p| at the directions of one panel.
  template <class Value>
  struct RadialSums {
    std::array<Value, radial_count> of_f;
    std::array<std::array<Value, factor_count>, radial_count> of_r;  ///< The lower triangle.
  };

  struct Angles {
    Nodes<Real> squared;  ///< cos²θ.
    Nodes<Real> measure;  ///< d cos θ per unit of the panel.
    Nodes<Real> energy{0};
    Nodes<Real> longitudinal{0};
    Nodes<Real> trace{0};
  };

  [[nodiscard]] const Real& beta() const { return multipliers_->front(); }
  [[nodiscard]] const Real& gamma() const { return (*multipliers_)[conditions_ - 2]; }

  /// Fast particles have x = p (β + γ_L cos²θ). With cos θ = sinh(u)/a or tanh(u)/a and a² = |γ_L|/β, that is
  /// pβ cosh²u or pβ/cosh²u, which is smooth over a unit of u however anisotropic f is.
  void place_angles(const Real& widest) {
    const auto& rule = PanelRule<Real>::get();
    const bool oblate = gamma() > -beta() * epsilon<Real>();
    const Real a = sqrt(max<Real>(abs(gamma()) / beta(), epsilon<Real>()));
    const Real end = oblate ? Real(asinh(a)) : Real(log1p(2 * a / (1 - a)) / 2);
    // A panel must also resolve what is not fast, so the whole range counts as at least one unit.
    const auto count = static_cast<std::size_t>(static_cast<double>(max<Real>(end, 1) / widest)) + 1;
    angles_.reshape(count);
    for (std::size_t panel = 0; panel < count; ++panel) {
      const Real width = end / Real(count);
      const Nodes<Real> growth = exponentials<1>(Nodes<Real>((rule.nodes + Real(panel)) * width));
      const Nodes<Real> decay = Real(1) / (growth + Real(1));
      const Nodes<Real> sine = growth * (decay + Real(1)) / Real(2);
      const Nodes<Real> cosine = sine + decay;
      angles_[panel] = {square(Nodes<Real>((oblate ? sine : Nodes<Real>(sine / cosine)) / a)),
                        (oblate ? cosine : Nodes<Real>(Real(1) / square(cosine))) * Real(width / a)};
    }
  }

  /// The rule's error is about the square of the last Legendre coefficients, since it is exact to twice their degree.
  [[nodiscard]] bool resolves_angles() const {
    const auto& rule = PanelRule<Real>::get();
    return std::all_of(angles_.begin(), angles_.end(), [&](const Angles& panel) {
      return rule.tail(panel.energy) <= coarse_accuracy_ * values[0] &&
             rule.tail(panel.longitudinal) <= coarse_accuracy_ * values[conditions_ - 2] &&
             rule.tail(panel.trace) <= coarse_accuracy_ * values[conditions_ - 1] + underflow<Real>();
    });
  }

  /// Adds a species' integrals over the momentum and the directions. Returns false if they do not exist.
  bool add_species(std::size_t particle, Real& step) {
    const Component<Real> component = composition_.alone(particle);
    Real offset = 0;  // −α·q.
    for (std::size_t c = 0; c + 3 < conditions_; ++c) offset += (*multipliers_)[c + 1] * component.charges[c];
    if (component.mass == 0 && !take_isotropic(component, offset)) return false;
    for (Angles& panel : angles_) {
      if (component.mass == 0) {
        scale_massless(panel);
      } else if (!integrate_massive(component, offset, panel, step)) {
        return false;
      }
      add_directions(component, panel);
    }
    return true;
  }

  /// The sums of a massless species at β = 1.
  bool take_isotropic(const Component<Real>& component, const Real& offset) {
    std::optional<RadialSums<Real>>& known = neutral_sums_[component.particle];
    if (component.statistics->condenses() && offset < 0) {
      condensing = component.particle;
      return false;
    }
    if (!(abs(offset) < deepest_fermi_sea)) return false;
    if (!known || component.charged) {
      Point<Real> point;
      for (std::size_t c = 0; c + 3 < conditions_; ++c) point.mu.push_back(-(*multipliers_)[c + 1]);
      std::array<Real, 3> f{0, 0, 0};  // With 1, p and p².
      std::array<Real, 3> r = f;
      for (const auto& node : thermal_nodes(composition_, component.particle, point)) {
        Real weight = node.weight;
        for (std::size_t n = 0; n < f.size(); ++n, weight *= node.momentum) {
          f[n] += weight * node.occupation;
          r[n] += weight * node.response;
        }
      }
      known.emplace();
      for (std::size_t a = 0; a < radial_count; ++a) {
        known->of_f[a] = is_massive(a) ? Real(0) : f[power_of(a)];
        for (std::size_t b = 0; b < factor_count; ++b)
          known->of_r[a][b] = is_massive(a) || is_massive(b) ? Real(0) : r[power_of(a) + power_of(b)];
      }
    }
    isotropic_ = &*known;
    return true;
  }

  static bool is_massive(std::size_t factor) { return factor == trace || factor == mixed; }
  static std::size_t power_of(std::size_t factor) { return factor == number ? 0 : 1; }

  /// In each direction a massless species is thermal, at the temperature 1/(β + γ_L cos²θ).
  void scale_massless(const Angles& panel) {
    const Nodes<Real> temperature = Real(1) / (panel.squared * gamma() + beta());
    std::array<Nodes<Real>, 3> powers{square(temperature) * temperature};
    for (std::size_t n = 1; n < powers.size(); ++n) powers[n] = powers[n - 1] * temperature;
    for (std::size_t a = 0; a < radial_count; ++a) {
      sums_.of_f[a] = powers[power_of(a)] * isotropic_->of_f[a];
      for (std::size_t b = 0; b < factor_count; ++b)
        sums_.of_r[a][b] = powers[power_of(a) + power_of(b)] * isotropic_->of_r[a][b];
    }
  }

  /// The trapezoid rule in t, where p = scale · sinh t. Its error is about the square of that with twice the step.
  bool integrate_massive(const Component<Real>& component, const Real& offset, const Angles& panel, Real& step) {
    constexpr double finest = 1.0 / 2048;  // A finer step means a boson at its pole, or too sharp a Fermi surface.
    constexpr int spare = 4096;            // So far below what is allowed, the step may grow by an eighth.
    for (; step > Real(finest); step *= Real(3) / 4) {
      const std::optional<Real> error = sum_momenta(component, offset, panel, step);
      if (!error) return false;
      if (*error > coarse_accuracy_) continue;
      if (*error * spare < coarse_accuracy_ && angles_.size() == 1) step = min<Real>(step * 9 / 8, Real(1) / 4);
      return true;
    }
    step = Real(1) / 16;
    if (component.statistics->condenses()) condensing = component.particle;
    return false;
  }

  /// Sets sums_, and returns the relative error with twice the step. It is empty if a boson has x ≤ 0.
  std::optional<Real> sum_momenta(const Component<Real>& component, const Real& offset, const Angles& panel,
                                  const Real& step) {
    const Real& m = component.mass;
    const Real at_rest = m * (beta() + multipliers_->back()) + offset;
    sums_.of_f.fill(Nodes<Real>(0));
    for (auto& row : sums_.of_r) row.fill(Nodes<Real>(0));
    Nodes<Real> alternating{0}, alternating_trace = alternating;
    Nodes<Real> previous(at_rest);
    // Off the transverse plane, an oblate f ends at p² = m/(γ_L cos²θ).
    const Real scale = m / sqrt(max<Real>(m * gamma() * panel.squared.highest() / 4, 1));
    const Real stride = expm1(step);
    Real growth = 0;  // eᵗ − 1.
    for (Real sign = 1;; sign = -sign) {
      growth += stride * (1 + growth);
      const Real decay = 1 / (1 + growth);
      const Real p = scale * growth * (1 + decay) / 2;
      const Real p2 = p * p;
      const Real e = sqrt(p2 + m * m);
      const Real kinetic = p2 / (e + m);
      const Real per_energy = 1 / e;
      const Real moving = p2 * per_energy;
      const Real resting = m * m * per_energy;
      const Nodes<Real> x = panel.squared * Real(gamma() * moving) +
                            Real(at_rest + kinetic * (beta() - multipliers_->back() * m * per_energy));
      if (component.statistics->condenses() && !(at_rest > 0 && x.lowest() > 0)) {
        condensing = component.particle;
        return std::nullopt;
      }
      const auto [f, r] = occupations_at(*component.statistics, x);
      const Real weight = component.weight * p2 * (p + scale * decay) * step;
      const std::array<Real, radial_count> factors{
          e, 1, moving, resting, square(moving) * per_energy, moving * resting * per_energy};
      for (std::size_t a = 0; a < radial_count; ++a) {
        sums_.of_f[a] += f * Real(weight * factors[a]);
        for (std::size_t b = 0; b <= a && b < factor_count; ++b)
          sums_.of_r[a][b] += r * Real(weight * factors[a] * factors[b]);
      }
      const Nodes<Real> term = f * Real(weight * moving);
      alternating += term * sign;
      alternating_trace += f * Real(sign * weight * resting);
      const bool falling = (x - std::exchange(previous, x)).lowest() > 0;
      if (falling && (term * Real(tail_margin) - sums_.of_f[pressure] * accuracy_).highest() <= 0) break;
      if (!isfinite(weight * e) || growth * epsilon<Real>() * epsilon<Real>() > 1) return std::nullopt;
    }
    const auto relative = [&](const Nodes<Real>& error, Radial factor) -> Real {
      return dot(abs(error), panel.measure) / (dot(sums_.of_f[factor], panel.measure) + underflow<Real>());
    };
    return max<Real>(relative(alternating, pressure), relative(alternating_trace, trace));
  }

  /// Integrates sums_ over the directions of a panel.
  void add_directions(const Component<Real>& component, Angles& panel) {
    panel.energy += sums_.of_f[energy] * panel.measure;
    panel.longitudinal += sums_.of_f[pressure] * panel.squared * panel.measure;
    panel.trace += sums_.of_f[trace] * panel.measure;
    std::array<Nodes<Real>, 4> weights{panel.measure * PanelRule<Real>::get().weights};  // With powers of cos²θ.
    for (std::size_t n = 1; n < weights.size(); ++n) weights[n] = weights[n - 1] * panel.squared;

    struct Integrand {
      Radial factor;
      std::size_t power;
      Real charge;
    };
    const auto integrand = [&](std::size_t index) -> Integrand {
      if (index == 0) return {energy, 0, 1};
      if (index + 2 < conditions_) return {number, 0, component.charges[index - 1]};
      const std::array<Integrand, 5> others{
          {{pressure, 1, 1}, {trace, 0, 1}, {fourth, 2, 1}, {mixed, 1, 1}, {mixed, 0, 1}}};
      return others[index + 2 - conditions_];
    };
    for (std::size_t a = 0; a < values.size(); ++a) {
      const Integrand row = integrand(a);
      if (row.charge == 0 || (component.mass == 0 && is_massive(row.factor))) continue;
      const Real value = row.charge * dot(sums_.of_f[row.factor], weights[row.power]);
      values[a] += value;
      gross[a] += abs(value);
      for (std::size_t b = 0; b <= a && b < conditions_; ++b) {
        const Integrand column = integrand(b);
        if (column.charge == 0) continue;
        slopes(a, b) +=
            row.charge * column.charge * dot(sums_.of_r[row.factor][column.factor], weights[row.power + column.power]);
        if (a < conditions_) slopes(b, a) = slopes(a, b);
      }
    }
  }

  static constexpr int tail_margin = 16;

  const Composition<Real>& composition_;
  std::size_t conditions_;
  Real accuracy_;
  Real coarse_accuracy_;
  const std::vector<Real>* multipliers_ = nullptr;
  SmallVector<Angles> angles_;
  RadialSums<Nodes<Real>> sums_;
  std::vector<std::optional<RadialSums<Real>>> neutral_sums_;  ///< Of massless species; kept unless they are charged.
  const RadialSums<Real>* isotropic_ = nullptr;
};

}  // namespace kinmix::detail
