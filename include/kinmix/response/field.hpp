/// @file
/// Scores a code's run against a background with a small wave or spot on it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/codes/score.hpp"
#include "kinmix/response/cells.hpp"

namespace kinmix {
namespace detail {

/// The columns of a run in a perturbed flow, and the sizes that their errors are measured by.
template <class Real>
struct PerturbedColumns {
  std::vector<ExactColumn<Real>> columns;
  std::vector<Real> changes;  ///< The largest perturbation of each column.
  std::vector<Real> sizes;    ///< What its error would be relative to in the background.
  Real strength = 0;          ///< The largest relative perturbation of E, u and n.

  /// @param difference the columns hold the perturbation without the background.
  PerturbedColumns(const response::Field<Real>& field, const state_quantities::Table<gubser::Cell<Real>>& meanings,
                   const Events<Real>& events, bool difference)
      : columns(meanings.size()), changes(meanings.size(), Real(0)), sizes(changes) {
    constexpr std::size_t batch = response::Field<Real>::cells_at_once;
    for (std::size_t first = 0; first < events.size(); first += batch) {
      const Events<Real> some(events.data() + first, events.data() + (std::min)(first + batch, events.size()));
      for (const auto& cell : field.at(some)) {
        const auto uniform = state_quantities::uniform_cell(field.solution().at(cell.tau), cell.x, cell.y);
        note_strength(cell, uniform);
        for (std::size_t k = 0; k < meanings.size(); ++k) {
          const Real value = meanings[k].value(cell);
          const Real base = meanings[k].value(uniform);
          columns[k].values.push_back(difference ? Real(value - base) : value);
          if (!difference) columns[k].backgrounds.push_back(base);
          changes[k] = max<Real>(changes[k], abs(value - base));
          const state_quantities::Scale scale = meanings[k].definition.scale;
          sizes[k] = max<Real>(sizes[k], scale == state_quantities::Scale::peak
                                             ? Real(abs(base))
                                             : state_quantities::error_scale(scale, base, uniform));
        }
      }
    }
  }

 private:
  void note_strength(const gubser::Cell<Real>& cell, const gubser::Cell<Real>& uniform) {
    strength =
        max<Real>({strength, abs(cell.energy_density / uniform.energy_density - 1), abs(cell.u_x), abs(cell.u_y)});
    for (std::size_t c = 0; c < cell.charges.size(); ++c) {
      strength = max<Real>(strength, abs(cell.charges[c].density - uniform.charges[c].density) * uniform.temperature /
                                         uniform.energy_density);
    }
  }
};

template <class Real>
std::vector<codes::Score<Real>> score_perturbed(const response::Field<Real>& field, const codes::Output<Real>& output,
                                                bool difference) {
  output.require_valid();
  const auto& solution = field.solution();
  const auto meanings = meanings_of(output, response::perturbed_quantities<Real>(solution.charges()));
  PerturbedColumns<Real> found(field, meanings, output.events, difference);
  if (found.strength == 0) reject({"strength"}, 0, {"no row of the run is perturbed"});
  const auto at = [&](const Events<Real>& events) {
    return PerturbedColumns<Real>(field, meanings, events, difference).columns;
  };
  ExactRows<Real> exact(std::move(found.columns), output, at, domain_of(solution, false));
  std::vector<codes::Score<Real>> scores;
  for (std::size_t k = 0; k < meanings.size(); ++k) {
    const Real natural = found.strength * (found.sizes[k] > 0 ? found.sizes[k] : Real(1));
    // u^τ and π^ττ change at second order only, which a linear response does not know.
    const bool is_perturbed = found.changes[k] > max<Real>(sqrt(solution.tolerance()), found.strength) * natural;
    const Real scale = is_perturbed ? found.changes[k] : natural;
    exact.columns[k].scales.assign(output.events.size(), scale);
    const Real noise = solution.tolerance() * found.sizes[k] / scale;
    scores.push_back(score_of<Real>(output, k, exact, is_perturbed ? noise : Real(noise + found.strength)));
  }
  return scores;
}

}  // namespace detail

namespace response {

/// Scores each column of a code's run. An error is relative to the largest perturbation of that column. For one that
/// is not perturbed, it is relative to what a perturbation as large as those of E, u and n would be.
template <class Real>
std::vector<codes::Score<Real>> score(const Field<Real>& exact, const codes::Output<Real>& output) {
  return detail::score_perturbed(exact, output, false);
}

/// Scores the difference between a run and the same run without the perturbation, in which the code's error in the
/// background cancels. The exact values of the scores are then those of the perturbation alone.
/// @throws InvalidParameter unless both runs have the same rows.
template <class Real>
std::vector<codes::Score<Real>> score(const Field<Real>& exact, const codes::Output<Real>& output,
                                      const codes::Output<Real>& unperturbed) {
  return detail::score_perturbed(exact, output.minus(unperturbed), true);
}

}  // namespace response
}  // namespace kinmix
