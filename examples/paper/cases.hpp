// The set-ups of Florkowski, Maksymiuk and Ryblewski, "Coupled kinetic equations for quarks and gluons in the
// relaxation time approximation".
#pragma once

#include <array>
#include <kinmix/kinmix.hpp>

namespace paper {

constexpr double tau0 = 0.1;              // fm
constexpr double relaxation_time = 0.25;  // fm
constexpr double dilute = 0.001;          // Initial baryon densities, in 1/fm³.
constexpr double dense = 1;

struct Model {
  const char* name;
  double mass;
  bool quantum;
};

constexpr Model light_classical{"classical, m = 1 MeV", 0.001, false};
constexpr Model heavy_classical{"classical, m = 300 MeV", 0.3, false};
constexpr Model heavy_quantum{"quantum, m = 300 MeV", 0.3, true};
constexpr std::array<Model, 3> models{light_classical, heavy_classical, heavy_quantum};

struct Shape {
  const char* name;
  double xi_quark;
  double xi_gluon;
};

constexpr Shape oblate_oblate{"oblate-oblate", 1, 10};
constexpr Shape prolate_oblate{"prolate-oblate", -0.5, 10};
constexpr Shape prolate_prolate{"prolate-prolate", -0.5, -0.25};
constexpr std::array<Shape, 3> shapes{oblate_oblate, prolate_oblate, prolate_prolate};

enum class Theory { kinetic, navier_stokes, ideal };

inline const char* name_of(Theory theory) {
  return theory == Theory::kinetic ? "kinetic" : theory == Theory::ideal ? "perfect fluid" : "Navier-Stokes";
}

// The statistics are chosen at run time, so that all models have one type.
inline auto mixture(const Model& model) {
  using namespace kinmix;
  const auto quarks =
      model.quantum ? Quarks<FermiDirac>{model.mass}.particles() : Quarks<Boltzmann>{model.mass}.particles();
  const auto gluons = model.quantum ? Gluons<BoseEinstein>{}.particles() : Gluons<Boltzmann>{}.particles();
  return KineticMixture{ConstantRelaxation{relaxation_time}, SpeciesList{quarks}, SpeciesList{gluons}};
}

// The paper matches hydrodynamics to the kinetic solution at the final time.
inline kinmix::Solution<> solve(const Model& model, const Shape& shape, double density, double tau_end,
                                Theory theory = Theory::kinetic) {
  using namespace kinmix;
  const auto plasma = mixture(model);
  const double scale = hbar_c();  // 1/fm; the paper misprints it as 1 GeV.
  const auto start = plasma.initial_state(tau0, RomatschkeStrickland{scale, shape.xi_quark},
                                          RomatschkeStrickland{scale, shape.xi_gluon});
  Solution<> exact = plasma.solve(start.with_densities({{"B", density}}), tau_end);
  if (theory == Theory::navier_stokes) return plasma.solve_hydro<NavierStokes>(exact.at(tau_end), tau0);
  if (theory == Theory::ideal) return plasma.solve_hydro<Ideal>(exact.at(tau_end), tau0);
  return exact;
}

inline kinmix::Solution<> main_case(Theory theory = Theory::kinetic) {
  return solve(heavy_quantum, oblate_oblate, dense, 10, theory);
}

// The paper's μ.
inline double quark_potential(const kinmix::MatchedState<>& state) { return state.chemical_potential("B") / 3; }

inline double pressure_ratio(const kinmix::State<>& state) {
  return state.longitudinal_pressure / state.transverse_pressure;
}

// ζ with κ₁ and κ₂ from the quarks alone, which is the ζ of a gas without the gluons at the same T and μ.
inline double quark_bulk_viscosity(const kinmix::MatchedState<>& state) {
  using namespace kinmix;
  const KineticMixture quarks{ConstantRelaxation{relaxation_time}, Quarks<FermiDirac>{heavy_quantum.mass}};
  return quarks.transport(quarks.equilibrium(state.temperature, {{"B", state.chemical_potential("B")}})).bulk_viscosity;
}

// The state with the Navier-Stokes pressures at T = 1 GeV, a quark potential μ/T, and τ_eq/τ.
inline kinmix::State<> navier_stokes_state(const Model& model, double mu_over_t, double knudsen) {
  const auto plasma = mixture(model);
  const auto equilibrium = plasma.equilibrium(1, {{"B", 3 * mu_over_t}});
  return plasma.state(relaxation_time / knudsen, equilibrium, 4 * knudsen * equilibrium.shear_modulus / 3,
                      -knudsen * equilibrium.bulk_modulus);
}

}  // namespace paper
