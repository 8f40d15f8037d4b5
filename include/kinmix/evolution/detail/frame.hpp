/// @file
/// The geometry at the nodes of one panel.
#pragma once

#include "kinmix/numerics/panel_rule.hpp"
#include "kinmix/policies/detail/geometry.hpp"

namespace kinmix::detail {

template <class Real>
struct Frame {
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  int first_node = 0;          ///< The start of an evolution has only the last one.
  Real width = 0;              ///< In s.
  Nodes<Real> tau;             ///< The times.
  Nodes<Real> dtau_ds;         ///< dτ/ds.
  Axes<Nodes<Real>> rates;     ///< h_T and h_L.
  Axes<Nodes<Real>> redshift;  ///< Since the panel's start.
  Nodes<Real> dilution;        ///< V₀/V, where V = a_T² a_L.
  bool steady = false;         ///< The rates are constant in s.
  bool longitudinal = false;   ///< Only a_L changes, as in Bjorken flow, so no work is done against P_T.
  Real flow_error = 0;         ///< How well the nodes resolve the scale factors.

  [[nodiscard]] Axes<Real> rates_at(int node) const { return {rates.transverse[node], rates.longitudinal[node]}; }

  /// −d ln(EV)/ds, from the pressures over E.
  [[nodiscard]] Real loss(int node, const Real& along, const Real& across) const {
    return rates.longitudinal[node] * along + 2 * rates.transverse[node] * across;
  }

  /// Presents the start of an evolution as the last node of a panel.
  void place_start(const Geometry<Real>& geometry, const Real& time) {
    first_node = last;
    set_time(geometry, last, time);
    dilution = Nodes<Real>(1);
  }

  /// Places the nodes on `its_width` from the time `from`, where the dilution is `diluted`, to the time `to`. Over
  /// that, momenta fall by exp(−∫ h ds) along each axis, and densities by 1/V.
  void place(const Geometry<Real>& geometry, const Real& from, const Real& diluted, const Real& its_width,
             const Real& to) {
    const auto& rule = PanelRule<Real>::get();
    first_node = 0;
    width = its_width;
    steady = geometry.is_power_law();
    longitudinal = geometry.is_bjorken();
    const Nodes<Real> times = geometry.later(from, rule.nodes * width);
    for (int j = 0; j < order; ++j) set_time(geometry, j, j == last || (times[j] - to) * width > 0 ? to : times[j]);
    // Integrating the rates, and not dividing scale factors, keeps the small strains of a narrow panel accurate.
    const auto stream = [&](const Nodes<Real>& rate, Nodes<Real>& result) {
      const Nodes<Real> strain = steady ? Nodes<Real>(rule.nodes * rate[0]) : product(rule.integration, rate);
      result = largest(strain) == 0 ? Nodes<Real>(1) : exponentials(strain * Real(-width));
    };
    stream(rates.transverse, redshift.transverse);
    stream(rates.longitudinal, redshift.longitudinal);
    dilution = dilution_of(redshift) * diluted;
    if (!steady) check_flow(geometry, from);
  }

 private:
  void set_time(const Geometry<Real>& geometry, int node, const Real& time) {
    const Axes<Real> now = geometry.rates(time);
    tau[node] = time;
    dtau_ds[node] = geometry.dtau_ds(time);
    rates.transverse[node] = now.transverse;
    rates.longitudinal[node] = now.longitudinal;
  }

  /// Sets flow_error from the flow's own scale factors. Where the rates are resolved, a difference is the flow's fault.
  KINMIX_DETAIL_HINT(cold) void check_flow(const Geometry<Real>& geometry, const Real& from) {
    constexpr int roundings = 64;  // What a user's formula may lose.
    constexpr int margin = 4096;   // How far a mismatch must exceed the quadrature's error to be blamed on the flow.
    const auto& rule = PanelRule<Real>::get();
    const Real fastest = largest(rates.transverse) + largest(rates.longitudinal);
    const Real noise = roundings * epsilon<Real>() * (1 + fastest * max<Real>(abs(tau[last]) / dtau_ds[last], 1));
    Real mismatch = 0;
    Real nearest = 0;  // The mismatch at the first node, which a feature between the nodes does not reach.
    for (int j = last; j >= 0; --j) {
      const Axes<Real> exact = geometry.redshift(from, tau[j]);
      nearest = abs(exact.transverse / redshift.transverse[j] - 1) +
                abs(exact.longitudinal / redshift.longitudinal[j] - 1) - noise;
      mismatch = (std::max)(mismatch, nearest);
    }
    const Real unresolved = abs(width) * (rule.tail(rates.transverse) + rule.tail(rates.longitudinal));
    if (mismatch > margin * unresolved + noise && nearest > 0) {
      fail<NoSolution>({"the flow's rates are not d ln a/dtau of its scale factors, or these jump: they differ by ",
                        mismatch, " between ", from, " and ", tau[last]});
    }
    flow_error = 4 * (std::max)(mismatch, Real(unresolved - noise));  // E goes as the fourth power of the momenta.
  }
};

}  // namespace kinmix::detail
