// The rows of one distribution function: its spectra at --pt, or else its yields, for the species of --particles.
#pragma once

#include <kinmix/io/csv_row.hpp>
#include <kinmix/spectra.hpp>
#include <optional>
#include <string>
#include <vector>

#include "job.hpp"
#include "mixture.hpp"
#include "times.hpp"

namespace cli {

template <class Real>
class SpectraRows {
 public:
  SpectraRows(Options& options, const Mixture<Real>& mixture) : options_(options) {
    for (const auto& particle : mixture.particles()) species_.push_back(particle.name);
    if (options.given("particles")) species_ = options.choices("particles", species_);
    if (options.given("pt")) momenta_ = Values<Real>(options).list("pt", Bound::not_negative);
  }

  [[nodiscard]] const std::vector<std::string>& species() const { return species_; }
  [[nodiscard]] std::size_t momentum_count() const { return momenta_.size(); }

  // The columns of these rows, after the `names` that lead them.
  [[nodiscard]] std::vector<std::string> columns(std::vector<std::string> names) const {
    if (!momenta_.empty()) names.emplace_back("p_T");
    for (const auto& name : species_) {
      names.push_back((momenta_.empty() ? "N_" : "spectrum_") + name);
      if (momenta_.empty()) names.push_back("mean_pT_" + name);
    }
    return names;
  }

  // Each row begins with `tau`, if there is one. Returns the first species and place at which a value is negative.
  std::string print(const kinmix::spectra::Distribution<Real>& f, const std::optional<Real>& tau,
                    const LineSink& sink) const {
    kinmix::CsvRow leading;
    if (tau) leading.number(*tau);
    std::string negative;
    if (momenta_.empty()) {
      for (const auto& yield : f.yields(species_)) {
        leading.number(yield.number_density).number(yield.mean_transverse_momentum);
        if (yield.number_density < 0 && negative.empty())
          negative =
              tau ? message({"the yield of ", yield.name, " at tau = ", *tau, " fm"}) : "the yield of " + yield.name;
      }
      sink(leading.line());
    }
    in_batches(momenta_, [&](const std::vector<Real>& momenta) {
      const auto table = blaming(options_, "pt", [&] { return f.spectra(momenta, species_); });
      for (std::size_t i = 0; i < momenta.size(); ++i) {
        kinmix::CsvRow row = leading;
        row.number(momenta[i]);
        for (std::size_t k = 0; k < table.size(); ++k) {
          row.number(table[k][i]);
          if (table[k][i] >= 0 || !negative.empty()) continue;
          negative = message(
              {species_[k], " at ", tau ? message({"tau = ", *tau, " fm and "}) : "", "p_T = ", momenta[i], " GeV"});
        }
        sink(row.line());
      }
    });
    return negative;
  }

 private:
  Options options_;
  std::vector<std::string> species_;
  std::vector<Real> momenta_;
};

// `place` is from SpectraRows::print.
inline void warn_of_negative_spectra(Outcome& outcome, const std::string& model, const std::string& place) {
  if (!place.empty()) outcome.warnings.push_back("the model " + model + " gives negative spectra, first for " + place);
}

}  // namespace cli
