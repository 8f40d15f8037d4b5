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

#include "kinmix/io/detail/smooth_curve.hpp"
#include "kinmix/io/table.hpp"
#include "kinmix/policies/equation_of_state.hpp"

namespace kinmix::equations_of_state {

/// One smooth curve through a table: an equation-of-state policy for any number type. It fits ln(P/T⁴) against ln T to
/// within the table's own noise, and never extrapolates.
class Table {
 public:
  /// @param temperatures in GeV, rising or falling. Rows at T = 0 or P = 0 at the cold end are left out.
  /// @param pressures in GeV/fm³.
  /// @param source names the table in messages.
  /// @param lines what messages call the rows; by default they count from 1.
  /// @throws FileError with the row, if the table is not monotonic, has c_s² outside (0, 1), or is too coarse for ζ.
  Table(const std::vector<double>& temperatures, const std::vector<double>& pressures,
        const std::string& source = "table", const std::vector<std::size_t>& lines = {}) {
    using detail::reject;
    using detail::Spline;
    using detail::SplineFit;
    if (temperatures.size() != pressures.size())
      reject({"number of pressures"}, pressures.size(), {"there are ", temperatures.size(), " temperatures"});
    const std::vector<Row> rows = ascending_rows(temperatures, pressures, source, lines);
    std::vector<double> x(rows.size());
    std::vector<double> y(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      x[i] = std::log(rows[i].temperature);
      y[i] = std::log(rows[i].pressure) - 4 * x[i];
    }
    lowest_ = rows.front().temperature;
    highest_ = rows.back().temperature;
    const SplineFit fit(x, y);
    spline_ = std::make_shared<const Spline>(fit.fit(Spline::most_degree));
    check(rows, fit.fit(Spline::most_degree - 2), source);
    for (std::size_t i = 0; i < rows.size(); ++i)
      largest_deviation_ = std::max<double>(largest_deviation_, std::abs(std::expm1(spline_->at(x[i], x[i]) - y[i])));
  }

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

 private:
  struct Row {
    double temperature;
    double pressure;
    std::size_t line;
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
      // Rounding can give neighbours the same T.
      if (rows.empty() || std::log(row.temperature) > std::log(rows.back().temperature)) rows.push_back(row);
    }
    if (rows.size() < detail::SplineFit::fewest_values) {
      throw FileError(source, rows.empty() ? 0 : rows.back().line, 0,
                      message({"the table is too coarse to give zeta: it has ", rows.size(),
                               " temperatures, and needs ", detail::SplineFit::fewest_values}));
    }
    return rows;
  }

  /// ζ goes as 1/3 − c_s², which the two fits must give alike, at the rows and between them. Any fit is least certain
  /// at its ends, so a few rows there are left out of the range if they fail.
  void check(const std::vector<Row>& rows, const detail::Spline& other, const std::string& source) {
    using detail::message;
    constexpr double allowed = 0.05;         // Relative to 1/3 − c_s²,
    constexpr double least_breaking = 0.04;  // or to this where the matter is nearly conformal.
    constexpr std::size_t most_checks = 4000;
    constexpr std::size_t end_share = 20;  // An end is 1/this of the rows.
    const std::size_t last = 2 * rows.size() - 2;
    const std::size_t stride = last / most_checks + 1;
    std::optional<FileError> coarse;
    for (std::size_t k = 0; k <= last; k += k == last ? 1 : std::min<std::size_t>(stride, last - k)) {
      const Row& row = rows[k / 2];
      const double temperature = (row.temperature + rows[(k + 1) / 2].temperature) / 2;
      const double sound = sound_speed_squared(*spline_, temperature);
      const double second = sound_speed_squared(other, temperature);
      const double difference = std::abs(sound - second);
      if (difference <= allowed * std::max<double>(std::abs(1.0 / 3 - sound), least_breaking)) {
        if (!(sound > 0 && sound < 1))
          throw FileError(source, row.line, 0,
                          message({"at T = ", temperature, " GeV, c_s^2 = ", sound, " is outside (0, 1)"}));
        if (temperature <= highest_) uncertainty_ = std::max<double>(uncertainty_, difference);
      } else if ((k + 2) * end_share < last) {
        lowest_ = rows[(k + stride + 1) / 2].temperature;
        uncertainty_ = 0;
      } else if ((last - k + 2) * end_share < last) {
        highest_ = std::min<double>(highest_, rows[(k - stride) / 2].temperature);
      } else if (!coarse) {
        coarse.emplace(
            source, row.line, 0,
            message({"at T = ", temperature, " GeV the table is too coarse or too rough to give zeta: c_s^2 may be ",
                     sound, " or ", second, "; add rows or digits there, or leave that part out"}));
      }
    }
    if (coarse) throw FileError(*coarse);
  }

  std::shared_ptr<const detail::Spline> spline_;
  double lowest_ = 0;
  double highest_ = 0;
  double largest_deviation_ = 0;
  double uncertainty_ = 0;
};

/// Reads a table with the columns T and P from the bytes of a file. Units that it states are converted.
/// @param bytes the content.
/// @param source names it in messages.
/// @param columns if any, the names of the leading columns in place of a header, such as `{"E", "P", "s", "T"}`.
/// @throws FileError with the line of anything that is wrong or ambiguous.
inline Table parse_table(std::string_view bytes, const std::string& source = "table",
                         const std::vector<std::string>& columns = {}) {
  using detail::is_among;
  const auto score = [](const std::vector<detail::Heading>& headings) {
    const auto has = [&](std::initializer_list<std::string_view> keys) {
      return std::any_of(headings.begin(), headings.end(),
                         [&](const auto& heading) { return is_among(heading.key, keys); });
    };
    return has({"t", "temperature"}) && has({"p", "p_eq", "pressure"}) ? 1 : 0;
  };
  const auto table = detail::find_data_table(source, bytes, columns, score, "the columns T and P", "--eos-columns");
  const auto temperature = table.measure({"t", "temperature"}, "GeV").value();
  const auto pressure = table.measure({"p", "p_eq", "pressure"}, "GeV/fm^3").value();
  std::vector<double> temperatures(table.size());
  std::vector<double> pressures(table.size());
  std::vector<std::size_t> lines(table.size());
  for (std::size_t i = 0; i < table.size(); ++i) {
    const auto row = table.row(i);
    temperatures[i] = table.number<double>(row, temperature);
    pressures[i] = table.number<double>(row, pressure);
    lines[i] = row.line;
  }
  return {temperatures, pressures, source, lines};
}

/// Reads such a file.
/// @throws FileError with the line of anything that is wrong or ambiguous.
inline Table read_table(const std::string& path, const std::vector<std::string>& columns = {}) {
  return parse_table(detail::read_bytes(path), path, columns);
}

}  // namespace kinmix::equations_of_state
