/// @file
/// The start of a solution in the transverse plane.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "kinmix/transverse/detail/start/description.hpp"
#include "kinmix/transverse/region.hpp"
#include "kinmix/transverse/settings.hpp"

namespace kinmix::transverse {

/// A function of x and y, in fm.
class Function {
 public:
  /// A constant.
  Function(double value) : Function([value](double /*x*/, double /*y*/) { return value; }) {}

  /// From any callable `double(double x, double y)`.
  template <class Callable, std::enable_if_t<std::is_invocable_r_v<double, const Callable&, double, double>, int> = 0>
  Function(Callable callable)
      : surface_([callable = std::move(callable)](const detail::plane::Mesh& mesh) {
          return detail::plane::tabulate(mesh, callable);
        }) {}

  /// The values at the cells of the profile's Grid.
  Function(std::vector<double> values)
      : count_(values.size()), surface_([values = std::move(values)](const detail::plane::Mesh&) { return values; }) {}

  /// @cond
  explicit Function(detail::plane::Surface surface) : surface_(std::move(surface)) {}
  /// @endcond

 private:
  friend class Profile;
  std::optional<std::size_t> count_;
  detail::plane::Surface surface_;
};

/// A function of x and y in fm, and of a direction: its azimuth φ and v_z = p_z/p. It must be even in v_z.
class Distribution {
 public:
  /// From any callable `double(double x, double y, double phi, double v_z)`.
  template <class Callable,
            std::enable_if_t<std::is_invocable_r_v<double, const Callable&, double, double, double, double>, int> = 0>
  Distribution(Callable callable)
      : surface_([callable = std::move(callable)](const detail::plane::Mesh& mesh, double phi, double v_z) {
          return detail::plane::tabulate(mesh, [&](double x, double y) { return callable(x, y, phi, v_z); });
        }) {}

  /// @cond
  explicit Distribution(detail::plane::AngularSurface surface) : surface_(std::move(surface)) {}
  /// @endcond

 private:
  friend class Profile;
  detail::plane::AngularSurface surface_;
};

/// Matter at one time. Unless more is said, it is at rest, has no net charge and P_L = 0, and has vacuum around it.
/// Its functions are called from one thread at a time, and must give the same values each time.
///
/// @code
/// const transverse::Profile almond(0.01, transverse::Square{13},
///                                  [](double x, double y) { return 1000 * std::exp(-x * x / 4.5 - y * y / 8); });
/// const auto exact = gluons.solve_transverse(almond, {1.0, 3.0});
/// std::cout << exact.totals(3.0).v2.real() << ' ' << exact.at(3.0, 2.0, 0.0).u_x << '\n';
/// @endcode
class Profile {
 public:
  using Settings = transverse::Settings;  ///< What KineticMixture::solve_transverse takes.

  /// At `tau` (fm), with an energy density in the rest frame in GeV/fm³ that holds in a square.
  Profile(double tau, const Square& square, Function energy_density) : Profile(tau, square) {
    description_.densities.push_back({"", surface("energy density", std::move(energy_density)), nullptr});
  }

  /// The same on a grid. Each of its functions stands for the band-limited one through the cells.
  Profile(double tau, const Grid& grid, Function energy_density) {
    detail::require_positive({"tau"}, tau);
    description_.tau = tau;
    description_.on_grid = true;
    description_.region = detail::plane::mesh_of(grid);
    description_.densities.push_back({"", surface("energy density", std::move(energy_density)), nullptr});
  }

  /// With any distribution of the directions: T^μν = ∫ F v^μ v^ν dφ dv_z, with F in GeV/fm³.
  static Profile from_distribution(double tau, const Square& square, Distribution energy) {
    Profile profile(tau, square);
    profile.description_.densities.push_back({"", nullptr, std::move(energy.surface_)});
    return profile;
  }

  /// The same with the net density of a charge in the rest frame, in 1/fm³.
  [[nodiscard]] Profile with_density(const std::string& charge, Function density) const {
    require_no_distribution("density of " + charge);
    return with({charge, surface("density of " + charge, std::move(density)), nullptr});
  }

  /// For a profile from a distribution: the same with N^μ = ∫ Q v^μ dφ dv_z of a charge, with Q in 1/fm³.
  [[nodiscard]] Profile with_charge_distribution(const std::string& charge, Distribution distribution) const {
    if (!description_.has_distribution())
      throw InvalidParameter("distribution of " + charge, ": the energy then needs a distribution too");
    return with({charge, nullptr, std::move(distribution.surface_)});
  }

  /// The same with the components u^x and u^y of a four-velocity.
  [[nodiscard]] Profile with_velocity(Function u_x, Function u_y) const {
    require_no_distribution("velocity");
    Profile result = *this;
    result.description_.u_x = surface("u_x", std::move(u_x));
    result.description_.u_y = surface("u_y", std::move(u_y));
    return result;
  }

  /// The same with the anisotropy ξ > −1 of Romatschke and Strickland in the rest frame. 0 is isotropic, and infinity
  /// is P_L = 0.
  [[nodiscard]] Profile with_anisotropy(double xi) const {
    require_no_distribution("xi");
    if (!(xi > -1)) detail::reject({"xi"}, xi, {"must be above -1"});
    Profile result = *this;
    result.description_.xi = xi;
    return result;
  }

  /// The same, but the square or the grid repeats.
  [[nodiscard]] Profile with_periodic_boundaries() const {
    Profile result = *this;
    result.description_.region.periodic = true;
    return result;
  }

  /// The time in fm.
  [[nodiscard]] double tau() const { return description_.tau; }

  /// @cond
  friend const detail::plane::Description& unwrap(const Profile& profile) { return profile.description_; }
  /// @endcond

 private:
  Profile(double tau, const Square& square) {
    detail::require_positive({"tau"}, tau);
    detail::require_positive({"extent"}, square.extent);
    description_.tau = tau;
    description_.region = {{0, 2 * square.extent, 1}, {0, 2 * square.extent, 1}};
  }

  [[nodiscard]] detail::plane::Surface surface(const std::string& name, Function function) const {
    if (function.count_ && !description_.on_grid) throw InvalidParameter(name, ": a list of values needs a Grid");
    if (function.count_ && *function.count_ != description_.region.size()) {
      detail::reject({"number of values of the ", name}, *function.count_,
                     {"the grid has ", description_.region.size(), " cells"});
    }
    return std::move(function.surface_);
  }

  void require_no_distribution(const std::string& name) const {
    if (description_.has_distribution())
      throw InvalidParameter(name, ": a profile from a distribution has that in its distributions");
  }

  [[nodiscard]] Profile with(detail::plane::Density density) const {
    if (density.charge.empty()) detail::reject({"charge"}, "''", {"it needs a name"});
    for (const auto& other : description_.densities) {
      if (other.charge == density.charge) detail::reject({"charge"}, density.charge, {"the profile has it already"});
    }
    Profile result = *this;
    result.description_.densities.push_back(std::move(density));
    return result;
  }

  detail::plane::Description description_;
};

}  // namespace kinmix::transverse
