"""Prints results of the mixtures and starts in a pickle. With a second argument, it writes that pickle first."""
import pickle
import sys
from pathlib import Path

import kinmix as km
from kinmix import equations_of_state, flows, rates, shapes

path = Path(sys.argv[1])
if len(sys.argv) > 2:
    plasma = km.KineticMixture(km.ConstantRelaxation(0.25), km.Quarks(0.3), km.Gluons())
    casimir = km.KineticMixture(km.PowerLawRelaxation(0.3, 0.2, 1), km.UpDownStrange(), rates.Scaled(km.Gluons(), 0.5))
    gas = km.KineticMixture(km.ConformalRelaxation(0.2), km.NumberConservingGas(0.3, 4))
    lattice = km.KineticMixture(km.EtaOverSRelaxation(0.16), equations_of_state.quasiparticles())
    table = lattice.with_equation_of_state(equations_of_state.read_table(path.parent / "eos-table.csv"))
    lattice = lattice.with_equation_of_state(equations_of_state.HotQcd()).with_flow(flows.PowerLaw(0.1, 1))
    charm = km.read_species(path.parent / "slow-charm.csv")
    listed = km.KineticMixture(km.ConstantRelaxation(1), charm)
    slow = plasma.with_momentum_dependence(rates.EnergyPower(0.5)).with_flow(flows.Hubble())
    oblate = km.RomatschkeStrickland(0.35, 4)
    pairs = [(plasma, plasma.initial_state(0.5, oblate, shapes.Cgc(1, 2, 0.1)).with_densities(B=1)),
             (casimir, casimir.initial_state(0.5, oblate).with_potentials(B=0.3).with_temperature(0.3)),
             (gas, gas.initial_state_from_pressures(0.5, 10, 1, 4)),
             (lattice, lattice.initial_state(0.5, oblate)),
             (listed, listed.initial_state(0.5, charm.starts(shapes.Thermal(0.6, 8)))),
             (slow, slow.initial_state(0.5, shapes.Gaussian(0.5, 1, 0.5)))]
    if path.stem == "table":
        pairs = [(table, table.initial_state(0.5, oblate))]
    path.write_bytes(pickle.dumps((pairs, [km.NavierStokes(), km.IsraelStewart(b_pi=5, tau_pipi=1)]), protocol=4))

pairs, closures = pickle.loads(path.read_bytes())
for mixture, start in pairs:
    state = mixture.solve(start, 1).at(1)
    print(state.temperature, state.longitudinal_pressure, start.landau_match().energy_density)
for closure in closures:
    print(pairs[0][0].solve_hydro(closure, pairs[0][0].state(pairs[0][1]), 2).at(2).shear_pressure)
