// The option --until.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "state_formula.hpp"

namespace cli {

// Empty if the run goes to its last time.
template <class Real>
using Until = std::function<bool(const kinmix::State<Real>&)>;

template <class Real>
Until<Real> read_until(Options& options, const std::vector<std::string>& charges) {
  if (!options.given("until")) return nullptr;
  const std::string text = options.text("until");
  const std::string not_a_comparison = "must be a comparison with < or >, such as T<0.155";
  if (text.find_first_of("<>") == std::string::npos) options.reject("until", not_a_comparison);
  const auto known = with_short_names(quantities::table(quantities::blank<kinmix::State<Real>>(charges)));
  const char* time = options.command() == gubser ? "rho" : "tau";
  std::vector<std::string> names;
  for (const auto& entry : known) names.push_back(entry.name == "tau" ? time : entry.name);
  const Formula formula = Values<Real>(options).formula("until", text, names);
  return [=, option = options.describe("until")](const kinmix::State<Real>& state) {
    const double value = formula([&](std::size_t k) { return known[k].value(state); });
    if (value == 0 || value == 1) return value == 1;
    throw OptionError(
        message({option, ": it ", not_a_comparison, ", but at ", time, " = ", state.tau, " it is ", value}), {"until"});
  };
}

}  // namespace cli
