/// @file
/// The directions of flight: an azimuth φ, and a transverse speed v_T = √(1 − v_z²).
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/transverse/detail/mesh.hpp"

namespace kinmix::detail::plane {

/// A quadrature.
struct Rule {
  Numbers nodes;
  Numbers weights;
};

/// Gauss and Legendre's rule for an angle between 0 and π/2. Boost.Math's would add 1.5 s to the time of compiling.
inline Rule polar_rule(int count) {
  constexpr int iterations = 5;  // Of Newton's method, from a guess that has two digits.
  Rule rule;
  for (int j = 0; j < count; ++j) {
    double x = cos(full_turn * (4 * j + 3) / (8 * count + 4));
    double slope = 1;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      double value = 1;
      double before = 0;
      for (int k = 0; k < count; ++k) before = std::exchange(value, ((2 * k + 1) * x * value - k * before) / (k + 1));
      slope = count * (before - x * value) / (1 - x * x);
      x -= value / slope;
    }
    rule.nodes.push_back(full_turn / 8 * (1 - x));
    rule.weights.push_back(full_turn / 4 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

/// All that the equation knows of v_z is a smooth function of v_T. So particles of any speed can be shared out among a
/// few speeds, with the weights of rational interpolation. That holds also for a distribution that is far too narrow
/// to be sampled, as after a long free flight. The speeds are Gauss and Radau's for the measure dv_z and those poles,
/// so that they integrate an equilibrium to twice the degree. The first is 1, which is P_L = 0.
class Directions {
 public:
  /// @param gap 1 − v of the fastest fluid whose equilibrium has its pole among those of the shares.
  Directions(int azimuths, int speeds, double gap) : poles_(to_size(speeds - 3)), fine_(polar_rule(4 * speeds + 32)) {
    for (int a = 0; a < azimuths; ++a) {
      cosines_.push_back(cos(full_turn * a / azimuths));
      sines_.push_back(std::sin(full_turn * a / azimuths));
    }
    for (std::size_t q = 0; q < fine_.nodes.size(); ++q) fine_.weights[q] *= fine_.nodes[q] = cos(fine_.nodes[q]);
    set_gap(gap);
  }

  /// Moves the poles and the speeds.
  void set_gap(double gap) {
    for (std::size_t k = 0; k < poles_.size(); ++k)
      poles_[k] = 1 - pow(gap, square(static_cast<double>(k + 1) / static_cast<double>(poles_.size())));
    Rule measure = fine_;
    for (std::size_t q = 0; q < fine_.nodes.size(); ++q) measure.weights[q] /= square(denominator(fine_.nodes[q]));
    find_speeds(measure, static_cast<int>(poles_.size()) + 3);
    weights_.assign(speeds_.size(), 0);
    for (std::size_t q = 0; q < fine_.nodes.size(); ++q)
      add_multiple(fine_.weights[q] / static_cast<double>(cosines_.size()), shares(fine_.nodes[q]).data(), weights_);
  }

  /// Direction number `azimuth * speeds().size() + speed` has these.
  [[nodiscard]] const Numbers& cosines() const { return cosines_; }
  [[nodiscard]] const Numbers& sines() const { return sines_; }
  [[nodiscard]] const Numbers& speeds() const { return speeds_; }
  [[nodiscard]] std::size_t size() const { return cosines_.size() * speeds_.size(); }

  /// dΩ/4π of one direction with each speed.
  [[nodiscard]] const Numbers& weights() const { return weights_; }

  /// How particles of any speed are shared out.
  [[nodiscard]] Numbers shares(double speed) const {
    Numbers parts(speeds_.size(), 1);
    for (std::size_t j = 0; j < parts.size(); ++j) {
      parts[j] = denominator(speeds_[j]) / denominator(speed);
      for (std::size_t m = 0; m < parts.size(); ++m) {
        if (m != j) parts[j] *= (speed - speeds_[m]) / (speeds_[j] - speeds_[m]);
      }
    }
    return parts;
  }

 private:
  [[nodiscard]] double denominator(double speed) const {
    double product = 1;
    for (const double velocity : poles_) product *= 1 - velocity * speed;
    return product;
  }

  /// Stieltjes' recurrence p_{k+1} = (v − a_k) p_k − b_k p_{k−1}, with the last a_k such that 1 is a root.
  void find_speeds(const Rule& measure, int count) {
    Numbers a;
    Numbers b;
    const auto polynomial = [&](double v) {
      Sloped value{1, 0};
      Sloped before{0, 0};
      for (std::size_t k = 0; k < a.size(); ++k) {
        before = std::exchange(value, {(v - a[k]) * value.value - b[k] * before.value,
                                       (v - a[k]) * value.slope + value.value - b[k] * before.slope});
      }
      return value;
    };
    double norm_before = 1;
    double at_one = 1;
    for (int k = 0; k < count; ++k) {
      double norm = 0;
      double mean = 0;
      for (std::size_t q = 0; q < measure.nodes.size(); ++q) {
        const double weight = measure.weights[q] * square(polynomial(measure.nodes[q]).value);
        norm += weight;
        mean += weight * measure.nodes[q];
      }
      const double before_at_one = std::exchange(at_one, polynomial(1).value);
      b.push_back(norm / std::exchange(norm_before, norm));
      a.push_back(k + 1 < count ? mean / norm : 1 - b.back() * before_at_one / at_one);
    }
    // With the roots so far divided out, Newton's method descends from above to the next one.
    speeds_ = {1};
    while (speeds_.size() < a.size()) {
      double v = speeds_.back() - 1e-4 / square(count);
      for (double change = 1; change > 4 * epsilon<double>(); v -= change) {
        const auto [value, slope] = polynomial(v);
        double divided = 0;
        for (const double root : speeds_) divided += 1 / (v - root);
        change = value / (slope - value * divided);
      }
      speeds_.push_back(v);
    }
  }

  struct Sloped {
    double value;
    double slope;
  };

  Numbers poles_;  ///< Three fewer than speeds, so that 1, v_T and v_T² are shared out exactly.
  Rule fine_;      ///< For dv_z, in v_T.
  Numbers cosines_;
  Numbers sines_;
  Numbers speeds_;
  Numbers weights_;
};

/// A free flight between two times, in which p_T and τp_L stay as they are.
struct Flight {
  Numbers distances;      ///< In the plane, for each speed.
  Numbers energy_shares;  ///< At `to * speeds + from`: the part of τ times the energy that goes to another speed.
  Numbers charge_shares;  ///< The same for a charge, which loses nothing.

  /// @param speeds those at the start.
  /// @param directions those at the end.
  Flight(const Numbers& speeds, const Directions& directions, double from, double to) {
    const std::size_t count = speeds.size();
    energy_shares.resize(count * count);
    charge_shares.resize(count * count);
    for (std::size_t j = 0; j < count; ++j) {
      const double speed = speeds[j];
      const double kept = sqrt(square(speed) + (1 - square(speed)) * square(from / to));  // Of the energy.
      distances.push_back(speed * (to - from) * (to + from) / (to * kept + from));
      const Numbers parts = directions.shares(speed / kept);
      for (std::size_t i = 0; i < count; ++i) {
        charge_shares[i * count + j] = parts[i];
        energy_shares[i * count + j] = parts[i] * kept;
      }
    }
  }
};

}  // namespace kinmix::detail::plane
