/// @file
/// ∫ dp_L f of the exact solution. Free streaming only rescales p_L, so the formal solution of past.hpp gives
///
///     ∫ dp_L f = e^(−d(0)) A_L ∫ dp_L f₀(p_T/A_T) + ∫ ds′ R e^(−d(s′)) A_L(s′) ∫ dp_L f_eq(p_T/A_T(s′)),
///
/// where A are the factors by which the momenta have fallen since then. Every term is positive.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "kinmix/kinetic/kinetic_solution.hpp"
#include "kinmix/spectra/detail/line_integrals.hpp"

namespace kinmix::detail {

/// A workspace for the spectra of one distribution, species by species.
template <class Real>
class SpectrumSource : public Aligned {
 public:
  SpectrumSource() = default;
  SpectrumSource(const SpectrumSource&) = delete;
  SpectrumSource& operator=(const SpectrumSource&) = delete;
  virtual ~SpectrumSource() = default;

  /// Chooses the species, and returns where its spectrum varies.
  virtual MomentumRange<Real> select(std::size_t particle) = 0;

  /// Whether its spectrum is infinite at p_T = 0.
  [[nodiscard]] virtual bool diverges() const = 0;

  /// ∫ dp_L f.
  virtual Real at(const Real& transverse) = 0;

  /// ∫ d³p f and ∫ d³p p_T f.
  virtual std::array<Real, 2> moments(const MomentumRange<Real>& range, const Real& tolerance) {
    const auto spectrum = [&](const Real& transverse) -> Real {
      allow_interruption();
      return unless_underflowed(at(transverse));
    };
    const Nodes<Real> sums = transverse_moments<Real>(spectrum, range, tolerance);
    return {sums[0], sums[1]};
  }
};

/// So many temperatures above its chemical potential, a thermal distribution only falls, also times powers of p.
constexpr int thermal_reach = 8;

template <class Real>
class ExactSpectrum final : public SpectrumSource<Real> {
 public:
  ExactSpectrum(const KineticSolution<Real>& solution, const Real& tau)
      : trajectory_(trajectory_of(solution)),
        data_(unwrap(solution.initial_state())),
        tau_(tau),
        tolerance_(max<Real>(solution.tolerance() / margin, smallest_tolerance<Real>())),
        quadrature_(tolerance_) {}

  MomentumRange<Real> select(std::size_t particle) override {
    component_ = data_.composition->alone(particle);
    past_ = &pasts_.try_emplace(component_.factor, trajectory_, tau_, component_.factor).first->second;
    extent_ = initial_.emplace(data_, particle).extent(GridPlanner(-static_cast<double>(log(tolerance_))));
    // With rates that depend on the momentum, the fastest particles remember more than the past says.
    const bool remembers = past_->survival > 0 || data_.composition->momentum_dependence();
    Extent<Real> now;
    const auto include = [&](const Axes<Real>& low, const Axes<Real>& reach, const Axes<Real>& redshift) {
      now.include({low.transverse * redshift.transverse, low.longitudinal * redshift.longitudinal},
                  {reach.transverse * redshift.transverse, reach.longitudinal * redshift.longitudinal});
    };
    if (remembers && extent_.reach.transverse > 0) include(extent_.low, extent_.reach, past_->redshift);
    for (const Epoch<Real>& epoch : past_->epochs) {
      const Real low = 1 / (2 * epoch.beta[0]);
      const Real reach = thermal_momentum(epoch);
      include({low, low}, {reach, reach}, {epoch.redshift.transverse[0], epoch.redshift.longitudinal[0]});
    }
    if (!(now.reach.transverse > 0)) now.include({1, 1}, {1, 1});  // The species is absent.
    along_ = {now.low.longitudinal, now.reach.longitudinal};
    return {now.low.transverse, now.reach.transverse};
  }

  [[nodiscard]] bool diverges() const override {
    return component_.diverges_at_rest() || (past_->survival > 0 && initial_->diverges());
  }

  Real at(const Real& transverse) override {
    if (data_.composition->momentum_dependence()) return from_modes(transverse);
    floor_[0] = past_->survival > 0 ? Real(past_->survival * inherited(transverse)) : Real(0);
    const auto integrand = [&](const Epoch<Real>& epoch, SmallVector<Nodes<Real>>& values) {
      values[0] = epoch.weight * epoch.redshift.longitudinal * thermal(epoch, transverse);
    };
    return floor_[0] + quadrature_.integrate(past_->epochs, floor_, integrand)[0];
  }

 private:
  static constexpr int margin = 4;  ///< The integrals over the past and over the momentum share the tolerance.

  [[nodiscard]] Nodes<Real> potential(const Epoch<Real>& epoch) const {
    Nodes<Real> sum{0};
    for (std::size_t c = 0; c < epoch.mu.size(); ++c) sum += epoch.mu[c] * component_.charges[c];
    return sum;
  }

  /// The momentum beyond which f_eq only falls.
  [[nodiscard]] Real thermal_momentum(const Epoch<Real>& epoch) const {
    return max<Real>(potential(epoch).highest(), 0) + thermal_reach / epoch.beta.lowest();
  }

  /// ∫ dp_L f_eq at each node of an epoch, for the particles that now have this p_T.
  [[nodiscard]] Nodes<Real> thermal(const Epoch<Real>& epoch, const Real& transverse) const {
    const Nodes<Real> mass = epoch.mass_scale * component_.mass;
    const Nodes<Real> across = epoch.growth.transverse * Real(square(transverse));
    const Nodes<Real> gap = mass - potential(epoch);
    const auto f = [&](const Real& longitudinal) {
      const Nodes<Real> p2 = across + square(longitudinal);
      const Nodes<Real> kinetic = p2 / ((p2 + mass * mass).sqrt() + mass + (std::numeric_limits<Real>::min)());
      return occupations_at(*component_.statistics, Nodes<Real>(epoch.beta * (gap + kinetic))).occupation;
    };
    const Real low = finest_momentum<Real>(sqrt((across + mass * mass).lowest()), 4 / epoch.beta.highest(), tolerance_);
    return integral_along_beam<Nodes<Real>, Real>(f, {low, thermal_momentum(epoch)}, tolerance_);
  }

  /// A_L ∫ dp_L f₀(p_T/A_T), the spectrum of the start after free streaming.
  [[nodiscard]] Real inherited(const Real& transverse) const {
    if (!(extent_.reach.transverse > 0)) return 0;
    const Real then = transverse / past_->redshift.transverse;
    const Real mass =
        data_.distributions[component_.particle].form == shapes::Form::thermal ? component_.mass : Real(0);
    const Real low = finest_momentum<Real>(sqrt(square(then) + square(mass)), extent_.low.transverse, tolerance_) *
                     extent_.low.longitudinal / extent_.low.transverse;
    const auto f = [&](const Real& longitudinal) { return (*initial_)(then, longitudinal); };
    return past_->redshift.longitudinal *
           integral_along_beam<Real, Real>(f, {low, extent_.reach.longitudinal}, tolerance_);
  }

  /// Each momentum has its own damping, so f itself is carried forward. Its errors are those of the whole tolerance.
  [[nodiscard]] Real from_modes(const Real& transverse) const {
    const auto f = [&](const Real& longitudinal) {
      return occupations_from_modes<Real>(trajectory_, data_, component_.particle, tau_,
                                          {{transverse, longitudinal}})[0];
    };
    const Real mass = sqrt(square(transverse) + square(component_.mass));
    const Real low = along_.low * finest_momentum<Real>(min<Real>(mass * data_.point.beta, 1), 1, tolerance_);
    return integral_along_beam<Real, Real>(f, {low, along_.reach}, margin * tolerance_);
  }

  const Trajectory<Real>& trajectory_;
  const InitialData<Real>& data_;
  Real tau_;
  Real tolerance_;
  AdaptiveQuadrature<Real> quadrature_;
  std::map<Real, Past<Real>> pasts_;  ///< By the relaxation factor.
  Past<Real>* past_ = nullptr;
  Component<Real> component_{};
  std::optional<InitialDistribution<Real>> initial_;
  Extent<Real> extent_;  ///< Of the start.
  MomentumRange<Real> along_{0, 0};
  std::vector<Real> floor_ = {Real(0)};
};

}  // namespace kinmix::detail
