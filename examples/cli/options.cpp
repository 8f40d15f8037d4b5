#include "options.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <kinmix/io/number_text.hpp>
#include <set>

#include "inputs.hpp"

namespace cli {

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(trimmed(std::string_view(text).substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

std::pair<std::string, std::string> split_assignment(const std::string& item) {
  const std::string name = split(item, '=').front();
  const std::size_t sign = item.find('=');
  return {name, sign == std::string::npos ? "" : std::string(trimmed(std::string_view(item).substr(sign + 1)))};
}

Formula read_formula(const Options& options, const std::string& name, const std::string& text,
                     const std::vector<std::string>& variables, bool has_enough_digits) {
  try {
    Formula formula(text, variables);
    if (!has_enough_digits)
      throw FormulaError("the formula '" + text + "' would be computed in double; use --precision double");
    return formula;
  } catch (const FormulaError& error) {
    throw OptionError(options.describe(name) + ": " + error.what());
  }
}

long long parse_integer(const std::string& text) {
  const auto value = kinmix::parse_number<double>(text);
  return value && *value >= 0 && *value < 1e15 && *value == std::floor(*value) ? static_cast<long long>(*value) : -1;
}

void Options::set(const std::string& name, std::string value, bool from_file) {
  entries_[name] = {std::move(value), from_file};
}

std::string Options::value(const std::string& name) const {
  const auto found = entries_.find(name);
  return found != entries_.end() ? found->second.value : fallback_of(*find_option(name), command_);
}

std::string Options::text(const std::string& name) {
  if (const auto found = entries_.find(name); found != entries_.end()) found->second.used = true;
  return value(name);
}

bool Options::flag(const std::string& name) { return given(name) && choice(name, {"true", "false"}) == "true"; }

std::string Options::choice(const std::string& name, const std::vector<std::string>& choices) {
  std::string chosen = text(name);
  if (std::find(choices.begin(), choices.end(), chosen) != choices.end()) return chosen;
  reject(name, "must be one of " + joined(choices));
}

std::vector<std::string> Options::choices(const std::string& name, const std::vector<std::string>& known) {
  constexpr std::size_t most_shown = 20;  // A list of hadrons has hundreds of names.
  auto chosen = split(text(name), ',');
  for (const auto& item : chosen) {
    if (std::count(chosen.begin(), chosen.end(), item) > 1) reject(name, "'" + item + "' is named twice");
    if (std::find(known.begin(), known.end(), item) != known.end()) continue;
    const std::vector<std::string> shown(known.data(), known.data() + std::min(known.size(), most_shown));
    reject(name, "'" + item + "' must be one of " + joined(shown) + (known.size() > most_shown ? ", ..." : ""));
  }
  return chosen;
}

std::size_t Options::count(const std::string& name, std::size_t most) {
  const long long number = parse_integer(text(name));
  if (number < 1 || static_cast<std::size_t>(number) > most)
    reject(name, "must be a whole number from 1 to " + std::to_string(most));
  return static_cast<std::size_t>(number);
}

std::vector<std::string> Options::expand(const std::string& name, const std::string& part) const {
  constexpr std::size_t most = 1000000;
  std::vector<std::string> items;
  for (const auto& item : split(part, ',')) {
    if (item.find(':') == std::string::npos) {
      items.push_back(item);
      continue;
    }
    const Range range(item, *this, name);
    if (items.size() + range.size() > most) reject(name, "a list can have " + std::to_string(most) + " values at most");
    for (std::size_t i = 0; i < range.size(); ++i) items.push_back(range[i]);
  }
  return items;
}

void Options::exclude(const std::string& name, std::initializer_list<const char*> others) {
  for (const char* other : others) {
    if (!given(name)) return;
    if (!given(other)) continue;
    if (entries_[name].from_file == entries_[other].from_file)
      throw OptionError(describe(name) + " conflicts with " + describe(other));
    entries_.erase(entries_[name].from_file ? name : other);
  }
}

void Options::supersede(const std::string& name, const std::string& other) {
  if (given(name) && given(other) && !entries_[name].from_file && entries_[other].from_file) entries_.erase(other);
}

void Options::drop_from_file(const std::string& name) {
  if (given(name) && entries_[name].from_file) entries_.erase(name);
}

void Options::forbid(const std::string& name, const std::string& reason) const {
  if (given(name)) throw OptionError(describe(name) + " does not apply: " + reason);
}

void Options::warn_unless_from_file(const std::string& name, const std::string& reason) {
  if (given(name) && !entries_[name].from_file) warnings.push_back(describe(name) + ": " + reason);
}

void Options::require_all_used() const {
  for (const auto& [name, entry] : entries_) {
    if (!entry.used && find_option(name)->kind != Kind::run)
      forbid(name, "the other options leave nothing for it to set");
  }
}

std::string Options::describe(const std::string& name) const {
  constexpr std::size_t longest = 200;
  std::string shown = value(name);
  for (auto at = shown.find(path_separator); at != std::string::npos; at = shown.find(path_separator))
    shown.replace(at, 1, " --" + name + " ");
  if (shown.size() > longest) shown = shown.substr(0, longest) + "...";
  return "--" + name +
         (find_option(name)->placeholder.empty() && shown == "true" ? "" : " " + (shown.empty() ? "''" : shown));
}

void Options::reject(const std::string& name, const std::string& reason, const std::string& other) const {
  throw OptionError(describe(name) + ": " + reason, {name, other});
}

void Options::print_warnings() const {
  for (const auto& note : notes) std::cerr << "kinmix: " << note << '\n';
  cli::print_warnings(warnings);
}

void print_warnings(const std::vector<std::string>& warnings) {
  std::set<std::string> printed;
  for (const auto& warning : warnings) {
    if (printed.insert(warning).second) std::cerr << "kinmix: warning: " << warning << '\n';
  }
}

Range::Range(const std::string& text, const Options& options, const std::string& name) {
  const auto parts = split(text, ':');
  logarithmic_ = parts.size() == 4 && parts[3] == "log";
  const bool shaped = parts.size() == 3 || logarithmic_;
  const auto first = shaped ? kinmix::parse_number<long double>(parts[0]) : std::nullopt;
  const auto last = shaped ? kinmix::parse_number<long double>(parts[1]) : std::nullopt;
  const auto complain = [&](const std::string& reason) { return OptionError(options.describe(name) + ": " + reason); };
  if (!first || !last) throw complain("'" + text + "' is not a range MIN:MAX:COUNT or MIN:MAX:COUNT:log");
  if (parse_integer(parts[2]) < 2) throw complain("a range needs a whole COUNT of at least 2");
  if (logarithmic_ && !(*first * *last > 0)) throw complain("a logarithmic range cannot include 0");
  first_ = *first;
  last_ = *last;
  size_ = static_cast<std::size_t>(parse_integer(parts[2]));
}

std::string Range::operator[](std::size_t index) const {
  const auto done = static_cast<long double>(index);
  const auto steps = static_cast<long double>(size_ - 1);
  long double value =
      logarithmic_ ? first_ * std::pow(last_ / first_, done / steps) : (first_ * (steps - done) + last_ * done) / steps;
  if (!logarithmic_ && index > 0 && std::abs(value) * 1e16L < std::abs(first_) && index + 1 < size_) value = 0;
  std::array<char, 32> text{};  // 15 digits, so that 0.1:0.5:5 gives 0.3 and not 0.30000000000000004.
  return {text.data(), static_cast<std::size_t>(std::snprintf(text.data(), text.size(), "%.15Lg", value))};
}

}  // namespace cli
