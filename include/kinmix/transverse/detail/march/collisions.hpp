/// @file
/// The collisions in some neighbouring cells.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "kinmix/transverse/detail/gas/rates.hpp"
#include "kinmix/transverse/detail/march/cell_sums.hpp"

namespace kinmix::detail::plane {

/// What the cells share at one time of a march. The scales make the numbers of a Distribution of order 1.
struct Instant {
  double tau;
  double before;          ///< Half the step that led here, in fm.
  double after;           ///< Half the next step.
  double energy_scale;    ///< In GeV/fm³.
  Numbers charge_scales;  ///< In 1/fm³.
  double mean;            ///< Of T^ττ over the cells.
  Numbers mean_charges;   ///< Of |N^τ|.
  double tolerance;
};

/// The trapezoid rule along the flight of each particle: F = F̃ + h C(F) at the end of a step, where F̃ has arrived and
/// h is half the step. With s = u·v and a = h/τ_eq that is
///
///     C = s (F_eq − F̃)/(τ_eq (1 + as)),
///
/// which stays finite at any rate. E and u are such that C has no energy and momentum on the directions that there are.
/// That is Landau's matching of F, and conserves them also at a front, where F_eq is too narrow for those directions.
/// Newton's method finds them as b = u (T^ττ/E)^¼, for which F_eq = T^ττ/(b·v)⁴.
template <class Number>
class Collisions {
 public:
  using Values = CellValues<Number>;

  Collisions(const Directions& directions, std::size_t charges, Rates& rates)
      : directions_(directions),
        azimuths_(directions.cosines().size()),
        charges_(charges),
        rates_(rates),
        arrived_((1 + charges) * directions.size()),
        changes_(arrived_.size()),
        slopes_(directions.size()),
        densities_(charges),
        cell_(charges) {}

  /// F̃ and then each Q̃. The caller fills them.
  Values* arrived() { return arrived_.data(); }

  /// C and then that of each charge, after evaluate() has returned true.
  [[nodiscard]] const Values* changes() const { return changes_.data(); }

  /// Returns false if the cells are too thin for their collisions to matter.
  /// @param stress that of F̃.
  bool evaluate(const Instant& now, const Tensor<Values>& stress, const std::vector<Current<Values>>& currents) {
    const Values size = abs(stress.tt);
    Values weight = size * Number(1 / now.mean);
    for (std::size_t c = 0; c < charges_; ++c)
      weight = higher(weight, abs(currents[c].t) * Number(1 / now.mean_charges[c]));
    const auto thin = Number(thin_part * now.tolerance);
    live_ = below(thin, weight) * below(thin * thin * Number(now.mean), size);
    if (live_.highest() == 0) return false;

    // The ripples of the interpolation make thin cells negative. With C(−F) = −C(F), their effects cancel.
    energy_ = where(live_, stress.tt, Values(Number(now.mean)));
    guess(now, stress, currents);
    for (int iteration = 1;; ++iteration) {
      const Values error = iterate(now);
      if (iteration == most_iterations ||
          (where(live_, error * weight, Values(0))).highest() < Number(allowed_error * now.tolerance))
        break;
      damping_ = rate_ * Number(now.before);
    }
    finish();
    return true;
  }

 private:
  static constexpr double thin_part = 0.01;  ///< Of the tolerance times the mean, which bounds what such cells hold.
  static constexpr double fastest = 0.995;   ///< v² of the first guess. In `float`, u·v then keeps four digits.
  static constexpr double least_interval = (1 - fastest) / 16;  ///< Of 1 − v². A faster cell flies freely.
  static constexpr double longest_step = 0.25;  ///< Of Newton's method, relative to b. It keeps b timelike.

  /// A longer last step leaves the cell without collisions. One of ¼ can hide an F_eq that is far too large.
  static constexpr double longest_last_step = 0.2;
  static constexpr int most_iterations = 6;

  /// The error that Newton's method may leave, in tolerances times the mean. Most of it falls with the square of the
  /// step, and is extrapolated away. A limit that is 400 times tighter changes the totals by less than 1% of the
  /// tolerance.
  static constexpr double allowed_error = 4;

  /// The collisions of half a step take the stress part of the way to that of an ideal fluid.
  void guess(const Instant& now, const Tensor<Values>& stress, const std::vector<Current<Values>>& currents) {
    const Values unit = where(live_, energy_.reciprocal(), Values(0));
    Tensor<Values> t{Values(1),        stress.tx * unit, stress.ty * unit,
                     stress.xx * unit, stress.xy * unit, stress.yy * unit};
    const Values limit{Number(fastest)};
    Frame<Values> frame = ideal_frame(t, limit);
    set_frame(frame);
    for (std::size_t c = 0; c < charges_; ++c)
      densities_[c] = (b_.t * currents[c].t - b_.x * currents[c].x - b_.y * currents[c].y) * fourth_root_;
    update_rate(now);
    const Values ideal_part = Number(1) - (Number(1) + rate_ * Number(now.before) * frame.energy * b_.t).reciprocal();
    const Values pressure = frame.energy * Number(1.0 / 3);
    t.xx += ideal_part * (t.tx * frame.x + pressure - t.xx);
    t.xy += ideal_part * (t.tx * frame.y - t.xy);
    t.yy += ideal_part * (t.ty * frame.y + pressure - t.yy);
    frame.energy = energy_seen(t, frame.x, frame.y);
    constexpr int iterations = 3;  // Each costs far less than a sweep over the directions.
    for (int iteration = 0; iteration < iterations; ++iteration) frame = closer_to_landau(t, frame, limit);
    live_ *= below(Number(least_interval), frame.energy);
    const Values before = fourth_root_;
    set_frame(
        {where(live_, frame.x, Values(0)), where(live_, frame.y, Values(0)), where(live_, frame.energy, Values(1))});
    const Values ratio = fourth_root_ / before;
    rate_ *= ratio * ratio;  // As if it were conformal. The iteration corrects that.
    damping_ = rate_ * Number(now.before);
  }

  void set_frame(const Frame<Values>& frame) {
    fourth_root_ = frame.energy.sqrt().sqrt();
    const Values t = ((Number(1) - frame.x * frame.x - frame.y * frame.y).sqrt() * fourth_root_).reciprocal();
    b_ = {t, t * frame.x, t * frame.y};
  }

  /// Sets `rate_` to 1/(τ_eq |b|), so that s/τ_eq = rate b·v.
  void update_rate(const Instant& now) {
    if (rates_.conformal() > 0) {
      rate_ =
          abs(energy_).sqrt().sqrt() * square(fourth_root_) * Number(rates_.conformal() * sqrt(sqrt(now.energy_scale)));
      return;
    }
    const double noise = noisy_energy * now.tolerance * now.mean * now.energy_scale;
    for (int lane = 0; lane < Values::size(); ++lane) {
      const Number root = fourth_root_[lane];
      for (std::size_t c = 0; c < charges_; ++c) cell_[c] = densities_[c][lane] * now.charge_scales[c];
      const double energy = abs(energy_[lane]) * now.energy_scale * square<double>(root * root);
      rate_[lane] = live_[lane] > 0 ? static_cast<Number>(rates_.at(now.tau, energy, cell_, noise)) * root : 0;
    }
  }

  /// One step of Newton's method. Returns the relative error that F would have if it were the last.
  Values iterate(const Instant& now) {
    Current<Values> residual;
    Tensor<Values> slope;
    sweep(residual, slope);
    step_ = solve(slope, residual);
    const Values norm = fourth_root_ * fourth_root_;
    const Values along = (b_.t * step_.t - b_.x * step_.x - b_.y * step_.y) * norm;
    const Values length =
        abs(Number(2) * along * along - (step_.t * step_.t - step_.x * step_.x - step_.y * step_.y) * norm);
    live_ *= below(length, Number(1 / epsilon<Number>()));  // That also catches a singular slope.
    const Values squared = where(live_, length, Values(0));
    const auto longest = Number(square(longest_step));
    const Values part = (longest / higher(squared, longest)).sqrt();
    step_ = {where(live_, step_.t, Values(0)), where(live_, step_.x, Values(0)), where(live_, step_.y, Values(0))};
    b_ = {b_.t + part * step_.t, b_.x + part * step_.x, b_.y + part * step_.y};
    const Values interval = b_.t * b_.t - b_.x * b_.x - b_.y * b_.y;
    live_ *= below(b_.t * b_.t * Number(least_interval), interval);
    b_ = {where(live_, b_.t, Values(1)), where(live_, b_.x, Values(0)), where(live_, b_.y, Values(0))};
    fourth_root_ = where(live_, interval, Values(1)).sqrt().reciprocal();
    for (std::size_t c = 0; c < charges_; ++c) relax_charge(c);
    update_rate(now);

    // The sweep had an older rate in 1 + as, which is put right for the mean of s.
    const Values typical = (b_.t * fourth_root_ * fourth_root_).reciprocal();
    const Values old_a = damping_ * typical;
    const Values new_a = rate_ * Number(now.before) * typical;
    factor_ = rate_ * (Number(1) + old_a) / (Number(1) + new_a);
    trust_ = lower(higher(Number(2) - squared * Number(2 / square(longest_last_step)), Number(0)), Number(1));
    const Values reach = rate_ * typical * Number(now.before + now.after);
    const auto typical_stress = Number(0.1);  // π/E times v, which is what the older rate still spoils.
    const Values stale = typical_stress * abs(new_a - old_a) / square(Number(1) + new_a);
    return (squared + (Number(1) - trust_) + stale) * reach / (Number(1) + reach);
  }

  /// C/rate and its derivative by b·v in each direction, and their moments over T^ττ.
  KINMIX_DETAIL_HINT(noinline) void sweep(Current<Values>& residual, Tensor<Values>& slope) {
    const Values zero(0);
    const Values one(1);
    residual = {zero, zero, zero};
    slope = {zero, zero, zero, zero, zero, zero};
    const std::size_t speeds = directions_.speeds.size();
    const Values* arrived = arrived_.data();
    Values* changes = changes_.data();
    Values* slopes = slopes_.data();
    const Values t = b_.t, damping = damping_, energy = energy_;
    for (std::size_t a = 0; a < azimuths_; ++a) {
      const Values against = zero - b_.x * directions_.cosines[a] - b_.y * directions_.sines[a];
      SpeedSums<Values> change_sums, slope_sums;
      for (std::size_t j = 0; j < speeds; ++j) {
        const Values speed(directions_.speeds[j]);
        const Values s = multiply_add(speed, against, t);
        const Values damped = multiply_add(damping, s, one);
        const Values both = (s * damped).reciprocal();
        const Values inverse = both * damped;
        const Values kept = both * s;
        const Values squared = inverse * inverse;
        const Values equilibrium = (energy * directions_.weights[j]) * (squared * squared);
        const Values lack = (equilibrium - *arrived++) * kept;
        const Values change = lack * s;
        const Values derivative = multiply_add(Values(-4), equilibrium, lack) * kept;
        change_sums.add_two(change, speed);
        slope_sums.add_three(derivative, speed);
        *changes++ = change;
        *slopes++ = derivative;
      }
      change_sums.add_to(residual, directions_.cosines[a], directions_.sines[a]);
      slope_sums.add_to(slope, directions_.cosines[a], directions_.sines[a]);
    }
  }

  /// δb with slope^μν δb_ν = −residual^μ.
  [[nodiscard]] Current<Values> solve(const Tensor<Values>& m, const Current<Values>& r) const {
    const Values unit = m.tt.reciprocal();
    const Values fx = m.tx * unit, fy = m.ty * unit, ft = r.t * unit;
    const Values mxx = m.xx * unit - fx * fx, mxy = m.xy * unit - fx * fy, myy = m.yy * unit - fy * fy;
    const Values rx = r.x * unit - fx * ft, ry = r.y * unit - fy * ft;
    const Values inverse = (mxx * myy - mxy * mxy).reciprocal();
    const Values x = (myy * rx - mxy * ry) * inverse;
    const Values y = (mxx * ry - mxy * rx) * inverse;
    return {fx * x + fy * y - ft, x, y};
  }

  /// The same for a charge, whose equilibrium n/s³ is linear in n.
  KINMIX_DETAIL_HINT(noinline) void relax_charge(std::size_t charge) {
    const std::size_t speeds = directions_.speeds.size();
    const std::size_t count = slopes_.size();
    const Values* arrived = &arrived_[(1 + charge) * count];
    Values* changes = &changes_[(1 + charge) * count];
    if (shapes_.empty()) shapes_.resize(2 * count);
    if (charge == 0) {
      gain_ = Values(0);
      for (std::size_t a = 0, d = 0; a < azimuths_; ++a) {
        const Values along = b_.x * directions_.cosines[a] + b_.y * directions_.sines[a];
        for (std::size_t j = 0; j < speeds; ++j, ++d) {
          const Values s = b_.t - along * directions_.speeds[j];
          const Values shape = directions_.weights[j] / (s * s * (Number(1) + damping_ * s));
          shapes_[2 * d] = shape;
          shapes_[2 * d + 1] = shape * (s * s * s) * (1 / directions_.weights[j]);
          gain_ += shape;
        }
      }
    }
    Values loss(0);
    for (std::size_t d = 0; d < count; ++d) loss = multiply_add(shapes_[2 * d + 1], arrived[d], loss);
    const Values amplitude = loss / gain_;
    for (std::size_t d = 0; d < count; ++d) changes[d] = amplitude * shapes_[2 * d] - shapes_[2 * d + 1] * arrived[d];
    densities_[charge] = amplitude * fourth_root_ * fourth_root_ * fourth_root_;
  }

  /// The last step is taken to first order, which conserves exactly. A cell where it is long is noise, and fades out.
  void finish() {
    const Values factor = where(live_, factor_ * trust_, Values(0));
    const std::size_t speeds = directions_.speeds.size();
    const Values t = step_.t * factor, x = step_.x * factor, y = step_.y * factor;
    Values* changes = changes_.data();
    const Values* slopes = slopes_.data();
    for (std::size_t a = 0; a < azimuths_; ++a) {
      const Values against = Number(0) - x * directions_.cosines[a] - y * directions_.sines[a];
      for (std::size_t j = 0; j < speeds; ++j, ++changes)
        *changes = multiply_add(*slopes++, multiply_add(Values(directions_.speeds[j]), against, t), *changes * factor);
    }
    for (; changes != changes_.data() + changes_.size(); ++changes) *changes *= factor;
  }

  DirectionTable<Number> directions_;
  std::size_t azimuths_;
  std::size_t charges_;
  Rates& rates_;
  std::vector<Values> arrived_;
  std::vector<Values> changes_;
  std::vector<Values> slopes_;
  std::vector<Values> shapes_;  ///< For the charges, in each direction: the gain for n = 1, and the loss for Q̃ = 1.
  std::vector<Values> densities_;  ///< n of each charge.
  Numbers cell_;                   ///< Those of one cell.
  Values live_;                    ///< 1 in the cells that collide.
  Values energy_;                  ///< T^ττ.
  Current<Values> b_;
  Current<Values> step_;  ///< The last change of b.
  Values fourth_root_;    ///< (E/T^ττ)^¼ = 1/|b|.
  Values rate_;
  Values damping_;  ///< as = damping b·v.
  Values factor_;   ///< Makes C of what the sweep has stored.
  Values trust_;    ///< Falls from 1 to 0 as the last step gets long.
  Values gain_;
};

}  // namespace kinmix::detail::plane
