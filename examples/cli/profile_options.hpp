// The profile that the options of kinmix transverse describe.
#pragma once

#include <algorithm>
#include <cmath>
#include <kinmix/io/transverse/profile_file.hpp>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "inputs.hpp"
#include "values.hpp"

namespace cli {

// Checks the options at once. A file is read only when the profile is asked for.
class ProfileOptions {
 public:
  using Profile = kinmix::transverse::Profile;

  ProfileOptions(Options& options, const std::vector<std::string>& charges)
      : tau_(Values<double>(options).number("tau0", Bound::positive)),
        xi_(is_among(lowercase(options.text("xi")), {"inf", "infinity"})
                ? std::numeric_limits<double>::infinity()
                : Values<double>(options).number("xi", Bound::above_minus_one)),
        periodic_(options.flag("periodic")) {
    options.exclude("profile", {"energy-density", "density", "extent"});
    const Values<double> values(options);
    if (options.given("profile")) {
      path_ = options.text("profile");
      scale_ = values.number("profile-scale", Bound::positive);
      if (options.given("profile-step")) step_ = values.number("profile-step", Bound::positive);
      return;
    }
    for (const char* name : {"profile-scale", "profile-step"}) options.forbid(name, "it needs --profile");
    if (!options.given("energy-density") || !options.given("extent"))
      throw OptionError("give the profile as --energy-density FORMULA with --extent L, or as --profile FILE");
    formulas_.emplace(tau_, kinmix::transverse::Square{values.number("extent", Bound::positive)},
                      function(options, "energy-density", options.text("energy-density")));
    if (options.given("density")) read_densities(options, charges);
  }

  [[nodiscard]] double tau() const { return tau_; }

  struct Start {
    Profile profile;
    std::optional<kinmix::transverse::Grid> grid;
    std::vector<std::string> warnings;
  };

  [[nodiscard]] Start read() const {
    if (formulas_) return {shaped(*formulas_), std::nullopt, {}};
    const auto file = reading(
        "profile", [&] { return kinmix::transverse::parse_profile(event_bytes(path_), path_, tau_, scale_, step_); });
    return {shaped(file.profile), file.grid, file.warnings};
  }

 private:
  static kinmix::transverse::Function function(const Options& options, const std::string& name,
                                               const std::string& text) {
    return [formula = read_formula(options, name, text, {"x", "y", "r"}, true)](double x, double y) {
      return formula([&](std::size_t k) { return k == 0 ? x : k == 1 ? y : std::sqrt(x * x + y * y); });
    };
  }

  void read_densities(Options& options, const std::vector<std::string>& charges) {
    for (const std::string& item : split_formulas(options.text("density"))) {
      const auto assignment = split_assignment(item);
      if (assignment.second.empty()) options.reject("density", "'" + item + "' must have the form CHARGE=FORMULA");
      if (std::find(charges.begin(), charges.end(), assignment.first) == charges.end())
        options.reject("density", "unknown charge '" + assignment.first + "'; the charges are: " + joined(charges));
      formulas_ = blaming(options, "density", [&] {
        return formulas_->with_density(assignment.first, function(options, "density", assignment.second));
      });
    }
  }

  [[nodiscard]] Profile shaped(const Profile& profile) const {
    return (periodic_ ? profile.with_periodic_boundaries() : profile).with_anisotropy(xi_);
  }

  double tau_;
  double xi_;
  bool periodic_;
  std::optional<Profile> formulas_;
  std::string path_;
  double scale_ = 1;
  std::optional<double> step_;
};

}  // namespace cli
