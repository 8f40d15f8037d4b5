/// @file
/// The surface P(T, μ) that stands for a table of either kind:
///
///     P (ħc)³ = Σ_k c_k(ln T) T^(p_k) Π_X b_(i_kX)(μ_X).
///
/// The b_i are polynomials, and each c_k is a spline. Taylor coefficients are such c_k, with b_i = μ^i/i!. A grid gives
/// them by projection on the polynomials that are orthogonal on its μ.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/io/detail/smooth_curve.hpp"
#include "kinmix/policies/finite_density.hpp"
#include "kinmix/policies/units.hpp"

namespace kinmix::detail {

/// Polynomials in u, which is μ or μ², from b₀ = 1 and b_(i+1) = scale ((u − centre) b_i − lower b_(i−1)).
struct Polynomials {
  using Jet = equations_of_state::Jet<double>;

  struct Step {
    double centre;
    double lower;
    double scale;
  };

  std::vector<Step> steps;
  bool even = false;

  /// Appends all of them at μ, with their derivatives.
  template <class Values>
  void append(double mu, Values& values) const {
    const Jet u = even ? Jet(mu * mu, 2 * mu, 2) : Jet(mu, 1);
    Jet before(0);
    Jet now(1);
    for (const Step& step : steps) {
      values.push_back({now.value, now.slope, now.curvature});
      before = std::exchange(now, step.scale * ((u - step.centre) * now - step.lower * before));
    }
    values.push_back({now.value, now.slope, now.curvature});
  }
};

/// What multiplies one c_k.
struct SurfaceTerm {
  int power;                        ///< p, of T.
  std::vector<std::size_t> orders;  ///< i, for each charge.
};

class Surface {
 public:
  /// Writes the splines as polynomials between the knots of them all, so that one search serves every term.
  KINMIX_DETAIL_HINT(cold)
  Surface(const std::vector<Spline>& splines, const std::vector<SurfaceTerm>& terms, Polynomials polynomials)
      : polynomials_(std::move(polynomials)), charges_(terms.front().orders.size()) {
    for (std::size_t k = 0; k < splines.size(); ++k) {
      knots_.insert(knots_.end(), splines[k].knots.begin(), splines[k].knots.end());
      Product& product = products_.emplace_back(Product{terms[k].power, {}});
      for (std::size_t c = 0; c < charges_; ++c) {
        if (terms[k].orders[c] > 0)
          product.factors.push_back({c + 1, c * (polynomials_.steps.size() + 1) + terms[k].orders[c]});
      }
    }
    std::sort(knots_.begin(), knots_.end());
    knots_.erase(std::unique(knots_.begin(), knots_.end()), knots_.end());
    pieces_.resize((knots_.size() - 1) * splines.size());
    for (std::size_t k = 0; k < splines.size(); ++k) {
      Spline derivative = splines[k];
      double factorial = 1;
      for (std::size_t m = 0; m <= splines[k].degree; factorial *= static_cast<double>(++m)) {
        if (m > 0) derivative = derivative.derivative();
        for (std::size_t piece = 0; piece + 1 < knots_.size(); ++piece)
          pieces_[piece * splines.size() + k][m] = derivative.at(middle(piece), middle(piece)) / factorial;
      }
    }
  }

  /// @param mu one for each charge.
  [[nodiscard]] equations_of_state::Derivatives<double> at(double temperature, const double* mu) const {
    static const double unit = 1 / integer_power(hbar_c<double>(), 3);
    SmallVector<Triple, 40> polynomials;
    for (std::size_t c = 0; c < charges_; ++c) polynomials_.append(mu[c], polynomials);
    const double x = std::log(temperature);
    const auto piece =
        static_cast<std::size_t>(std::upper_bound(knots_.begin() + 1, knots_.end() - 1, x) - knots_.begin() - 1);
    const double inverse = 1 / temperature;
    equations_of_state::Derivatives<double> result(charges_);
    for (std::size_t k = 0; k < products_.size(); ++k) {
      const auto [c, slope, curvature] = horner(pieces_[piece * products_.size() + k], x - middle(piece));
      const int p = products_[k].power;
      const double size = unit * (p < 0 ? integer_power(inverse, -p) : integer_power(temperature, p));
      add({size * c, size * inverse * (slope + p * c),
           size * inverse * inverse * (curvature + (2 * p - 1) * slope + p * (p - 1) * c)},
          products_[k].factors, polynomials.data(), result);
    }
    return result;
  }

 private:
  using Triple = std::array<double, 3>;  ///< A value and its two derivatives.
  using Piece = std::array<double, Spline::most_degree + 1>;

  struct Factor {
    std::size_t variable;
    std::size_t polynomial;  ///< Among those of all charges.
  };

  struct Product {
    int power;
    std::vector<Factor> factors;  ///< Those that are not 1.
  };

  [[nodiscard]] double middle(std::size_t piece) const { return (knots_[piece] + knots_[piece + 1]) / 2; }

  static Triple horner(const Piece& coefficients, double x) {
    Triple sum{coefficients.back(), 0, 0};
    for (std::size_t m = coefficients.size() - 1; m-- > 0;)
      sum = {sum[0] * x + coefficients[m], sum[1] * x + sum[0], sum[2] * x + 2 * sum[1]};
    return sum;
  }

  /// Adds the derivatives of a function of T times the factors, each of which is a function of one μ.
  static void add(const Triple& of_temperature, const std::vector<Factor>& factors, const Triple* polynomials,
                  equations_of_state::Derivatives<double>& result) {
    constexpr auto none = static_cast<std::size_t>(-1);
    const auto differentiated = [&](std::size_t first, std::size_t second) {
      double product = 1;
      for (std::size_t f = 0; f < factors.size(); ++f)
        product *= polynomials[factors[f].polynomial][(f == first ? 1U : 0U) + (f == second ? 1U : 0U)];
      return product;
    };
    const double whole = differentiated(none, none);
    result.value += of_temperature[0] * whole;
    result.slope(0) += of_temperature[1] * whole;
    result.curvature(0, 0) += of_temperature[2] * whole;
    for (std::size_t f = 0; f < factors.size(); ++f) {
      const double slope = differentiated(f, none);
      result.slope(factors[f].variable) += of_temperature[0] * slope;
      result.curvature(0, factors[f].variable) += of_temperature[1] * slope;
      for (std::size_t g = 0; g <= f; ++g)
        result.curvature(factors[f].variable, factors[g].variable) += of_temperature[0] * differentiated(f, g);
    }
  }

  Polynomials polynomials_;
  std::size_t charges_;
  std::vector<Product> products_;
  std::vector<double> knots_;  ///< In ln T.
  std::vector<Piece> pieces_;  ///< For each interval and each term, in powers of the distance from the middle.
};

}  // namespace kinmix::detail
