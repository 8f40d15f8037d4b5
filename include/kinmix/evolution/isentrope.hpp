/// @file
/// The equilibria that have a given entropy per baryon, along which an ideal fluid expands.
#pragma once

#include <algorithm>
#include <exception>
#include <string>
#include <utility>

#include "kinmix/evolution/detail/model.hpp"
#include "kinmix/numerics/detail/roots.hpp"

namespace kinmix::detail {

/// The equilibrium with a given temperature, among some that are known by their energy density.
/// The search starts at the E of μ = 0. Cold and dense matter has far more, so it is then tried from that of a plasma,
/// and from that of a nucleus upward.
/// @param property what they have in common, for a message.
template <class Real, class Family>
Equilibrium<Real> find_temperature(const Model<Real>& model, const Real& temperature, const char* property,
                                   const Family& with_energy) {
  require_positive({"temperature"}, temperature);
  Equilibrium<Real> state;
  const auto excess = [&](const Real& log_energy) -> Real {
    state = with_energy(Real(exp(log_energy)));
    return log(state.temperature / temperature);
  };
  const Real of_plasma = 12 * integer_power(temperature, 4) / integer_power(hbar_c<Real>(), 3);
  std::exception_ptr failure;
  for (const Real& guess : {Real(0), of_plasma, Real(1), Real(10000)}) {
    bool has_started = false;
    try {
      const Real first = log(guess > 0 ? guess : model.equilibrium(temperature, {}).energy_density);
      has_started = true;
      const auto root = find_increasing_root<Real>(excess, first);
      if (!root) continue;
      excess(*root);
      state.temperature = temperature;
      return model.equilibrium(state);
    } catch (const NoSolution&) {
      if (has_started && !failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
  fail<NoEquilibriumError>({"no state at T = ", temperature, " GeV has ", property});
}

}  // namespace kinmix::detail

namespace kinmix::equations_of_state {

/// The equilibria of some matter with given s/n_B and n_Q/n_B, and no other net density. closures::Matter::isentrope
/// makes it.
template <class Real = double>
class Isentrope {
 public:
  /// @cond
  Isentrope(detail::Model<Real> model, const Real& entropy_per_baryon, const Real& charge_per_baryon)
      : model_(std::move(model)), entropy_(entropy_per_baryon), direction_{{"B", Real(1)}} {
    using namespace detail;
    if (entropy_ == 0 || !isfinite(entropy_)) reject({"entropy per baryon"}, entropy_, {"must be finite and not 0"});
    require_finite({"charge per baryon"}, charge_per_baryon);
    require_charge("entropy per baryon", entropy_, "B");
    if (charge_per_baryon == 0) return;
    require_charge("charge per baryon", charge_per_baryon, "Q");
    direction_.push_back({"Q", charge_per_baryon});
  }
  /// @endcond

  /// The one with this energy density, in GeV/fm³.
  /// @throws NoSolution if the matter has none.
  [[nodiscard]] Equilibrium<Real> at_energy_density(const Real& energy_density) const {
    detail::require_positive({"energy density"}, energy_density);
    Real ratio = usual_entropy / entropy_;
    return search(energy_density, ratio);
  }

  /// The one with this temperature, in GeV.
  /// @throws NoSolution if the matter has none.
  [[nodiscard]] Equilibrium<Real> at_temperature(const Real& temperature) const {
    Real ratio = usual_entropy / entropy_;
    return detail::find_temperature(model_, temperature, "this entropy per baryon",
                                    [&](const Real& energy) { return search(energy, ratio); });
  }

 private:
  static constexpr int usual_entropy = 8;  ///< s/E^(3/4) of a plasma, in GeV and fm.

  void require_charge(const char* parameter, const Real& value, const std::string& charge) const {
    const auto& names = model_.composition->charge_names();
    if (!model_.matter->allows_net_charge()) detail::reject({parameter}, value, {model_.why_neutral()});
    if (std::find(names.begin(), names.end(), charge) == names.end())
      detail::reject({parameter}, value,
                     {"it needs the charge ", charge, ", and the charges are: ", detail::joined(names)});
  }

  /// Newton's method for s(E, n) = n s/n_B at fixed E, where ∂s/∂n = −μ/T. The entropy is concave, so a step may
  /// only overshoot. One that ends where the matter has no state is halved.
  /// @param ratio n_B/E^(3/4): a guess, and then the result.
  [[nodiscard]] Equilibrium<Real> search(const Real& energy, Real& ratio) const {
    using namespace detail;
    constexpr int most_iterations = 200;  // Without antiparticles, n may have to fall by many orders of magnitude.
    constexpr int most_refusals = 24;     // By then the steps have reached the border of the states that exist.
    const Real unit = pow(energy, Real(3) / 4);
    Real density = ratio * unit;
    Real accepted = 0;
    bool converged = false;
    for (int iteration = 0, refusals = 0; iteration < most_iterations; ++iteration) {
      ChargeValues<Real> densities = direction_;
      for (auto& entry : densities) entry.value *= density;
      try {
        Equilibrium<Real> state = model_.match(energy, densities);
        if (converged) {
          ratio = density / unit;
          return state;
        }
        Real slope = entropy_;
        for (const auto& [name, weight] : direction_)
          slope += weight * state.chemical_potential(name) / state.temperature;
        accepted = density;
        const Real change = (state.entropy_density / density - entropy_) / slope;
        converged = abs(change) < sqrt(epsilon<Real>()) / 8;
        density *= slope * entropy_ > 0 && change > -1 ? Real(1 + change) : Real(2);
      } catch (const NoSolution&) {
        if (++refusals > most_refusals) throw;
        density = (density + accepted) / 2;
      }
    }
    fail<NoEquilibriumError>({"no state at E = ", energy, " GeV/fm^3 has the entropy per baryon ", entropy_});
  }

  detail::Model<Real> model_;
  Real entropy_;                  ///< s/n_B.
  ChargeValues<Real> direction_;  ///< n/n_B.
};

}  // namespace kinmix::equations_of_state
