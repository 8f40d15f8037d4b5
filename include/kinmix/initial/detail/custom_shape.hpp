/// @file
/// A user's f(p_T, p_L), and its quadrature.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/numerics/detail/plane_rule.hpp"
#include "kinmix/streaming/detail/discrete_distribution.hpp"

namespace kinmix::detail {

/// How a user's function stands for one species.
template <class Real>
struct ShapeUse {
  std::string species;
  Real scale;  ///< Multiplies its momenta.
  Real mass;
  Real weight;   ///< g/(2π² (ħc)³), times the amplitude.
  Real ceiling;  ///< The largest value that it may have.
};

/// The solvers see this interface alone, so only a program with such a start compiles the quadrature.
template <class Real>
class CustomShape {
 public:
  /// The integrals of a discrete distribution that must converge.
  using Integrals = std::function<std::vector<Real>(const DiscreteDistribution<Real>&)>;

  virtual ~CustomShape() = default;

  /// f, checked.
  [[nodiscard]] virtual Real occupation(const ShapeUse<Real>& use, const Real& transverse,
                                        const Real& longitudinal) const = 0;

  /// Where ∫ pᵖᵒʷᵉʳ f has its weight. The reach is 0 if f is 0 everywhere.
  [[nodiscard]] virtual Extent<Real> extent(const ShapeUse<Real>& use, int power, const Real& accuracy) const = 0;

  /// The coarsest discrete distribution on `extent` for which the integrals have converged.
  [[nodiscard]] virtual DiscreteDistribution<Real> discretise(const ShapeUse<Real>& use, const Extent<Real>& extent,
                                                              const Real& accuracy,
                                                              const Integrals& integrals) const = 0;

  /// A discrete distribution whose pressures hold to `accuracy` after every redshift of `outlook`.
  [[nodiscard]] virtual DiscreteDistribution<Real> discretise_for_streaming(const ShapeUse<Real>& use,
                                                                            const Axes<Nodes<Real>>& outlook,
                                                                            const Real& accuracy) const = 0;
};

template <class Real>
class CallableShape final : public CustomShape<Real> {
 public:
  explicit CallableShape(std::function<Real(const Real&, const Real&)> function) : function_(std::move(function)) {}

  [[nodiscard]] Real occupation(const ShapeUse<Real>& use, const Real& transverse,
                                const Real& longitudinal) const override {
    Real f = function_(transverse / use.scale, longitudinal / use.scale);
    if (!(f >= 0 && f <= use.ceiling)) {
      refuse(use, transverse, longitudinal, f,
             f > 0 && isfinite(f) ? "a fermion's occupation cannot be above 1" : "must be finite and not negative");
    }
    return f;
  }

  KINMIX_DETAIL_HINT(cold)
  [[nodiscard]] Extent<Real> extent(const ShapeUse<Real>& use, int power, const Real& accuracy) const override {
    // The window in ln(p/GeV) grows only as needed, since a formula may overflow at momenta that it is not meant for.
    Window window{-10, 2, 2};
    for (;;) {
      const Survey found = survey(use, window, power);
      if (found.total == 0 && window.per_e_fold > 2) return {{use.scale, use.scale}, {0, 0}};
      if (found.total == 0) {
        window = {-14, 8, 16};
        continue;
      }
      const Axes<Real> low{quantile(found.number.transverse, found.total / 32, window),
                           quantile(found.number.longitudinal, found.total / 8, window)};
      const Axes<Real> reach{tail(found.moment.transverse, accuracy, window),
                             tail(found.moment.longitudinal, accuracy, window)};
      const bool open_below = min<Real>(low.transverse, low.longitudinal) < exp(Real(window.low + 3));
      const bool open_above = max<Real>(reach.transverse, reach.longitudinal) > exp(Real(window.high));
      if (!open_below && !open_above) {
        return {{low.transverse * use.scale, low.longitudinal * use.scale},
                {reach.transverse * use.scale, reach.longitudinal * use.scale}};
      }
      if (open_above ? window.high > widest : window.low < -widest) {
        const Axes<Real> at =
            open_above ? found.farthest : Axes<Real>{low.transverse * use.scale, low.longitudinal * use.scale};
        refuse(
            use, at.transverse, at.longitudinal, occupation(use, at.transverse, at.longitudinal),
            open_above ? "it does not fall off fast enough to be integrable" : "it is not integrable at small momenta");
      }
      open_above ? window.high += 1 + window.high / 4 : window.low -= 6;
    }
  }

  KINMIX_DETAIL_HINT(cold)
  [[nodiscard]] DiscreteDistribution<Real> discretise(
      const ShapeUse<Real>& use, const Extent<Real>& extent, const Real& accuracy,
      const typename CustomShape<Real>::Integrals& integrals) const override {
    DiscreteDistribution<Real> result{use.mass, {}};
    if (extent.reach.transverse == 0) return result;
    // Twice the optical depth that a bounded f needs, for one with an integrable singularity.
    const Real optical_depth = min<Real>(-2 * log(accuracy), Real(exponent_range<Real>) / 5);
    std::vector<Real> coarse;
    for (Real step = first_plane_step<Real>(-log(accuracy));; step *= Real(3) / 4) {
      const auto across = axis_nodes(extent.low.transverse, extent.reach.transverse, step, optical_depth);
      const auto along = axis_nodes(extent.low.longitudinal, extent.reach.longitudinal, step, optical_depth);
      result.momenta.clear();
      for (const auto& t : across) {
        for (const auto& l : along) {
          result.momenta.push_back({square(t.place), square(l.place),
                                    use.weight * t.place * t.weight * l.weight * occupation(use, t.place, l.place)});
        }
      }
      const std::vector<Real> fine = integrals(result);
      bool agree = !coarse.empty();
      for (std::size_t k = 0; agree && k < fine.size(); ++k)
        agree = abs(fine[k] - coarse[k]) <= (accuracy + smallest_tolerance<Real>()) * fine[k];
      if (agree) return result;
      if (static_cast<double>(result.momenta.size()) > most_plane_nodes<Real> / 2)
        refuse_roughest(use, result, along.size());
      coarse = fine;
    }
  }

  KINMIX_DETAIL_HINT(cold)
  [[nodiscard]] DiscreteDistribution<Real> discretise_for_streaming(const ShapeUse<Real>& use,
                                                                    const Axes<Nodes<Real>>& outlook,
                                                                    const Real& accuracy) const override {
    Extent<Real> covered = extent(use, 2, accuracy);
    covered.allow_for(outlook, accuracy);
    return discretise(use, covered, accuracy, [strain = strain_of(outlook)](const DiscreteDistribution<Real>& found) {
      const Pressures<Real> sums = found.pressures(strain);
      std::vector<Real> values(3 * panel_order<Real> + 1, found.density());
      auto next = values.begin();
      for (const Nodes<Real>* part : {&sums.longitudinal, &sums.transverse, &sums.trace})
        next = std::copy(part->data(), part->data() + part->size(), next);
      return values;
    });
  }

 private:
  /// No distribution has its weight further than this many e-folds from 1 GeV.
  static constexpr int widest = exponent_range<Real> < 200 ? 12 : 30;

  struct Window {
    int low;
    int high;
    int per_e_fold;

    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>((high - low) * per_e_fold) + 1; }
    [[nodiscard]] Real place(std::size_t k) const { return exp(Real(low) + Real(k) / Real(per_e_fold)); }
  };

  /// The sums over one axis, as functions of the other.
  struct Survey {
    Axes<std::vector<Real>> number;
    Axes<std::vector<Real>> moment;
    Real total = 0;
    Axes<Real> farthest{0, 0};  ///< The point on the outer edge with the most weight.
  };

  /// The number p_T² p_L f per unit of ln p_T and ln p_L, and that times a power of the larger momentum, summed along
  /// either axis.
  [[nodiscard]] Survey survey(const ShapeUse<Real>& use, const Window& window, int power) const {
    const std::size_t size = window.size();
    std::vector<Real> places(size);
    Survey found{{places, places}, {places, places}};
    for (std::size_t k = 0; k < size; ++k) places[k] = window.place(k);
    Real heaviest = 0;
    for (std::size_t t = 0; t < size; ++t) {
      for (std::size_t l = 0; l < size; ++l) {
        const Axes<Real> at{places[t] * use.scale, places[l] * use.scale};
        const Real number = occupation(use, at.transverse, at.longitudinal) * square(places[t]) * places[l];
        const Real moment = number == 0 ? number : Real(number * integer_power<Real>(places[(std::max)(t, l)], power));
        found.total += number;
        found.number.transverse[t] += number;
        found.number.longitudinal[l] += number;
        found.moment.transverse[t] += moment;
        found.moment.longitudinal[l] += moment;
        if ((std::max)(t, l) + 1 == size && number >= heaviest) {
          heaviest = number;
          found.farthest = at;
        }
      }
    }
    require_even(use, places, found.total);
    return found;
  }

  /// Only p_L > 0 is integrated, so the other half must be its mirror image. A function that is not defined there
  /// stands for that image.
  void require_even(const ShapeUse<Real>& use, const std::vector<Real>& places, const Real& total) const {
    constexpr std::size_t stride = 3;  // An odd part is as smooth as f, so a sample of the places shows it.
    for (std::size_t t = 0; t < places.size(); t += stride) {
      for (std::size_t l = t / stride % stride; l < places.size(); l += stride) {
        const Real forward = function_(places[t], places[l]);
        const Real backward = function_(places[t], -places[l]);
        if (abs(forward - backward) * square(places[t]) * places[l] > smallest_tolerance<Real>() * total) {
          const std::string reason = message({"at the opposite p_L it is ", backward, ", and it must be even in p_L"});
          refuse(use, places[t] * use.scale, places[l] * use.scale, forward, reason.c_str());
        }
      }
    }
  }

  /// The momentum below which the sums come to `share`.
  static Real quantile(const std::vector<Real>& sums, Real share, const Window& window) {
    std::size_t k = 0;
    while (k + 1 < sums.size() && (share -= sums[k]) > 0) ++k;
    return window.place(k);
  }

  /// The momentum from which on the sums are negligible; beyond the window if they never are.
  static Real tail(const std::vector<Real>& sums, const Real& accuracy, const Window& window) {
    constexpr int margin = 256;  // For what lies between the samples, and for a tail that falls as a power.
    const Real negligible = *std::max_element(sums.begin(), sums.end()) * accuracy / margin;
    std::size_t k = sums.size();
    while (k > 0 && sums[k - 1] < negligible && isfinite(negligible)) --k;
    return window.place(k);
  }

  [[noreturn]] static void refuse(const ShapeUse<Real>& use, const Real& transverse, const Real& longitudinal,
                                  const Real& f, const char* reason) {
    reject({"initial distribution of ", use.species, " at p_T = ", transverse, " GeV, p_L = ", longitudinal, " GeV: f"},
           f, {reason});
  }

  /// Names the momentum with the largest fourth difference along either axis.
  [[noreturn]] void refuse_roughest(const ShapeUse<Real>& use, const DiscreteDistribution<Real>& found,
                                    std::size_t row) const {
    const auto& momenta = found.momenta;
    std::size_t worst = 0;
    Real roughness = 0;
    for (std::size_t k = 2 * row; k + 2 * row < momenta.size(); ++k) {
      for (const std::size_t d : {std::size_t{1}, row}) {
        const Real difference = abs(6 * momenta[k].density - 4 * (momenta[k - d].density + momenta[k + d].density) +
                                    momenta[k - 2 * d].density + momenta[k + 2 * d].density);
        if (difference > roughness) worst = k;
        roughness = max<Real>(roughness, difference);
      }
    }
    const Axes<Real> at{sqrt(momenta[worst].transverse), sqrt(momenta[worst].longitudinal)};
    refuse(use, at.transverse, at.longitudinal, occupation(use, at.transverse, at.longitudinal),
           "near there it is too rough for the tolerance, or an integral of it diverges");
  }

  std::function<Real(const Real&, const Real&)> function_;
};

}  // namespace kinmix::detail
