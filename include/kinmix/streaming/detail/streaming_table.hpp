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
#include <vector>

#include "kinmix/equilibrium/detail/spectrum.hpp"
#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/streaming/detail/streaming_kernel.hpp"

namespace kinmix::detail {

/// P_L, P_T and the trace E − P_L − 2P_T at the nodes of a panel. All three are sums of positive terms.
template <class Real>
struct Pressures {
  Nodes<Real> longitudinal = Nodes<Real>::Zero();
  Nodes<Real> transverse = Nodes<Real>::Zero();
  Nodes<Real> trace = Nodes<Real>::Zero();

  [[nodiscard]] Real energy(int node) const { return longitudinal[node] + 2 * transverse[node] + trace[node]; }

  [[nodiscard]] Nodes<Real> energies() const {
    Nodes<Real> sum = longitudinal + trace;
    sum += transverse;
    sum += transverse;
    return sum;
  }

  void add(const Nodes<Real>& weight, const Pressures& other) {
    inlined<Real>([&] {
      longitudinal += weight * other.longitudinal;
      transverse += weight * other.transverse;
      trace += weight * other.trace;
    });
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
  const Real& longitudinal = pressures.longitudinal[0];
  const Real& transverse = pressures.transverse[0];
  const Real& bag = equilibrium.bag;
  return {longitudinal - bag, transverse - bag, 2 * (transverse - longitudinal) / 3,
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

/// The kernels at each speed of a spectrum, for one strain at each node. They serve any spectrum on the same grid.
template <class Real>
class StreamingTable {
 public:
  /// For a stretch alone.
  void reset(const Nodes<Real>& a) {
    a_ = a;
    rigid_ = true;
    filled_ = 0;
  }

  /// For `strain`, times the constant strain `before`.
  void reset(const Strain<Nodes<Real>>& strain, const Strain<Real>& before) {
    reset(strain.stretch * before.stretch);
    rigid_ = false;
    shrink_squared_ = strain.shrink * before.shrink;
    shrink_squared_ *= shrink_squared_;
    factor_ = strain.factor * before.factor;
  }

  /// Only for a stretch alone.
  Nodes<Real> longitudinal_pressure(const Spectrum<Real>& spectrum) {
    extend(spectrum);
    return a_ * a_ * (a_ * integrate(psi_, spectrum, &Speed<Real>::squared));
  }

  Pressures<Real> pressures(const Spectrum<Real>& spectrum) {
    extend(spectrum);
    Pressures<Real> result{integrate(psi_, spectrum, &Speed<Real>::squared),
                           integrate(chi_, spectrum, &Speed<Real>::squared),
                           integrate(chi_, spectrum, &Speed<Real>::rest)};
    const Nodes<Real> outer = rigid_ ? a_ : Nodes<Real>(a_ * factor_);
    const Nodes<Real> moving = rigid_ ? a_ : Nodes<Real>(outer * shrink_squared_);
    for (int j = 0; j < panel_order<Real>; ++j) {
      result.transverse[j] = moving[j] * (result.transverse[j] - result.longitudinal[j]) / 2;
      result.longitudinal[j] = a_[j] * a_[j] * (moving[j] * result.longitudinal[j]);
      result.trace[j] *= outer[j];
    }
    return result;
  }

 private:
  static Nodes<Real> integrate(const std::vector<Nodes<Real>>& kernel, const Spectrum<Real>& spectrum,
                               Real Speed<Real>::*factor) {
    return inlined<Real>([&] {
      const Real* energies = spectrum.energies();
      const Speed<Real>* speeds = spectrum.speeds();
      Nodes<Real> sum = Nodes<Real>::Zero();
      for (std::size_t k = spectrum.first(), end = spectrum.size(); k < end; ++k)
        sum += kernel[k] * Real(energies[k] * speeds[k].*factor);
      return Nodes<Real>(sum);  // A copy, so that the sum itself can stay in registers.
    });
  }

  void extend(const Spectrum<Real>& spectrum) {
    inlined<Real>([&] {
      if (grid_ != spectrum.grid()) {
        grid_ = spectrum.grid();
        filled_ = 0;
      }
      if (filled_ >= spectrum.size()) return;
      if (psi_.size() < spectrum.size()) {
        psi_.resize(grid_ ? grid_->speeds.size() : 1);
        chi_.resize(psi_.size());
      }
      const Real low = smallest(a_);
      const Real high = largest(a_);
      const StreamingKernel<Real> kernel(low, high);
      const Nodes<Real> a_squared = a_ * a_;
      const Speed<Real>* speeds = spectrum.speeds();
      if (!rigid_) return extend_shrunk(spectrum, low == 1 && high == 1 ? nullptr : &kernel);
      // All the roots come first, so that no polynomial waits for one.
      for (std::size_t k = filled_; k < spectrum.size(); ++k)
        chi_[k] = (a_squared * speeds[k].squared + speeds[k].rest).sqrt();
      kernel.evaluate(chi_[filled_].data(), psi_[filled_].data(), (spectrum.size() - filled_) * panel_order<Real>);
      filled_ = spectrum.size();
    });
  }

  /// Tabulates ψ/g and χ/g. Without a kernel there is no stretch, and they are 1/3g and 1/g.
  void extend_shrunk(const Spectrum<Real>& spectrum, const StreamingKernel<Real>* kernel) {
    const Nodes<Real> along = a_ * a_ * shrink_squared_;
    const Speed<Real>* speeds = spectrum.speeds();
    inverses_.resize(psi_.size());
    for (std::size_t k = filled_; k < spectrum.size(); ++k) {
      inverses_[k] = (shrink_squared_ * speeds[k].squared + speeds[k].rest).rsqrt();
      if (kernel == nullptr) continue;
      chi_[k] = (along * speeds[k].squared + speeds[k].rest).sqrt();
      chi_[k] *= inverses_[k];
    }
    if (kernel != nullptr)
      kernel->evaluate(chi_[filled_].data(), psi_[filled_].data(), (spectrum.size() - filled_) * panel_order<Real>);
    for (; filled_ < spectrum.size(); ++filled_) {
      const Nodes<Real>& inverse = inverses_[filled_];
      if (kernel == nullptr) {
        chi_[filled_] = inverse;
        psi_[filled_] = inverse * Real(Real(1) / 3);
      } else {
        psi_[filled_] *= inverse;
        chi_[filled_] *= inverse;
      }
    }
  }

  static_assert(sizeof(Nodes<Real>) == panel_order<Real> * sizeof(Real), "the tables are read as flat arrays");

  Nodes<Real> a_ = Nodes<Real>::Zero();
  Nodes<Real> shrink_squared_;
  Nodes<Real> factor_;
  bool rigid_ = true;
  SharedGrid<Real> grid_;
  std::size_t filled_ = 0;
  std::vector<Nodes<Real>> psi_;
  std::vector<Nodes<Real>> chi_;
  std::vector<Nodes<Real>> inverses_;  ///< 1/g.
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
