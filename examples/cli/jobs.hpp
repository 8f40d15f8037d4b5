// Every command at one precision.
#pragma once

#include <limits>
#include <memory>

#include "attractor_job.hpp"
#include "cell_spectra_job.hpp"
#include "compare_job.hpp"
#include "distribution_job.hpp"
#include "gubser_job.hpp"
#include "solve_job.hpp"
#include "spectra_job.hpp"
#include "thermo_job.hpp"

namespace cli {

template <class Real>
std::unique_ptr<Job> make_job_at(Command command, Options& options) {
  if (command == response || (command == attractor && (options.given("r") || options.given("width")))) {
    // Each further precision would add a third to the time that the program takes to build.
    if constexpr (std::is_same_v<Real, double>) return make_response_job(command, options);
    options.reject("precision", "the program has the response in double alone");
  }
  if (command == transverse) {
    if constexpr (std::numeric_limits<Real>::digits <= std::numeric_limits<double>::digits)
      return make_transverse_job(options);
    options.reject("precision", "the transverse plane is solved in float or double");
  }
  if (command == thermo) return std::make_unique<ThermoJob<Real>>(options);
  if (command == attractor) return std::make_unique<AttractorJob<Real>>(options);
  if (command == distribution) return std::make_unique<DistributionJob<Real>>(options);
  if (command == compare) return std::make_unique<CompareJob<Real>>(options);
  if (command == spectra && options.flag("cell")) return std::make_unique<CellSpectraJob<Real>>(options);
  if (command == spectra) return std::make_unique<SpectraJob<Real>>(options);
  if (command == gubser) return std::make_unique<GubserJob<Real>>(options);
  return std::make_unique<SolveJob<Real>>(options);
}

}  // namespace cli
