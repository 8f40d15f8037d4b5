/// @file
/// A flow as the solvers see it. All that they know about time and expansion comes from here.
///
/// They march in s, which is ln(τ/τ₀), or ρ − ρ₀ in Gubser's flow. Rates h = H dτ/ds are per unit of s.
#pragma once

#include <functional>
#include <string>
#include <type_traits>
#include <utility>

#include "kinmix/numerics/detail/exponential.hpp"
#include "kinmix/policies/detail/requirements.hpp"
#include "kinmix/policies/flow.hpp"

namespace kinmix::detail {

/// One value across the beam and one along it.
template <class Value>
struct Axes {
  Value transverse;
  Value longitudinal;
};

/// θ of a pair of rates.
template <class Real>
Real expansion_of(const Axes<Real>& rates) {
  return rates.transverse + rates.transverse + rates.longitudinal;
}

/// D of a pair of rates.
template <class Real>
Real shear_of(const Axes<Real>& rates) {
  return rates.longitudinal - rates.transverse;
}

/// By how much densities have fallen when the momenta have fallen by `redshift`.
template <class Real>
Real dilution_of(const Axes<Real>& redshift) {
  return square(redshift.transverse) * redshift.longitudinal;
}

template <class Flow, class Real>
using FlowCall = decltype(std::declval<const Flow&>()(std::declval<const Real&>()));

template <class Real>
class Geometry {
 public:
  Geometry() = default;
  explicit Geometry(flows::Bjorken /*flow*/) {}
  explicit Geometry(flows::Hubble /*flow*/) : exponents_{1, 1} {}

  template <class Number>
  explicit Geometry(const flows::PowerLaw<Number>& flow) : exponents_{Real(flow.transverse), Real(flow.longitudinal)} {
    static_assert(std::is_same_v<Number, Real>,
                  "kinmix: two precisions in one mixture: the flow must have the species' number type");
    for (const Real& exponent : {exponents_.transverse, exponents_.longitudinal}) {
      if (!(abs(exponent) <= steepest))
        reject({"exponent of the flow"}, exponent, {"must be between ", -steepest, " and ", steepest});
    }
  }

  template <class Flow>
  explicit Geometry(Flow flow) : de_sitter_(std::is_same_v<Flow, flows::Gubser>) {
    constexpr bool fits = std::is_same_v<Detected<FlowCall, Flow, Real>, flows::Scales<Real>>;
    static_assert(fits, "kinmix: a flow policy needs 'flows::Scales<Real> operator()(Real tau) const'");
    if constexpr (fits) scales_ = std::move(flow);
  }

  /// Whether the rates are constant in s.
  [[nodiscard]] bool is_power_law() const { return !scales_; }
  [[nodiscard]] bool is_bjorken() const {
    return is_power_law() && exponents_.transverse == 0 && exponents_.longitudinal == 1;
  }

  /// Whether the time is Gubser's ρ.
  [[nodiscard]] bool is_de_sitter() const { return de_sitter_; }

  /// For messages.
  [[nodiscard]] const char* time_name() const { return de_sitter_ ? "rho" : "tau"; }
  [[nodiscard]] const char* time_unit() const { return de_sitter_ ? "" : " fm"; }

  void require_time(const char* parameter, const Real& time) const {
    if (!de_sitter_) return require_positive({parameter}, time);
    // The energy density varies as cosh⁴ρ at most.
    constexpr int farthest = exponent_range<Real> / 5;
    if (!(abs(time) <= farthest)) reject({parameter}, time, {"rho must be between ", -farthest, " and ", farthest});
  }

  /// s at `time`, accurate also just after `start`.
  [[nodiscard]] Real position(const Real& time, const Real& start) const {
    if (de_sitter_) return time - start;
    return time > start / 2 && time < 2 * start ? Real(log1p((time - start) / start)) : Real(log(time / start));
  }

  /// The time that is `lag` in s after `start`.
  [[nodiscard]] Real later(const Real& start, const Real& lag) const {
    return de_sitter_ ? Real(start + lag) : Real(start * exp(lag));
  }

  [[nodiscard]] Nodes<Real> later(const Real& start, const Nodes<Real>& lags) const {
    return de_sitter_ ? lags + start : exponentials(lags) * start;
  }

  /// dτ/ds, in fm. A time's rounding error is relative to the larger of itself and this.
  [[nodiscard]] Real dtau_ds(const Real& time) const { return de_sitter_ ? Real(1) : time; }

  /// h_T and h_L.
  [[nodiscard]] Axes<Real> rates(const Real& time) const {
    if (is_power_law()) return exponents_;
    const auto now = scales(time);
    return {now.transverse_rate * dtau_ds(time), now.longitudinal_rate * dtau_ds(time)};
  }

  /// H_T and H_L, in 1/fm.
  [[nodiscard]] Axes<Real> physical_rates(const Real& time) const {
    const Axes<Real> per_step = rates(time);
    return {per_step.transverse / dtau_ds(time), per_step.longitudinal / dtau_ds(time)};
  }

  /// a(from)/a(to): what free streaming multiplies the momenta by.
  [[nodiscard]] Axes<Real> redshift(const Real& from, const Real& to) const {
    if (is_power_law()) return power(from / to);
    const auto then = scales(from);
    const auto now = scales(to);
    return {then.transverse / now.transverse, then.longitudinal / now.longitudinal};
  }

 private:
  /// Beyond this exponent, a flow changes too much between two neighbouring values of τ.
  static constexpr int steepest = 100;

  [[nodiscard]] Axes<Real> power(const Real& ratio) const {
    const auto raised = [&](const Real& exponent) -> Real {
      return exponent == 0 ? Real(1) : exponent == 1 ? ratio : Real(pow(ratio, exponent));
    };
    return {raised(exponents_.transverse), raised(exponents_.longitudinal)};
  }

  [[nodiscard]] flows::Scales<Real> scales(const Real& time) const {
    flows::Scales<Real> now = scales_(time);
    if (!(now.transverse > 0 && now.longitudinal > 0) ||
        !isfinite(now.transverse + now.longitudinal + now.transverse_rate + now.longitudinal_rate)) {
      fail<NoSolution>({"the flow gave a_T = ", now.transverse, ", a_L = ", now.longitudinal,
                        ", H_T = ", now.transverse_rate, " and H_L = ", now.longitudinal_rate, " at ", time_name(),
                        " = ", time, "; all must be finite, and the scale factors positive"});
    }
    return now;
  }

  Axes<Real> exponents_{0, 1};
  std::function<flows::Scales<Real>(const Real&)> scales_;
  bool de_sitter_ = false;
};

/// Adds to a failure the time at which it happened.
template <class Real>
void date(NoSolution& failure, const Geometry<Real>& geometry, const Real& time) {
  FailureAccess::set_time(failure, static_cast<double>(time), geometry.time_name(), geometry.time_unit());
}

}  // namespace kinmix::detail
