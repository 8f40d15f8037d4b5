/// @file
/// The two models after Pratt and Torrieri. Both are equilibria in stretched momenta:
///
///     f = Z h(E(p′)/T′ − q·α′)/A_T² A_L,     p_T = A_T p′_T,     p_L = A_L p′_L,
///     A_T = 1 + λ + π/4β_π,     A_L = 1 + λ − π/2β_π.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/numerics/detail/roots.hpp"
#include "kinmix/spectra/detail/exact_spectrum.hpp"
#include "kinmix/spectra/models.hpp"

namespace kinmix {
namespace detail {

/// A_T and A_L, where `dilation` is 1 + λ.
template <class Real>
Axes<Real> momentum_stretches(const spectra::FluidState<Real>& fluid, const Real& dilation) {
  const Real shear = fluid.shear_pressure / (4 * fluid.shear_modulus);
  Axes<Real> stretch{dilation + shear, dilation - 2 * shear};
  if (!(stretch.transverse > 0 && stretch.longitudinal > 0)) {
    fail<NoEquilibriumError>({"the shear pressure ", fluid.shear_pressure, " and the bulk pressure ",
                              fluid.bulk_pressure, " GeV/fm^3 stretch the momenta by A_T = ", stretch.transverse,
                              " and A_L = ", stretch.longitudinal, "; both must be positive"});
  }
  return stretch;
}

/// f for T′ and α′ in `point`, and the Z of each species.
template <class Real>
auto stretched_equilibrium(const spectra::FluidState<Real>& fluid, const Axes<Real>& stretch, const Point<Real>& point,
                           std::vector<Real> amplitudes) {
  for (Real& amplitude : amplitudes) amplitude /= square(stretch.transverse) * stretch.longitudinal;
  return [composition = fluid.composition, beta = point.beta, amplitudes = std::move(amplitudes),
          across = Real(1 / stretch.transverse), along = Real(1 / stretch.longitudinal),
          potentials = charge_products(*fluid.composition, point.mu.data())](const spectra::Mode<Real>& p) -> Real {
    const Real energy = sqrt(square(p.mass) + square(across * p.transverse) + square(along * p.longitudinal));
    return amplitudes[p.species] *
           composition->particles()[p.species].statistics.occupation(beta * (energy - potentials[p.species]));
  };
}

/// 3P and E − 3P of f_eq(p/A)/A³, where A is the `dilation`.
template <class Real>
std::pair<Real, Real> dilated_pressure_and_trace(const spectra::FluidState<Real>& fluid, const Real& dilation) {
  const Composition<Real>& composition = *fluid.composition;
  const std::vector<Real> potentials = charge_products(composition, point_of(composition, fluid).mu.data());
  const Real& temperature = fluid.temperature;
  constexpr int margin = 64;  // The tail of a spectrum magnifies the error of A by E/T.
  const Real tolerance = max<Real>(fluid.tolerance / margin, smallest_tolerance<Real>());
  Nodes<Real> sums{0};
  for (std::size_t k = 0; k < potentials.size(); ++k) {
    const Component<Real> component = composition.alone(k);
    const Real& m = component.mass;
    const auto integrand = [&](const Real& p) {
      Nodes<Real> values{0};
      if (p == 0) return values;
      const Real kinetic = square(p) / (sqrt(square(m) + square(p)) + m);
      const Real f = component.statistics->occupation((m - potentials[k] + kinetic) / temperature);
      const Real weight = square(p) * f / sqrt(square(m) + square(dilation * p));
      values[0] = weight * square(dilation * p);
      values[1] = weight * square(m);
      return values;
    };
    Real feature = m / max<Real>(dilation, 1);
    if (component.may_condense()) feature = min<Real>(feature, sqrt(2 * m * max<Real>(m - potentials[k], 0)));
    const MomentumRange<Real> range{finest_momentum<Real>(feature, 4 * temperature, tolerance),
                                    max<Real>(potentials[k], 0) + thermal_reach * temperature};
    sums += integral_along_beam<Nodes<Real>, Real>(integrand, range, tolerance) * Real(component.weight / 2);
  }
  return {sums[0], sums[1]};
}

}  // namespace detail

namespace spectra::models {

/// λ = Π/3β_Π, T′ = T (1 − κ_E Π/β_Π) and α′ = μ/T − κ Π/Tβ_Π. Z gives each species its Chapman-Enskog density.
struct PrattTorrieriMcNelis {
  /// f for one state.
  /// @throws NoEquilibriumError if an A, a Z or T′ is not positive; CondensationError if bosons condense at α′.
  template <class Real>
  auto operator()(const FluidState<Real>& fluid) const {
    using namespace detail;
    const Composition<Real>& composition = *fluid.composition;
    const Real strain = fluid.bulk_modulus > 0 ? Real(fluid.bulk_pressure / fluid.bulk_modulus) : Real(0);
    const Axes<Real> stretch = momentum_stretches<Real>(fluid, 1 + strain / 3);
    const Real heating = 1 - fluid.kappa_energy * strain;
    if (!(heating > 0)) {
      fail<NoEquilibriumError>({"the bulk pressure ", fluid.bulk_pressure, " GeV/fm^3 gives the temperature T' = ",
                                heating * fluid.temperature, " GeV; it must be positive"});
    }
    const Point<Real> point = point_of(composition, fluid);
    Point<Real> shifted = point;
    shifted.beta /= heating;
    for (std::size_t c = 0; c < point.mu.size(); ++c)
      shifted.mu[c] = heating * (point.mu[c] - fluid.kappa_charges[c] * strain);

    const auto linear = ChapmanEnskog{}(fluid);
    std::vector<Real> amplitudes;
    for (const auto& particle : composition.particles()) {
      const std::size_t k = amplitudes.size();
      Real wanted = 0;
      for (const auto& node : thermal_nodes(composition, k, point)) {
        const Real along = node.momentum / sqrt(Real(3));  // The shear term vanishes in this direction.
        wanted += node.weight * linear(Mode<Real>{k, particle.mass, sqrt(Real(2)) * along, along, node.energy,
                                                  node.occupation, node.response});
      }
      Real present = 0;
      for (const auto& node : thermal_nodes(composition, k, shifted)) present += node.weight * node.occupation;
      const bool absent = min<Real>(abs(wanted), present) <= underflow<Real>();
      amplitudes.push_back(absent ? Real(0) : Real(wanted / present));
      if (amplitudes.back() < 0) {
        fail<NoEquilibriumError>({"the bulk pressure ", fluid.bulk_pressure, " GeV/fm^3 gives ", particle.name,
                                  " the factor Z = ", amplitudes.back(), "; it must be positive"});
      }
    }
    return stretched_equilibrium(fluid, stretch, shifted, std::move(amplitudes));
  }
};

/// T′ = T and α′ = μ/T. λ, and one Z for all species, give the fluid's E and P + Π where π = 0.
struct PrattTorrieriBernhard {
  /// f for one state.
  /// @throws NoEquilibriumError if P + Π is not between 0 and E/3, or if an A is not positive.
  template <class Real>
  auto operator()(const FluidState<Real>& fluid) const {
    using namespace detail;
    Real dilation = 1;
    Real amplitude = 1;
    if (fluid.trace > 0 && fluid.bulk_pressure != 0) {
      dilation = matching_dilation(fluid);
      const auto [pressures, trace] = dilated_pressure_and_trace(fluid, dilation);
      amplitude = fluid.energy_density / (pressures + trace);
    }
    return stretched_equilibrium(fluid, momentum_stretches(fluid, dilation), point_of(*fluid.composition, fluid),
                                 std::vector<Real>(fluid.particles().size(), amplitude));
  }

 private:
  /// 1 + λ. The ratio 3P/(E − 3P) grows with it, and does not depend on Z.
  template <class Real>
  static Real matching_dilation(const FluidState<Real>& fluid) {
    using namespace detail;
    const Real wanted = 3 * (fluid.pressure + fluid.bulk_pressure) / (fluid.trace - 3 * fluid.bulk_pressure);
    const auto excess = [&](const Real& logarithm) -> Real {
      const auto [pressures, trace] = dilated_pressure_and_trace<Real>(fluid, exp(logarithm));
      return log(pressures / (trace * wanted));
    };
    const auto root = wanted > 0 && isfinite(wanted) ? find_increasing_root<Real>(excess, 0) : std::nullopt;
    if (!root) {
      fail<NoEquilibriumError>({"no stretch of the momenta gives the bulk pressure ", fluid.bulk_pressure,
                                " GeV/fm^3; it must lie between -P = ", -fluid.pressure,
                                " and E/3 - P = ", fluid.trace / 3});
    }
    return exp(*root);
  }
};

}  // namespace spectra::models

/// @cond
template <>
inline constexpr bool detail::is_even_model<spectra::models::PrattTorrieriMcNelis> = true;
template <>
inline constexpr bool detail::is_even_model<spectra::models::PrattTorrieriBernhard> = true;
/// @endcond

}  // namespace kinmix
