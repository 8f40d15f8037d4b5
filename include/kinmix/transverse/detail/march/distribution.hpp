/// @file
/// The energy and the charges in each direction and cell.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "kinmix/numerics/detail/memory/aligned.hpp"
#include "kinmix/numerics/detail/vectors/lanes.hpp"
#include "kinmix/transverse/detail/support.hpp"

namespace kinmix::detail::plane {

constexpr int tile_side = 8;  ///< A row of a tile fills a vector register, and its rows hide the latency of one.
constexpr std::size_t tile_cells = to_size(tile_side * tile_side);
constexpr std::size_t cache_line = 64;

/// A square of cells.
struct Tile {
  int column;        ///< Of its first cell.
  int row;           ///< Of its first cell.
  double distance;   ///< That light must travel from the start to matter here.
  std::size_t slot;  ///< Its place in memory.
};

/// The tiles of a mesh that light reaches within a distance.
inline std::vector<Tile> tiles_within(const Mesh& mesh, const Support& support, double reach) {
  constexpr double half = (tile_side - 1) / 2.0;
  std::vector<Tile> tiles;
  for (int row = 0; row < mesh.y.count; row += tile_side) {
    for (int column = 0; column < mesh.x.count; column += tile_side) {
      const double distance =
          mesh.periodic ? 0
                        : support.distance(mesh.x.at(column) + half * mesh.x.step, mesh.y.at(row) + half * mesh.y.step,
                                           (half + 1) * mesh.x.step, (half + 1) * mesh.y.step);
      if (distance <= reach) tiles.push_back({column, row, distance, tiles.size()});
    }
  }
  return tiles;
}

/// Numbers that begin at a line of the cache.
template <class Number>
class Buffer {
 public:
  /// Leaves the values undefined, so that the thread that uses them first touches them.
  explicit Buffer(std::size_t size) : values_(static_cast<Number*>(allocate_aligned(size * sizeof(Number)))) {}
  [[nodiscard]] Number* data() const { return values_.get(); }

 private:
  struct Free {
    void operator()(Number* values) const { free_aligned(values); }
  };
  std::unique_ptr<Number, Free> values_;
};

/// τ times the energy density in each direction, and then the same for each charge. Each of these planes is a list of
/// tiles, so that a flight reads it in one piece, and the vacuum that no light reaches takes no memory.
template <class Number>
class Distribution {
 public:
  Distribution(const Mesh& mesh, std::vector<Tile> tiles, std::size_t planes)
      : mesh_(mesh),
        tiles_(std::move(tiles)),
        planes_(planes),
        // An odd number of lines, or the planes of one cell would compete for the same few places in the cache.
        stride_(tiles_.size() * tile_cells + cache_line / sizeof(Number)),
        values_(planes * stride_) {}

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] const std::vector<Tile>& tiles() const { return tiles_; }
  [[nodiscard]] std::size_t planes() const { return planes_; }
  [[nodiscard]] std::size_t stride() const { return stride_; }
  Number* at(std::size_t plane, const Tile& tile) { return values_.data() + plane * stride_ + tile.slot * tile_cells; }

  /// Sets a plane to `factor` times values on the mesh, where there is matter from the start.
  void set(std::size_t plane, const Numbers& values, double factor) {
    for (const Tile& tile : tiles_) {
      Number* to = at(plane, tile);
      if (tile.distance > 0) std::fill_n(to, tile_cells, Number(0));
      for (int row = 0; tile.distance <= 0 && row < tile_side; ++row) {
        const double* from = &values[mesh_.index(tile.column, tile.row + row)];
        for (int k = 0; k < tile_side; ++k) *to++ = static_cast<Number>(factor * from[k]);
      }
    }
  }

 private:
  Mesh mesh_;
  std::vector<Tile> tiles_;
  std::size_t planes_;
  std::size_t stride_;
  Buffer<Number> values_;
};

}  // namespace kinmix::detail::plane
