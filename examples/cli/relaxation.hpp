// The option --relaxation. Each parameter of a policy is a number or a formula.
#pragma once

#include "state_formula.hpp"

namespace cli {

// A policy whose parameters are evaluated at each state. `TemperatureOnly` spares the solver the other integrals.
template <class Real, bool TemperatureOnly>
struct FormulaRelaxation {
  static constexpr bool reads_temperature_only = TemperatureOnly;

  std::function<Real(const Real&, const kinmix::Equilibrium<Real>&)> time;

  Real operator()(const Real& tau, const kinmix::Equilibrium<Real>& state) const { return time(tau, state); }
};

// A policy whose τ_eq is proportional to its one parameter.
template <class Real, template <class> class Policy>
kinmix::AnyRelaxation<Real> proportional_policy(const StateFormula<Real>& factor) {
  if (factor.constant()) return Policy<Real>(*factor.constant());
  const auto time = [factor, unit = Policy<Real>(1)](const Real& tau, const kinmix::Equilibrium<Real>& state) -> Real {
    return factor(tau, state) * unit(state);
  };
  if (factor.reads_more_than_temperature() || std::is_same_v<Policy<Real>, kinmix::EtaOverSRelaxation<Real>>)
    return FormulaRelaxation<Real, false>{time};
  return FormulaRelaxation<Real, true>{time};
}

template <class Real>
kinmix::AnyRelaxation<Real> power_law_policy(const StateFormula<Real>& factor, const StateFormula<Real>& reference,
                                             const StateFormula<Real>& exponent) {
  if (factor.constant() && reference.constant() && exponent.constant())
    return kinmix::PowerLawRelaxation<Real>(*factor.constant(), *reference.constant(), *exponent.constant());
  const auto time = [=](const Real& tau, const kinmix::Equilibrium<Real>& state) -> Real {
    using std::pow;
    // A reference that is not positive must not pass with a whole exponent.
    const Real ratio = reference(tau, state) / state.temperature;
    return ratio > 0 ? Real(factor(tau, state) * pow(ratio, exponent(tau, state))) : ratio;
  };
  if (factor.reads_more_than_temperature() || reference.reads_more_than_temperature() ||
      exponent.reads_more_than_temperature())
    return FormulaRelaxation<Real, false>{time};
  return FormulaRelaxation<Real, true>{time};
}

template <class Real>
kinmix::AnyRelaxation<Real> read_relaxation(Options& options, const std::vector<std::string>& charges) {
  const std::string option = "relaxation";
  const std::string text = options.text(option);
  const auto colon = text.find(':');
  const std::string policy = text.substr(0, colon);
  const auto parts = colon == std::string::npos ? std::vector<std::string>() : split_formulas(text.substr(colon + 1));
  const auto parameter = [&](std::size_t k, Bound bound) {
    return StateFormula<Real>(options, option, parts[k], parts[k], bound, charges);
  };
  if (policy == "constant" && parts.size() == 1)
    return proportional_policy<Real, kinmix::ConstantRelaxation>(parameter(0, Bound::positive));
  if (policy == "conformal" && parts.size() == 1)
    return proportional_policy<Real, kinmix::ConformalRelaxation>(parameter(0, Bound::positive));
  if (policy == "eta-over-s" && parts.size() == 1)
    return proportional_policy<Real, kinmix::EtaOverSRelaxation>(parameter(0, Bound::positive));
  if (policy != "power-law" || parts.size() != 3)
    options.reject(option, "must be constant:TAU, conformal:X, eta-over-s:X or power-law:TAU,TREF,DELTA");
  if (kinmix::parse_number<Real>(parts[1]))
    static_cast<void>(Values<Real>(options).parse_energy(option, parts[1], Bound::positive));
  return power_law_policy(parameter(0, Bound::positive), parameter(1, Bound::positive), parameter(2, Bound::any));
}

}  // namespace cli
