/// @file
/// ∫ dp_L f of a model.
#pragma once

#include <cstddef>
#include <functional>
#include <utility>

#include "kinmix/spectra/detail/exact_spectrum.hpp"
#include "kinmix/spectra/model.hpp"

namespace kinmix::detail {

template <class Real>
using ModelDistribution = std::function<Real(const spectra::Mode<Real>&)>;

/// (f(p_L) + f(−p_L))/2, which is all that the integrals over p_L see.
template <class Real>
ModelDistribution<Real> even_part(ModelDistribution<Real> f) {
  return [f = std::move(f)](spectra::Mode<Real> p) -> Real {
    const Real forward = f(p);
    p.longitudinal = -p.longitudinal;
    return (forward + f(p)) / 2;
  };
}

template <class Real>
class ModelSpectrum : public SpectrumSource<Real> {
 public:
  ModelSpectrum(const spectra::FluidState<Real>& fluid, const ModelDistribution<Real>& f)
      : fluid_(fluid), tolerance_(max<Real>(fluid.tolerance / 4, smallest_tolerance<Real>())), f_(f) {
    constexpr double flattest = 1.0 / 1024;  // The linear models keep the scale of f_eq, however small P_L is.
    squeeze_ = sqrt(std::clamp<Real>(fluid.longitudinal_pressure / fluid.pressure, Real(flattest), 1));
  }

  MomentumRange<Real> select(std::size_t particle) override {
    component_ = fluid_.composition->alone(particle);
    potential_ = 0;
    for (std::size_t c = 0; c < fluid_.charges.size(); ++c)
      potential_ += fluid_.charges[c].chemical_potential * component_.charges[c];
    reach_ = max<Real>(potential_, 0) + thermal_reach * fluid_.temperature;
    // A model may have a term m²/E, which varies down to the mass. Below the least momentum that no longer counts.
    const Real usual = fluid_.temperature / 2;
    return {component_.mass > 0 ? std::clamp<Real>(component_.mass, usual * sqrt(tolerance_), usual) : usual, reach_};
  }

  [[nodiscard]] bool diverges() const override {
    return component_.statistics->condenses() && potential_ >= component_.mass;
  }

  /// ∫ dp_L f, where the model gives f from f_eq and r at each momentum.
  Real at(const Real& transverse) override {
    const Real transverse_mass = sqrt(square(component_.mass) + square(transverse));
    const auto f = [&](const Real& longitudinal) { return value_at(mode_at(transverse, longitudinal)); };
    return integral_along_beam<Real, Real>(
        f, {squeeze_ * finest_momentum<Real>(transverse_mass, 4 * fluid_.temperature, tolerance_), reach_}, tolerance_);
  }

 protected:
  [[nodiscard]] spectra::Mode<Real> mode_at(const Real& transverse, const Real& longitudinal) const {
    const Real energy = sqrt(square(component_.mass) + square(transverse) + square(longitudinal));
    const auto [occupation, response] = component_.statistics->mode((energy - potential_) / fluid_.temperature);
    return {component_.particle, component_.mass, transverse, longitudinal, energy, occupation, response};
  }

  [[nodiscard]] Real value_at(const spectra::Mode<Real>& p) const {
    Real value = f_(p);
    if (!isfinite(value)) {
      fail<NoSolution>({"the model gave f = ", value, " for ", fluid_.particles()[p.species].name,
                        " at p_T = ", p.transverse, " and p_L = ", p.longitudinal, " GeV; it must be finite"});
    }
    return value;
  }

  const spectra::FluidState<Real>& fluid_;
  Real tolerance_;
  Component<Real> component_{};
  Real potential_ = 0;

 private:
  const ModelDistribution<Real>& f_;
  Real squeeze_ = 1;
  Real reach_ = 0;
};

/// How a model is integrated: which function of a mode, and by which source.
template <class Real, class Model>
struct ModelIntegration {
  using Source = ModelSpectrum<Real>;

  static ModelDistribution<Real> integrand(const Model& model, const spectra::FluidState<Real>& fluid) {
    ModelDistribution<Real> f = model(fluid);
    return is_even_model<Model> ? f : even_part(std::move(f));
  }
};

}  // namespace kinmix::detail
