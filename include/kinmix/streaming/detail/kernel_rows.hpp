/// @file
/// The streaming kernels at the speeds of a spectrum, and their sums over it. StreamingTable has the formulas.
#pragma once

#include <cstddef>
#include <type_traits>

#include "kinmix/equilibrium/detail/integrals/spectrum.hpp"
#include "kinmix/streaming/detail/streaming_kernel.hpp"

namespace kinmix::detail {

/// What the kernels depend on.
template <class Real>
struct KernelStrain {
  Nodes<Real> stretch{0};  ///< a.
  Nodes<Real> shrink;      ///< r, unless `only_stretch`.
  bool only_stretch = true;
  bool stretched = true;  ///< Not every a is 1.
};

template <class Values>
struct KernelSums {
  Values along;    ///< ∫dε v² ψ/g.
  Values moving;   ///< ∫dε v² χ/g.
  Values resting;  ///< ∫dε (1 − v²) χ/g.
};

/// One `part` of each line of a spectrum, as Values. TwoDoubles lack the range of a wide type, and so hold
/// them relative to their sum.
template <class Real, class Value, Block<Real> SpectralLine<Real>::*part>
class SpectrumWeights {
 public:
  explicit SpectrumWeights(const Spectrum<Real>& spectrum) : spectrum_(spectrum) {
    if constexpr (scaled) {
      for (std::size_t k = spectrum.first(); k < spectrum.size(); ++k) unit_ += spectrum_.part(part, k);
      if (unit_ > underflow<Real>()) per_unit_ = 1 / unit_;
    }
  }

  KINMIX_DETAIL_INLINE Value operator[](std::size_t k) const {
    const Real& weight = spectrum_.part(part, k);
    return Value(scaled ? Real(weight * per_unit_) : weight);
  }

  /// A sum with these weights, in the units of the spectrum.
  [[nodiscard]] KINMIX_DETAIL_INLINE Nodes<Real> restore(const Lanes<Value, panel_order<Real>>& sum) const {
    if constexpr (scaled) {
      Nodes<Real> result;
      for (int j = 0; j < sum.size(); ++j) result[j] = sum[j].template as<Real>() * unit_;
      return result;
    } else {
      return sum;
    }
  }

 private:
  static constexpr bool scaled = !std::is_same_v<Value, Real>;

  const Spectrum<Real>& spectrum_;
  Real unit_ = 0;
  Real per_unit_ = 0;
};

/// Holds the kernels as Values, and makes them when a spectrum first needs them. The strain must stay until clear().
template <class Real, class Value = Real>
class KernelRows {
 public:
  KernelRows() {}  // NOLINT(modernize-use-equals-default): with that, its rows could be zeroed

  void clear() { filled_ = 0; }

  /// ∫dε v² ψ alone, if there is a stretch.
  Nodes<Real> along(const KernelStrain<Real>& strain, const Spectrum<Real>& spectrum) {
    extend(strain, spectrum);
    const Fast fast(spectrum);
    const Row* psi = row(strain, psi_row);
    // Two sums, so that no addition waits for the one before.
    Row sum = Row(Value(0)), other = sum;
    std::size_t k = spectrum.first();
    for (; k + 1 < spectrum.size(); k += 2) {
      sum += psi[k] * fast[k];
      other += psi[k + 1] * fast[k + 1];
    }
    if (k < spectrum.size()) sum += psi[k] * fast[k];
    return fast.restore(sum + other);
  }

  /// ∫dε v² ψ, ∫dε v² χ and ∫dε (1 − v²) χ. Without a stretch, ψ = χ/3.
  KINMIX_DETAIL_INLINE KernelSums<Nodes<Real>> sums(const KernelStrain<Real>& strain, const Spectrum<Real>& spectrum) {
    extend(strain, spectrum);
    const Fast fast(spectrum);
    const Slow slow(spectrum);
    const bool stretched = strain.stretched;
    const Row* psi = row(strain, psi_row);
    const Row* chi = row(strain, chi_row);
    Row along = Row(Value(0)), moving = along, resting = along;
    for (std::size_t k = spectrum.first(), end = spectrum.size(); k < end; ++k) {
      const Value weight = fast[k];
      if (stretched) along += psi[k] * weight;
      moving += chi[k] * weight;
      resting += chi[k] * slow[k];
    }
    if (!stretched) along = moving * Value(Real(1) / 3);
    return {fast.restore(along), fast.restore(moving), slow.restore(resting)};
  }

  /// The same for each node, with all the spectra in the lanes. Only if there is a stretch.
  void sums(const KernelStrain<Real>& strain, const Spectra<Real>& spectra,
            PerNode<Real, KernelSums<Block<Real>>>& result) {
    constexpr int together = register_size > 32 ? 4 : 1;  // Nodes whose sums fit into the registers.
    const Spectrum<Real> all(spectra);
    extend(strain, all);
    const Row* psi = row(strain, psi_row);
    const Row* chi = row(strain, chi_row);
    for (int node = 0; node < panel_order<Real>; node += together) {
      KernelSums<Block<Real>> sums[together];  // NOLINT(modernize-avoid-c-arrays): stays in registers
      KINMIX_DETAIL_UNROLL
      for (auto& sum : sums) sum.along = sum.moving = sum.resting = Block<Real>(0);
      for (std::size_t k = all.first(), end = all.size(); k < end; ++k) {
        const SpectralLine<Real>& line = all.line(k);
        KINMIX_DETAIL_UNROLL
        for (int m = 0; m < together; ++m) {
          sums[m].along += line.moving * psi[k][node + m];
          sums[m].moving += line.moving * chi[k][node + m];
          sums[m].resting += line.resting * chi[k][node + m];
        }
      }
      KINMIX_DETAIL_UNROLL
      for (int m = 0; m < together; ++m) result[node + m] = sums[m];
    }
  }

 private:
  using Row = Lanes<Value, panel_order<Real>>;
  using Fast = SpectrumWeights<Real, Value, &SpectralLine<Real>::moving>;
  using Slow = SpectrumWeights<Real, Value, &SpectralLine<Real>::resting>;
  static_assert(sizeof(Row) == panel_order<Real> * sizeof(Value), "the rows are read as flat arrays");

  /// ψ/g, χ/g and 1/g. Without a stretch the first two are 1/3g and 1/g, and only the last is kept.
  enum Kind : std::size_t { psi_row, chi_row, inverse_row };

  Row* row(const KernelStrain<Real>& strain, Kind kind) {
    return rows_.data() + (strain.stretched ? kind * length_ : 0);
  }

  /// Tabulates the kernels at those speeds of the spectrum that do not have them yet.
  void extend(const KernelStrain<Real>& strain, const Spectrum<Real>& spectrum) {
    if (grid_ != spectrum.grid() || filled_ == 0 || spectrum.first() < first_) {
      if (grid_ != spectrum.grid()) grid_ = spectrum.grid();
      filled_ = first_ = spectrum.first();
    }
    if (filled_ >= spectrum.size()) return;
    length_ = grid_ ? grid_->speeds.size() : 1;
    if (filled_ == first_) {
      rows_.clear();
      rows_.reshape(length_ * (strain.only_stretch ? 2 : strain.stretched ? 3 : 1));
    }
    // A speed to spare costs less than a remainder in the kernel.
    constexpr std::size_t together = (std::max)(StreamingKernel<Real>::many / panel_order<Real>, std::size_t{1});
    const std::size_t end =
        (std::min)(length_, filled_ + (spectrum.size() - filled_ + together - 1) / together * together);
    tabulate(strain, spectrum.speeds(), filled_, end);
    filled_ = end;
  }

  KINMIX_DETAIL_INLINE static Row as_row(const Nodes<Real>& values) {
    if constexpr (std::is_same_v<Value, Real>) {
      return values;
    } else {
      Row result;
      for (int j = 0; j < values.size(); ++j) result[j] = Value(values[j]);
      return result;
    }
  }

  /// ψ(q)/g and χ(q)/g, with g² = 1 − v² + r²v² and q² = (1 − v² + a²r²v²)/g². All the roots come first, so that no
  /// polynomial waits for one.
  void tabulate(const KernelStrain<Real>& strain, const Speed<Real>* speeds, std::size_t first, std::size_t end) {
    Row* psi = row(strain, psi_row);
    Row* chi = row(strain, chi_row);
    Row* inverse = row(strain, inverse_row);
    const Nodes<Real>& a = strain.stretch;
    Row along = as_row(a * a);
    if (!strain.only_stretch) {
      const Row across = as_row(strain.shrink * strain.shrink);
      along *= across;
      for (std::size_t k = first; k < end; ++k)
        inverse[k] = (across * Value(speeds[k].squared) + Value(speeds[k].rest)).rsqrt();
    }
    if (!strain.stretched) return;
    for (std::size_t k = first; k < end; ++k)
      chi[k] = (along * Value(speeds[k].squared) + Value(speeds[k].rest)).sqrt();
    StreamingKernel<Real>(a.lowest(), a.highest())
        .evaluate(chi[first].data(), psi[first].data(), (end - first) * panel_order<Real>,
                  strain.only_stretch ? nullptr : inverse[first].data());
  }

  SharedGrid<Real> grid_;
  std::size_t first_ = 0;   ///< The speeds from here
  std::size_t filled_ = 0;  ///< to here are tabulated.
  std::size_t length_ = 0;  ///< Of the rows of one kind.
  SmallVector<Row, 2 * usual_speeds<Real>> rows_;
};

}  // namespace kinmix::detail
