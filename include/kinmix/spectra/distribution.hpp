/// @file
/// The spectra, yields and mean transverse momenta of a distribution function at one time.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/mixture.hpp"
#include "kinmix/spectra/detail/model_spectrum.hpp"

/// Particle spectra: the exact ones, and those of the models that simulation codes use.
namespace kinmix::spectra {

/// The integrals of one species' spectrum.
template <class Real = double>
struct Yield {
  std::string name;                              ///< Of the species.
  Real number_density;                           ///< N, in 1/fm³.
  std::optional<Real> mean_transverse_momentum;  ///< In GeV; empty if N is 0 or near its underflow.
};

/// How far a model is from the exact distribution: (model − exact)/exact. Each is empty where that is undefined.
template <class Real = double>
struct YieldErrors {
  std::string name;                              ///< Of the species.
  std::optional<Real> number_density;            ///< The error of N.
  std::optional<Real> mean_transverse_momentum;  ///< The error of the mean p_T.
};

/// f of every species at one time. It is a value, like a Solution.
///
/// @code
/// const spectra::Distribution exact{solution, 2.0};
/// const spectra::Distribution guess{gas, spectra::models::Grad{}, solution.at(2.0)};
/// std::cout << guess.spectrum("pi", 1.5) / exact.spectrum("pi", 1.5) << '\n';
/// @endcode
template <class Real = double>
class Distribution {
 public:
  /// The exact one at `tau` (fm), to the tolerance of the solution.
  Distribution(const KineticSolution<Real>& solution, const detail::NotDeduced<Real>& tau)
      : composition_(trajectory_of(solution).composition),
        tolerance_(solution.tolerance()),
        make_source_([solution, tau] { return std::make_unique<detail::ExactSpectrum<Real>>(solution, tau); }) {
    static_cast<void>(trajectory_of(solution).position(tau));
  }

  /// That of a model.
  /// @param mixture with constant masses and one rate.
  /// @param model one of spectra::models, or your own: see spectra/model.hpp.
  /// @param state of any theory, or from KineticMixture::state.
  /// @param tolerance relative.
  /// @throws NoSolution if the model cannot match the state.
  template <class Model, class... Policies>
  Distribution(const KineticMixture<Real, Policies...>& mixture, const Model& model, const State<Real>& state,
               const detail::NotDeduced<Real>& tolerance = default_tolerance<Real>())
      : composition_(model_of(mixture).composition), tolerance_(tolerance) {
    const FluidState<Real> fluid = fluid_state(model_of(mixture), state, tolerance);
    using Integration = detail::ModelIntegration<Real, Model>;
    integrate_by<typename Integration::Source>(fluid, Integration::integrand(model, fluid));
  }

  /// g ∫ dp_L f/(2πħc)³ in 1/(fm³ GeV²), as `result[species][momentum]`. Each value holds relative to itself. In
  /// Bjorken flow, τ times it is dN/(dy d²p_T) from a unit of transverse area.
  /// @param transverse the values of p_T, in GeV.
  /// @throws InvalidParameter where a spectrum is infinite, as that of a massless boson at p_T = 0.
  [[nodiscard]] std::vector<std::vector<Real>> spectra(const std::vector<Real>& transverse) const {
    return spectra_of(all_species(), transverse);
  }

  /// The same for the species of these names, in their order.
  [[nodiscard]] std::vector<std::vector<Real>> spectra(const std::vector<Real>& transverse,
                                                       const std::vector<std::string>& species) const {
    return spectra_of(indices_of(species), transverse);
  }

  /// The same for one species at one p_T.
  [[nodiscard]] Real spectrum(const std::string& species, const Real& transverse) const {
    return spectra_of({composition_->index_of(species)}, {transverse})[0][0];
  }

  /// N and the mean p_T of each species, in the mixture's order.
  [[nodiscard]] std::vector<Yield<Real>> yields() const { return yields_of(all_species()); }

  /// The same for the species of these names, in their order.
  [[nodiscard]] std::vector<Yield<Real>> yields(const std::vector<std::string>& species) const {
    return yields_of(indices_of(species));
  }

 private:
  /// This is compiled once for each kind of source, while the constructor is compiled for each model.
  template <class Source>
  void integrate_by(const FluidState<Real>& fluid, const detail::ModelDistribution<Real>& f) {
    make_source_ = [fluid, f] { return std::make_unique<Source>(fluid, f); };
  }

  static FluidState<Real> fluid_state(const detail::Model<Real>& model, const State<Real>& state,
                                      const Real& tolerance) {
    using namespace detail;
    require_tolerance(tolerance);
    if (const auto why = why_no_simple_gas(model); !why.empty()) throw InvalidParameter("model", ": it is " + why);
    require_finite<Real>({"sum of the pressures"}, state.shear_pressure + state.bulk_pressure +
                                                       state.longitudinal_pressure + state.transverse_pressure);
    return {model.equilibrium(state),  state.shear_pressure,
            state.bulk_pressure,       state.longitudinal_pressure,
            state.transverse_pressure, tolerance,
            model.composition};
  }

  [[nodiscard]] std::vector<std::size_t> all_species() const {
    std::vector<std::size_t> indices(composition_->particles().size());
    std::iota(indices.begin(), indices.end(), std::size_t{0});
    return indices;
  }

  [[nodiscard]] std::vector<std::size_t> indices_of(const std::vector<std::string>& names) const {
    std::vector<std::size_t> indices;
    indices.reserve(names.size());
    const auto& particles = composition_->particles();
    for (std::size_t k = 0; k < names.size(); ++k) {
      // A search for each of thousands of species, in the mixture's own order, would cost more than their spectra.
      const bool in_place = k < particles.size() && particles[k].name == names[k];
      indices.push_back(in_place ? k : composition_->index_of(names[k]));
    }
    return indices;
  }

  [[nodiscard]] std::vector<std::vector<Real>> spectra_of(const std::vector<std::size_t>& species,
                                                          const std::vector<Real>& transverse) const {
    const auto source = make_source_();
    std::vector<std::vector<Real>> result;
    for (const std::size_t k : species) {
      source->select(k);
      result.emplace_back();
      for (const Real& momentum : transverse) result.back().push_back(value_of(*source, k, momentum));
    }
    return result;
  }

  [[nodiscard]] std::vector<Yield<Real>> yields_of(const std::vector<std::size_t>& species) const {
    using std::abs;
    const auto source = make_source_();
    std::vector<Yield<Real>> result;
    for (const std::size_t k : species) {
      detail::allow_interruption();
      const auto sums = source->moments(source->select(k), tolerance_);
      const Real density = phase_space(k) * sums[0];
      const bool present = abs(density) * smallest_tolerance<Real>() > detail::underflow<Real>();
      result.push_back({composition_->particles()[k].name, density,
                        present ? std::optional<Real>(sums[1] / sums[0]) : std::nullopt});
    }
    return result;
  }

  /// g/(2πħc)³.
  [[nodiscard]] Real phase_space(std::size_t species) const {
    return composition_->alone(species).weight / (4 * detail::half_turn<Real>());
  }

  /// g ∫ dp_L f/(2πħc)³.
  Real value_of(detail::SpectrumSource<Real>& source, std::size_t species, const Real& transverse) const {
    using namespace detail;
    require_not_negative({"transverse momentum"}, transverse);
    if (transverse == 0 && source.diverges())
      reject({"transverse momentum"}, 0,
             {"the spectrum of ", composition_->particles()[species].name, " diverges there"});
    allow_interruption();
    return phase_space(species) * unless_underflowed(source.at(transverse));
  }

  detail::SharedComposition<Real> composition_;
  Real tolerance_;
  std::function<std::unique_ptr<detail::SpectrumSource<Real>>()> make_source_;
};

/// The errors of a model's yields, species by species.
/// @param model from Distribution::yields.
/// @param exact the same of the exact distribution.
template <class Real>
std::vector<YieldErrors<Real>> compare(const std::vector<Yield<Real>>& model, const std::vector<Yield<Real>>& exact) {
  const auto error = [](const std::optional<Real>& value, const std::optional<Real>& truth) {
    return value && truth && *truth != 0 ? std::optional<Real>(*value / *truth - 1) : std::nullopt;
  };
  if (model.size() != exact.size())
    detail::reject({"number of species of the model"}, model.size(), {"the exact yields have ", exact.size()});
  std::vector<YieldErrors<Real>> result;
  for (std::size_t k = 0; k < model.size(); ++k) {
    result.push_back({exact[k].name, error(model[k].number_density, exact[k].number_density),
                      error(model[k].mean_transverse_momentum, exact[k].mean_transverse_momentum)});
  }
  return result;
}

}  // namespace kinmix::spectra
