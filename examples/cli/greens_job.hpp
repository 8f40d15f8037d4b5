// kinmix attractor --r --width
#pragma once

#include <kinmix/io/csv_row.hpp>
#include <kinmix/response/greens_functions.hpp>
#include <string>
#include <vector>

#include "job.hpp"
#include "parallel.hpp"
#include "times.hpp"

namespace cli {

class GreensJob : public Job {
 public:
  explicit GreensJob(Options& options) : parallel_(parallel_for(options)) {
    if (!options.given("r") || !options.given("width"))
      throw OptionError("the Green's functions need both --r and --width");
    for (const char* name : {"energy", "moments"}) options.forbid(name, "--r prints the Green's functions");
    const Values<double> values(options);
    w_ = values.list("w", Bound::positive);
    radii_ = values.list("r", Bound::not_negative);
    width_ = values.number("width", Bound::positive);
    tolerance_ = values.tolerance();
    if (w_.size() * radii_.size() > most_rows) options.reject("r", "with --w, there would be more than 10000000 rows");
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    return {"w", "w_tilde", "r", "F_ss", "G_ss", "F_sv", "G_sv", "G_st_delta", "G_st_r"};
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    kinmix::CsvRow row;
    const auto print = [&](const kinmix::response::GreensFunctions<>& g) {
      row.clear();
      for (const double value : {g.w, g.w_tilde, g.r, g.F_ss, g.G_ss, g.F_sv, g.G_sv, g.G_st_delta, g.G_st_r})
        row.number(value + 0);
      sink(row.line());
    };
    kinmix::response::for_each_greens_function(print, w_, radii_, width_, tolerance_, parallel_);
    return {};
  }

 private:
  kinmix::response::ParallelFor parallel_;
  std::vector<double> w_;
  std::vector<double> radii_;
  double width_ = 0;
  double tolerance_ = 0;
};

}  // namespace cli
