"""Closures with variables of their own, and the attributes that follow from the list of quantities."""
import pickle
import unittest

import numpy as np

import kinmix as km
from kinmix import closures, codes, flows, gubser

GAS = km.KineticMixture(km.ConformalRelaxation(0.2), km.Gas(0, 40))


class Moments:
    """The Legendre moments of a massless gas up to an order, as in examples/closures/legendre_moments.hpp."""

    def __init__(self, order):
        self.n = np.arange(1, order + 1)

    def variables(self, start):
        return [closures.Variable(f"L{n}") for n in self.n[1:]]

    def __call__(self, s, values):
        n, moments = self.n, np.array([s.equilibrium.energy_density, -1.5 * s.shear_pressure, *values, 0])
        streaming = (2 * (14 * n * n + 7 * n - 2) / ((4 * n - 1) * (4 * n + 3)) * moments[1:-1]
                     + (2 * n - 1) * 2 * n * (2 * n + 2) / ((4 * n - 1) * (4 * n + 1)) * moments[:-2]
                     + (1 - 2 * n) * (2 * n + 1) * (2 * n + 2) / ((4 * n + 1) * (4 * n + 3)) * moments[2:])
        time = s.relaxation_time
        targets = -time * (4 * (s.expansion_rate - s.shear_rate) / 3 * moments[1:-1] + s.shear_rate * streaming)
        return (time, targets[0] / -1.5), (0, 0), [(time, target) for target in targets[1:]]


class Given:
    def __init__(self, variables, equations):
        self.variables, self.equations = lambda start: variables, equations

    def __call__(self, s, values):
        return (0, 0), (0, 0), self.equations


class Variables(unittest.TestCase):
    def test_they_reach_the_field_the_table_the_scorer_and_the_pickles(self):
        gas = GAS.with_flow(flows.Gubser())
        start = gas.initial_state(-1, km.RomatschkeStrickland(0.3))
        exact, flow = gas.solve(start, 0.5), gas.solve_hydro(Moments(12), gas.state(start), 0.5, 1e-8)
        field = gubser.Field(1, flow)
        cell = field.at(2, 1.5, 0.5)
        e, p_l, fourth = (exact.moment(cell.rho, 2 - 2 * k, k).value for k in range(3))
        wanted = (35 * fourth - 30 * p_l + 3 * e) / 8 / 2**4
        self.assertAlmostEqual(cell.variable("L2") / wanted, 1, delta=1e-6)
        self.assertEqual(cell.as_dict()["L12"], cell.variables["L12"])
        self.assertEqual(pickle.loads(pickle.dumps(field)).at(2, 1.5, 0.5).variables, cell.variables)
        self.assertEqual(pickle.loads(pickle.dumps(cell)).variables, cell.variables)
        score, = codes.score(field, codes.Output((2, 1.5, 0.5), [codes.Column("L2", 1.01 * wanted)]))
        self.assertAlmostEqual(score.largest, 0.01, delta=1e-5)

        continued = gas.solve_hydro(Moments(12), flow.at(0), 0.5, 1e-8)
        self.assertAlmostEqual(continued.at(0.5).variable("L3") / flow.at(0.5).variable("L3"), 1, delta=1e-6)
        self.assertRaisesRegex(km.InvalidParameter, "L13", cell.variable, "L13")

    def test_bad_ones_are_refused(self):
        first = GAS.state(1, GAS.equilibrium(0.3))
        for error, words, closure in ((km.InvalidParameter, "P_L", Given([("P_L",)], [(1, 0)])),
                                      (km.InvalidParameter, "has 2 variables", Given([("a",), ("b",)], [(1, 0)])),
                                      (TypeError, "", Given([("a", "one")], [(1, 0)])),
                                      (TypeError, "", Given([("a",)], [1])),
                                      (km.NoSolution, "for a;", Given([("a",)], [(1, np.nan)]))):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                GAS.solve_hydro(closure, first, 2)
