/// @file
/// The pressures of an isotropic distribution after free streaming has multiplied every p_L by a.
///
/// With x = v²(1 − a²), q = √(1 − x), χ = ∫₀¹ du/√(1 − xu²) and ψ = ∫₀¹ u² du/√(1 − xu²):
///
///     P_L = a³ ∫dε v² ψ,    P_T = (a/2) ∫dε v² (χ − ψ),    E − P_L − 2P_T = a ∫dε (1 − v²) χ.
///
/// As a function of q, ψ is analytic except for q ≤ −1, so one polynomial covers both signs of x and their meeting
/// point, where the closed forms cancel. It also vectorises, which the arctangent does not.
#pragma once

#include <cstddef>
#include <limits>

#include "kinmix/equilibrium/ensemble.hpp"
#include "kinmix/numerics/polynomial_fit.hpp"

namespace kinmix::detail {

template <class Real>
class StreamingKernel {
 public:
  static const StreamingKernel& get() {
    static const StreamingKernel kernel;
    return kernel;
  }

  /// ψ and χ at each q, none of which exceeds `bound`.
  template <class Array>
  [[gnu::always_inline]] void operator()(const Array& q, const Real& bound, Array& psi, Array& chi) const {
    if (bound > 2) {
      Array far_psi;
      Array far_chi;
      halve(Array(q), bound, far_psi, far_chi);
      psi = far_psi;
      chi = far_chi;
      return;
    }
    psi = (bound <= 1 ? squeezed_ : stretched_)(q);
    chi = q + (Real(2) - q * q * Real(2)) * psi;
  }

 private:
  using Wide = Wider<Real>;

  /// With q = cos θ, χ is θ/sin θ. Halving θ gives χ(q) = χ(h)/h and ψ(q) = (1 + ψ(h)/h)/4h², where 2h² = 1 + q.
  template <class Array>
  [[gnu::noinline]] void halve(const Array& q, const Real& bound, Array& psi, Array& chi) const {
    const Array h = (q * (Real(1) / 2) + Real(1) / 2).sqrt();
    const Array inverse = Real(1) / h;
    (*this)(h, sqrt((1 + bound) / 2), psi, chi);
    psi = (psi * inverse + Real(1)) * (inverse * inverse * (Real(1) / 4));
    chi *= inverse;
  }

  static Wide exact_psi(Wide q) {
    const Wide x = (1 - q) * (1 + q);
    if (abs(x) > Wide(1) / 8) {
      const Wide h = sqrt((1 + q) / 2);
      return (1 + exact_psi(h) / h) / (2 + 2 * q);
    }
    Wide sum = 0;
    Wide term = 1;
    for (int k = 0; abs(term) > epsilon<Wide>() / 8; ++k) {
      sum += term / (2 * k + 3);
      term *= x * (2 * k + 1) / (2 * k + 2);
    }
    return sum;
  }

  // The distance to q = −1 gains 2.54 bits a term on [0, 1], and 1.90 on [0, 2].
  static constexpr auto bits = static_cast<std::size_t>(std::numeric_limits<Real>::digits + 2);
  [[gnu::cold]] StreamingKernel()
      : squeezed_(exact_psi, Wide(1), bits * 100 / 254 + 1), stretched_(exact_psi, Wide(2), bits * 100 / 190 + 2) {}

  PolynomialFit<Real> squeezed_;
  PolynomialFit<Real> stretched_;
};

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

/// Adds up the integrals over the speeds, for one value of a at each node.
template <class Real>
class StreamingSums {
 public:
  [[gnu::always_inline]] void add(const Real& energy, const Real& speed_squared, const Real& rest, const Nodes<Real>& psi,
                                  const Nodes<Real>& chi) {
    const Real moving = energy * speed_squared;
    const Real resting = energy * rest;
    psi_ += psi * moving;
    chi_ += chi * moving;
    trace_ += chi * resting;
  }

  [[nodiscard]] Pressures<Real> pressures(const Nodes<Real>& a) const {
    return {a * a * (a * psi_), a * (chi_ - psi_) * (Real(1) / 2), a * trace_};
  }

 private:
  Nodes<Real> psi_ = Nodes<Real>::Zero();
  Nodes<Real> chi_ = Nodes<Real>::Zero();
  Nodes<Real> trace_ = Nodes<Real>::Zero();
};

/// The pressures of `spectrum` streamed by a, which must not grow from node to node.
template <class Real>
[[gnu::noinline]] Pressures<Real> stream(const Spectrum<Real>& spectrum, const Nodes<Real>& a) {
  const auto& kernel = StreamingKernel<Real>::get();
  const Nodes<Real> a_squared = a * a;
  StreamingSums<Real> sums;
  Nodes<Real> psi;
  Nodes<Real> chi;
  for (std::size_t k = spectrum.first(); k < spectrum.size(); ++k) {
    const Real speed_squared = spectrum.speed_squared(k);
    const Real rest = spectrum.rest(k);
    kernel(Nodes<Real>((a_squared * speed_squared + rest).sqrt()), a[0], psi, chi);
    sums.add(spectrum.energy(k), speed_squared, rest, psi, chi);
  }
  return sums.pressures(a);
}

/// The same with the kernels kept, for a spectrum that changes while a and its grid stay.
template <class Real>
class StreamingTable {
 public:
  void reset(const Nodes<Real>& a) {
    a_ = a;
    filled_ = 0;
  }

  Nodes<Real> longitudinal_pressure(const Spectrum<Real>& spectrum) {
    extend(spectrum);
    Nodes<Real> sum = Nodes<Real>::Zero();
    for (std::size_t k = spectrum.first(); k < spectrum.size(); ++k) {
      sum += psi_[k] * Real(spectrum.energy(k) * spectrum.speed_squared(k));
    }
    return a_ * a_ * (a_ * sum);
  }

  /// Call after longitudinal_pressure, with the same spectrum.
  [[nodiscard]] Pressures<Real> pressures(const Spectrum<Real>& spectrum) const {
    StreamingSums<Real> sums;
    for (std::size_t k = spectrum.first(); k < spectrum.size(); ++k) {
      sums.add(spectrum.energy(k), spectrum.speed_squared(k), spectrum.rest(k), psi_[k], chi_[k]);
    }
    return sums.pressures(a_);
  }

 private:
  void extend(const Spectrum<Real>& spectrum) {
    if (grid_ != spectrum.grid) {
      grid_ = spectrum.grid;
      filled_ = 0;
    }
    if (filled_ >= spectrum.size()) return;
    if (psi_.size() < spectrum.size()) {
      psi_.resize(spectrum.size());
      chi_.resize(spectrum.size());
    }
    const auto& kernel = StreamingKernel<Real>::get();
    const Nodes<Real> a_squared = a_ * a_;
    for (; filled_ < spectrum.size(); ++filled_) {
      const Real speed_squared = spectrum.speed_squared(filled_);
      const Real rest = spectrum.rest(filled_);
      kernel(Nodes<Real>((a_squared * speed_squared + rest).sqrt()), a_[0], psi_[filled_], chi_[filled_]);
    }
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
