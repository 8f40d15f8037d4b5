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
      std::vector<std::string> names{"T", "tau", "E", "P", "s", "cs2"};
      for (const auto& charge : charges) names.insert(names.end(), {"mu_" + charge, "n_" + charge});
      charges_ = charges;
      formula_ = Values<Real>(options).formula(option, text, names);
      if (options.command() == thermo && formula_->reads(1)) options.reject(option, "an equilibrium has no time tau");
      for (std::size_t k = 2; k < names.size(); ++k) reads_more_ = reads_more_ || formula_->reads(k);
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
    const std::array values{&s.temperature,        &tau, &s.energy_density, &s.pressure, &s.entropy_density,
                            &s.sound_speed_squared};
    return Real((*formula_)([&](std::size_t k) -> Real {
      if (k < values.size()) return *values.at(k);
      const std::string& charge = charges_[(k - values.size()) / 2];
      return (k - values.size()) % 2 == 0 ? s.chemical_potential(charge) : s.charge_density(charge);
    }));
  }

 private:
  std::optional<Real> constant_;
  std::optional<Formula> formula_;
  std::vector<std::string> charges_;
  bool reads_more_ = false;
  std::shared_ptr<std::mutex> mutex_ = std::make_shared<std::mutex>();  // The waves call it from several threads.
};

}  // namespace cli
