/// @file
/// The moments of a Romatschke-Strickland distribution that anisotropic hydrodynamics needs, with their slopes.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/detail/ensemble/ensemble.hpp"
#include "kinmix/streaming/detail/moment_kernel.hpp"
#include "kinmix/streaming/detail/streaming_kernel.hpp"

namespace kinmix::detail {

template <class Real>
class SpheroidMoments {
 public:
  struct Row {
    Real value = 0;
    PerCharge<Real> slope;  ///< By (−1/Λ, λ/Λ).
  };

  [[nodiscard]] const Row& energy() const { return rows_[energy_row]; }
  [[nodiscard]] const Row& longitudinal() const { return rows_[longitudinal_row]; }  ///< P_L.
  [[nodiscard]] const Row& trace() const { return rows_[trace_row]; }
  [[nodiscard]] const Real& longitudinal_flux() const { return flux_; }  ///< I_L = ∫ p_L⁴/E³ f.
  [[nodiscard]] const Real& trace_flux() const { return trace_flux_; }   ///< ∫ p_L² m²/E³ f.

  /// I_T = ∫ p_T² p_L²/2E³ f.
  [[nodiscard]] Real mixed_flux() const { return (longitudinal().value - flux_ - trace_flux_) / 2; }

  /// From the ensemble's last evaluation, with every p_L multiplied by `stretch`.
  void take(const Ensemble<Real>& ensemble, const Real& stretch) {
    tabulate(ensemble.grids().massive(), stretch);
    for (auto& row : rows_) {
      row.value = 0;
      row.slope.resize(ensemble.composition().charge_count() + 1);
      for (Real& slope : row.slope) slope = 0;
    }
    flux_ = trace_flux_ = 0;
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
      if (ensemble.sample(k).size > 0) add_component(ensemble, k);
    }
  }

 private:
  enum RowName : std::size_t { energy_row, longitudinal_row, trace_row };

  /// What multiplies the isotropic energy density in each row, in I_L, and in ∫ p_L² m²/E³ f.
  struct Kernels {
    std::array<Block<Real>, 3> rows;
    Block<Real> flux;
    Block<Real> trace_flux;
  };

  /// The kernels of every shell, and last those of the speed of light: a (χ + q)/2 for E, a³v²ψ for P_L and a (1 − v²)
  /// χ for the trace, where q² = 1 − v² + a²v².
  void tabulate(const SharedGrid<Real>& grid, const Real& a) {
    const std::size_t shells = grid ? grid->shells.size() : 0;
    kernels_.resize(shells + 1);
    chi_.resize(shells + 1);
    psi_.resize(shells + 1);
    for (std::size_t b = 0; b < shells; ++b)
      kernels_[b].flux = chi_[b] = (grid->shells[b].speed_squared * Real(a * a) + grid->shells[b].rest).sqrt();
    kernels_[shells].flux = chi_[shells] = Block<Real>(a);
    StreamingKernel<Real>(a, a).evaluate(chi_[0].data(), psi_[0].data(), chi_.size() * block_size<Real>);
    for (std::size_t b = 0; b <= shells; ++b) {
      const Block<Real> speed_squared = b < shells ? grid->shells[b].speed_squared : Block<Real>(1);
      const Block<Real> rest = b < shells ? grid->shells[b].rest : Block<Real>(0);
      const Block<Real> q = kernels_[b].flux;
      const Block<Real> squeezed = speed_squared * Real(a * a);
      const Block<Real> x = speed_squared * Real((1 - a) * (1 + a));
      const Block<Real> steep = steep_kernel(q, x, psi_[b]);
      kernels_[b] = {{(chi_[b] + q) * Real(a / 2), squeezed * psi_[b] * a, rest * chi_[b] * a},
                     squeezed * squeezed * steep * a,
                     squeezed * rest * (psi_[b] + x * steep) * a};
    }
  }

  /// K(−2, 2) = (1/q − 3ψ)/x. That cancels at small x, where a polynomial in x takes over. |x| rises along a block.
  static Block<Real> steep_kernel(const Block<Real>& q, const Block<Real>& x, const Block<Real>& psi) {
    if (abs(x[x.size() - 1]) < Real(small_x)) return steep_series(x);
    Block<Real> result = (Real(1) - q * psi * Real(3)) / (q * x);
    if (abs(x[0]) >= Real(small_x)) return result;
    const Block<Real> series = steep_series(higher(x, Real(-1)));
    for (int lane = 0; abs(x[lane]) < Real(small_x); ++lane) result[lane] = series[lane];
    return result;
  }

  static constexpr double small_x = 1.0 / 8;  ///< Below it, each term of the series gains more than three bits.

  KINMIX_DETAIL_HINT(noinline) static Block<Real> steep_series(const Block<Real>& x) {
    using Wide = Wider<Real>;
    static const PolynomialFit<Real> series(
        +[](Wide at) { return moment_kernel<Wide>(-2, 2, sqrt(1 - at), at); }, Wide(-small_x), Wide(small_x),
        binary_digits<Real> / 7 * 2 + 2);
    return series(x);
  }

  /// A component's part of a row, and of its slopes by −1/Λ and by its own λ/Λ, in the units of its sample.
  void add_to_row(const Ensemble<Real>& ensemble, std::size_t r, std::size_t k, const Real& value, const Real& by_beta,
                  const Real& by_alpha) {
    const auto& s = ensemble.sample(k);
    const Real norm = s.norm * s.unit;
    Row& row = rows_[r];
    row.value += norm * value;
    row.slope[0] += norm * s.unit * by_beta;
    for (std::size_t c = 1; c < row.slope.size(); ++c)
      row.slope[c] += ensemble.components()[k].charges[c - 1] * s.sign * norm * by_alpha;
  }

  /// Adds ∫ f E K, ∫ r E² K and ∫ (r − r̄) E K of a component, for the kernel K of each row.
  void add_component(const Ensemble<Real>& ensemble, std::size_t k) {
    const auto& s = ensemble.sample(k);
    const Real norm = s.norm * s.unit;
    if (ensemble.components()[k].mass == 0) {
      const Kernels& light = kernels_.back();
      for (const RowName r : {energy_row, longitudinal_row}) {
        const Real& kernel = light.rows[r][0];
        add_to_row(ensemble, r, k, kernel * s.energy, kernel * s.response_energy_squared,
                   kernel * s.net_response_energy);
      }
      flux_ += norm * light.flux[0] * s.energy;
      return;
    }
    const Block<Real> zero{0};
    std::array<std::array<Block<Real>, 3>, 3> sums{{{zero, zero, zero}, {zero, zero, zero}, {zero, zero, zero}}};
    Block<Real> flux = zero;
    Block<Real> trace_flux = zero;
    for (std::size_t b = 0; b < s.size; ++b) {
      const auto& shell = s.shells[b];
      const Kernels& kernels = kernels_[b];
      const Block<Real> e = ensemble.grid_of(k).shells[b].energy * s.grid_unit;
      const Block<Real> by_beta = s.squared_response(b) * (e * e);
      Block<Real> by_alpha = (shell.response - shell.mirror_response) * e;
      if (s.members > 0) by_alpha += (s.spreads[b].first - s.spreads[b].mirror_first) * e;
      for (std::size_t r = 0; r < sums.size(); ++r) {
        sums[r][0] += shell.energy_density * kernels.rows[r];
        sums[r][1] += by_beta * kernels.rows[r];
        sums[r][2] += by_alpha * kernels.rows[r];
      }
      flux += shell.energy_density * kernels.flux;
      trace_flux += shell.energy_density * kernels.trace_flux;
    }
    for (std::size_t r = 0; r < rows_.size(); ++r)
      add_to_row(ensemble, r, k, sums[r][0].sum(), sums[r][1].sum(), sums[r][2].sum());
    flux_ += norm * flux.sum();
    trace_flux_ += norm * trace_flux.sum();
  }

  std::vector<Kernels> kernels_;
  SmallVector<Block<Real>> chi_;
  SmallVector<Block<Real>> psi_;
  std::array<Row, 3> rows_;
  Real flux_ = 0;
  Real trace_flux_ = 0;
};

}  // namespace kinmix::detail
