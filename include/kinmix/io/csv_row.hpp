/// @file
/// Writes plain CSV.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "kinmix/io/number_text.hpp"

namespace kinmix {

/// One line of a CSV file, built cell by cell.
///
/// @code
/// std::cout << kinmix::CsvRow().text("quark").number(0.3).line() << '\n';
/// @endcode
class CsvRow {
 public:
  /// Adds a number, with enough digits to read it back exactly.
  template <class Real>
  CsvRow& number(const Real& value) {
    separate();
    detail::append_number(line_, value);
    return *this;
  }

  /// Adds a number, or an empty cell.
  template <class Real>
  CsvRow& number(const std::optional<Real>& value) {
    return value ? number(*value) : text("");
  }

  /// Adds text, quoted if need be. If a spreadsheet would take it for a formula, an apostrophe goes in front.
  CsvRow& text(std::string_view value) {
    separate();
    const auto visible = detail::trimmed(value);
    const bool formula = !visible.empty() && std::string_view("=+-@\r").find(visible[0]) != std::string_view::npos;
    const bool quoted =
        formula || visible.size() != value.size() || value.find_first_of(",;\"\t\r\n#") != std::string_view::npos;
    if (quoted) line_ += '"';
    if (formula) line_ += '\'';
    for (const char character : value) line_.append(character == '"' ? 2 : 1, character);
    if (quoted) line_ += '"';
    return *this;
  }

  /// The cells so far, without a line end.
  [[nodiscard]] const std::string& line() const { return line_; }

  /// Starts the next line.
  void clear() {
    line_.clear();
    empty_ = true;
  }

 private:
  void separate() {
    if (!empty_) line_ += ',';
    empty_ = false;
  }

  std::string line_;
  bool empty_ = true;
};

}  // namespace kinmix
