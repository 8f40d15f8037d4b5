/// @file
/// An initial distribution chosen at run time.
#pragma once

#include <memory>
#include <string>
#include <type_traits>
#include <utility>

#include "kinmix/initial/detail/custom_shape.hpp"
#include "kinmix/policies/shapes.hpp"

namespace kinmix::shapes {

/// Holds any initial distribution, so that the species of one list can differ in theirs.
template <class Real = double>
class Any {
 public:
  Form form = Form::thermal;    ///< Which shape it has.
  Real scale = 1;               ///< Λ, in GeV. It multiplies the momenta of a callable.
  Real anisotropy = 0;          ///< ξ. It must be 0 for a callable.
  Real amplitude = 1;           ///< A.
  Real chemical_potential = 0;  ///< λ, in GeV. It must be 0 unless the form is thermal.

  /// Converts.
  Any(const RomatschkeStrickland<Real>& shape)
      : scale(shape.scale), anisotropy(shape.anisotropy), chemical_potential(shape.chemical_potential) {}

  /// Converts.
  Any(const Thermal<Real>& shape)
      : scale(shape.scale),
        anisotropy(shape.anisotropy),
        amplitude(shape.amplitude),
        chemical_potential(shape.chemical_potential) {}

  /// Converts.
  Any(const Gaussian<Real>& shape)
      : form(Form::gaussian), scale(shape.scale), anisotropy(shape.anisotropy), amplitude(shape.amplitude) {}

  /// Converts.
  Any(const Cgc<Real>& shape)
      : form(Form::cgc), scale(shape.scale), anisotropy(shape.anisotropy), amplitude(shape.amplitude) {}

  /// Converts from a callable f(p_T, p_L), with the momenta in GeV. It is called with p_L ≥ 0 only.
  template <class Function,
            std::enable_if_t<std::is_invocable_r_v<Real, const Function&, const Real&, const Real&>, int> = 0>
  Any(Function function)
      : form(Form::custom), custom_(std::make_shared<const detail::CallableShape<Real>>(std::move(function))) {
    static_assert(
        detail::keeps_precision<std::decay_t<std::invoke_result_t<const Function&, const Real&, const Real&>>, Real>,
        "kinmix: two precisions in one mixture: a distribution must return the species' number type");
  }

  /// @cond
  friend const detail::CustomShape<Real>* custom_of(const Any& shape) { return shape.custom_.get(); }
  /// @endcond

 private:
  detail::Shared<const detail::CustomShape<Real>> custom_;
};

}  // namespace kinmix::shapes

namespace kinmix::detail {

template <class Real>
RomatschkeStrickland<Real> as_romatschke_strickland(const shapes::Any<Real>& shape, const std::string& species) {
  if (shape.form != shapes::Form::thermal || shape.amplitude != 1)
    throw InvalidParameter("distribution of " + species, ": it has another shape or an amplitude; use starts()");
  return RomatschkeStrickland<Real>(shape.scale, shape.anisotropy, shape.chemical_potential);
}

}  // namespace kinmix::detail
