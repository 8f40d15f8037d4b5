// A number that an option gives, or a formula of the equilibrium and the time.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include "values.hpp"

namespace cli {

// A formula may write P for P_eq, and s for s_eq.
template <class Of>
quantities::Table<Of> with_short_names(quantities::Table<Of> known) {
  for (const auto& [column, short_name] : {std::pair{"P_eq", "P"}, std::pair{"s_eq", "s"}})
    known.push_back({short_name, quantities::find(known, column).value});
  return known;
}

template <class Real>
class StateFormula {
 public:
  // `text` is the part of `option` that messages call `name`.
  StateFormula(Options& options, const std::string& option, const std::string& name, const std::string& text,
               Bound bound, const std::vector<std::string>& charges)
      : constant_(kinmix::parse_number<Real>(text)) {
    if (!constant_) {
      parsed_ = parse(options, option, text, charges);
      if (!parsed_->formula.is_constant()) return;
      constant_ = (*this)(0, {});
    }
    using std::isfinite;
    if (!isfinite(*constant_)) options.reject(option, name + " must be finite");
    if (bound == Bound::positive && *constant_ <= 0) options.reject(option, name + " must be positive");
    if (bound == Bound::not_negative && *constant_ < 0) options.reject(option, name + " must not be negative");
  }

  // Empty if it depends on the state or the time.
  [[nodiscard]] const std::optional<Real>& constant() const { return constant_; }

  // Whether it reads more of the equilibrium than T.
  [[nodiscard]] bool reads_more_than_temperature() const { return parsed_ && parsed_->reads_more; }

  Real operator()(const Real& tau, const kinmix::Equilibrium<Real>& s) const {
    if (constant_) return *constant_;
    const std::lock_guard lock(parsed_->mutex);
    const auto& known = parsed_->known;
    return Real(parsed_->formula([&](std::size_t k) -> Real { return k < known.size() ? known[k].value(s) : tau; }));
  }

 private:
  struct Parsed {
    quantities::Table<kinmix::Equilibrium<Real>> known;  // What it may read, besides the time.
    Formula formula;
    bool reads_more;
    std::mutex mutex;  // The waves call it from several threads.

    Parsed(decltype(known) names, Formula parsed, bool more)
        : known(std::move(names)), formula(std::move(parsed)), reads_more(more) {}
  };

  // Parsing costs as much as a solve, so the points of a scan reuse the formulas that their thread has parsed.
  static std::shared_ptr<Parsed> parse(Options& options, const std::string& option, const std::string& text,
                                       const std::vector<std::string>& charges) {
    constexpr std::size_t most_kept = 64;  // A design file may have another formula in every row.
    thread_local std::map<std::pair<std::string, std::vector<std::string>>, std::shared_ptr<Parsed>> kept;
    if (const auto found = kept.find({text, charges}); found != kept.end()) return found->second;

    auto known = with_short_names(quantities::table(quantities::blank<kinmix::Equilibrium<Real>>(charges)));
    std::vector<std::string> names;
    for (const auto& entry : known) names.push_back(entry.name);
    names.emplace_back("tau");
    const Formula formula = Values<Real>(options).formula(option, text, names);
    if (options.command() == thermo && formula.reads(known.size()))
      options.reject(option, "an equilibrium has no time tau");
    bool reads_more = false;
    for (std::size_t k = 0; k < known.size(); ++k) reads_more = reads_more || (names[k] != "T" && formula.reads(k));
    if (kept.size() == most_kept) kept.clear();
    return kept[{text, charges}] = std::make_shared<Parsed>(std::move(known), formula, reads_more);
  }

  std::optional<Real> constant_;
  std::shared_ptr<Parsed> parsed_;
};

}  // namespace cli
