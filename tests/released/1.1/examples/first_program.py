import numpy as np
from kinmix import ConstantRelaxation, Gluons, KineticMixture, NavierStokes, Quarks, RomatschkeStrickland

plasma = KineticMixture(ConstantRelaxation(0.25), Quarks(0.3), Gluons())  # quantum statistics unless told otherwise
start = plasma.initial_state(0.1, RomatschkeStrickland(0.2, 1.0, 0.375), RomatschkeStrickland(0.2, 10.0))
exact = plasma.solve(start, 5.0)
viscous = plasma.solve_hydro(NavierStokes(), exact.at(5.0), 0.1)

states = exact.at(np.array([1.0, 2.0]))  # an array of times gives arrays
print(states.temperature[1], states.chemical_potential("B")[1], states.energy_density[1],
      (states.longitudinal_pressure / states.transverse_pressure)[1], viscous.at(2.0).temperature)
