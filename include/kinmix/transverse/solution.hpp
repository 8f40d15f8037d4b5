/// @file
/// The exact solution in the transverse plane.
#pragma once

#include <algorithm>
#include <complex>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/transverse/detail/cells.hpp"
#include "kinmix/transverse/detail/record.hpp"
#include "kinmix/transverse/geometry.hpp"

namespace kinmix::transverse {

using state_quantities::Cell;

/// Integrals over the plane at one time.
struct Totals {
  double tau = 0;                ///< In fm.
  double energy = 0;             ///< τ ∫T^ττ d²x, in GeV.
  double transverse_energy = 0;  ///< τ ∫d²x ∫p_T f, in GeV.
  std::complex<double> eps_p;    ///< ∫(T^xx − T^yy + 2iT^xy)/∫(T^xx + T^yy).
  std::complex<double> v2;       ///< ∫p_T e^{2iφ} f/∫p_T f.
  std::complex<double> v3;       ///< The same with 3φ.
  std::complex<double> v4;       ///< With 4φ.

  /// √(6 π^μν π_μν)/E, weighted with E. Its tolerance is absolute, and 300 times that of the others.
  double inverse_reynolds = 0;
};

/// What KineticMixture::solve_transverse returns. It never changes, and copies share their data.
template <class Real = double>
class Solution {
 public:
  /// @cond
  struct Data {
    std::shared_ptr<const detail::plane::MasslessGas<Real>> gas;
    Geometry geometry;
    std::vector<double> times;
    detail::plane::Record record;
    double error;
    double tau_start;
    detail::plane::Interpolation interpolation{gas->tolerance};
  };
  explicit Solution(Data data) {
    for (auto& moments : data.record.moments)
      moments.peak = moments.fields.empty() ? 0 : detail::plane::largest_magnitude(moments.fields[detail::plane::tt]);
    data_ = std::make_shared<const Data>(std::move(data));
  }
  friend const Data& unwrap(const Solution& solution) { return *solution.data_; }
  /// @endcond

  /// The times that were asked for, in rising order.
  [[nodiscard]] const std::vector<double>& times() const { return data_->times; }

  /// The time of the profile, in fm.
  [[nodiscard]] double tau_start() const { return data_->tau_start; }

  /// The names of the mixture's charges.
  [[nodiscard]] const std::vector<std::string>& charges() const {
    return data_->gas->model.composition->charge_names();
  }

  /// The tolerance that was asked for.
  [[nodiscard]] double tolerance() const { return data_->gas->tolerance; }

  /// An estimate of the largest error at any of the times, measured as the tolerance is. It is below the tolerance.
  [[nodiscard]] double error_estimate() const { return data_->error; }

  /// The size and shape of the start.
  [[nodiscard]] const Geometry& geometry() const { return data_->geometry; }

  /// As transverse::opacity() has it.
  [[nodiscard]] double opacity() const { return detail::plane::opacity_of(*data_->gas, geometry()); }

  /// Whether the profile has a density of any charge.
  [[nodiscard]] bool has_densities() const { return !data_->gas->carried.empty(); }

  /// Whether the fields were asked for.
  [[nodiscard]] bool has_fields() const { return !data_->record.moments[0].fields.empty(); }

  /// @throws InvalidParameter unless `tau` is one of times().
  [[nodiscard]] Totals totals(double tau) const {
    using namespace detail::plane;
    const auto& all = moments(tau).totals;
    const auto pair = [&](std::size_t first) { return std::complex<double>(all[first], all[first + 1]); };
    return {tau,
            all[total_energy],
            all[total_transverse_energy],
            pair(momentum_anisotropy),
            pair(flow_harmonics),
            pair(flow_harmonics + 2),
            pair(flow_harmonics + 4),
            (std::max)(all[mean_inverse_reynolds], 0.0)};
  }

  /// The largest T^ττ in GeV/fm³, to which the errors of the fields are relative.
  /// @throws InvalidParameter unless `tau` is one of times(), or if the fields were not asked for.
  [[nodiscard]] double peak(double tau) const {
    if (!has_fields()) throw InvalidParameter("fields", ": this solution was asked for the totals alone");
    return moments(tau).peak;
  }

  /// The fluid at any point, in fm. T, μ and u inherit the error of T^μν, so they mean little where the matter is thin.
  /// A cell too thin to be matched has E = 0 and is at rest.
  /// @throws InvalidParameter unless `tau` is one of times(), or if the fields were not asked for.
  [[nodiscard]] Cell<Real> at(double tau, double x, double y) const { return std::move(cells(tau, {x}, {y})[0]); }

  /// The same for all pairs of an x and a y. y varies fastest.
  [[nodiscard]] std::vector<Cell<Real>> cells(double tau, const std::vector<double>& x,
                                              const std::vector<double>& y) const {
    using namespace detail::plane;
    for (const double place : x) detail::require_finite({"x"}, place);
    for (const double place : y) detail::require_finite({"y"}, place);
    const Moments& now = moments(tau);
    const Mesh& mesh = data_->record.mesh;
    std::vector<Stencil> rows;
    rows.reserve(y.size());
    for (const double place : y) rows.push_back(data_->interpolation.at(mesh.y, mesh.periodic, place));
    const CellMaker<Real> make(*data_->gas, tau, peak(tau));
    Numbers values(now.fields.size());
    std::vector<Cell<Real>> all;
    all.reserve(x.size() * y.size());
    for (const double place : x) {
      detail::allow_interruption();
      const Stencil column = data_->interpolation.at(mesh.x, mesh.periodic, place);
      for (std::size_t j = 0; j < y.size(); ++j) {
        for (std::size_t c = 0; c < values.size(); ++c) values[c] = value_at(now.fields[c], mesh, column, rows[j]);
        all.push_back(make(values, place, y[j]));
      }
    }
    return all;
  }

 private:
  [[nodiscard]] const detail::plane::Moments& moments(double tau) const {
    const auto found = std::lower_bound(times().begin(), times().end(), tau);
    if (found == times().end() || *found != tau)
      detail::reject({"tau"}, tau, {"it is not one of the times that were solved for"});
    return data_->record.moments[static_cast<std::size_t>(found - times().begin())];
  }

  std::shared_ptr<const Data> data_;
};

}  // namespace kinmix::transverse
