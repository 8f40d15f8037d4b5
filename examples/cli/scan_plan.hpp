// The points of a scan: a grid of ranges, or the rows of a design file.
#pragma once

#include <cstddef>
#include <kinmix/io/table.hpp>
#include <optional>
#include <string>
#include <vector>

#include "plan.hpp"

namespace cli {

class ScanPlan : public Plan {
 public:
  explicit ScanPlan(Options options);

  [[nodiscard]] Command command() const override { return solve; }
  [[nodiscard]] const char* points_are() const override { return "points"; }
  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] std::vector<std::string> columns() const final;
  [[nodiscard]] bool varies(const std::string& option) const override;
  [[nodiscard]] std::vector<std::string> values(std::size_t point) const final;
  [[nodiscard]] Options options(const std::vector<std::string>& values) const override;
  [[nodiscard]] std::string identity(std::size_t /*point*/) const override { return identity_; }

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
