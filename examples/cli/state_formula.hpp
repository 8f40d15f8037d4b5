// A number that an option gives, or a formula of the equilibrium and the time.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "values.hpp"

namespace cli {

template <class Real>
class StateFormula {
 public:
  // `text` is the part of `option` that messages call `name`.
  StateFormula(Options& options, const std::string& option, const std::string& name, const std::string& text,
               Bound bound, const std::vector<std::string>& charges)
      : constant_(kinmix::parse_number<Real>(text)) {
    if (!constant_) {
      known_ = quantities::table(quantities::blank<kinmix::Equilibrium<Real>>(charges));
      for (const auto& [column, short_name] : {std::pair{"P_eq", "P"}, std::pair{"s_eq", "s"}})
        known_.push_back({short_name, quantities::find(known_, column).value});
      std::vector<std::string> names;
      for (const auto& entry : known_) names.push_back(entry.name);
      names.emplace_back("tau");
      formula_ = Values<Real>(options).formula(option, text, names);
      if (options.command() == thermo && formula_->reads(known_.size()))
        options.reject(option, "an equilibrium has no time tau");
      for (std::size_t k = 0; k < known_.size(); ++k)
        reads_more_ = reads_more_ || (names[k] != "T" && formula_->reads(k));
      if (!formula_->is_constant()) return;
      constant_ = Real((*formula_)([](std::size_t /*name*/) { return 0; }));
    }
    using std::isfinite;
    if (!isfinite(*constant_)) options.reject(option, name + " must be finite");
    if (bound == Bound::positive && *constant_ <= 0) options.reject(option, name + " must be positive");
    if (bound == Bound::not_negative && *constant_ < 0) options.reject(option, name + " must not be negative");
  }

  // Empty if it depends on the state or the time.
  [[nodiscard]] const std::optional<Real>& constant() const { return constant_; }

  // Whether it reads more of the equilibrium than T.
  [[nodiscard]] bool reads_more_than_temperature() const { return reads_more_; }

  Real operator()(const Real& tau, const kinmix::Equilibrium<Real>& s) const {
    if (constant_) return *constant_;
    const std::lock_guard lock(*mutex_);
    return Real((*formula_)([&](std::size_t k) -> Real { return k < known_.size() ? known_[k].value(s) : tau; }));
  }

 private:
  std::optional<Real> constant_;
  std::optional<Formula> formula_;
  quantities::Table<kinmix::Equilibrium<Real>> known_;  // What it may read, besides the time.
  bool reads_more_ = false;
  std::shared_ptr<std::mutex> mutex_ = std::make_shared<std::mutex>();  // The waves call it from several threads.
};

}  // namespace cli
