/// @file
/// The matching of quasiparticles: T follows from E by the equation of state, and the masses follow from T.
#pragma once

#include "kinmix/equilibrium/detail/thermal_masses.hpp"
#include "kinmix/evolution/detail/matching/gas_matching.hpp"

namespace kinmix::detail {

/// Writes the field B, which is that of the equilibrium unless a kinetic theory has its own.
template <class Real>
void record_bag(const Nodes<Real>& bag, const PanelEquilibrium<Real>& panel, const Real& uncertainty,
                PanelRecord<Real>& record) {
  const Nodes<Real> values = bag * (Real(1) / panel.energy);
  record.write({"bag", 4, Held::over_energy, &State<Real>::bag},
               {values, (std::max)(largest(values), record[pressure_column].scale), uncertainty});
}

template <class Real>
class ThermalMassMatching final : public GasMatching<Real> {
  using Base = GasMatching<Real>;
  using Base::conserved, Base::ensemble, Base::frame, Base::matcher, Base::panel, Base::problem, Base::sensitivities;
  using Base::last, Base::order;

 public:
  ThermalMassMatching(const MatchingProblem<Real>& its_problem, const ThermalMasses<Real>& masses)
      : Base(its_problem), masses_(masses) {
    panel.bulk_feels_energy = true;
  }

  KINMIX_DETAIL_HINT(cold) void match_start() override {
    const auto& given = problem.initial_conditions;
    panel.points[last] = point_of(*problem.model.composition, masses_.at_energy(given.energy, 1 / given.guess.beta));
    ensemble.settle(panel.points[last], conserved[last]);
    matcher.linearise(conserved[last], sensitivities[last]);
    this->measure_last();
  }

  Real advance(const Real& heating) override {
    start_ = panel.points[last];
    warming_ = heating / slopes_[last].energy * slopes_[last].warming;
    mass_growth_ = slopes_[last].mass_growth;
    this->choose_quadrature();
    return warming_;
  }

  /// Takes T and the masses to be exponential in s.
  void predict() override {
    for (int j = 0; j < order; ++j) {
      const Real warming = warming_ * frame.width * PanelRule<Real>::get().nodes[j];
      panel.points[j] = {start_.beta * exp(-warming), start_.mu, start_.mass_scale * exp(mass_growth_ * warming)};
    }
  }

  Real step(const Nodes<Real>& energy) override {
    Real size = 0;
    for (int j = 0; j < order; ++j) size = (std::max)(size, masses_.step(panel.points[j], slopes_[j], energy[j]));
    return size;
  }

  /// Adds the factor on the masses, the field, and the factor on ζ.
  void record(const Real& uncertainty, PanelRecord<Real>& record) const override {
    Base::record(uncertainty, record);
    record.write({"mass_scale", 0, Held::as_it_is, &State<Real>::mass_scale},
                 relative_column(mass_scale_, uncertainty));
    record_bag(bag_, panel, uncertainty, record);
    const Real factor = largest(panel.bulk_factor);
    record.write({"bulk_factor", 0, Held::as_factor, &State<Real>::bulk_viscosity},
                 {panel.bulk_factor, factor, uncertainty * (factor + 1 / smallest(panel.conformal_defect))});
  }

 private:
  void complete_equilibrium(int node) override {
    slopes_[node] = masses_.dress(panel.points[node], this->thermodynamics);
    panel.energy[node] = slopes_[node].energy;
    mass_scale_[node] = panel.points[node].mass_scale;
    bag_[node] = this->thermodynamics.state.bag;
    sensitivities[node].amplification[lane_of<Real>(node)] = 4 * max<Real>(slopes_[node].amplification, 1);
  }

  const ThermalMasses<Real>& masses_;
  PerNode<Real, MassSlopes<Real>> slopes_;
  Nodes<Real> mass_scale_{1};
  Nodes<Real> bag_{0};
  Point<Real> start_;
  Real warming_ = 0;      ///< d ln T/ds at the panel's start.
  Real mass_growth_ = 0;  ///< d ln z/d ln T there.
};

}  // namespace kinmix::detail
