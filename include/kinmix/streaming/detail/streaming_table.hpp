/// @file
/// The pressures of an isotropic distribution after free streaming.
///
/// In Bjorken flow that multiplies every p_L by a. With the kernels χ and ψ at x = v²(1 − a²):
///
///     P_L = a³ ∫dε v² ψ,    P_T = (a/2) ∫dε v² (χ − ψ),    E − P_L − 2P_T = a ∫dε (1 − v²) χ.
///
/// Any other flow first multiplies p/m by r in all directions. With g² = 1 − v² + r²v², that turns v into vr/g, and
/// multiplies dε by g and by a factor that is the same for all speeds.
#pragma once

#include <cmath>
#include <memory>
#include <type_traits>

#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/streaming/detail/kernel_rows.hpp"

namespace kinmix::detail {

/// P_L, P_T and the trace E − P_L − 2P_T, mostly at the nodes of a panel. All three are sums of positive terms.
template <class Real, class Values = Nodes<Real>>
struct Pressures {
  Values longitudinal{0};
  Values transverse{0};
  Values trace{0};

  static Pressures of(const KernelSums<Values>& sums) {
    return {sums.along, (sums.moving - sums.along) * Real(Real(1) / 2), sums.resting};
  }

  [[nodiscard]] Pressures<Real, Real> at(int lane) const { return {longitudinal[lane], transverse[lane], trace[lane]}; }

  [[nodiscard]] Real energy(int node) const { return longitudinal[node] + 2 * transverse[node] + trace[node]; }

  [[nodiscard]] Nodes<Real> energies() const { return longitudinal + trace + transverse + transverse; }

  /// π.
  [[nodiscard]] Nodes<Real> shear() const { return (transverse - longitudinal) * Real(2) / Real(3); }

  /// With the powers of a Strain's factors that stand before the integrals. Each may be one number.
  template <class Stretch, class Value>
  [[nodiscard]] KINMIX_DETAIL_INLINE Pressures scaled(const Stretch& a, const Value& shrink,
                                                      const Value& factor) const {
    const Stretch outer = a * factor;
    const Stretch moving = outer * Value(shrink * shrink);
    return {longitudinal * moving * Stretch(a * a), transverse * moving, trace * outer};
  }

  template <class Weight>
  KINMIX_DETAIL_INLINE void add(const Weight& weight, const Pressures& other) {
    longitudinal += weight * other.longitudinal;
    transverse += weight * other.transverse;
    trace += weight * other.trace;
  }
};

/// The pressures at one time (Value = Real) or at the nodes.
template <class Value>
struct Stresses {
  Value longitudinal;
  Value transverse;
  Value shear;
  Value bulk;
};

/// The stresses at the first node. Π comes from the trace, which carries m².
template <class Real>
Stresses<Real> first_stresses(const Pressures<Real>& pressures, const Equilibrium<Real>& equilibrium) {
  const Real& bag = equilibrium.bag;
  return {pressures.longitudinal[0] - bag, pressures.transverse[0] - bag, pressures.shear()[0],
          (equilibrium.trace - 4 * bag - pressures.trace[0]) / 3};
}

/// What free streaming has done, until one time (Value = Real) or until each node. If momenta across the beam have been
/// divided by A_T, those along it by A_L, and masses multiplied by k:
template <class Value>
struct Strain {
  Value stretch;  ///< a = A_T/A_L.
  Value shrink;   ///< r = 1/(k A_T).
  Value factor;   ///< k/A_T³.
};

/// The strain from the start of a panel to its nodes.
template <class Real>
struct PanelStrain : Strain<Nodes<Real>> {
  bool only_stretch;  ///< There is only a stretch.
  bool steady;        ///< Each factor is exponential in s.
  Real rounding;      ///< The relative error that the streamed pressures may have.
};

/// Whether two factors of a strain differ only as those of two panels of one width do.
template <class Real>
KINMIX_DETAIL_HINT(noinline)
bool is_same_strain(const Nodes<Real>& a, const Nodes<Real>& b) {
  constexpr int roundings = 6;
  constexpr int last = panel_order<Real> - 1;
  if (abs(a[last] - b[last]) > roundings * epsilon<Real>() * a[last]) return false;
  const Nodes<Real> excess = abs(a - b) - a * Real(roundings * epsilon<Real>());
  return (excess + abs(excess)).sum() == 0;
}

/// The kernels at each speed of a spectrum, for one strain at each node. They serve any spectrum on the same grid, and
/// are kept if the next strain is the same.
template <class Real>
class StreamingTable {
 public:
  StreamingTable() {}  // NOLINT(modernize-use-equals-default): with that, an array of tables would zero their rows

  /// For a stretch alone.
  KINMIX_DETAIL_HINT(noinline) void reset(const Nodes<Real>& a) {
    if (strain_.only_stretch && is_same_strain(a, strain_.stretch)) return;
    strain_.stretch = a;
    strain_.only_stretch = strain_.stretched = true;
    clear();
  }

  /// For `strain`, times the constant strain `before`.
  KINMIX_DETAIL_HINT(noinline)
  void reset(const Strain<Nodes<Real>>& strain, const Strain<Real>& before) {
    const Nodes<Real> a = strain.stretch * before.stretch;
    const Nodes<Real> shrink = strain.shrink * before.shrink;
    factor_ = strain.factor * before.factor;
    if (!strain_.only_stretch && is_same_strain(a, strain_.stretch) && is_same_strain(shrink, strain_.shrink)) return;
    strain_ = {a, shrink, false, smallest(a) != 1 || largest(a) != 1};
    clear();
  }

  /// One of those two, and allow().
  /// @param own the node, if any, at which `before` undoes the strain.
  void follow(const PanelStrain<Real>& strain, const Strain<Real>& before, int own = -1) {
    if (strain.only_stretch) {
      Nodes<Real> a = strain.stretch * before.stretch;
      if (own >= 0) a[own] = 1;
      reset(a);
    } else {
      reset(strain, before);
    }
    allow(strain.rounding);
  }

  /// After reset(): the pressures may have this relative rounding error. A type that is computed in software then does
  /// the work in TwoDoubles, if their digits and their range are enough.
  void allow([[maybe_unused]] const Real& rounding) {
    if constexpr (in_software<Real>) {
      constexpr int roundings = 8;            // In a sum over a spectrum.
      static constexpr double widest = 1e60;  // The product of four such factors stays within the range of `double`.
      const auto fits = [](const Nodes<Real>& factor) {
        return largest(factor) < widest && smallest(factor) * widest > 1;
      };
      is_rough_ = rounding > std::ldexp(roundings, -TwoDoubles::digits) && fits(strain_.stretch) &&
                  (strain_.only_stretch || fits(strain_.shrink));
    }
  }

  /// Only for a stretch alone.
  Nodes<Real> longitudinal_pressure(const Spectrum<Real>& spectrum) {
    const Nodes<Real>& a = strain_.stretch;
    return a * a * (a * with_rows([&](auto& rows) { return rows.along(strain_, spectrum); }));
  }

  Pressures<Real> pressures(const Spectrum<Real>& spectrum) {
    const auto bare = Pressures<Real>::of(with_rows([&](auto& rows) { return rows.sums(strain_, spectrum); }));
    return strain_.only_stretch ? bare.scaled(strain_.stretch, Real(1), Real(1))
                                : bare.scaled(strain_.stretch, strain_.shrink, factor_);
  }

  /// The sums at each node, with all the spectra in the lanes. Only if there is a stretch.
  void sums(const Spectra<Real>& spectra, PerNode<Real, KernelSums<Block<Real>>>& result) {
    rows_.sums(strain_, spectra, result);
  }

 private:
  struct NoRows {};

  void clear() {
    rows_.clear();
    if constexpr (in_software<Real>) rough_rows_.clear();
  }

  template <class Action>
  KINMIX_DETAIL_INLINE auto with_rows(const Action& action) {
    if constexpr (in_software<Real>) {
      if (is_rough_) return action(rough_rows_);
    }
    return action(rows_);
  }

  KernelStrain<Real> strain_;
  Nodes<Real> factor_;
  KernelRows<Real> rows_;
  std::conditional_t<in_software<Real>, KernelRows<Real, TwoDoubles>, NoRows> rough_rows_;
  bool is_rough_ = false;
};

/// One term of the exact distribution: `weight` times an isotropic one that has streamed.
template <class Real>
struct Source {
  Real weight = 1;  ///< With the strain's factor.
  Real stretch = 1;
  Real shrink = 1;
  Real birth_stretch = 1;  ///< The part of the stretch that its grid was made for.
  Shared<Spectra<Real>> spectra;
  int node = 0;  ///< At which it was the target,
  int age = 0;   ///< so many panels ago. It is 0 for the initial distribution.

  [[nodiscard]] Spectrum<Real> spectrum() const { return {*spectra, lane_of<Real>(node)}; }
};

}  // namespace kinmix::detail
