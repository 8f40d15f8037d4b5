/// @file
/// An equation of state from a table of T and P, as hydrodynamics codes keep them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/io/detail/pressure_columns.hpp"
#include "kinmix/io/detail/smooth_curve.hpp"
#include "kinmix/io/table.hpp"
#include "kinmix/policies/equation_of_state.hpp"

namespace kinmix::equations_of_state {

/// What a table must be good enough for.
enum class Use {
  thermal_masses,  ///< Kinetic theory, whose ζ needs 1/3 − c_s² to 5%.
  fluid            ///< A codes::Fluid with given viscosities, which needs c_s² only roughly.
};

/// One smooth curve through a table: an equation-of-state policy for any number type. It fits ln(P/T⁴) against ln T to
/// within the table's own noise, and never extrapolates.
class Table {
 public:
  /// @param temperatures in GeV, rising or falling. Rows at T = 0 or P = 0 at the cold end are left out.
  /// @param pressures in GeV/fm³.
  /// @param source names the table in messages.
  /// @param lines what messages call the rows; by default they count from 1.
  /// @param use what the table is for.
  /// @throws FileError with the row, if the table is not monotonic, has c_s² outside (0, 1), or is too coarse.
  Table(const std::vector<double>& temperatures, const std::vector<double>& pressures,
        const std::string& source = "table", const std::vector<std::size_t>& lines = {},
        Use use = Use::thermal_masses) {
    using detail::reject;
    using detail::Spline;
    using detail::SplineFit;
    if (temperatures.size() != pressures.size())
      reject({"number of pressures"}, pressures.size(), {"there are ", temperatures.size(), " temperatures"});
    const std::vector<Row> all = ascending_rows(temperatures, pressures, source, lines);
    std::vector<Row> distinct = all;
    // Rounding can give neighbours the same T.
    const auto same = [](const Row& a, const Row& b) { return a.x() == b.x(); };
    distinct.erase(std::unique(distinct.begin(), distinct.end(), same), distinct.end());
    if (distinct.size() < SplineFit::fewest_values) {
      throw FileError(source, all.empty() ? 0 : all.back().line, 0,
                      detail::message({"the table is too coarse: it has ", distinct.size(), " temperatures, and needs ",
                                       SplineFit::fewest_values}));
    }
    if (distinct.size() < all.size()) {
      warnings_.push_back(detail::message({source, ": ", all.size() - distinct.size(),
                                           " rows repeat the temperature of their neighbour, and are not fitted"}));
    }
    const std::vector<Row> rows = thinned(distinct);
    std::vector<double> x(rows.size());
    std::vector<double> y(rows.size());
    std::transform(rows.begin(), rows.end(), x.begin(), [](const Row& row) { return row.x(); });
    std::transform(rows.begin(), rows.end(), y.begin(), [](const Row& row) { return row.y(); });
    const SplineFit fit(x, y, detail::local_noise(detail::differences(x, y, detail::noise_order), x.size()),
                        SplineFit::Knots::between_pairs);
    spline_ = std::make_shared<const Spline>(fit.fit(Spline::most_degree));
    set_range(rows, fit.fit(Spline::most_degree - 2), use, source);
    for (const Row& row : all)
      largest_deviation_ =
          std::max<double>(largest_deviation_, std::abs(std::expm1(spline_->at(row.x(), row.x()) - row.y())));
  }

  /// @cond
  // The fit of a file's columns, against which its E and s are checked.
  Table(const detail::PressureColumns& columns, Use use)
      : Table(columns.file.temperatures, columns.pressures, columns.file.source(), columns.file.lines, use) {
    const detail::ThermalColumns& file = columns.file;
    warnings_.insert(warnings_.begin(), file.warnings.begin(), file.warnings.end());
    check(file, columns.energies, "E", "T dP/dT - P", [](double t, const Jet<>& p) { return t * p.slope - p.value; });
    check(file, columns.entropies, "s", "dP/dT", [](double /*t*/, const Jet<>& p) { return p.slope; });
  }
  /// @endcond

  /// P(T).
  template <class Real>
  Jet<Real> operator()(const Jet<Real>& temperature) const {
    return pressure(*spline_, temperature);
  }

  /// In GeV. It is above the first row's if the rows at that end do not fix c_s².
  [[nodiscard]] double lowest_temperature() const { return lowest_; }

  /// In GeV, likewise.
  [[nodiscard]] double highest_temperature() const { return highest_; }

  /// The largest relative difference between the curve and a row's pressure.
  [[nodiscard]] double largest_deviation() const { return largest_deviation_; }

  /// How far the table leaves c_s² open: the largest difference between two fits of different degree.
  [[nodiscard]] double sound_speed_uncertainty() const { return uncertainty_; }

  /// What of the table was passed over, or does not agree with the curve.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  struct Row {
    double temperature;
    double pressure;
    std::size_t line;

    [[nodiscard]] double x() const { return std::log(temperature); }
    [[nodiscard]] double y() const { return std::log(pressure) - 4 * x(); }
  };

  /// c_s² at a row or between two.
  struct Probe {
    double temperature;
    std::size_t row;
    double sound;
    double other;  ///< From the second fit.
    bool good;
  };

  template <class Real>
  static Jet<Real> pressure(const detail::Spline& spline, const Jet<Real>& temperature) {
    const Jet<Real> x = log(temperature);
    return exp(spline.at<Jet<Real>, Real>(static_cast<double>(x.value), x) + 4 * x);
  }

  static double sound_speed_squared(const detail::Spline& spline, double temperature) {
    const auto p = pressure<double>(spline, {temperature, 1});
    return p.slope / (temperature * p.curvature);
  }

  static std::vector<Row> ascending_rows(const std::vector<double>& temperatures, const std::vector<double>& pressures,
                                         const std::string& source, const std::vector<std::size_t>& lines) {
    using detail::message;
    std::vector<Row> rows;
    for (std::size_t k = 0, count = temperatures.size(); k < count; ++k) {
      const std::size_t i = temperatures.front() > temperatures.back() ? count - 1 - k : k;
      const Row row{temperatures[i], pressures[i], i < lines.size() ? lines[i] : i + 1};
      const auto refuse = [&](const std::string& reason) {
        return FileError(source, row.line, 0,
                         message({"T = ", row.temperature, " GeV and P = ", row.pressure, " GeV/fm^3: ", reason}));
      };
      if (rows.empty() && (row.temperature == 0 || row.pressure == 0)) continue;
      if (!(row.temperature > 0 && row.pressure > 0 && std::isfinite(row.temperature + row.pressure)))
        throw refuse("both must be positive and finite");
      if (!rows.empty() && (row.temperature < rows.back().temperature || row.pressure < rows.back().pressure)) {
        throw refuse(message({"the table is not monotonic, since line ", rows.back().line,
                              " has T = ", rows.back().temperature, " and P = ", rows.back().pressure}));
      }
      rows.push_back(row);
    }
    return rows;
  }

  /// Holds a column against what the curve makes of it.
  void check(const detail::ThermalColumns& file, const std::vector<double>& values, const char* name,
             const char* identity, double (*expected)(double, const Jet<>&)) {
    std::vector<detail::FittedValue> compared;
    for (std::size_t row = 0; row < values.size(); ++row) {
      const double temperature = file.temperatures[row];
      if (!(temperature >= lowest_ && temperature <= highest_)) continue;
      const double fitted = expected(temperature, pressure<double>(*spline_, {temperature, 1}));
      compared.push_back({row, values[row], fitted, fitted});
    }
    detail::check_column(file, std::move(compared), name, identity, warnings_);
  }

  /// The row at which s = dP/dT jumps, as at a transition of first order: it rises there far more than nearby.
  static std::optional<std::size_t> find_jump(const std::vector<Row>& rows) {
    constexpr std::size_t nearby = 4;
    constexpr double contrast = 8;
    constexpr double least = 0.02;  // A smaller step in ln s is taken for the rounding of the table.
    std::vector<double> slopes;     // ln(s/T³), which is flat without a transition.
    for (std::size_t k = 1; k < rows.size(); ++k) {
      const double rise =
          (rows[k].pressure - rows[k - 1].pressure) / (std::exp(4 * rows[k].x()) - std::exp(4 * rows[k - 1].x()));
      slopes.push_back(std::log(rise));
    }
    // The kink lies in the interval k, or at one of its ends.
    for (std::size_t k = nearby + 1; k + nearby + 1 < slopes.size(); ++k) {
      double usual = least / contrast;
      for (std::size_t d = 1; d <= nearby; ++d) {
        usual = std::max<double>(
            {usual, std::abs(slopes[k - d] - slopes[k - d - 1]), std::abs(slopes[k + d + 1] - slopes[k + d])});
      }
      if (slopes[k + 1] - slopes[k - 1] > contrast * usual) return k + 1;
    }
    return std::nullopt;
  }

  static std::vector<Row> thinned(const std::vector<Row>& all) {
    std::vector<double> x(all.size());
    std::transform(all.begin(), all.end(), x.begin(), [](const Row& row) { return row.x(); });
    std::vector<Row> rows;
    for (const std::size_t index : detail::thinned(x)) rows.push_back(all[index]);
    return rows;
  }

  [[nodiscard]] std::vector<Probe> probes(const std::vector<Row>& rows, const detail::Spline& second, Use use) const {
    constexpr double allowed = 0.05;           // ζ goes as 1/3 − c_s², so the difference is relative to that,
    constexpr double least_breaking = 0.04;    // or to this where the matter is nearly conformal.
    constexpr double allowed_in_fluid = 0.25;  // Relative to c_s², which only enters the relaxation terms there.
    std::vector<Probe> result;
    for (std::size_t k = 0; k + 1 < 2 * rows.size(); ++k) {
      const double temperature = (rows[k / 2].temperature + rows[(k + 1) / 2].temperature) / 2;
      const double sound = sound_speed_squared(*spline_, temperature);
      const double other = sound_speed_squared(second, temperature);
      const double limit = use == Use::fluid ? allowed_in_fluid * sound
                                             : allowed * std::max<double>(std::abs(1.0 / 3 - sound), least_breaking);
      result.push_back({temperature, k / 2, sound, other, std::abs(sound - other) <= limit && sound > 0 && sound < 1});
    }
    return result;
  }

  /// The two fits must give c_s² alike, at the rows and between them. Any fit is least certain at its ends, so a few
  /// rows there are left out of the range if they fail.
  void set_range(const std::vector<Row>& rows, const detail::Spline& second, Use use, const std::string& source) {
    constexpr double end_share = 0.05;  // Of the rows.
    const double end_rows = end_share * static_cast<double>(rows.size());
    const std::vector<Probe> all = probes(rows, second, use);
    std::size_t first = 0;
    std::size_t last = rows.size() - 1;
    for (const Probe& probe : all) {
      if (probe.good) continue;
      if (static_cast<double>(probe.row + 1) < end_rows) {
        first = probe.row + 1;
      } else if (static_cast<double>(rows.size() - probe.row) < end_rows) {
        last = std::min<std::size_t>(last, probe.row - (probe.temperature == rows[probe.row].temperature ? 1 : 0));
      } else {
        refuse(all.front().good || !is_certain(all.front()) ? probe : all.front(), rows, use, source);
      }
    }
    lowest_ = rows[first].temperature;
    highest_ = rows[last].temperature;
    for (std::size_t k = 2 * first; k <= 2 * last; ++k)
      uncertainty_ = std::max<double>(uncertainty_, std::abs(all[k].sound - all[k].other));
  }

  /// Whether the two fits agree so well that a c_s² outside (0, 1) is the table's own.
  static bool is_certain(const Probe& probe) {
    constexpr int agreement = 1000;
    return std::abs(probe.sound - probe.other) * agreement < std::abs(probe.sound);
  }

  [[noreturn]] static void refuse(const Probe& probe, const std::vector<Row>& rows, Use use,
                                  const std::string& source) {
    using detail::message;
    if (const auto jump = find_jump(rows)) {
      throw FileError(
          source, rows[*jump].line, 0,
          message({"near T = ", rows[*jump].temperature,
                   " GeV the entropy jumps, as at a first-order transition, "
                   "and T alone does not fix the state there; use the rows on one side of it, or a crossover"}));
    }
    throw FileError(source, rows[probe.row].line, 0,
                    is_certain(probe)
                        ? message({"at T = ", probe.temperature, " GeV, c_s^2 = ", probe.sound, " is outside (0, 1)"})
                        : message({"at T = ", probe.temperature, " GeV the table is too coarse or too rough to give ",
                                   use == Use::fluid ? "the speed of sound" : "zeta", ": c_s^2 may be ", probe.sound,
                                   " or ", probe.other, "; add rows or digits there, or leave that part out",
                                   use == Use::fluid ? "" : "; a fluid with both viscosities given needs less"}));
  }

  std::shared_ptr<const detail::Spline> spline_;
  double lowest_ = 0;
  double highest_ = 0;
  double largest_deviation_ = 0;
  double uncertainty_ = 0;
  std::vector<std::string> warnings_;
};

/// Reads a table with the columns T and P or P/T^4 from the bytes of a file, which are text or little-endian doubles.
/// Units that it states are converted. If it has E or s, they must agree with the curve.
/// @param bytes the content.
/// @param source names it in messages.
/// @param columns if any, the names of the leading columns in place of a header, such as `{"E", "P", "s", "T"}`.
///        A binary table needs the names of all.
/// @param use what the table is for.
/// @throws FileError with the line of anything that is wrong or ambiguous.
inline Table parse_table(std::string_view bytes, const std::string& source = "table",
                         const std::vector<std::string>& columns = {}, Use use = Use::thermal_masses) {
  return {detail::PressureColumns({bytes, source, columns}), use};
}

/// Reads such a file.
/// @throws FileError with the line of anything that is wrong or ambiguous.
inline Table read_table(const std::string& path, const std::vector<std::string>& columns = {},
                        Use use = Use::thermal_masses) {
  return parse_table(detail::read_bytes(path), path, columns, use);
}

}  // namespace kinmix::equations_of_state
