/// @file
/// The pressures of an isotropic distribution after free streaming has multiplied every p_L by a.
///
/// With x = v²(1 − a²), q = √(1 − x), χ = ∫₀¹ du/√(1 − xu²) and ψ = ∫₀¹ u² du/√(1 − xu²):
///
///     P_L = a³ ∫dε v² ψ,    P_T = (a/2) ∫dε v² (χ − ψ),    E − P_L − 2P_T = a ∫dε (1 − v²) χ.
///
/// As a function of q, ψ is analytic except for q ≤ −1, so a polynomial covers both signs of x and their meeting
/// point, where the closed forms cancel. It also vectorises, which the arctangent does not.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include "kinmix/equilibrium/ensemble.hpp"
#include "kinmix/numerics/polynomial_fit.hpp"

namespace kinmix::detail {

/// ψ and χ for every q between two bounds.
template <class Real>
class StreamingKernel {
 public:
  /// q lies between a and 1, so these are the smallest and the largest a.
  StreamingKernel(const Real& low, const Real& high) : low_(min<Real>(low, 1)), high_(max<Real>(high, 1)) {
    static const std::vector<Fit> fits = make_fits();
    for (const Fit& fit : fits) {
      if (fit_ == nullptr && fit.low <= low_ && high_ <= fit.high) fit_ = &fit.polynomial;
    }
  }

  /// `chi` may be `q` itself.
  template <class Array>
  void operator()(const Array& q, Array& psi, Array& chi) const {
    if (fit_ == nullptr) {
      halve(q, psi, chi);
      return;
    }
    // The polynomial must keep its operands in registers, so narrow ones take the array in parts.
    constexpr int size = Array::SizeAtCompileTime;
    constexpr int width = size == 16 && block_size<Real> == 4 ? 8 : size;
    using Part = Eigen::Array<Real, width, 1>;
    for (int start = 0; start < size; start += width) {
      const Part x = Eigen::Map<const Part>(q.data() + start);
      const Part value = (*fit_)(x);
      Eigen::Map<Part>(chi.data() + start) = x + (Real(2) - x * x * Real(2)) * value;
      Eigen::Map<Part>(psi.data() + start) = value;
    }
  }

 private:
  using Wide = Wider<Real>;

  struct Fit {
    Real low;
    Real high;
    PolynomialFit<Real> polynomial;
  };

  /// With q = cos θ, χ is θ/sin θ. Halving θ gives χ(q) = χ(h)/h and ψ(q) = (1 + ψ(h)/h)/4h², where 2h² = 1 + q.
  template <class Array>
  [[gnu::noinline]] void halve(const Array& q, Array& psi, Array& chi) const {
    Array h;
    for (int k = 0; k < q.size(); ++k) h[k] = sqrt((1 + q[k]) / 2);
    StreamingKernel(sqrt((1 + low_) / 2), sqrt((1 + high_) / 2))(h, psi, chi);
    for (int k = 0; k < q.size(); ++k) {
      const Real inverse = 1 / h[k];
      psi[k] = (1 + psi[k] * inverse) * square(inverse) / 4;
      chi[k] *= inverse;
    }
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

  /// The cheapest first. Each term gains a factor (r + 1)/(r − 1), where r² = (1 + high)/(1 + low).
  [[gnu::cold]] static std::vector<Fit> make_fits() {
    constexpr std::array<std::array<int, 2>, 7> tenths{{{9, 11}, {3, 10}, {5, 15}, {0, 10}, {7, 21}, {9, 30}, {2, 20}}};
    std::vector<Fit> fits;
    fits.reserve(tenths.size());
    for (const auto& [low, high] : tenths) {
      const double r = std::sqrt((10.0 + high) / (10.0 + low));
      const auto pairs =
          static_cast<std::size_t>(0.35 * std::numeric_limits<Real>::digits / std::log((r + 1) / (r - 1))) + 1;
      fits.push_back({Real(low) / 10, Real(high) / 10, {exact_psi, Wide(low) / 10, Wide(high) / 10, 2 * pairs}});
    }
    return fits;
  }

  Real low_;
  Real high_;
  const PolynomialFit<Real>* fit_ = nullptr;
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
