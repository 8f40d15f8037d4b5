// kinmix attractor
#pragma once

#include <algorithm>
#include <kinmix/io/csv_row.hpp>
#include <string>
#include <vector>

#include "job.hpp"
#include "values.hpp"

namespace cli {

template <class Real>
class AttractorJob : public Job {
 public:
  explicit AttractorJob(Options& options)
      : w_(Values<Real>(options).list("w", Bound::positive)),
        tolerance_(Values<Real>(options).tolerance()),
        energy_(options.flag("energy")),
        moments_(read_moments(options)),
        options_(options) {
    options.warn_unless_from_file("threads", "only the Green's functions of --r use several");
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    std::vector<std::string> names{"w", "anisotropy"};
    if (energy_) names.insert(names.end(), {"w_tilde", "energy"});
    for (const auto& moment : moments_) names.push_back("Mbar" + suffix_of(moment));
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const auto range = std::minmax_element(w_.begin(), w_.end());
    const auto curve = blaming(
        options_, "w", [&] { return kinmix::ConformalAttractor<Real>(*range.first, *range.second, tolerance_); });
    for (const Real& w : w_) {
      kinmix::CsvRow row;
      row.number(w).number(curve.anisotropy(w));
      if (energy_) row.number(curve.w_tilde(w)).number(curve.energy(w));
      for (const auto& moment : moments_) {
        row.number(blaming(options_, "moments", [&] { return curve.scaled_moment(w, moment.n, moment.l); }));
      }
      sink(row.line());
    }
    return {};
  }

 private:
  std::vector<Real> w_;
  Real tolerance_;
  bool energy_;
  std::vector<kinmix::curves::Order> moments_;
  Options options_;
};

}  // namespace cli
