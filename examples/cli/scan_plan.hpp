// The points of a scan: a grid of ranges, or the rows of a design file.
#pragma once

#include <cstddef>
#include <kinmix/io/table.hpp>
#include <optional>
#include <string>
#include <vector>

#include "options.hpp"

namespace cli {

class ScanPlan {
 public:
  explicit ScanPlan(Options options);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::vector<std::string> columns() const;
  [[nodiscard]] bool varies(const std::string& option) const;

  // The values of a point's parameters, and the options of `solve` for them.
  [[nodiscard]] std::vector<std::string> values(std::size_t point) const;
  [[nodiscard]] Options options(const std::vector<std::string>& values) const;

  // A hash of everything that the results depend on, the content of files included.
  [[nodiscard]] const std::string& identity() const { return identity_; }

 private:
  // An option, or one number within it: a charge's value or a parameter of the relaxation time.
  struct Parameter {
    std::string option;
    std::string part;
    [[nodiscard]] std::string column() const { return part.empty() ? option : option + "_" + part; }
  };

  static std::optional<Parameter> parameter_named(const std::string& heading);
  static void assign(Options& options, const Parameter& parameter, const std::string& value);
  void find_ranges();
  void read_design(const std::string& path);

  Options base_;
  std::vector<Parameter> parameters_;
  std::vector<Range> ranges_;
  std::optional<Table> design_;
  std::vector<std::size_t> design_columns_;
  std::size_t size_ = 1;
  std::string identity_;
};

}  // namespace cli
