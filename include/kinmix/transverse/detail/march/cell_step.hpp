/// @file
/// All that happens to a tile between two flights.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "kinmix/transverse/detail/march/collisions.hpp"
#include "kinmix/transverse/detail/moments.hpp"

namespace kinmix::detail::plane {

/// Sums over cells.
struct Tally {
  Numbers contents;  ///< T^ττ, and each |N^τ|.
  Harmonics harmonics{};

  explicit Tally(std::size_t charges) : contents(1 + charges) {}

  void add(const Tally& other) {
    add_multiple(1, other.contents.data(), contents);
    for (std::size_t k = 0; k < harmonics.size(); ++k) harmonics[k] += other.harmonics[k];
  }
};

/// The workspace of one task. The particles that have arrived get their new speeds, collide, and may be measured.
template <class Number>
class CellStep {
 public:
  /// @param fields receive T^μν and N^μ, unless they are null.
  CellStep(const Directions& directions, const Flight& flight, const Instant& now, Rates& rates,
           std::vector<Numbers>* fields)
      : directions_(directions),
        charges_(now.charge_scales.size()),
        count_(directions.size()),
        energy_shares_(rounded<Number>(flight.energy_shares)),
        charge_shares_(rounded<Number>(flight.charge_shares)),
        now_(now),
        fields_(fields),
        collisions_(directions, charges_, rates),
        currents_(charges_),
        tally_(charges_) {}

  void operator()(Distribution<Number>& distribution, const Tile& tile) {
    const std::size_t stride = distribution.stride();
    for (std::size_t first = 0; first < tile_cells; first += Values::size()) {
      Number* const cells = distribution.at(0, tile) + first;
      Tensor<Values> stress;
      arrive(cells, stride, energy_shares_, collisions_.arrived(), stress);
      tally_.contents[0] += stress.tt.sum();
      for (std::size_t c = 0; c < charges_; ++c) {
        Tensor<Values> sums;
        arrive(cells + (1 + c) * count_ * stride, stride, charge_shares_, collisions_.arrived() + (1 + c) * count_,
               sums);
        currents_[c] = {sums.tt, sums.tx, sums.ty};
        tally_.contents[1 + c] += abs(sums.tt).sum();
      }
      const bool collide = collisions_.evaluate(now_, stress, currents_);
      const Values* const arrived = collisions_.arrived();
      const Values* const changes = collide ? collisions_.changes() : arrived;
      if (fields_ != nullptr) measure(changes, collide ? now_.before : 0, distribution.mesh(), tile, first);
      const Values time(Number(collide ? now_.before + now_.after : 0));
      for (std::size_t d = 0; d < distribution.planes(); ++d)
        multiply_add(time, changes[d], arrived[d]).store(cells + d * stride);
    }
  }

  [[nodiscard]] const Tally& tally() const { return tally_; }

 private:
  using Values = CellValues<Number>;

  KINMIX_DETAIL_HINT(noinline)
  void arrive(const Number* from, std::size_t stride, const std::vector<Number>& shares, Values* to,
              Tensor<Values>& result) const {
    const Values zero(0);
    Tensor<Values> sum{zero, zero, zero, zero, zero, zero};
    const std::size_t speeds = directions_.speeds.size();
    for (std::size_t a = 0; a < directions_.cosines.size(); ++a, from += speeds * stride) {
      SpeedSums<Values> sums;
      const Number* share = shares.data();
      for (std::size_t i = 0; i < speeds; ++i) {
        Values value = zero;
        for (std::size_t j = 0; j < speeds; ++j)
          value = multiply_add(Values(*share++), Values::load(from + j * stride), value);
        sums.add_three(value, Values(directions_.speeds[i]));
        *to++ = value;
      }
      sums.add_to(sum, directions_.cosines[a], directions_.sines[a]);
    }
    result = sum;
  }

  /// The moments of F̃ + time × C.
  KINMIX_DETAIL_HINT(noinline)
  void measure(const Values* changes, double time, const Mesh& mesh, const Tile& tile, std::size_t first) {
    const Values zero(0);
    const Values* arrived = collisions_.arrived();
    const std::size_t azimuths = directions_.cosines.size();
    std::array<Values, std::tuple_size_v<Harmonics>> harmonics;
    harmonics.fill(zero);
    for (std::size_t k = 0, field = 0; k <= charges_; ++k) {
      Tensor<Values> sum{zero, zero, zero, zero, zero, zero};
      Values longitudinal = zero;
      for (std::size_t a = 0; a < azimuths; ++a) {
        SpeedSums<Values> sums;
        for (const Number speed : directions_.speeds) {
          const Values value = multiply_add(Values(Number(time)), *changes++, *arrived++);
          sums.add_three(value, Values(speed));
          longitudinal += value * ((1 - speed) * (1 + speed));
        }
        sums.add_to(sum, directions_.cosines[a], directions_.sines[a]);
        if (k > 0) continue;
        harmonics[0] += sums.once;
        for (std::size_t n = 2; n <= highest_harmonic; ++n) {
          harmonics[2 * n - 3] += sums.once * directions_.cosines[n * a % azimuths];
          harmonics[2 * n - 2] += sums.once * directions_.sines[n * a % azimuths];
        }
      }
      const std::array<Values, stress_components> all{sum.tt, sum.tx, sum.ty, sum.xx, sum.xy, sum.yy, longitudinal};
      const double scale = k == 0 ? now_.energy_scale : now_.charge_scales[k - 1];
      for (std::size_t c = 0; c < (k == 0 ? all.size() : current_components); ++c, ++field) {
        for (int lane = 0, cell = static_cast<int>(first); lane < Values::size(); ++lane, ++cell)
          (*fields_)[field][mesh.index(tile.column + cell % tile_side, tile.row + cell / tile_side)] =
              scale * all[c][lane];
      }
    }
    for (std::size_t k = 0; k < harmonics.size(); ++k) tally_.harmonics[k] += now_.energy_scale * harmonics[k].sum();
  }

  DirectionTable<Number> directions_;
  std::size_t charges_;
  std::size_t count_;
  std::vector<Number> energy_shares_;
  std::vector<Number> charge_shares_;
  const Instant& now_;
  std::vector<Numbers>* fields_;
  Collisions<Number> collisions_;
  std::vector<Current<Values>> currents_;
  Tally tally_;
};

}  // namespace kinmix::detail::plane
