/// @file
/// Whether two runs on different grids cover the same times and region.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "kinmix/codes/detail/evidence.hpp"

namespace kinmix::detail {

/// The values that one coordinate takes in a run. Each stands for those that are nearer to it than to any other.
template <class Real>
struct GridLines {
  std::vector<Real> values;

  GridLines(const Events<Real>& events, Real state_quantities::Event<Real>::*axis) {
    for (const auto& event : events) values.push_back(event.*axis);
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
  }

  [[nodiscard]] std::ptrdiff_t nearest(const Real& value) const {
    auto above = std::lower_bound(values.begin(), values.end(), value);
    if (above == values.end() || (above != values.begin() && value - above[-1] < *above - value)) --above;
    return above - values.begin();
  }

  /// These are 0 if there is one line only.
  [[nodiscard]] Real first_step() const { return values.size() > 1 ? Real(values[1] - values[0]) : Real(0); }
  [[nodiscard]] Real last_step() const { return values.size() > 1 ? Real(values.back() - values.end()[-2]) : Real(0); }

  /// The steps of a grid change slowly, and those between the places of particles do not.
  [[nodiscard]] bool is_scattered() const {
    constexpr std::size_t fewest = 32;  // Fewer places have been chosen one by one.
    std::size_t jumps = 0;
    for (std::size_t k = 2; k < values.size(); ++k) {
      const Real ratio = (values[k] - values[k - 1]) / (values[k - 1] - values[k - 2]);
      jumps += 2 * ratio > 3 || 3 * ratio < 2 ? 1 : 0;
    }
    return values.size() > fewest && 4 * jumps > values.size();
  }

  /// Keeps `count` lines, the outer two among them, with equally many of the others in between.
  void thin_out(std::size_t count) {
    std::vector<Real> kept;
    for (std::size_t k = 0; k < count; ++k) kept.push_back(values[k * (values.size() - 1) / (count - 1)]);
    values = kept;
  }
};

/// The boxes around the rows of a run, into which those of the refined run must fall.
template <class Real>
class Coverage {
 public:
  explicit Coverage(const Events<Real>& coarse)
      : coarse_(coarse), tau_(coarse, &Event::tau), x_(coarse, &Event::x), y_(coarse, &Event::y) {
    constexpr std::size_t rows_in_a_box = 32;  // So many that chance does not leave a box of the refined run empty.
    const bool along_x = x_.is_scattered();
    const bool along_y = y_.is_scattered();
    if (!along_x && !along_y) return;
    const std::size_t lines = (along_x ? 1 : x_.values.size()) * (along_y ? 1 : y_.values.size());
    const std::size_t boxes = coarse.size() / (rows_in_a_box * tau_.values.size() * lines);
    const std::size_t count = along_x && along_y ? static_cast<std::size_t>(std::sqrt(boxes)) : boxes;
    if (along_x) x_.thin_out(std::clamp<std::size_t>(count, 2, x_.values.size()));
    if (along_y) y_.thin_out(std::clamp<std::size_t>(count, 2, y_.values.size()));
    fewest_rows_ = rows_in_a_box / 4;
  }

  /// How the rows of the refined run differ from these. It is empty if they do not.
  [[nodiscard]] std::string mismatch(const Events<Real>& refined) const {
    const GridLines<Real> times(refined, &Event::tau);
    if (!has_same_times(times)) return message({"the run has ", span(tau_), ", and the refined run ", span(times)});
    std::map<Box, std::size_t> counts;
    for (const Event& event : coarse_) ++counts[box_of(event)];
    std::set<Box> met;
    for (const Event& event : refined) {
      const Box box = box_of(event);
      if (is_beyond(event) || (met.insert(box).second && !is_next_to(counts, box)))
        return "only the refined run has rows near " + place(event);
    }
    for (const Event& event : coarse_) {
      const Box box = box_of(event);
      if (met.count(box) == 0 && counts.at(box) >= fewest_rows_)
        return "the refined run has no row near " + place(event);
    }
    return "";
  }

  static std::string span(const GridLines<Real>& times) {
    const auto first = static_cast<float>(times.values.front());
    if (times.values.size() == 1) return message({"tau = ", first});
    return message({"tau = ", first, " to ", static_cast<float>(times.values.back())});
  }

  static std::string place(const state_quantities::Event<Real>& event) {
    std::string time = message({"tau = ", static_cast<float>(event.tau)});
    if (event.x == 0 && event.y == 0) return time;
    return message({time, ", x = ", static_cast<float>(event.x), ", y = ", static_cast<float>(event.y)});
  }

 private:
  using Event = state_quantities::Event<Real>;
  using Box = std::array<std::ptrdiff_t, 3>;

  /// A step of a grid with room for the rounding of its lines.
  static Real generous(const Real& step) { return step * 9 / 8; }

  [[nodiscard]] Box box_of(const Event& event) const {
    return {tau_.nearest(event.tau), x_.nearest(event.x), y_.nearest(event.y)};
  }

  /// A code may pass its final time by a step, which is half a step of the coarse run more than in the refined one.
  /// Where the rows are far apart, that must not hide a run that has stopped.
  [[nodiscard]] bool has_same_times(const GridLines<Real>& refined) const {
    const Real& first = tau_.values.front();
    const Real& last = tau_.values.back();
    const Real overshoot = abs(last) / 100;  // For a run that has one time only.
    const Real early = first == last ? overshoot : generous(tau_.first_step()) / 2;
    const Real late = first == last ? overshoot : min<Real>(generous(tau_.last_step()) / 2, (last - first) / 20);
    return abs(refined.values.front() - first) <= early && abs(refined.values.back() - last) <= late;
  }

  /// By more than a step. The line of cells that is nearest to an axis moves with the grid, so a single line has the
  /// step of the other coordinate, and a single cell a small share of the light cone.
  [[nodiscard]] bool is_beyond(const Event& event) const {
    const auto outside = [&](const GridLines<Real>& lines, const GridLines<Real>& other, const Real& value) {
      const Real least = lines.values.size() > 1 ? Real(0) : max<Real>(other.first_step(), abs(event.tau) / 20);
      return value < lines.values.front() - max<Real>(generous(lines.first_step()), least) ||
             value > lines.values.back() + max<Real>(generous(lines.last_step()), least);
    };
    return outside(x_, y_, event.x) || outside(y_, x_, event.y);
  }

  /// A finer grid gets closer to the edge of a window, so a neighbouring box will do.
  static bool is_next_to(const std::map<Box, std::size_t>& boxes, const Box& box) {
    for (const std::ptrdiff_t x : {0, -1, 1}) {
      for (const std::ptrdiff_t y : {0, -1, 1}) {
        if (boxes.count({box[0], box[1] + x, box[2] + y}) > 0) return true;
      }
    }
    return false;
  }

  const Events<Real>& coarse_;
  GridLines<Real> tau_;
  GridLines<Real> x_;
  GridLines<Real> y_;
  std::size_t fewest_rows_ = 1;  ///< A box with fewer may be empty in the refined run.
};

}  // namespace kinmix::detail
