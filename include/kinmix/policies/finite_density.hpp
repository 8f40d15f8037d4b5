/// @file
/// An equation of state at finite density, for a codes::Fluid: the pressure in GeV/fm³ as a function of the temperature
/// and the chemical potentials, in GeV.
///
/// A callable that is written for any number type is differentiated for you. It gets the μ as a `std::vector`:
///
/// @code
/// const auto plasma = equations_of_state::with_charges(
///     {"B"}, [](auto t, const auto& mu) { return 600 * pow(t, 4) + 18 * pow(t * mu[0], 2); });
/// @endcode
///
/// Or it takes a `Real` and a `std::vector<Real>`, and returns `equations_of_state::Derivatives<Real>`.
///
/// A type of your own has that call, and `charges()` with their names. It may have `lowest_temperature()`,
/// `highest_temperature()`, `lowest_potential(index)` and `highest_potential(index)`, and is then never called outside
/// them.
#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/numerics/detail/memory/small_vector.hpp"
#include "kinmix/policies/jet.hpp"

namespace kinmix::equations_of_state {

/// P with its first and second derivatives. The variable 0 is T, and the μ follow in the order of the charges.
template <class Real = double>
class Derivatives {
 public:
  /// All start as 0.
  explicit Derivatives(std::size_t charges = 0)
      : slopes_(charges + 1, Real(0)), curvatures_((charges + 1) * (charges + 2) / 2, Real(0)) {}

  Real value = 0;  ///< P, in GeV/fm³.

  /// The number of variables, which is one more than that of the charges.
  [[nodiscard]] std::size_t size() const { return slopes_.size(); }

  /// @name ∂P/∂x_a, which is the entropy density or a net density, in 1/fm³
  /// @{
  Real& slope(std::size_t a) { return slopes_[a]; }                            ///< To write.
  [[nodiscard]] const Real& slope(std::size_t a) const { return slopes_[a]; }  ///< To read.
  /// @}

  /// @name ∂²P/∂x_a∂x_b, in 1/(fm³ GeV). The two orders of a and b are one entry.
  /// @{
  Real& curvature(std::size_t a, std::size_t b) { return curvatures_[at(a, b)]; }  ///< To write.
  /// To read.
  [[nodiscard]] const Real& curvature(std::size_t a, std::size_t b) const { return curvatures_[at(a, b)]; }
  /// @}

 private:
  static std::size_t at(std::size_t a, std::size_t b) { return a < b ? b * (b + 1) / 2 + a : a * (a + 1) / 2 + b; }

  detail::PerCharge<Real> slopes_;
  detail::SmallVector<Real, 10> curvatures_;
};

/// A callable P(T, μ) together with the names of its charges. with_charges makes it.
template <class Function>
class WithCharges {
 public:
  /// @cond
  WithCharges(std::vector<std::string> charges, Function function)
      : charges_(std::move(charges)), function_(std::move(function)) {}
  /// @endcond

  /// In the order of the μ.
  [[nodiscard]] const std::vector<std::string>& charges() const { return charges_; }

  /// What the callable returns.
  template <class Number>
  auto operator()(const Number& temperature, const std::vector<Number>& potentials) const
      -> decltype(std::declval<const Function&>()(temperature, potentials)) {
    return function_(temperature, potentials);
  }

 private:
  std::vector<std::string> charges_;
  Function function_;
};

/// Names the charges of a callable P(T, μ), in the order of its μ.
template <class Function>
WithCharges<Function> with_charges(std::vector<std::string> charges, Function function) {
  return {std::move(charges), std::move(function)};
}

}  // namespace kinmix::equations_of_state
