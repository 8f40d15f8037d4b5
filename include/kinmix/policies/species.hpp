/// @file
/// The species policies. Each stands for one or more kinds of particle.
///
/// A type of your own provides `std::vector<Particle<Real>> particles() const`.
#pragma once

#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "kinmix/policies/any_statistics.hpp"

namespace kinmix {

/// A number that belongs to a named charge: the charge of a particle, a chemical potential or a density.
template <class Real = double>
struct ChargeValue {
  std::string name;  ///< Such as "B".
  Real value;        ///< In the unit of the quantity.
};

/// Values for some charges, written `{{"B", 1.0}, {"S", 0.0}}`. A charge that is not named has the value 0.
template <class Real = double>
using ChargeValues = std::vector<ChargeValue<Real>>;

/// One kind of particle. Its antiparticle is another.
template <class Real = double>
struct Particle {
  std::string name;                ///< Unique within a mixture.
  Real mass;                       ///< In GeV; may be 0.
  Real degeneracy;                 ///< The number of internal states.
  AnyStatistics<Real> statistics;  ///< Any statistics policy.
  ChargeValues<Real> charges;      ///< The conserved charges that it carries.
  Real relaxation_factor = 1;      ///< Its relaxation time in units of τ_eq, from 1e-6 to 1e6.

  /// From the members, in their order.
  Particle(std::string its_name, const Real& its_mass, const Real& its_degeneracy, AnyStatistics<Real> its_statistics,
           ChargeValues<Real> its_charges = {})
      : name(std::move(its_name)),
        mass(its_mass),
        degeneracy(its_degeneracy),
        statistics(std::move(its_statistics)),
        charges(std::move(its_charges)) {}

  /// The same particle with every charge reversed.
  [[nodiscard]] Particle antiparticle(const std::string& its_name) const {
    Particle result = *this;
    result.name = its_name;
    for (auto& charge : result.charges) charge.value = 0 - charge.value;
    return result;
  }
};

/// Species listed at run time.
template <class Real = double>
class SpeciesList {
 public:
  /// The particles, in the order in which results will list them.
  explicit SpeciesList(std::vector<Particle<Real>> particles) : particles_(std::move(particles)) {}

  /// The list as given.
  [[nodiscard]] const std::vector<Particle<Real>>& particles() const { return particles_; }

 private:
  std::vector<Particle<Real>> particles_;
};

/// Flavours of equal mass with the charge B: the particles "quark" and "antiquark".
template <class Statistics, class Real = double>
class Quarks {
 public:
  /// @param mass in GeV; may be 0.
  /// @param flavors each adds 2 spins × 3 colours to the degeneracy.
  /// @param statistics needed only for a policy that has parameters.
  explicit Quarks(const Real& mass, int flavors = 2, Statistics statistics = {})
      : Quarks(mass, static_cast<double>(flavors), std::move(statistics)) {}

  /// The same with a fraction of a flavour, as in the 2.5 flavours of many codes.
  template <class Count, class = std::enable_if_t<std::is_floating_point_v<Count> || std::is_same_v<Count, Real>>>
  Quarks(const Real& mass, const Count& flavors, Statistics statistics = {})
      : quark_{"quark", mass, 6 * Real(flavors), std::move(statistics), {{"B", Real(1) / 3}}} {
    detail::require_not_negative({"mass"}, mass);
    detail::require_positive({"flavors"}, Real(flavors));
  }

  /// The quark and the antiquark.
  [[nodiscard]] std::vector<Particle<Real>> particles() const { return {quark_, quark_.antiparticle("antiquark")}; }

 private:
  Particle<Real> quark_;
};

/// Massless and neutral with 2 spins × 8 colours: the particle "gluon".
template <class Statistics, class Real = double>
struct Gluons {
  Statistics statistics = {};  ///< Needed only for a policy that has parameters.

  /// The gluon.
  [[nodiscard]] std::vector<Particle<Real>> particles() const { return {{"gluon", Real(0), Real(16), statistics}}; }
};

/// Three flavours with the charges B, Q and S: the particles "u", "ubar", "d", "dbar", "s" and "sbar".
template <class Statistics, class Real = double>
struct UpDownStrange {
  Real up_mass = Real(22) / 10000;      ///< In GeV.
  Real down_mass = Real(47) / 10000;    ///< In GeV.
  Real strange_mass = Real(95) / 1000;  ///< In GeV.
  Statistics statistics = {};           ///< Needed only for a policy that has parameters.

  /// Each quark, followed by its antiquark.
  [[nodiscard]] std::vector<Particle<Real>> particles() const {
    std::vector<Particle<Real>> result;
    const auto add = [&](const std::string& name, const Real& mass, int thirds, int strangeness) {
      const ChargeValues<Real> charges{{"B", Real(1) / 3}, {"Q", Real(thirds) / 3}, {"S", Real(strangeness)}};
      result.push_back({name, mass, Real(6), statistics, charges});
      result.push_back(result.back().antiparticle(name + "bar"));
    };
    add("u", up_mass, 2, 0);
    add("d", down_mass, -1, 0);
    add("s", strange_mass, -1, -1);
    return result;
  }
};

/// A single gas whose particle number is not conserved: the particle "gas".
template <class Statistics, class Real = double>
struct Gas {
  Real mass = 0;               ///< In GeV.
  Real degeneracy = 1;         ///< The number of internal states.
  Statistics statistics = {};  ///< Needed only for a policy that has parameters.

  /// The one particle.
  [[nodiscard]] std::vector<Particle<Real>> particles() const { return {{"gas", mass, degeneracy, statistics}}; }
};

/// A single gas whose particle number is the conserved charge N: the particle "gas".
template <class Statistics, class Real = double>
struct NumberConservingGas {
  Real mass = 0;               ///< In GeV.
  Real degeneracy = 1;         ///< The number of internal states.
  Statistics statistics = {};  ///< Needed only for a policy that has parameters.

  /// The one particle.
  [[nodiscard]] std::vector<Particle<Real>> particles() const {
    return {{"gas", mass, degeneracy, statistics, {{"N", Real(1)}}}};
  }
};

namespace detail {

/// Whether a policy is known to give no particle a relaxation factor, so that a mixture need not compile that theory.
template <class Species>
constexpr bool has_equal_rates = false;
template <class Statistics, class Real>
inline constexpr bool has_equal_rates<Quarks<Statistics, Real>> = true;
template <class Statistics, class Real>
inline constexpr bool has_equal_rates<Gluons<Statistics, Real>> = true;
template <class Statistics, class Real>
inline constexpr bool has_equal_rates<UpDownStrange<Statistics, Real>> = true;
template <class Statistics, class Real>
inline constexpr bool has_equal_rates<Gas<Statistics, Real>> = true;
template <class Statistics, class Real>
inline constexpr bool has_equal_rates<NumberConservingGas<Statistics, Real>> = true;

}  // namespace detail
}  // namespace kinmix
