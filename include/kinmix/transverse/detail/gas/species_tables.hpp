/// @file
/// Landau matching for the millions of cells of a march. A massless species has no scale but T, so its densities are
/// functions of a = q·μ/T alone, and are tabulated. A solve is then a hundred times quicker.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <numeric>
#include <optional>
#include <vector>

#include "kinmix/evolution/detail/model.hpp"
#include "kinmix/transverse/detail/mesh.hpp"

namespace kinmix::detail::plane {

/// E, n and dn/da of one state at T = 1 GeV. They are NaN where the table has none.
class StatisticsTable {
 public:
  struct Values {
    double energy, number, response;
  };

  template <class Real>
  StatisticsTable(const Model<Real>& model, const AnyStatistics<Real>& statistics) {
    const auto one = make_composition<Real>({{"particle", 0, 1, statistics, {{"N", 1}}}}, nullptr);
    std::vector<Values> known(2 * reach * per_unit + 1, missing);
    // A user's statistics may have features between the points, and Bose's has a cusp at a = 0.
    const double highest = unwrap(statistics).family() == Family::custom ? -reach
                           : unwrap(statistics).condenses()              ? -1
                                                                         : reach;
    for (std::size_t k = 0; k < known.size(); ++k) {
      const double a = static_cast<double>(k) / per_unit - reach;
      try {
        if (a > highest) break;
        const Equilibrium<Real> state = model.matter->equilibrium(*one, 1, PerCharge<Real>(1, static_cast<Real>(a)));
        known[k] = {state.energy_density, state.charges[0].density, 0};
      } catch (const PrecisionError&) {  // A Fermi sea is too deep for `float`.
        break;
      }
    }
    for (std::size_t k = 0; k + points <= known.size(); ++k) pieces_.push_back(piece(&known[k]));
  }

  Values operator()(double a) const {
    const double place = (a + reach) * per_unit - before;
    if (!(place >= 0 && place < static_cast<double>(pieces_.size()))) return missing;
    const auto index = static_cast<std::size_t>(place);
    const double t = place - static_cast<double>(index);
    const Piece& piece = pieces_[index];
    Values values{0, 0, 0};
    for (std::size_t m = points; m-- > 0;) {
      values.response = values.response * t + values.number;
      values.number = values.number * t + piece.number[m];
      values.energy = (values.energy + piece.gain[m]) * t;
    }
    return {piece.energy + values.energy, values.number, values.response * per_unit};
  }

 private:
  static constexpr int reach = 24;          ///< Of |a|. For quarks that is μ_B/T = 72.
  static constexpr int per_unit = 8;        ///< With it a quintic has eight digits.
  static constexpr std::size_t points = 6;  ///< Of that quintic,
  static constexpr int before = 2;          ///< and how many of them lie before its interval.
  static constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  static constexpr Values missing{unknown, unknown, unknown};

  struct Piece {
    double energy;                      ///< At the start of the interval.
    std::array<double, points> number;  ///< The coefficients of n in the part t of the interval.
    std::array<double, points> gain;    ///< Those of (E − energy)/t, from dE/da = 3n.
  };

  /// Newton's form of the polynomial, multiplied out.
  static Piece piece(const Values* known) {
    std::array<double, points> differences{};
    for (std::size_t k = 0; k < points; ++k) differences[k] = known[k].number;
    for (std::size_t order = 1; order < points; ++order) {
      for (std::size_t k = points - 1; k >= order; --k)
        differences[k] = (differences[k] - differences[k - 1]) / static_cast<double>(order);
    }
    Piece result{known[before].energy, {}, {}};
    for (std::size_t k = points; k-- > 0;) {
      const double node = static_cast<double>(k) - before;
      for (std::size_t m = points - 1; m > 0; --m) result.number[m] = result.number[m - 1] - node * result.number[m];
      result.number[0] = differences[k] - node * result.number[0];
    }
    for (std::size_t m = 0; m < points; ++m)
      result.gain[m] = 3 * result.number[m] / static_cast<double>(per_unit * (m + 1));
    return result;
  }

  std::vector<Piece> pieces_;
};

/// The species of a massless mixture.
class SpeciesTables {
 public:
  /// @param neutral the equilibrium at μ = 0.
  template <class Real>
  SpeciesTables(const Model<Real>& model, const Equilibrium<Real>& neutral) {
    const auto& particles = model.composition->particles();
    const auto parts = equilibrium_parts(*model.composition, point_of(*model.composition, neutral)).species;
    std::vector<const Statistics<Real>*> kinds;
    for (std::size_t k = 0; k < particles.size(); ++k) {
      const Real* const first = model.composition->charges_of(k);
      const Numbers charges(first, first + neutral.charges.size());
      if (largest_magnitude(charges) == 0) {
        uncharged_energy_ += parts[k].energy_density / integer_power<double>(neutral.temperature, 4);
        continue;
      }
      const Statistics<Real>& own = unwrap(particles[k].statistics);
      std::size_t kind = 0;
      while (kind < kinds.size() && !kinds[kind]->same_as(own)) ++kind;
      if (kind == kinds.size()) {
        kinds.push_back(&own);
        tables_.emplace_back(model, particles[k].statistics);
      }
      species_.push_back({kind, particles[k].degeneracy, charges});
    }
  }

  /// Newton's method for α = μ/T in n/E^¾ = ∇(4/3 E^¼), where that function of α is convex. Returns E/T⁴, or nothing if
  /// α leaves the tables.
  /// @param scaled n/E^¾ of each charge.
  /// @param ratios a guess for α, and then the result.
  /// @param short_step a change of any a whose square is negligible.
  std::optional<double> match(const PerCharge<double>& scaled, PerCharge<double>& ratios, double short_step) const {
    constexpr int most_iterations = 40;  // The limited steps cross the tables in 15.
    const std::size_t count = ratios.size();
    SmallMatrix<double> slope;
    SmallMatrix<double> inverse;
    PerCharge<double> step;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      PerCharge<double> densities(count);
      double energy = sum(ratios, densities, slope);
      if (!isfinite(energy)) break;
      const double root = sqrt(sqrt(energy));
      PerCharge<double> lack(count);
      for (std::size_t c = 0; c < count; ++c) {
        lack[c] = scaled[c] * energy / root - densities[c];
        for (std::size_t d = 0; d < count; ++d) slope(c, d) -= 2.25 * densities[c] * densities[d] / energy;
      }
      inverse.invert(slope, 0, count);
      if (!inverse.has_full_rank()) break;
      inverse.apply(lack, step);
      double longest = 0;
      double excess = 1;  // An occupation may change by an e-fold, and a deep sea by a quarter.
      for (const Species& species : species_) {
        const double change = abs(species.times(step));
        longest = (std::max)(longest, change);
        excess = (std::max)(excess, change / (1 + abs(species.times(ratios)) / 4));
      }
      for (std::size_t c = 0; c < count; ++c) {
        ratios[c] += step[c] / excess;
        energy += 3 * densities[c] * step[c];
      }
      if (longest < short_step && isfinite(energy)) return energy;
    }
    return std::nullopt;
  }

 private:
  struct Species {
    std::size_t table;
    double degeneracy;
    Numbers charges;

    [[nodiscard]] double times(const PerCharge<double>& ratios) const {
      return std::inner_product(charges.begin(), charges.end(), ratios.begin(), 0.0);
    }
  };

  /// Returns E/T⁴, adds n/T³ to `densities`, and sets its derivatives by α.
  double sum(const PerCharge<double>& ratios, PerCharge<double>& densities, SmallMatrix<double>& slope) const {
    double energy = uncharged_energy_;
    slope.set_zero(ratios.size());
    for (const Species& species : species_) {
      const StatisticsTable::Values values = tables_[species.table](species.times(ratios));
      energy += species.degeneracy * values.energy;
      for (std::size_t c = 0; c < ratios.size(); ++c) {
        const double weight = species.degeneracy * species.charges[c];
        densities[c] += weight * values.number;
        for (std::size_t d = 0; d < ratios.size(); ++d) slope(c, d) += weight * species.charges[d] * values.response;
      }
    }
    return energy;
  }

  std::vector<StatisticsTable> tables_;
  std::vector<Species> species_;  ///< Those with a charge.
  double uncharged_energy_ = 0;
};

}  // namespace kinmix::detail::plane
