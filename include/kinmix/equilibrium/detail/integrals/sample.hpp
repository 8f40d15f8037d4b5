/// @file
/// One component's equilibrium distribution on a momentum grid, and its integrals.
#pragma once

#include <cstddef>

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

/// Integrands times their quadrature weights.
template <class Real>
struct SampleShell {
  Block<Real> energy_density;
  Block<Real> response;
  Block<Real> mirror_response;
};

/// For resonances, the responses times d = m/m₀ − 1 and times d². A member's p and E are 1 + d times the lightest's.
template <class Real>
struct MassSpread {
  Block<Real> first;
  Block<Real> mirror_first;
  Block<Real> second;
  Block<Real> mirror_second;
  std::size_t members;  ///< Those that reach this shell.
};

/// At one point (Value = Real), or at a point for each lane of a Block. It refers to the memory of its Sampler.
/// Energies are in units of max(m, T), and an integral ∫ d³p/(2πħc)³ g … is `norm` times the sum of the values here.
template <class Real, class Value = Real>
struct Sample {
  std::size_t size = 0;     ///< The shells in use; 0 for an absent component.
  std::size_t members = 0;  ///< The resonances, beyond the lightest.
  const SampleShell<Real>* shells = nullptr;
  const MassSpread<Real>* spreads = nullptr;  ///< Valid if `members` is not 0.

  /// Whether a shell is one momentum at all points. It is a block of momenta if the points have the same integrands.
  bool by_point = false;

  Value unit{1};  ///< In GeV.
  Value mass{0};  ///< In the unit.
  Value grid_unit{1};
  Value norm{0};
  Value gap{0};  ///< This and the next three are as in ThermalParameters.
  Value sign{1};
  Value cancelled{0};
  Value rounding{0};

  Value energy{0};                   ///< ∫ E f
  Value net_number{0};               ///< ∫ f, net
  Value response{0};                 ///< ∫ r
  Value response_energy_squared{0};  ///< ∫ E² r
  Value net_response_energy{0};      ///< ∫ E r, net
  Value net_response_trace{0};       ///< ∫ (m²/E) r, net

  /// One of the points.
  [[nodiscard]] KINMIX_DETAIL_INLINE Sample<Real> at(int j) const {
    // clang-format off
    return {norm[j] == 0 ? 0 : size, members, shells, spreads, by_point,
            unit[j], mass[j], grid_unit[j], norm[j], gap[j], sign[j], cancelled[j], rounding[j],
            energy[j], net_number[j], response[j], response_energy_squared[j], net_response_energy[j],
            net_response_trace[j]};
    // clang-format on
  }

  /// The number of momenta.
  [[nodiscard]] std::size_t nodes() const { return by_point ? size : size * block_size<Real>; }

  /// One of them at all points.
  [[nodiscard]] KINMIX_DETAIL_INLINE SampleShell<Real> node(std::size_t index) const {
    if (by_point) return shells[index];
    const SampleShell<Real>& all = shells[index / block_size<Real>];
    const auto j = static_cast<int>(index % block_size<Real>);
    return {Block<Real>(all.energy_density[j]), Block<Real>(all.response[j]), Block<Real>(all.mirror_response[j])};
  }

  /// Its energy density alone.
  [[nodiscard]] KINMIX_DETAIL_INLINE Block<Real> energy_density(std::size_t index) const {
    if (by_point) return shells[index].energy_density;
    return Block<Real>(shells[index / block_size<Real>].energy_density[static_cast<int>(index % block_size<Real>)]);
  }

  /// The whole response of a shell, with each member's times (1 + d)².
  [[nodiscard]] KINMIX_DETAIL_INLINE Block<Real> squared_response(std::size_t b) const {
    Block<Real> sum = shells[b].response + shells[b].mirror_response;
    if (members == 0) return sum;
    const Block<Real> first = spreads[b].first + spreads[b].mirror_first;
    sum += first + first;
    sum += spreads[b].second + spreads[b].mirror_second;
    return sum;
  }

  /// From a sum over the shells to the integral at each point.
  [[nodiscard]] KINMIX_DETAIL_INLINE Block<Real> total(const Block<Real>& sum) const {
    return by_point ? sum : Block<Real>(sum.sum());
  }
};

template <class Real>
using Samples = Sample<Real, Block<Real>>;

}  // namespace kinmix::detail
