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

/// P_L, P_T and the trace E − P_L − 2P_T at the nodes of a panel. All three are sums of positive terms.
template <class Real>
struct Pressures {
  Nodes<Real> longitudinal{0};
  Nodes<Real> transverse{0};
  Nodes<Real> trace{0};

  [[nodiscard]] Real energy(int node) const { return longitudinal[node] + 2 * transverse[node] + trace[node]; }

  [[nodiscard]] Nodes<Real> energies() const { return longitudinal + trace + transverse + transverse; }

  /// π.
  [[nodiscard]] Nodes<Real> shear() const { return (transverse - longitudinal) * Real(2) / Real(3); }

  void add(const Nodes<Real>& weight, const Pressures& other) {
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
    if (strain_.rigid && is_same_strain(a, strain_.stretch)) return;
    strain_.stretch = a;
    strain_.rigid = strain_.stretched = true;
    clear();
  }

  /// For `strain`, times the constant strain `before`.
  KINMIX_DETAIL_HINT(noinline)
  void reset(const Strain<Nodes<Real>>& strain, const Strain<Real>& before) {
    const Nodes<Real> a = strain.stretch * before.stretch;
    const Nodes<Real> shrink = strain.shrink * before.shrink;
    factor_ = strain.factor * before.factor;
    if (!strain_.rigid && is_same_strain(a, strain_.stretch) && is_same_strain(shrink, strain_.shrink)) return;
    strain_ = {a, shrink, false, smallest(a) != 1 || largest(a) != 1};
    clear();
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
                  (strain_.rigid || fits(strain_.shrink));
    }
  }

  /// Only for a stretch alone.
  Nodes<Real> longitudinal_pressure(const Spectrum<Real>& spectrum) {
    const Nodes<Real>& a = strain_.stretch;
    return a * a * (a * with_rows([&](auto& rows) { return rows.along(strain_, spectrum); }));
  }

  Pressures<Real> pressures(const Spectrum<Real>& spectrum) {
    const Nodes<Real>& a = strain_.stretch;
    KernelSums<Real> sums = with_rows([&](auto& rows) { return rows.sums(strain_, spectrum); });
    Nodes<Real> outer = a;
    if (!strain_.rigid) outer *= factor_;
    sums.resting *= outer;
    if (!strain_.rigid) outer *= strain_.shrink * strain_.shrink;
    return {a * a * (outer * sums.along), outer * (sums.moving - sums.along) * Real(Real(1) / 2), sums.resting};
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
  std::shared_ptr<Spectra<Real>> spectra;
  int lane = 0;  ///< Its own among those.

  [[nodiscard]] Spectrum<Real> spectrum() const { return {*spectra, lane}; }
};

}  // namespace kinmix::detail
