/// @file
/// What is required of a coefficient that the user gives: a value in its range, and in Gubser's flow no scale.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kinmix/codes/coefficient.hpp"
#include "kinmix/hydro/transient.hpp"

namespace kinmix::detail {

enum class Sign { any, not_negative };

/// The value of a coefficient. One that is not finite, or has the wrong sign, is refused with the state.
template <class Real>
Real checked_value(const char* name, const codes::Coefficient<Real>& coefficient, Sign sign, const Real& tau,
                   const Equilibrium<Real>& state) {
  Real value = coefficient(tau, state);
  if (isfinite(value) && (sign == Sign::any || value >= 0)) return value;
  const std::string complaint = isfinite(value) ? "it must not be negative" : "it must be finite";
  if (coefficient.is_constant()) reject({name}, value, {complaint});
  std::string potentials;
  for (const auto& charge : state.charges)
    potentials += message({", mu_", charge.name, " = ", charge.chemical_potential, " GeV"});
  // A trial state may be at fault, so the march places this failure as it does any other.
  fail<NoSolution>({name, " is ", value, " at T = ", state.temperature, " GeV", potentials,
                    " and E = ", state.energy_density, " GeV/fm^3; ", complaint});
}

/// Gubser's flow needs dimensionless coefficients that stay the same when T and μ are scaled, at any time. This tries
/// them on such states from 16 times hotter than a given one to 4096 times colder.
template <class Real>
class ScaleTest {
 public:
  ScaleTest(const Model<Real>& model, const MatchedState<Real>& through) : model_(model), through_(through) {}

  /// Refuses a coefficient that differs between those equilibria, or between times.
  /// @param must_vanish the coefficient makes a bulk pressure.
  void require(const char* name, const codes::Coefficient<Real>& coefficient, bool must_vanish = false) {
    if (coefficient.is_constant()) {
      if (must_vanish) require_no_bulk_source(name, coefficient(1, {}));
      return;
    }
    if (states_.empty()) make_states();
    const Real slack = max<Real>(smallest_tolerance<Real>(), Real(smallest_tolerance<double>()));
    Real tau = Real(1) / 64;
    const Real first = coefficient(tau, states_.front());
    for (const auto& state : states_) {
      const Real value = coefficient(tau *= Real(17) / 16, state);
      if (must_vanish) require_no_bulk_source(name, value);
      if (abs(value - first) > slack * max<Real>(abs(first), 1)) {
        reject({name}, value,
               {"that is at T = ", state.temperature, " GeV and tau = ", tau, " fm, and elsewhere it is ", first,
                "; a dependence on a scale breaks the conformal symmetry of Gubser's flow"});
      }
    }
  }

 private:
  /// Makes the equilibria at 2⁻¹² to 2⁴ times the T and μ of the given one.
  KINMIX_DETAIL_HINT(cold) void make_states() {
    constexpr int steps_per_octave = 8;
    for (int step = 4 * steps_per_octave; step >= -12 * steps_per_octave; --step) {
      const Real factor = pow(Real(2), Real(step) / steps_per_octave);
      MatchedState<Real> scaled = through_;
      scaled.temperature *= factor;
      for (auto& charge : scaled.charges) charge.chemical_potential *= factor;
      states_.push_back(model_.equilibrium(scaled));
    }
  }

  const Model<Real>& model_;
  const MatchedState<Real>& through_;
  std::vector<Equilibrium<Real>> states_;
};

/// η = (η/s) s ħc and ζ = (ζ/s) s ħc, for those that are given.
template <class Real>
class SpecificViscosities final : public Viscosities<Real> {
 public:
  using Optional = std::optional<codes::Coefficient<Real>>;

  SpecificViscosities(Optional shear, Optional bulk) : shear_(std::move(shear)), bulk_(std::move(bulk)) {
    if (shear_ && shear_->is_constant()) viscosity("eta_over_s", *shear_, 1, {}, 1);
    if (bulk_ && bulk_->is_constant()) viscosity("zeta_over_s", *bulk_, 1, {}, 1);
  }

  [[nodiscard]] bool are_given() const override { return shear_ || bulk_; }

  [[nodiscard]] bool has_functions() const override {
    return (shear_ && !shear_->is_constant()) || (bulk_ && !bulk_->is_constant());
  }

  void replace(ClosureState<Real>& state) const override {
    replace(state, state.equilibrium, state.equilibrium.entropy_density);
    state.bulk_viscosity_is_given = bulk_.has_value();
  }

  void replace(State<Real>& state, const Model<Real>& model) const override {
    replace(state, has_functions() ? model.equilibrium(state) : Equilibrium<Real>(), state.equilibrium_entropy_density);
  }

  void keep_in(Trajectory<Real>& trajectory, const Model<Real>& model,
               const SharedViscosities<Real>& self) const override {
    if (are_given()) trajectory.set_viscosities = [model, self](State<Real>& state) { self->replace(state, model); };
  }

  void require_conformal(const Model<Real>& model, const State<Real>& through, const Real& tolerance) const override {
    if (abs(through.bulk_pressure) > tolerance * through.equilibrium_pressure)
      reject({"bulk pressure"}, through.bulk_pressure, {"it breaks the conformal symmetry of Gubser's flow"});
    ScaleTest<Real> test(model, through);
    if (shear_) test.require("eta_over_s", *shear_);
    if (bulk_) test.require("zeta_over_s", *bulk_, true);
  }

 private:
  template <class AnyState>
  void replace(AnyState& state, const Equilibrium<Real>& equilibrium, const Real& entropy) const {
    if (shear_) state.shear_viscosity = viscosity("eta_over_s", *shear_, state.tau, equilibrium, entropy);
    if (bulk_) state.bulk_viscosity = viscosity("zeta_over_s", *bulk_, state.tau, equilibrium, entropy);
  }

  static Real viscosity(const char* name, const codes::Coefficient<Real>& ratio, const Real& tau,
                        const Equilibrium<Real>& equilibrium, const Real& entropy) {
    const Real value = checked_value(name, ratio, Sign::not_negative, tau, equilibrium);
    if (entropy < 0 && value > 0)
      fail<NoSolution>({name, " gives a negative viscosity, since the entropy density of this dense classical gas is ",
                        entropy, "/fm^3"});
    return value > underflow<Real>() ? Real(value * entropy * hbar_c<Real>()) : Real(0);
  }

  Optional shear_;
  Optional bulk_;
};

}  // namespace kinmix::detail
