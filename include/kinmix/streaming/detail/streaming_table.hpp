/// @file
/// The pressures of an isotropic distribution after free streaming has multiplied every p_L by a. With the kernels χ
/// and ψ at x = v²(1 − a²):
///
///     P_L = a³ ∫dε v² ψ,    P_T = (a/2) ∫dε v² (χ − ψ),    E − P_L − 2P_T = a ∫dε (1 − v²) χ.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/detail/spectrum.hpp"
#include "kinmix/streaming/detail/streaming_kernel.hpp"

namespace kinmix::detail {

/// P_L, P_T and the trace E − P_L − 2P_T at the nodes of a panel. All three are sums of positive terms.
template <class Real>
struct Pressures {
  Nodes<Real> longitudinal = Nodes<Real>::Zero();
  Nodes<Real> transverse = Nodes<Real>::Zero();
  Nodes<Real> trace = Nodes<Real>::Zero();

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
Stresses<Real> first_stresses(const Pressures<Real>& pressures, const Real& equilibrium_trace) {
  const Real& longitudinal = pressures.longitudinal[0];
  const Real& transverse = pressures.transverse[0];
  return {longitudinal, transverse, 2 * (transverse - longitudinal) / 3, (equilibrium_trace - pressures.trace[0]) / 3};
}

/// The kernels at each speed of a spectrum, for one value of a at each node. They serve any spectrum on the same grid.
template <class Real>
class StreamingTable {
 public:
  /// @param a must not grow from node to node.
  void reset(const Nodes<Real>& a) {
    a_ = a;
    filled_ = 0;
  }

  Nodes<Real> longitudinal_pressure(const Spectrum<Real>& spectrum) {
    extend(spectrum);
    return a_ * a_ * (a_ * integrate(psi_, spectrum, &Speed<Real>::squared));
  }

  Pressures<Real> pressures(const Spectrum<Real>& spectrum) {
    extend(spectrum);
    const Nodes<Real> psi = integrate(psi_, spectrum, &Speed<Real>::squared);
    const Nodes<Real> chi = integrate(chi_, spectrum, &Speed<Real>::squared);
    Pressures<Real> result{psi, chi, integrate(chi_, spectrum, &Speed<Real>::rest)};
    for (int j = 0; j < panel_order<Real>; ++j) {
      result.longitudinal[j] = a_[j] * a_[j] * (a_[j] * psi[j]);
      result.transverse[j] = a_[j] * (chi[j] - psi[j]) / 2;
      result.trace[j] *= a_[j];
    }
    return result;
  }

 private:
  static Nodes<Real> integrate(const std::vector<Nodes<Real>>& kernel, const Spectrum<Real>& spectrum,
                               Real Speed<Real>::*factor) {
    const Real* energies = spectrum.energies();
    const Speed<Real>* speeds = spectrum.speeds();
    Nodes<Real> sum = Nodes<Real>::Zero();
    for (std::size_t k = spectrum.first(), end = spectrum.size(); k < end; ++k)
      sum += kernel[k] * Real(energies[k] * speeds[k].*factor);
    return Nodes<Real>(sum);  // A copy, so that the sum itself can stay in registers.
  }

  void extend(const Spectrum<Real>& spectrum) {
    if (grid_ != spectrum.grid()) {
      grid_ = spectrum.grid();
      filled_ = 0;
    }
    if (filled_ >= spectrum.size()) return;
    if (psi_.size() < spectrum.size()) {
      psi_.resize(grid_ ? grid_->speeds.size() : 1);
      chi_.resize(psi_.size());
    }
    const StreamingKernel<Real> kernel(a_[panel_order<Real> - 1], a_[0]);
    const Nodes<Real> a_squared = a_ * a_;
    const Speed<Real>* speeds = spectrum.speeds();
    // All the roots come first, so that no polynomial waits for one.
    for (std::size_t k = filled_; k < spectrum.size(); ++k)
      chi_[k] = (a_squared * speeds[k].squared + speeds[k].rest).sqrt();
    for (; filled_ < spectrum.size(); ++filled_) kernel(chi_[filled_], psi_[filled_], chi_[filled_]);
  }

  Nodes<Real> a_ = Nodes<Real>::Zero();
  SharedGrid<Real> grid_;
  std::size_t filled_ = 0;
  std::vector<Nodes<Real>> psi_;
  std::vector<Nodes<Real>> chi_;
};

/// One term of the exact distribution: `weight` times an isotropic one whose p_L have been multiplied by `stretch`.
template <class Real>
struct Source {
  Real weight;
  Real stretch;
  Spectrum<Real> spectrum;
};

}  // namespace kinmix::detail
