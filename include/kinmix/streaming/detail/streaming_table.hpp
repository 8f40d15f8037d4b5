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

#include <cstddef>

#include "kinmix/equilibrium/detail/integrals/spectrum.hpp"
#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/streaming/detail/streaming_kernel.hpp"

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
  constexpr int roundings = 3;
  constexpr int last = panel_order<Real> - 1;
  if (abs(a[last] - b[last]) > 2 * roundings * epsilon<Real>() * a[last]) return false;
  const Nodes<Real> difference = (a - b) / a;
  return dot(difference, difference) <= panel_order<Real> * square(roundings * epsilon<Real>());
}

/// The kernels at each speed of a spectrum, for one strain at each node. They serve any spectrum on the same grid, and
/// are kept if the next strain is the same.
template <class Real>
class StreamingTable {
 public:
  StreamingTable() {}  // NOLINT(modernize-use-equals-default): with that, an array of tables would zero their rows

  /// For a stretch alone.
  KINMIX_DETAIL_HINT(noinline) void reset(const Nodes<Real>& a) {
    if (rigid_ && is_same_strain(a, a_)) return;
    a_ = a;
    rigid_ = stretched_ = true;
    filled_ = 0;
  }

  /// For `strain`, times the constant strain `before`.
  KINMIX_DETAIL_HINT(noinline)
  void reset(const Strain<Nodes<Real>>& strain, const Strain<Real>& before) {
    const Nodes<Real> a = strain.stretch * before.stretch;
    const Nodes<Real> shrink = strain.shrink * before.shrink;
    factor_ = strain.factor * before.factor;
    if (!rigid_ && is_same_strain(a, a_) && is_same_strain(shrink, shrink_)) return;
    a_ = a;
    shrink_ = shrink;
    rigid_ = false;
    stretched_ = smallest(a) != 1 || largest(a) != 1;
    filled_ = 0;
  }

  /// Only for a stretch alone.
  Nodes<Real> longitudinal_pressure(const Spectrum<Real>& spectrum) {
    extend(spectrum);
    const Real* energies = spectrum.energies();
    const Speed<Real>* speeds = spectrum.speeds();
    const Nodes<Real>* psi = row(psi_row);
    // Two sums, so that no addition waits for the one before.
    Nodes<Real> sum = Nodes<Real>(0), other = sum;
    std::size_t k = spectrum.first();
    for (; k + 1 < spectrum.size(); k += 2) {
      sum += psi[k] * Real(energies[k] * speeds[k].squared);
      other += psi[k + 1] * Real(energies[k + 1] * speeds[k + 1].squared);
    }
    if (k < spectrum.size()) sum += psi[k] * Real(energies[k] * speeds[k].squared);
    return a_ * a_ * (a_ * (sum + other));
  }

  Pressures<Real> pressures(const Spectrum<Real>& spectrum) {
    extend(spectrum);
    const Real* energies = spectrum.energies();
    const Speed<Real>* speeds = spectrum.speeds();
    const Nodes<Real>* psi = row(psi_row);
    const Nodes<Real>* chi = row(stretched_ ? chi_row : inverse_row);
    Nodes<Real> along = Nodes<Real>(0), moving = along, trace = along;
    for (std::size_t k = spectrum.first(), end = spectrum.size(); k < end; ++k) {
      const Real fast = energies[k] * speeds[k].squared;
      if (stretched_) along += psi[k] * fast;
      moving += chi[k] * fast;
      trace += chi[k] * Real(energies[k] * speeds[k].rest);
    }
    if (!stretched_) along = moving * Real(Real(1) / 3);
    Nodes<Real> outer = a_;
    if (!rigid_) outer *= factor_;
    trace *= outer;
    if (!rigid_) outer *= shrink_ * shrink_;
    return Pressures<Real>{a_ * a_ * (outer * along), outer * (moving - along) * Real(Real(1) / 2), trace};
  }

 private:
  /// ψ/g, χ/g and 1/g. Without a stretch the first two are 1/3g and 1/g, and are not kept.
  enum Row : std::size_t { psi_row, chi_row, inverse_row };

  Nodes<Real>* row(Row which) { return rows_.data() + (stretched_ ? which * length_ : 0); }

  void extend(const Spectrum<Real>& spectrum) {
    if (grid_ != spectrum.grid() || filled_ == 0 || spectrum.first() < first_) {
      if (grid_ != spectrum.grid()) grid_ = spectrum.grid();
      filled_ = first_ = spectrum.first();
    }
    if (filled_ >= spectrum.size()) return;
    length_ = grid_ ? grid_->speeds.size() : 1;
    if (filled_ == first_) {
      rows_.clear();
      rows_.reshape(length_ * (rigid_ ? 2 : stretched_ ? 3 : 1));
    }
    tabulate(spectrum.speeds(), filled_, spectrum.size());
    filled_ = spectrum.size();
  }

  /// All the roots come first, so that no polynomial waits for one.
  void tabulate(const Speed<Real>* speeds, std::size_t first, std::size_t end) {
    Nodes<Real>* psi = row(psi_row);
    Nodes<Real>* chi = row(chi_row);
    Nodes<Real>* inverse = row(inverse_row);
    Nodes<Real> along = a_ * a_;
    if (!rigid_) {
      const Nodes<Real> across = shrink_ * shrink_;
      along *= across;
      for (std::size_t k = first; k < end; ++k) inverse[k] = (across * speeds[k].squared + speeds[k].rest).rsqrt();
    }
    if (!stretched_) return;
    for (std::size_t k = first; k < end; ++k) chi[k] = (along * speeds[k].squared + speeds[k].rest).sqrt();
    StreamingKernel<Real>(smallest(a_), largest(a_))
        .evaluate(chi[first].data(), psi[first].data(), (end - first) * panel_order<Real>,
                  rigid_ ? nullptr : inverse[first].data());
  }

  static_assert(sizeof(Nodes<Real>) == panel_order<Real> * sizeof(Real), "the tables are read as flat arrays");

  Nodes<Real> a_{0};
  Nodes<Real> shrink_;
  Nodes<Real> factor_;
  bool rigid_ = true;
  SharedGrid<Real> grid_;
  std::size_t first_ = 0;   ///< The speeds from here
  std::size_t filled_ = 0;  ///< to here are tabulated.
  bool stretched_ = true;
  std::size_t length_ = 0;  ///< Of a row.
  SmallVector<Nodes<Real>, 2 * usual_speeds<Real>> rows_;
};

/// One term of the exact distribution: `weight` times an isotropic one that has streamed.
template <class Real>
struct Source {
  Real weight = 1;  ///< With the strain's factor.
  Real stretch = 1;
  Real shrink = 1;
  Real birth_stretch = 1;  ///< The part of the stretch that its grid was made for.
  Spectrum<Real> spectrum;
};

}  // namespace kinmix::detail
