// The table or the formula that --eos names.
#pragma once

#include <kinmix/io/finite_density_file.hpp>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "options.hpp"

namespace cli {

// Each is read or fitted once, however many points of a scan ask for it. A fit adds a note.
const kinmix::equations_of_state::TableFile& table_file(Options& options);
kinmix::equations_of_state::Table pressure_table(Options& options, kinmix::equations_of_state::Use use);
kinmix::equations_of_state::FiniteDensityTable finite_density_table(Options& options);

// The policy of --eos pressure:FORMULA, which is differentiated exactly.
class PressureFormula {
 public:
  template <class Real>
  using Jet = kinmix::equations_of_state::Jet<Real>;

  explicit PressureFormula(Options& options);

  // The X of each mu_X that it reads, in alphabetical order.
  [[nodiscard]] const std::vector<std::string>& charges() const { return parsed_->charges; }

  template <class Real>
  Jet<Real> operator()(const Jet<Real>& temperature, const std::vector<Jet<Real>>& potentials) const {
    const std::lock_guard lock(parsed_->mutex);  // The waves call it from several threads.
    const Jet<double> p = parsed_->formula.differentiated([&](std::size_t k) -> Jet<double> {
      const Jet<Real>& x = k == 0 ? temperature : potentials[k - 1];
      return {x.value, x.slope, x.curvature};
    });
    return {static_cast<Real>(p.value), static_cast<Real>(p.slope), static_cast<Real>(p.curvature)};
  }

 private:
  struct Parsed {
    std::vector<std::string> charges;
    Formula formula;
    std::mutex mutex;

    Parsed(std::vector<std::string> names, Formula parsed) : charges(std::move(names)), formula(std::move(parsed)) {}
  };

  std::shared_ptr<Parsed> parsed_;
};

}  // namespace cli
