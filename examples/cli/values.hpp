// Reads the text of options as numbers of the chosen precision.
#pragma once

#include <algorithm>
#include <functional>
#include <kinmix/codes.hpp>
#include <kinmix/io/number_text.hpp>
#include <string>
#include <utility>
#include <vector>

#include "options.hpp"

namespace cli {

namespace quantities = kinmix::state_quantities;

enum class Bound { any, not_negative, positive, above_minus_one };

template <class Real>
class Values {
 public:
  explicit Values(Options& options) : options_(options) {}

  // `text` is the option's value, or a part of it.
  [[nodiscard]] Real parse(const std::string& name, const std::string& text, Bound bound) const {
    const auto value = kinmix::parse_number<Real>(text);
    if (!value) options_.reject(name, "'" + text + "' is not a finite number within the range of this precision");
    if (bound == Bound::not_negative && *value < 0) options_.reject(name, text + " must not be negative");
    if (bound == Bound::positive && *value <= 0) options_.reject(name, text + " must be positive");
    if (bound == Bound::above_minus_one && *value <= -1) options_.reject(name, text + " must be above -1");
    return *value;
  }

  [[nodiscard]] Real parse_energy(const std::string& name, const std::string& text, Bound bound) const {
    Real value = parse(name, text, bound);
    if (value > 15 || value < -15)
      options_.warnings.push_back(options_.describe(name) + ": " + text +
                                  " looks like a value in MeV; the unit is GeV");
    return value;
  }

  [[nodiscard]] Real number(const std::string& name, Bound bound) const {
    return parse(name, options_.text(name), bound);
  }
  [[nodiscard]] Real energy(const std::string& name, Bound bound) const {
    return parse_energy(name, options_.text(name), bound);
  }

  [[nodiscard]] std::vector<Real> list(const std::string& name, Bound bound) const {
    std::vector<Real> values;
    for (const auto& item : options_.list(name)) values.push_back(parse(name, item, bound));
    return values;
  }

  [[nodiscard]] Formula formula(const std::string& name, const std::string& text,
                                const std::vector<std::string>& variables) const {
    return read_formula(options_, name, text, variables,
                        std::numeric_limits<Real>::digits10 <= std::numeric_limits<double>::digits10);
  }

  // The `items` of an option of the form NAME=NUMBER,... `what` is what the names are of, as in "charge".
  [[nodiscard]] kinmix::ChargeValues<Real> named(const std::string& name, const std::vector<std::string>& items,
                                                 const std::string& what, const std::vector<std::string>& known,
                                                 const std::function<Real(const std::string&)>& parse_value) const {
    constexpr std::size_t most_listed = 20;
    kinmix::ChargeValues<Real> values;
    for (const auto& item : items) {
      const auto parts = split(item, '=');
      if (parts.size() != 2)
        options_.reject(name, "'" + item + "' must have the form " +
                                  (what == "charge" ? "CHARGE=NUMBER, such as B=1" : "NAME=NUMBER"));
      if (std::find(known.begin(), known.end(), parts[0]) == known.end()) {
        if (what == "charge" && known.empty()) refuse_if_neutral(name, parts[0]);
        const std::string listed =
            known.size() > most_listed
                ? ""
                : message({"; the ", what, what.back() == 's' ? "" : "s", " are: ", joined(known)});
        throw OptionError(message({options_.describe(name), ": unknown ", what, " '", parts[0], "'", listed}));
      }
      for (const auto& earlier : values) {
        if (earlier.name == parts[0])
          throw OptionError(message({options_.describe(name), ": the ", what, " ", parts[0], " is named twice"}));
      }
      values.push_back({parts[0], parse_value(parts[1])});
    }
    return values;
  }

  [[nodiscard]] kinmix::ChargeValues<Real> charges(const std::string& name,
                                                   const std::vector<std::string>& known) const {
    return named(name, read_names(options_, name), "charge", known,
                 [&](const std::string& text) { return parse_of_charge(name, text); });
  }

  // A density, or else a potential.
  [[nodiscard]] Real parse_of_charge(const std::string& name, const std::string& text) const {
    return name == "density" ? parse(name, text, Bound::any) : parse_energy(name, text, Bound::any);
  }

  // Refuses the option `name` unless the matter has the charge that it needs.
  void require_charge(const std::string& name, const std::string& charge, const std::vector<std::string>& known) const {
    if (std::find(known.begin(), known.end(), charge) != known.end()) return;
    if (known.empty()) refuse_if_neutral(name, charge);
    throw OptionError(
        message({options_.describe(name), ": it needs the charge ", charge, "; the charges are: ", joined(known)}));
  }

  [[nodiscard]] kinmix::flows::PowerLaw<Real> flow() const {
    const std::string text = options_.text("flow");
    if (text == "bjorken") return {0, 1};
    if (text == "hubble") return {1, 1};
    const std::string prefix = "power-law:";
    const auto parts = split(text.substr(std::min(prefix.size(), text.size())), ',');
    if (text.rfind(prefix, 0) != 0 || parts.size() != 2)
      options_.reject("flow",
                      "must be bjorken, hubble or power-law:AT,AL; Gubser's flow has the command 'kinmix gubser'");
    return {parse("flow", parts[0], Bound::any), parse("flow", parts[1], Bound::any)};
  }

  [[nodiscard]] Real tolerance() const {
    if (!options_.given("tolerance")) return kinmix::default_tolerance<Real>();
    Real value = number("tolerance", Bound::positive);
    blaming(options_, "tolerance", [&] { kinmix::detail::require_tolerance(value); });
    return value;
  }

 private:
  void refuse_if_neutral(const std::string& name, const std::string& charge) const {
    if (!options_.given("eos")) return;
    throw OptionError(
        message({options_.describe(name), ": ", options_.describe("eos"), " is for zero net charge, and has no ",
                 charge, "; a fluid may have a P(T, mu), but ", kinmix::detail::kinetic_theory_is_neutral}));
  }

  Options& options_;
};

inline std::string suffix_of(const kinmix::curves::Order& order) {
  return "_" + std::to_string(order.n) + "_" + std::to_string(order.l);
}

inline std::vector<kinmix::curves::Order> read_moments(Options& options) {
  std::vector<kinmix::curves::Order> moments;
  if (!options.given("moments")) return moments;
  for (const auto& item : split(options.text("moments"), ',')) {
    const auto parts = split(item, ':');
    const bool negative = item.rfind('-', 0) == 0;
    const long long n = parts.size() == 2 ? parse_integer(parts[0].substr(negative ? 1 : 0)) : -1;
    const long long l = parts.size() == 2 ? parse_integer(parts[1]) : -1;
    if (n < 0 || l < 0 || n > kinmix::curves::highest_n || l > kinmix::curves::highest_l) {
      options.reject("moments", "'" + item + "' must be n:l, with whole numbers n from -60 to 60 and l from 0 to 20");
    }
    const kinmix::curves::Order moment{static_cast<int>(negative ? -n : n), static_cast<int>(l)};
    for (const auto& earlier : moments) {
      if (earlier.n == moment.n && earlier.l == moment.l) options.reject("moments", item + " is named twice");
    }
    moments.push_back(moment);
  }
  return moments;
}

}  // namespace cli
