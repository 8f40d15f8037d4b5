/// @file
/// The Romatschke-Strickland distribution, one for all species, that has given E, P_L and densities.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/detail/sensitivity.hpp"
#include "kinmix/equilibrium/detail/step_limits.hpp"
#include "kinmix/streaming/detail/moment_kernel.hpp"
#include "kinmix/streaming/detail/streaming_kernel.hpp"

namespace kinmix::detail {

template <class Real>
struct Spheroid {
  Point<Real> point;  ///< 1/Λ and the λ of the charges.
  Real stretch = 1;   ///< a = 1/√(1 + ξ).
};

/// Newton's method in (−1/Λ, λ/Λ, ln a).
template <class Real>
class AnisotropicMatcher {
 public:
  /// What the conditions between E and P_L are: the charge densities, or for a single gas the trace.
  enum class Middle { densities, trace };

  AnisotropicMatcher(const Composition<Real>& composition, const Real& tolerance, Middle middle)
      : ensemble_(composition), middle_(middle) {
    ensemble_.set_edge(tolerance, false);
  }

  [[nodiscard]] const Real& energy() const { return rows_[energy_row].value; }
  [[nodiscard]] const Real& trace() const { return rows_[trace_row].value; }
  [[nodiscard]] const Real& longitudinal_flux() const { return flux_; }  ///< I_L = ∫ p_L⁴/E³ f.

  /// I_T = ∫ p_T² p_L²/2E³ f.
  [[nodiscard]] Real mixed_flux() const { return (rows_[longitudinal_row].value - flux_ - trace_flux_) / 2; }

  /// @param target (E, the middle conditions, P_L).
  void solve(Spheroid<Real>& shape, const std::vector<Real>& target) {
    bool converged = false;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      evaluate(shape);
      if (converged) return;
      const Real size = newton_step(shape, target);
      if (size < 16 * epsilon<Real>()) return;
      converged = size < sqrt(epsilon<Real>()) / 16;
      const Real fraction =
          min<Real>(safe_fraction(ensemble_, shape.point, change_), 1 / max<Real>(2 * abs(change_.back()), 1));
      if (!(fraction > epsilon<Real>())) break;
      move_by(shape.point, change_, fraction);
      shape.stretch *= exp(fraction * change_.back());
    }
    fail<NoEquilibriumError>(
        {"no Romatschke-Strickland distribution has P_L/E = ", target.back() / target[0], " at these densities"});
  }

  void evaluate(const Spheroid<Real>& shape) {
    const Real& a = shape.stretch;
    ensemble_.settle(shape.point, conserved_, a);
    kernels_.clear();
    if (const auto& grid = ensemble_.massive_grid()) {
      for (const auto& shell : grid->shells) kernels_.push_back(kernels_at(shell.speed_squared, shell.rest, a));
    }
    const Kernels massless = kernels_at(Block<Real>::Ones(), Block<Real>::Zero(), a);
    for (auto& row : rows_) {
      row.value = 0;
      row.slope.assign(conserved_.values.size(), Real(0));
    }
    flux_ = trace_flux_ = 0;
    for (std::size_t k = 0; k < ensemble_.components().size(); ++k) add_component(k, massless);
  }

 private:
  static constexpr int most_iterations = 1000;  ///< Limited steps cross the whole range of Λ and ξ in fewer.
  static constexpr int linear = 4096;           ///< A mismatch in E below 1/this needs no damping.

  enum RowName : std::size_t { energy_row, longitudinal_row, trace_row };

  struct Row {
    Real value = 0;
    std::vector<Real> slope;  ///< By (−1/Λ, λ/Λ).
  };

  /// What multiplies the isotropic energy density in each row, in I_L, and in ∫ p_L² m²/E³ f.
  struct Kernels {
    std::array<Block<Real>, 3> rows;
    Block<Real> flux;
    Block<Real> trace_flux;
  };

  static Kernels kernels_at(const Block<Real>& speed_squared, const Block<Real>& rest, const Real& a) {
    const Block<Real> squeezed = speed_squared * Real(a * a);
    const Block<Real> q = (squeezed + rest).sqrt();
    const Block<Real> x = speed_squared * Real((1 - a) * (1 + a));
    Block<Real> psi;
    Block<Real> chi = q;
    StreamingKernel<Real>(a, a).evaluate(chi.data(), psi.data(), block_size<Real>);
    const Block<Real> steep = steep_kernel(q, x, psi);
    return {{(chi + q) * Real(a / 2), squeezed * psi * a, rest * chi * a},
            squeezed * squeezed * steep * a,
            squeezed * rest * (psi + x * steep) * a};
  }

  /// K(−2, 2) = (1/q − 3ψ)/x. That cancels at small x, where a polynomial in x takes over.
  static Block<Real> steep_kernel(const Block<Real>& q, const Block<Real>& x, const Block<Real>& psi) {
    using Wide = Wider<Real>;
    constexpr int small_x = 8;  // Each term then gains more than three bits.
    static const PolynomialFit<Real> series(
        +[](Wide at) { return moment_kernel<Wide>(-2, 2, sqrt(1 - at), at); }, Wide(-1) / small_x, Wide(1) / small_x,
        std::numeric_limits<Real>::digits / 7 * 2 + 2);
    Block<Real> result = series(Block<Real>(x.cwiseMax(Real(-1))));
    const Block<Real> closed = (Real(1) / q - psi * Real(3)) / x;
    for (int lane = 0; lane < x.size(); ++lane) result[lane] = abs(x[lane]) * small_x < 1 ? result[lane] : closed[lane];
    return result;
  }

  void add_component(std::size_t k, const Kernels& massless) {
    inlined<Real>([&] {
      const auto& component = ensemble_.components()[k];
      const auto& s = ensemble_.sample(k);
      const Block<Real> zero = Block<Real>::Zero();
      std::array<std::array<Block<Real>, 3>, 3> sums{{{zero, zero, zero}, {zero, zero, zero}, {zero, zero, zero}}};
      Block<Real> flux = zero;
      Block<Real> trace_flux = zero;
      for (std::size_t b = 0; b < s.size; ++b) {
        const auto& shell = s.shells[b];
        const Kernels& kernels = component.mass == 0 ? massless : kernels_[b];
        const Block<Real> e = ensemble_.grid_of(k).shells[b].energy * s.grid_unit;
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
      const Real norm = s.norm * s.unit;
      for (std::size_t r = 0; r < rows_.size(); ++r) {
        rows_[r].value += norm * sums[r][0].sum();
        rows_[r].slope[0] += norm * s.unit * sums[r][1].sum();
        const Real net = s.sign * norm * sums[r][2].sum();
        for (std::size_t c = 1; c < rows_[r].slope.size(); ++c) rows_[r].slope[c] += component.charges[c - 1] * net;
      }
      flux_ += norm * flux.sum();
      trace_flux_ += norm * trace_flux.sum();
    });
  }

  /// Sets change_ and returns its relative size. The positive quantities are matched in their logarithms.
  Real newton_step(const Spheroid<Real>& shape, const std::vector<Real>& target) {
    const std::size_t last = target.size() - 1;
    jacobian_.set_zero(target.size());
    residual_.resize(target.size());
    const auto set_row = [&](std::size_t index, const Row& row, const Real& by_stretch) {
      for (std::size_t b = 0; b < last; ++b) jacobian_(index, b) = row.slope[b] / row.value;
      jacobian_(index, last) = by_stretch / row.value;
      residual_[index] = log(target[index] / row.value);
    };
    const Row& longitudinal = rows_[longitudinal_row];
    set_row(0, rows_[energy_row], energy() + longitudinal.value);
    set_row(last, longitudinal, 3 * longitudinal.value - flux_);
    const Real excess = target[0] / energy() - 1;
    const Real damping = abs(excess) > Real(1) / linear ? Real(residual_[0] / excess) : Real(1);
    const bool neutral = ensemble_.composition().is_neutral(shape.point.mu, target.data() + 1);
    for (std::size_t c = 1; c < last; ++c) {
      if (middle_ == Middle::trace) {
        set_row(c, rows_[trace_row], trace() - trace_flux_);
      } else if (neutral) {
        jacobian_(c, c) = 1;
        residual_[c] = 0;
      } else {
        for (std::size_t b = 0; b < last; ++b) jacobian_(c, b) = shape.stretch * conserved_.susceptibility(c, b);
        jacobian_(c, last) = shape.stretch * conserved_.values[c];
        residual_[c] = damping * (target[c] - jacobian_(c, last));
      }
    }
    if (!jacobian_.invert(0, target.size())) {
      fail<PrecisionError>({"the anisotropic matching is singular at the scale ", 1 / shape.point.beta, " GeV"});
    }
    jacobian_.apply(residual_, change_);
    Real size = abs(change_[0]) / shape.point.beta + abs(change_[last]);
    for (std::size_t c = 1; c < last; ++c)
      size += abs(change_[c]) / max<Real>(abs(shape.point.beta * shape.point.mu[c - 1]), 1);
    return size;
  }

  Ensemble<Real> ensemble_;
  Middle middle_;
  Conserved<Real> conserved_;
  std::vector<Kernels> kernels_;
  std::array<Row, 3> rows_;
  Real flux_ = 0;
  Real trace_flux_ = 0;
  SmallMatrix<Real> jacobian_;
  std::vector<Real> residual_;
  std::vector<Real> change_;
};

}  // namespace kinmix::detail
