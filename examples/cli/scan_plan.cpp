#include "scan_plan.hpp"

#include <algorithm>

#include "catalogue.hpp"
#include "inputs.hpp"

namespace cli {

ScanPlan::ScanPlan(Options options) : base_(std::move(options)) {
  find_ranges();
  if (base_.given("design")) {
    if (!ranges_.empty())
      throw OptionError(base_.describe("design") + " conflicts with the range in " +
                        base_.describe(parameters_[0].option));
    reading("design", [&] { read_design(base_.text("design")); });
  }
  if (parameters_.empty())
    throw OptionError("nothing to scan: give a range such as --mass 0.1:0.5:5, or --design FILE");
  identity_ = identity_of(base_);
}

void ScanPlan::find_ranges() {
  constexpr std::size_t most_points = 1000000000000;
  const auto consider = [&](const Parameter& parameter, const std::string& text) {
    if (text.find(':') == std::string::npos || text.find('?') != std::string::npos) return;  // c ? a : b is no range.
    ranges_.emplace_back(text, base_, parameter.option);
    parameters_.push_back(parameter);
    if (ranges_.back().size() > most_points / size_)
      base_.reject(parameter.option, "the scan would have more than 1e12 points");
    size_ *= ranges_.back().size();
  };
  for (const OptionInfo& option : all_options()) {
    if (!base_.given(option.name)) continue;
    const std::string& value = base_.entries().at(option.name).value;
    if (option.kind == Kind::number) consider({option.name, ""}, value);
    if (option.kind == Kind::charges) {
      for (const auto& item : split_formulas(value)) {
        const auto [part, text] = split_assignment(item);
        consider({option.name, part}, text);
      }
    }
    if (option.kind == Kind::policy) {
      const auto parts = split_formulas(value.substr(value.find(':') + 1));
      for (std::size_t k = 0; k < std::min(parts.size(), option.parts.size()); ++k)
        consider({option.name, option.parts[k]}, parts[k]);
    }
  }
}

std::optional<ScanPlan::Parameter> ScanPlan::parameter_named(const std::string& heading) {
  const std::string name = heading.substr(std::min(heading.find_first_not_of('-'), heading.size()));
  std::string key = lowercase(name);
  std::replace_if(
      key.begin(), key.end(), [](char c) { return c == '_' || c == ' ' || c == '.'; }, '-');
  for (const OptionInfo& option : all_options()) {
    const bool has_parts = option.kind == Kind::charges || option.kind == Kind::policy;
    if ((option.commands & solve) == 0 || !(has_parts || option.kind == Kind::number || option.kind == Kind::word))
      continue;
    if (key == option.name) return Parameter{option.name, ""};
    const std::size_t length = option.name.size() + 1;
    if (!has_parts || key.size() <= length || !starts_with(key, option.name + "-")) continue;
    if (option.kind == Kind::charges) return Parameter{option.name, name.substr(length)};
    if (std::find(option.parts.begin(), option.parts.end(), key.substr(length)) != option.parts.end())
      return Parameter{option.name, key.substr(length)};
  }
  return std::nullopt;
}

void ScanPlan::read_design(const std::string& path) {
  const auto score = [](const std::vector<Heading>& headings) {
    return static_cast<int>(std::count_if(headings.begin(), headings.end(),
                                          [](const Heading& h) { return parameter_named(h.name).has_value(); }));
  };
  const auto& table = design_.emplace(
      find_table(path, decode(input_bytes(path), path), score, "names of options, such as mass or xi,"));
  for (std::size_t column = 0; column < table.headings().size(); ++column) {
    const auto& heading = table.headings()[column];
    if (heading.is_aside()) continue;
    const auto parameter = parameter_named(heading.name);
    if (!parameter)
      table.fail_heading(column, "'" + heading.name + "' is not an option of 'kinmix solve' that a scan can vary");
    const std::string& placeholder = find_option(parameter->option)->placeholder;
    const std::string unit = parameter->option == "relaxation" ? (parameter->part == "tref" ? "GeV" : "fm")
                                                               : split(split(placeholder, '=').back(), ',').front();
    if (!heading.unit.empty()) static_cast<void>(table.find({heading.key}, unit));
    const auto names = columns();
    if (std::find(names.begin(), names.end(), parameter->column()) != names.end())
      table.fail_heading(column, "'" + heading.name + "' is there twice");
    const Kind kind = find_option(parameter->option)->kind;
    if (base_.given(parameter->option) && !base_.entries().at(parameter->option).from_file &&
        (kind == Kind::number || kind == Kind::word || parameter->column() == "flow")) {
      table.fail_heading(column, "'" + heading.name + "' conflicts with " + base_.describe(parameter->option));
    }
    parameters_.push_back(*parameter);
    design_columns_.push_back(column);
  }
  base_.warnings.insert(base_.warnings.end(), table.warnings().begin(), table.warnings().end());
  size_ = table.size();
  for (std::size_t point = 0; point < size_; ++point)
    static_cast<void>(values(point));  // Finds a bad cell before the start.
}

std::vector<std::string> ScanPlan::columns() const {
  std::vector<std::string> names;
  names.reserve(parameters_.size());
  for (const auto& parameter : parameters_) names.push_back(parameter.column());
  return names;
}

bool ScanPlan::varies(const std::string& option) const {
  return std::any_of(parameters_.begin(), parameters_.end(), [&](const Parameter& p) { return p.option == option; });
}

std::vector<std::string> ScanPlan::values(std::size_t point) const {
  std::vector<std::string> result(parameters_.size());
  for (std::size_t k = ranges_.size(); k-- > 0; point /= ranges_[k].size())
    result[k] = ranges_[k][point % ranges_[k].size()];
  if (!design_) return result;
  const auto row = design_->row(point);
  for (std::size_t k = 0; k < result.size(); ++k) {
    const std::size_t column = design_columns_[k];
    const bool names_flow = parameters_[k].column() == "flow";
    const Kind kind = names_flow ? Kind::word : find_option(parameters_[k].option)->kind;
    const bool whole_option = kind != Kind::number && parameters_[k].part.empty() &&
                              row.cells[column].find_first_of(":=") != std::string::npos;
    if (kind == Kind::word || whole_option) {
      result[k] = kind == Kind::word ? lowercase(row.cells[column]) : row.cells[column];
    } else {
      static_cast<void>(design_->number<long double>(row, column));
      result[k] = design_->number_text(row, column);
    }
  }
  return result;
}

void ScanPlan::assign(Options& options, const Parameter& parameter, const std::string& value) {
  const Kind kind = find_option(parameter.option)->kind;
  const std::string before = options.text(parameter.option);
  const auto& names = find_option(parameter.option)->parts;
  std::string after = value;
  if (kind == Kind::charges && !parameter.part.empty()) {
    auto items = split_formulas(before);
    items.erase(std::remove_if(items.begin(), items.end(),
                               [&](const auto& item) { return item.empty() || split(item, '=')[0] == parameter.part; }),
                items.end());
    items.push_back(parameter.part + "=" + value);
    after = joined(items, ",");
  } else if (kind == Kind::policy && value.find(':') == std::string::npos &&
             std::find(names.begin(), names.end(), parameter.part) != names.end()) {
    const std::size_t start = before.find(':') + 1;
    auto parts = split_formulas(before.substr(start));
    const auto index = static_cast<std::size_t>(std::find(names.begin(), names.end(), parameter.part) - names.begin());
    parts.resize(std::max(parts.size(), index + 1));
    parts[index] = value;
    after = before.substr(0, start) + joined(parts, ",");
  }
  options.set(parameter.option, after);
}

Options ScanPlan::options(const std::vector<std::string>& values) const {
  Options result = base_;
  for (std::size_t k = 0; k < values.size(); ++k) assign(result, parameters_[k], values[k]);
  return result;
}

}  // namespace cli
