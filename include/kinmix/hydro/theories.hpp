/// @file
/// The table of the built-in hydrodynamic theories: what each is called, and what it combines with.
#pragma once

#include <array>
#include <string_view>
#include <tuple>

/// The hydrodynamic theories.
namespace kinmix::closures {

/// @cond
struct Ideal;
struct NavierStokes;
struct SecondOrder;
struct Anisotropic;
template <class Real>
struct IsraelStewart;
struct ThirdOrder;
struct MaximumEntropy;
/// @endcond

/// One row of the table.
struct Theory {
  /// The matter that a theory is derived for.
  enum Needs {
    any_matter,
    simple_gas,   ///< Constant masses, one relaxation time, and the viscosities of kinetic theory.
    massless_gas  ///< A simple gas without masses.
  };

  /// The pressures that it evolves. The others follow from the state at once.
  enum Evolves { neither, shear, shear_and_bulk };

  std::string_view name;  ///< In the program and in messages.
  std::string_view type;  ///< In C++ and Python.
  Needs needs;            ///< The matter that it takes.
  Evolves evolves;        ///< What it takes from its start. A theory that evolves neither also runs backward in time.
  bool has_waves;         ///< Whether response::Background takes it.
  bool has_coefficients;  ///< Whether it reads viscosities or other coefficients that the user gives.
};

/// The row of a closure. One of your own takes any matter, and has no waves.
template <class Closure>
inline constexpr Theory theory_of{"", "", Theory::any_matter, Theory::shear_and_bulk, false, true};

/// @cond
// clang-format off
template <> inline constexpr Theory theory_of<Ideal>{
    "ideal", "Ideal", Theory::any_matter, Theory::neither, true, false};
template <> inline constexpr Theory theory_of<NavierStokes>{
    "navier-stokes", "NavierStokes", Theory::any_matter, Theory::neither, true, true};
template <> inline constexpr Theory theory_of<SecondOrder>{
    "second-order", "SecondOrder", Theory::simple_gas, Theory::shear_and_bulk, false, false};
template <> inline constexpr Theory theory_of<Anisotropic>{
    "anisotropic", "Anisotropic", Theory::simple_gas, Theory::shear, false, false};
template <class Real> inline constexpr Theory theory_of<IsraelStewart<Real>>{
    "israel-stewart", "IsraelStewart", Theory::any_matter, Theory::shear_and_bulk, true, true};
template <> inline constexpr Theory theory_of<ThirdOrder>{
    "third-order", "ThirdOrder", Theory::massless_gas, Theory::shear, false, false};
template <> inline constexpr Theory theory_of<MaximumEntropy>{
    "maximum-entropy", "MaximumEntropy", Theory::simple_gas, Theory::shear_and_bulk, false, false};
// clang-format on
/// @endcond

}  // namespace kinmix::closures

namespace kinmix::detail {

/// The built-in closures, with `IsraelStewart` for the type of that theory.
template <class IsraelStewart>
using BuiltInClosures =
    std::tuple<closures::Ideal, closures::NavierStokes, closures::SecondOrder, closures::Anisotropic, IsraelStewart,
               closures::ThirdOrder, closures::MaximumEntropy>;

template <class Tuple>
struct TheoriesOf;
template <class... Closures>
struct TheoriesOf<std::tuple<Closures...>> {
  static constexpr std::array rows{closures::theory_of<Closures>...};
};

}  // namespace kinmix::detail

namespace kinmix::closures {

/// All built-in theories.
inline constexpr auto theories = detail::TheoriesOf<detail::BuiltInClosures<IsraelStewart<double>>>::rows;

/// The theory with this name or this type. It is null if there is none.
constexpr const Theory* find_theory(std::string_view name) {
  for (const Theory& theory : theories) {
    if (theory.name == name || theory.type == name) return &theory;
  }
  return nullptr;
}

}  // namespace kinmix::closures
