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

  /// Iterates to the precision of the number type.
  /// @param target (E, the middle conditions, P_L).
  void solve(Spheroid<Real>& shape, const std::vector<Real>& target) {
    Fit fit{shape};
    follow(fit, target, true);
    shape = fit.shape;
  }

  /// A shape, with what moves it to a nearby target without an evaluation.
  struct Fit {
    Spheroid<Real> shape;
    std::vector<Real> target = {};   ///< Which it meets; empty if that is not known.
    SmallMatrix<Real> inverse = {};  ///< Of Newton's matrix.
    typename Ensemble<Real>::Plan plan = {};
    Real drift = 1;  ///< How far the shape has moved since that plan.
  };

  /// Moves `fit` to `target`. The moments are then those of a shape that misses it by a small part of that move, so
  /// they converge along with a series of targets, mostly in one evaluation for each.
  /// @param fresh whether the grids may be made coarser.
  void follow(Fit& fit, const std::vector<Real>& target, bool fresh) {
    Real allowed = 16 * epsilon<Real>();
    if (!fit.target.empty()) {
      const Real size = plan_step(fit, fit.target, target);
      if (take_step(fit)) allowed = max<Real>(allowed, size * min<Real>(lead * size, Real(1) / lead));
    }
    fit.target.clear();
    bool converged = false;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      if (!(fit.drift * moving < 1) || ensemble_.is_near_edge()) {
        fit.plan = plan_for(fit.shape);
        fit.drift = 0;
      }
      ensemble_.adapt_grids(fit.plan, fresh);
      integrate(fit.shape);
      linearise(fit, target);
      const Real size = plan_step(fit, values_, target);
      if (!take_step(fit)) break;
      if (converged || size < allowed) {
        fit.target = target;
        return;
      }
      converged = size < sqrt(epsilon<Real>()) / 16;
    }
    fail<NoEquilibriumError>(
        {"no Romatschke-Strickland distribution has P_L/E = ", target.back() / target[0], " at these densities"});
  }

  void evaluate(const Spheroid<Real>& shape) {
    ensemble_.adapt_grids(plan_for(shape), true);
    integrate(shape);
  }

 private:
  typename Ensemble<Real>::Plan plan_for(const Spheroid<Real>& shape) {
    ensemble_.plan_for(shape.point, shape.stretch);
    return ensemble_.take_plan();
  }

  void integrate(const Spheroid<Real>& shape) {
    ensemble_.evaluate(shape.point, conserved_);
    tabulate(shape.stretch);
    for (auto& row : rows_) {
      row.value = 0;
      row.slope.resize(conserved_.values.size());
      for (Real& slope : row.slope) slope = 0;
    }
    flux_ = trace_flux_ = 0;
    for (std::size_t k = 0; k < ensemble_.components().size(); ++k) {
      if (ensemble_.sample(k).size > 0) add_component(k);
    }
  }

  static constexpr int moving = 64;             ///< A drift below 1/this stays within the margin of the grids.
  static constexpr int lead = 16;               ///< However large a move, the moments follow it to 1/this.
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

  /// The kernels of every shell, and last those of the speed of light.
  void tabulate(const Real& a) {
    const auto& grid = ensemble_.massive_grid();
    const std::size_t shells = grid ? grid->shells.size() : 0;
    kernels_.resize(shells + 1);
    chi_.resize(shells + 1);
    psi_.resize(shells + 1);
    for (std::size_t b = 0; b < shells; ++b)
      kernels_[b].flux = chi_[b] = (grid->shells[b].speed_squared * Real(a * a) + grid->shells[b].rest).sqrt();
    kernels_[shells].flux = chi_[shells] = Block<Real>(a);
    StreamingKernel<Real>(a, a).evaluate(chi_[0].data(), psi_[0].data(), chi_.size() * block_size<Real>);
    for (std::size_t b = 0; b <= shells; ++b) {
      const Block<Real> speed_squared = b < shells ? grid->shells[b].speed_squared : Block<Real>(Block<Real>(1));
      const Block<Real> rest = b < shells ? grid->shells[b].rest : Block<Real>(Block<Real>(0));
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
    constexpr int small_x = 8;  // Each term then gains more than three bits.
    if (abs(x[x.size() - 1]) * small_x < 1) return steep_series(x, small_x);
    Block<Real> result = (Real(1) - q * psi * Real(3)) / (q * x);
    if (abs(x[0]) * small_x >= 1) return result;
    const Block<Real> series = steep_series(higher(x, Real(-1)), small_x);
    for (int lane = 0; abs(x[lane]) * small_x < 1; ++lane) result[lane] = series[lane];
    return result;
  }

  KINMIX_DETAIL_HINT(noinline) static Block<Real> steep_series(const Block<Real>& x, int small_x) {
    using Wide = Wider<Real>;
    static const PolynomialFit<Real> series(
        +[](Wide at) { return moment_kernel<Wide>(-2, 2, sqrt(1 - at), at); }, Wide(-1) / small_x, Wide(1) / small_x,
        std::numeric_limits<Real>::digits / 7 * 2 + 2);
    return series(x);
  }

  /// A component's part of a row, and of its slopes by −1/Λ and by its own λ/Λ, in the units of its sample.
  void add_to_row(std::size_t r, std::size_t k, const Real& value, const Real& by_beta, const Real& by_alpha) {
    const auto& s = ensemble_.sample(k);
    const Real norm = s.norm * s.unit;
    Row& row = rows_[r];
    row.value += norm * value;
    row.slope[0] += norm * s.unit * by_beta;
    for (std::size_t c = 1; c < row.slope.size(); ++c)
      row.slope[c] += ensemble_.components()[k].charges[c - 1] * s.sign * norm * by_alpha;
  }

  void add_component(std::size_t k) {
    const auto& s = ensemble_.sample(k);
    const Real norm = s.norm * s.unit;
    if (ensemble_.components()[k].mass == 0) {
      const Kernels& light = kernels_.back();
      for (const RowName r : {energy_row, longitudinal_row}) {
        const Real& kernel = light.rows[r][0];
        add_to_row(r, k, kernel * s.energy, kernel * s.response_energy_squared, kernel * s.net_response_energy);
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
    for (std::size_t r = 0; r < rows_.size(); ++r)
      add_to_row(r, k, sums[r][0].sum(), sums[r][1].sum(), sums[r][2].sum());
    flux_ += norm * flux.sum();
    trace_flux_ += norm * trace_flux.sum();
  }

  [[nodiscard]] bool is_density(std::size_t index, std::size_t size) const {
    return middle_ == Middle::densities && index > 0 && index + 1 < size;
  }

  /// Sets values_ and Newton's matrix from the last evaluation. All but the densities are matched in their logarithms.
  void linearise(Fit& fit, const std::vector<Real>& target) {
    const Spheroid<Real>& shape = fit.shape;
    const std::size_t last = target.size() - 1;
    jacobian_.resize(target.size());
    values_.resize(target.size());
    const auto set_row = [&](std::size_t index, const Row& row, const Real& by_stretch) {
      const Real inverse = 1 / row.value;
      for (std::size_t b = 0; b < last; ++b) jacobian_(index, b) = row.slope[b] * inverse;
      jacobian_(index, last) = by_stretch * inverse;
      values_[index] = row.value;
    };
    const Row& longitudinal = rows_[longitudinal_row];
    set_row(0, rows_[energy_row], energy() + longitudinal.value);
    set_row(last, longitudinal, 3 * longitudinal.value - flux_);
    const bool neutral = ensemble_.composition().is_neutral(shape.point.mu, target.data() + 1);
    for (std::size_t c = 1; c < last; ++c) {
      if (middle_ == Middle::trace) {
        set_row(c, rows_[trace_row], trace() - trace_flux_);
        continue;
      }
      for (std::size_t b = 0; b < last; ++b)
        jacobian_(c, b) = neutral ? Real(b == c ? 1 : 0) : Real(shape.stretch * conserved_.susceptibility(c, b));
      jacobian_(c, last) = values_[c] = shape.stretch * conserved_.values[c];
    }
    if (!fit.inverse.invert(jacobian_, 0, target.size())) {
      fail<PrecisionError>({"the anisotropic matching is singular at the scale ", 1 / shape.point.beta, " GeV"});
    }
  }

  /// Sets change_ to Newton's step from the conditions `now` to `target`, and returns its relative size.
  Real plan_step(const Fit& fit, const std::vector<Real>& now, const std::vector<Real>& target) {
    const std::size_t last = target.size() - 1;
    residual_.resize(target.size());
    residual_[0] = log(target[0] / now[0]);
    const Real excess = target[0] / now[0] - 1;
    const Real damping = abs(excess) > Real(1) / linear ? Real(residual_[0] / excess) : Real(1);
    for (std::size_t a = 1; a <= last; ++a)
      residual_[a] =
          is_density(a, target.size()) ? Real(damping * (target[a] - now[a])) : Real(log(target[a] / now[a]));
    fit.inverse.apply(residual_, change_);
    const Point<Real>& point = fit.shape.point;
    Real size = abs(change_[0]) / point.beta + abs(change_[last]);
    for (std::size_t c = 1; c < last; ++c) size += abs(change_[c]) / max<Real>(abs(point.beta * point.mu[c - 1]), 1);
    return size;
  }

  /// Takes as much of that step as is safe. Returns false if that is nothing.
  bool take_step(Fit& fit) const {
    Spheroid<Real>& shape = fit.shape;
    const Real fraction =
        min<Real>(safe_fraction(ensemble_, shape.point, change_), 1 / max<Real>(2 * abs(change_.back()), 1));
    if (!(fraction > epsilon<Real>())) return false;
    for (std::size_t a = 0; a < change_.size(); ++a)
      fit.drift += abs(change_[a]) / (a == 0 ? shape.point.beta : Real(1));
    move_by(shape.point, change_, fraction);
    shape.stretch *= exp(fraction * change_.back());
    return true;
  }

  Ensemble<Real> ensemble_;
  Middle middle_;
  Conserved<Real> conserved_;
  std::vector<Kernels> kernels_;
  std::vector<Block<Real>> chi_;
  std::vector<Block<Real>> psi_;
  std::array<Row, 3> rows_;
  Real flux_ = 0;
  Real trace_flux_ = 0;
  SmallMatrix<Real> jacobian_;
  std::vector<Real> values_;  ///< Of the conditions.
  std::vector<Real> residual_;
  std::vector<Real> change_;
};

}  // namespace kinmix::detail
