/// @file
/// The coefficients of a Surface as functions of ln T: their noise, their kinks and their splines.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/io/detail/surfaces/surface_data.hpp"

namespace kinmix::detail {

struct CoefficientCurves {
  static constexpr std::size_t fine_order = 2 * noise_order;

  std::vector<std::size_t> rows;  ///< The temperatures that are fitted.
  std::vector<SplineFit> fits;

  /// At each of those, the curvature in ln T that a kink or a narrow peak may hide between the rows.
  std::vector<double> unresolved;

  explicit CoefficientCurves(const SurfaceData& data) {
    std::vector<double> logarithms = data.temperatures;
    for (double& value : logarithms) value = std::log(value);
    rows = thinned(logarithms);
    unresolved.resize(rows.size());
    for (std::size_t k = 0; k < data.terms.size(); ++k)
      add(picked(logarithms, rows), picked(data.coefficients[k], rows), picked(data.roundings[k], rows));
  }

  /// Noise is the same in differences of every order. What falls with the order is the curve of a coarse table.
  void add(const std::vector<double>& x, const std::vector<double>& y, const std::vector<double>& roundings) {
    constexpr double falls = 3;
    constexpr double contrast = 16;  // Between a kink and the noise.
    const std::vector<double> fine = differences(x, y, fine_order);
    const std::vector<double> finer_noise = local_noise(fine, x.size());
    std::vector<double> noise = local_noise(differences(x, y, noise_order), x.size());
    for (std::size_t i = 0; i < x.size(); ++i)
      noise[i] = (std::max)(falls * finer_noise[i] < noise[i] ? finer_noise[i] / falls : noise[i], roundings[i]);
    for (std::size_t w = 0; w < fine.size(); ++w) {
      const std::size_t i = w + fine_order / 2;
      if (fine[w] > contrast * (std::max)(usual_near(fine, w), roundings[i]))
        unresolved[i] = (std::max)(unresolved[i], 16 * fine[w] / square(x[i + 1] - x[i - 1]));
    }
    fits.emplace_back(x, y, std::move(noise), SplineFit::Knots::at_values);
  }

  /// The median over three times as many differences as one value enters.
  static double usual_near(const std::vector<double>& sizes, std::size_t w) {
    constexpr std::size_t reach = 3 * fine_order / 2;
    return median({sizes.begin() + static_cast<std::ptrdiff_t>((std::max)(w, reach) - reach),
                   sizes.begin() + static_cast<std::ptrdiff_t>((std::min)(w + reach + 1, sizes.size()))});
  }

  [[nodiscard]] std::vector<Spline> splines(std::size_t count, std::size_t degree) const {
    std::vector<Spline> result;
    for (std::size_t k = 0; k < count; ++k) result.push_back(fits[k].fit(degree));
    return result;
  }
};

}  // namespace kinmix::detail
