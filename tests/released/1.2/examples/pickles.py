"""Prints results of the solutions and states in a pickle. With a second argument, it writes that pickle first."""
import pickle
import sys
from pathlib import Path

import kinmix as km
from kinmix import codes, equations_of_state, flows, gubser, rates

path = Path(sys.argv[1])
if len(sys.argv) > 2:
    oblate = km.RomatschkeStrickland(0.35, 4)
    plasma = km.KineticMixture(km.EtaOverSRelaxation(0.3), km.Quarks(0.3), km.Gluons())
    casimir = km.KineticMixture(km.ConstantRelaxation(0.5), km.Quarks(0.3), rates.Scaled(km.Gluons(), 0.5))
    lattice = km.KineticMixture(km.ConstantRelaxation(0.5), equations_of_state.quasiparticles())
    lattice = lattice.with_equation_of_state(equations_of_state.HotQcd())
    fluid = codes.Fluid(equations_of_state.HotQcd(), 0.16, 0.05).with_flow(flows.Hubble())
    gas = km.KineticMixture(km.ConformalRelaxation(0.2), km.NumberConservingGas(0, 40)).with_flow(flows.Gubser())
    exact = [mixture.solve(mixture.initial_state(0.5, oblate).with_densities(B=1), 1) for mixture in (plasma, casimir)]
    exact += [mixture.solve(mixture.initial_state(0.5, oblate), 1) for mixture in (lattice, gas)]
    flow = [plasma.solve_hydro(km.NavierStokes(), exact[0].at(1), 0.5),
            plasma.solve_hydro(km.Anisotropic(), exact[0].at(0.5), 1),
            fluid.solve_hydro(km.IsraelStewart(b_pi=5), fluid.state(0.5, fluid.equilibrium(0.35)), 1)]
    field = gubser.Field(1, exact[3])
    states = [exact[1].at([0.6, 0.9]), plasma.equilibrium([0.2, 0.3], B=0.3), field.at(2, [0.1, 0.2])]
    path.write_bytes(pickle.dumps((exact, flow, field, states), protocol=4))

exact, flow, field, states = pickle.loads(path.read_bytes())
for solution in exact + flow:
    print(solution, solution.work(), solution.at(0.75), solution.at(0.75).equilibrium_entropy_density)
for solution in exact:
    print(solution.moment(0.75, 1, 1).value)
print(field.at(2, 0.3, 0.4), field.at(2, 0.3, 0.4).pi_tt())
for state in states:
    print(state[1])
print(states[0].expansion_rate()[1], states[1].second_order.bulk_damping[1], states[2].v_x()[1])
