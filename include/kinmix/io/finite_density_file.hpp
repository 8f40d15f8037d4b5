/// @file
/// An equation of state P(T, μ) from a table of Taylor coefficients, or from one on a grid of T and μ.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/io/detail/surfaces/grid_projection.hpp"
#include "kinmix/io/detail/surfaces/surface_fit.hpp"
#include "kinmix/io/detail/surfaces/taylor_columns.hpp"
#include "kinmix/io/equation_of_state_file.hpp"

namespace kinmix::equations_of_state {

/// One column of a table.
struct Column {
  std::string heading;         ///< As in a file, such as "T", "mu_B[MeV]", "P/T^4" or "chi2_B".
  std::vector<double> values;  ///< One for each row.
};

/// One smooth surface through a table: a policy of policies/finite_density.hpp, for `double` and `float`. It is fitted
/// to within the table's own noise, and never extrapolates in T, nor beyond the μ of a grid.
///
/// The columns are T, P or P/T^4, and either Taylor coefficients such as chi2_B and chi211_BQS, or the one μ of a grid.
/// docs/files.md has the details.
class FiniteDensityTable {
 public:
  /// @param columns all of one length.
  /// @param source names the table in messages.
  /// @throws FileError with the place, if it is no such table, or if no smooth surface follows it.
  explicit FiniteDensityTable(const std::vector<Column>& columns, const std::string& source = "table")
      : FiniteDensityTable(from_arrays(columns, source)) {}

  /// @cond
  explicit FiniteDensityTable(detail::ThermalColumns file) {
    using namespace detail;
    const auto& headings = file.headings();
    const bool has_coefficients = std::any_of(headings.begin(), headings.end(), is_taylor_heading);
    if (const auto potentials = potential_columns(file); !potentials.empty()) {
      fit_grid(file, PressureGrid(file, potentials));
    } else if (has_coefficients) {
      fit_coefficients(file);
    } else {
      throw FileError(file.source(), 0, 0,
                      "a table at finite density needs a chemical potential such as mu_B that is not 0 throughout, or "
                      "Taylor coefficients such as chi2_B");
    }
    file.warn_of_unused();
    warnings_.insert(warnings_.begin(), file.warnings.begin(), file.warnings.end());
  }
  /// @endcond

  /// Taylor coefficients have theirs in alphabetical order.
  [[nodiscard]] const std::vector<std::string>& charges() const { return charges_; }

  /// P(T, μ).
  template <class Real>
  Derivatives<Real> operator()(const Real& temperature, const std::vector<Real>& potentials) const {
    static_assert(std::numeric_limits<Real>::digits <= std::numeric_limits<double>::digits,
                  "kinmix: a table at finite density is computed in double, and so serves no wider number type");
    if (potentials.size() != charges_.size())
      detail::reject({"number of potentials"}, potentials.size(), {"the table has ", charges_.size(), " charges"});
    if constexpr (std::is_same_v<Real, double>) {
      return surface_->at(temperature, potentials.data());
    } else {
      const auto p =
          (*this)(static_cast<double>(temperature), std::vector<double>(potentials.begin(), potentials.end()));
      Derivatives<Real> result(charges_.size());
      result.value = static_cast<Real>(p.value);
      for (std::size_t a = 0; a < p.size(); ++a) {
        result.slope(a) = static_cast<Real>(p.slope(a));
        for (std::size_t b = 0; b <= a; ++b) result.curvature(a, b) = static_cast<Real>(p.curvature(a, b));
      }
      return result;
    }
  }

  /// In GeV. It is above the first row's if the rows at that end do not fix the second derivatives of P.
  [[nodiscard]] double lowest_temperature() const { return lowest_; }

  /// In GeV, likewise.
  [[nodiscard]] double highest_temperature() const { return highest_; }

  /// In GeV. Taylor coefficients set no limit.
  [[nodiscard]] double lowest_potential(std::size_t /*charge*/) const { return lowest_potential_; }

  /// In GeV, likewise.
  [[nodiscard]] double highest_potential(std::size_t /*charge*/) const { return highest_potential_; }

  /// The largest difference between the surface and a row's P, or a Taylor coefficient times T⁴, relative to P.
  [[nodiscard]] double largest_deviation() const { return largest_deviation_; }

  /// How far the table leaves c_s² open: the largest difference between two fits of different degree.
  [[nodiscard]] double sound_speed_uncertainty() const { return uncertainty_; }

  /// What of the table was passed over, or does not agree with the surface.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  static detail::ThermalColumns from_arrays(const std::vector<Column>& columns, const std::string& source) {
    std::vector<std::vector<double>> arrays;
    std::vector<std::string> headings;
    for (const auto& [heading, values] : columns) {
      headings.push_back(heading);
      arrays.push_back(values);
    }
    return {std::move(arrays), source, headings};
  }

  /// Returns the fit, whose surface has been taken.
  detail::SurfaceFit take_fit(const detail::SurfaceData& data, const std::string& source) {
    detail::SurfaceFit fit(data, source);
    surface_ = std::make_shared<const detail::Surface>(std::move(fit.surface));
    charges_ = data.charges;
    lowest_ = data.temperatures[fit.first];
    highest_ = data.temperatures[fit.last];
    uncertainty_ = fit.sound_speed_uncertainty;
    return fit;
  }

  void note_deviation(double fitted, double written, double pressure) {
    if (pressure > 0) largest_deviation_ = (std::max)(largest_deviation_, std::abs(fitted - written) / pressure);
  }

  KINMIX_DETAIL_HINT(cold) void fit_coefficients(detail::ThermalColumns& file) {
    const detail::SurfaceData data = detail::taylor_data(file);
    const detail::SurfaceFit fit = take_fit(data, file.source());
    for (std::size_t i = fit.first; i <= fit.last; ++i) {
      const double x = std::log(data.temperatures[i]);
      for (std::size_t k = 0; k < fit.splines.size(); ++k)
        note_deviation(fit.splines[k].at(x, x), data.coefficients[k][i], data.coefficients[0][i]);
    }
    check_columns(file, {});
  }

  void fit_grid(detail::ThermalColumns& file, const detail::PressureGrid& grid) {
    detail::GridProjection projection(grid);
    const detail::SurfaceFit fit = take_fit(projection.data(file), file.source());
    highest_potential_ = grid.potentials.values.back();
    lowest_potential_ = grid.potentials.values.front() == 0 ? -highest_potential_ : grid.potentials.values.front();
    for (std::size_t i = fit.first; i <= fit.last; ++i) {
      const std::vector<double> fitted = projection.sum(fit.splines, std::log(grid.temperatures.values[i]));
      for (std::size_t j = 0; j < fitted.size(); ++j) note_deviation(fitted[j], grid.at(i, j), grid.at(i, j));
    }
    check_columns(file, grid.row_potentials);
  }

  /// Holds E, s and the density of a grid against the surface, in a sample of the rows.
  KINMIX_DETAIL_HINT(cold) void check_columns(detail::ThermalColumns& file, const std::vector<double>& potentials) {
    using namespace detail;
    constexpr std::size_t sample = 4000;
    constexpr double dilute = 1e-3;  // A density counts as at least this part of s, since it may be 0.
    const auto energies = file.read(ThermalQuantity::energy());
    const auto entropies = file.read(ThermalQuantity::entropy());
    const auto densities =
        potentials.empty() ? std::vector<double>() : file.read(ThermalQuantity::density(charges_[0]));
    std::vector<FittedValue> energy;
    std::vector<FittedValue> entropy;
    std::vector<FittedValue> density;
    std::vector<double> mu(charges_.size());
    for (std::size_t row = 0; row < file.temperatures.size(); row += 1 + file.temperatures.size() / sample) {
      const double t = file.temperatures[row];
      if (t < lowest_ || t > highest_) continue;
      if (!potentials.empty()) mu[0] = potentials[row];
      const auto p = surface_->at(t, mu.data());
      const double e = t * p.slope(0) + mu[0] * p.slope(1) - p.value;
      if (!energies.empty()) energy.push_back({row, energies[row], e, e});
      if (!entropies.empty()) entropy.push_back({row, entropies[row], p.slope(0), p.slope(0)});
      if (!densities.empty())
        density.push_back({row, densities[row], p.slope(1), (std::max)(std::abs(p.slope(1)), dilute * p.slope(0))});
    }
    check_column(file, energy, "E", "T s + mu n - P", warnings_);
    check_column(file, entropy, "s", "dP/dT", warnings_);
    check_column(file, density, "n_" + charges_[0], "dP/dmu", warnings_);
  }

  std::shared_ptr<const detail::Surface> surface_;
  std::vector<std::string> charges_;
  double lowest_ = 0;
  double highest_ = 0;
  double lowest_potential_ = -HUGE_VAL;
  double highest_potential_ = HUGE_VAL;
  double largest_deviation_ = 0;
  double uncertainty_ = 0;
  std::vector<std::string> warnings_;
};

/// A file of an equation of state that has been read and not yet fitted, for a program that takes either kind.
class TableFile {
 public:
  /// The arguments are those of parse_table.
  explicit TableFile(std::string_view bytes, const std::string& source = "table",
                     const std::vector<std::string>& columns = {})
      : file_(bytes, source, columns), is_grid_(!detail::potential_columns(file_).empty()) {}

  /// Whether it has a chemical potential that is not 0 throughout. It then is no P(T).
  [[nodiscard]] bool is_grid() const { return is_grid_; }

  /// Whether it has Taylor coefficients. It then is a P(T) too.
  [[nodiscard]] bool has_taylor_coefficients() const {
    return std::any_of(file_.headings().begin(), file_.headings().end(),
                       [](const auto& heading) { return detail::taylor_orders(heading).has_value(); });
  }

  /// Its P(T).
  [[nodiscard]] Table at_zero_density(Use use = Use::thermal_masses) const {
    return {detail::PressureColumns(file_), use};
  }

  /// Its P(T, μ).
  [[nodiscard]] FiniteDensityTable at_finite_density() const { return FiniteDensityTable(file_); }

 private:
  detail::ThermalColumns file_;
  bool is_grid_;
};

/// Reads a table at finite density from the bytes of a file. The arguments are those of parse_table.
/// @throws FileError with the line of anything that is wrong or ambiguous.
inline FiniteDensityTable parse_finite_density_table(std::string_view bytes, const std::string& source = "table",
                                                     const std::vector<std::string>& columns = {}) {
  return FiniteDensityTable(detail::ThermalColumns(bytes, source, columns));
}

/// Reads such a file.
/// @throws FileError with the line of anything that is wrong or ambiguous.
inline FiniteDensityTable read_finite_density_table(const std::string& path,
                                                    const std::vector<std::string>& columns = {}) {
  return parse_finite_density_table(detail::read_bytes(path), path, columns);
}

}  // namespace kinmix::equations_of_state
