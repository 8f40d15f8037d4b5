"""A fluid at finite density, isentropes, and solves that end on a condition."""
import math
import pickle
import tempfile
import unittest
from pathlib import Path

import numpy as np

import kinmix as km
from kinmix import codes, equations_of_state as eos, flows, response

UNIT = 1 / (np.pi**2 * km.hbar_c() ** 3)
GAS = km.KineticMixture(km.ConformalRelaxation(0.2), km.Quarks(0, statistics=km.Boltzmann),
                        km.Gluons(statistics=km.Boltzmann))
THEORY = km.IsraelStewart(b_pi=5)


def of_gas(t, mu):
    return UNIT * (16 + 24 * np.cosh(mu[0] / (3 * t))) * t**4


def crossover(t, mu):
    return (2.6 + 2 * np.tanh((t + 0.1 * mu[0] ** 2 - 0.19) / 0.09) + 0.1 * (mu[0] / t) ** 2) * t**4 * UNIT * np.pi**2


def quartic_with_derivatives(t, mu):
    return (500 * t**4 + 9 * (t * mu[0]) ** 2, [2000 * t**3 + 18 * t * mu[0] ** 2, 18 * t * t * mu[0]],
            [[6000 * t * t + 18 * mu[0] ** 2, 36 * t * mu[0]], [36 * t * mu[0], 18 * t * t]])


def end_of(matter, flow=flows.Bjorken()):
    fluid = codes.Fluid(matter, 0.16, 0).with_flow(flow)
    state = fluid.solve_hydro(THEORY, fluid.state(1, fluid.equilibrium(0.3, B=0.4)), 3).at(3)
    return [state.temperature, state.chemical_potential("B"), state.shear_pressure]


class Density(unittest.TestCase):
    def test_a_callable_flows_as_its_gas_does(self):
        for flow in (flows.Bjorken(), flows.Gubser()):
            np.testing.assert_allclose(end_of(eos.with_charges(["B"], of_gas), flow), end_of(GAS, flow), rtol=1e-9)
        np.testing.assert_allclose(end_of(eos.with_charges(["B"], quartic_with_derivatives)), end_of(
            eos.with_charges(["B"], lambda t, mu: quartic_with_derivatives(t, mu)[0])), rtol=1e-12)

    def test_every_function_is_differentiated(self):
        functions = [np.exp, np.expm1, np.log, np.log1p, np.sqrt, np.sinh, np.cosh, np.tanh, np.arctan, np.abs,
                     lambda x: 2 ** x - x ** x, lambda x: 1 / x - x / 3, lambda x: max(x, 0.1) ** 3,
                     lambda x: np.sum(np.array([1, 2]) * np.exp(x * np.array([1, -1])))]
        for function in functions:
            fluid = codes.Fluid(eos.with_charges(
                ["B"], lambda t, mu: 900 * t**4 + 9 * mu[0] ** 2 + 0.1 * function(t + mu[0])), 0, 0)
            states = fluid.equilibrium(0.25, B=[0.19999, 0.2, 0.20001])
            density = states.charge_density("B")
            self.assertAlmostEqual((states.pressure[2] - states.pressure[0]) / 2e-5, density[1], delta=1e-8)
            self.assertAlmostEqual((density[2] - density[0]) / 2e-5,
                                   response.coefficients(fluid, states).susceptibility[1, 0, 0], delta=1e-7)
        self.assertAlmostEqual(codes.Fluid(lambda t: 500 * t**5, 0, 0).equilibrium(0.2).sound_speed_squared, 0.25, 14)

    def test_tables_of_arrays_and_files_flow_alike_and_pickle(self):
        t, mu = np.linspace(0.1, 0.5, 81)[:, None], np.linspace(0, 0.5, 21)
        table = eos.FiniteDensityTable({"T": t, "mu_B[MeV]": 1000 * mu, "P": crossover(t, [mu])})
        want = end_of(eos.with_charges(["B"], crossover))
        np.testing.assert_allclose(end_of(pickle.loads(pickle.dumps(table))), want, rtol=1e-6)
        self.assertEqual((table.charges(), table.lowest_potential(), table.lowest_temperature()), (["B"], -0.5, 0.1))
        with tempfile.TemporaryDirectory() as folder:
            np.savetxt(Path(folder, "a.dat"), np.hstack([t, 0 * t + np.array([500, 18]) * km.hbar_c() ** 3]))
            table = eos.read_finite_density_table(Path(folder, "a.dat"), ["T", "P/T^4", "chi2_B"])
        np.testing.assert_allclose(end_of(table), end_of(eos.with_charges(["B"], quartic_with_derivatives)), rtol=1e-9)

    def test_a_solve_ends_on_its_isentrope(self):
        fluid = codes.Fluid(eos.with_charges(["B"], crossover), 0, 0)
        states = fluid.isentrope([[40], [90]]).at_temperature([0.3, 0.16])
        np.testing.assert_allclose(states.entropy_density / states.charge_density("B"), [[40] * 2, [90] * 2], 1e-12)
        flow = fluid.solve_hydro_until(km.Ideal(), fluid.state(1, states[0, 0]), lambda s: s.temperature < 0.16, 99)
        flow = pickle.loads(pickle.dumps(flow))
        end = flow.at(flow.tau_end())
        self.assertAlmostEqual(end.chemical_potential("B"), states[0, 1].chemical_potential("B"), 10)
        self.assertAlmostEqual(fluid.equilibrium_with_densities(0.16, B=states[0, 1].charge_density("B")).pressure,
                               states[0, 1].pressure, 12)

    def test_a_kinetic_solve_ends_on_a_condition_too(self):
        gas = km.KineticMixture(km.ConstantRelaxation(0.3), km.Quarks(0.3), km.rates.Scaled(km.Gluons(), 0.5))
        start = gas.initial_state(1, km.RomatschkeStrickland(0.3, 4)).with_landau_match(gas.equilibrium(0.3, B=0.5))
        self.assertAlmostEqual(start.landau_match().chemical_potential("B"), 0.5, 12)
        exact = gas.solve_until(start, lambda s: s.star_temperature() < 0.2, 50)
        self.assertAlmostEqual(gas.solve(start, 50).at(exact.tau_end()).star_temperature(), 0.2, 10)
        self.assertEqual(pickle.loads(pickle.dumps(gas.solve_until(start, lambda s: True, 50))).tau_end(), 1)
        with self.assertWarnsRegex(UserWarning, "never"):
            gas.solve_until(start, lambda s: False, 2)

    def test_a_wave_takes_a_matrix_of_diffusion(self):
        fluid = codes.Fluid(eos.with_charges(["B"], quartic_with_derivatives), 0.1, 0)
        start = fluid.state(1, fluid.equilibrium(0.3, B=0.2))

        def current(**given):
            wave = response.Background.hydro(fluid, km.NavierStokes(), start, 1.5, tolerance=1e-6, **given).wave(1, "B")
            return wave.at(1.5).charges["B"].current
        self.assertEqual(current(diffusion=0.3), current(diffusion_matrix={("B", "B"): 0.3}))
        self.assertGreater(current(diffusion=0.3), 2 * abs(current(diffusion=0)))
        self.assertRaisesRegex(km.InvalidParameter, "moves the charge B", current)

    def test_mistakes_are_named(self):
        def equilibrium(function):
            return codes.Fluid(eos.with_charges(["B"], function), 0, 0).equilibrium(0.2)
        with self.assertRaisesRegex(TypeError, "NumPy's exp"):
            equilibrium(lambda t, mu: t**4 * math.cosh(mu[0] / t))
        with self.assertRaisesRegex(km.InvalidParameter, "its 2 first derivatives"):
            equilibrium(lambda t, mu: (1, 2, 3))
        with self.assertRaisesRegex(km.InvalidParameter, "symmetric"):
            equilibrium(lambda t, mu: (1, [20, 0], [[300, 1], [0, 1]]))
        with self.assertRaisesRegex(km.NoEquilibriumError, "unstable"):
            equilibrium(lambda t, mu: t**4 - mu[0] ** 2)
        with self.assertRaisesRegex(km.InvalidParameter, "in kinetic theory"):
            GAS.with_equation_of_state(eos.with_charges(["B"], of_gas))
        with self.assertRaisesRegex(TypeError, "True or False"):
            GAS.solve_until(GAS.initial_state(1, km.RomatschkeStrickland(0.3)), lambda s: s.temperature - 0.2, 2)
        with self.assertRaisesRegex(km.InvalidParameter, "broadcast"):
            eos.FiniteDensityTable({"T": [1, 2, 3], "P": [1, 2]})
