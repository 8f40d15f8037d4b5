"""The flow of TRENTo's events from kinetic theory alone. Run it as: python trento_events.py events.hdf5"""
import sys

import h5py
import numpy as np

from kinmix import BoseEinstein, ConformalRelaxation, Gas, KineticMixture, transverse

TAU0, TAU, SCALE = 0.05, 4.0, 15.0  # In fm, fm and GeV/fm².

gas = KineticMixture(ConformalRelaxation(0.16), Gas(0.0, 42.25, statistics=BoseEinstein))
print("event,eps2,v2,eps3,v3")
with h5py.File(sys.argv[1]) as events:
    for name, event in events.items():
        values = event[()]  # It is indexed [y, x], as a Grid wants it.
        step = float(np.sqrt(event.attrs["mult"] / values.sum()))
        grid = transverse.Grid.centred(values.shape[1], values.shape[0], step)
        exact = gas.solve_transverse(transverse.Profile(TAU0, grid, SCALE * values / TAU0), TAU, fields=False)
        shape, flow = exact.geometry(), exact.totals(TAU)
        print(name, *(f"{abs(value):.4f}" for value in (shape.eps2, flow.v2, shape.eps3, flow.v3)), sep=",")
