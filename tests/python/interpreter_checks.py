"""The package under the rules of CPython: at exit, under signals, in the collector and between processes."""
import gc
import multiprocessing
import pickle
import subprocess
import sys
import textwrap
import unittest
import weakref
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import kinmix as km
from kinmix import codes, equations_of_state, flows, gubser, rates

SET_UP = """
import signal, threading, time
import numpy as np
import kinmix as km
plasma = km.KineticMixture(km.ConstantRelaxation(0.25), km.Quarks(0.3), km.Gluons())
start = plasma.initial_state(0.1, km.RomatschkeStrickland(0.2, 4))
"""
PLASMA = km.KineticMixture(km.ConstantRelaxation(0.25), km.Quarks(0.3), km.Gluons())
START = PLASMA.initial_state(0.1, km.RomatschkeStrickland(0.2, 4)).with_densities(B=1)


def run(script):
    return subprocess.run([sys.executable, "-c", SET_UP + textwrap.dedent(script)], capture_output=True, text=True,
                          timeout=600)


def solve_to(end):
    return PLASMA.solve(START, end)


class Interpreter(unittest.TestCase):
    def test_it_exits_while_daemon_threads_solve(self):
        for _ in range(10):
            done = run("""
                calling = km.KineticMixture(lambda state: 0.25, km.Quarks(0.3), km.Gluons())
                def loop(mixture):
                    while True:
                        mixture.solve(start, 5)
                for mixture in (plasma, calling, plasma.with_momentum_dependence(km.rates.EnergyPower(0.5))):
                    threading.Thread(target=loop, args=(mixture,), daemon=True).start()
                time.sleep(0.05)
                """)
            self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_a_signal_reaches_python_during_a_call(self):
        """Signals that come during one call count as one, unless the call looks for them."""
        done = run("""
            heard = []
            def interrupt(*_):
                heard.append(1)
                if len(heard) == 3:
                    raise KeyboardInterrupt
            signal.signal(signal.SIGALRM, interrupt)
            exact = plasma.solve(start, 5)
            many = km.SpeciesList([km.Particle(f"h{k}", 0.2 + k / 100, 1, km.Boltzmann) for k in range(400)])
            slow = km.KineticMixture(km.ConstantRelaxation(1), many).with_momentum_dependence(km.rates.EnergyPower(1))
            p = np.linspace(0.01, 2, 3000)
            for call in (lambda: exact.distribution_grid("gluon", 5, p, p),
                         lambda: exact.distribution("gluon", 5, p[:1500, None], p),
                         lambda: slow.solve(slow.initial_state(0.1, km.RomatschkeStrickland(0.3, 4)), 50)):
                heard.clear()
                try:
                    signal.setitimer(signal.ITIMER_REAL, 0.3, 0.01)
                    call()
                except KeyboardInterrupt:
                    print("interrupted")
                signal.setitimer(signal.ITIMER_REAL, 0)
            print(plasma.solve(start, 5).tau_end())
            """)
        self.assertEqual(done.stdout.split(), ["interrupted"] * 3 + ["5.0"], done.stderr)

    def test_an_object_that_gives_its_own_methods_is_collected(self):
        class Model:
            def __init__(self):
                self.mixture = km.KineticMixture(self.time, km.Gas(0.3, 10)).with_flow(self.flow)
                self.start = self.mixture.initial_state(0.5, self.shape)
                self.exact = self.mixture.solve(self.start, 0.6, 1e-3)
                self.curve = self.exact.species_curves()
                self.fluid = codes.Fluid(self.mixture, self.time)
                self.flow_of_fluid = self.fluid.solve_hydro(km.IsraelStewart(phi7=self.time), self.exact.at(0.5), 1)

            def time(self, state):
                return 0.25

            def flow(self, tau):
                return 1, tau, 0, 1 / tau

            def shape(self, p_t, p_l):
                return np.exp(-p_t ** 2 - p_l ** 2)
        watched = weakref.ref(Model())
        gc.collect()
        self.assertIsNone(watched())

        model = Model()
        curve, flow, want = model.curve, model.flow_of_fluid, model.curve.at(0.55)
        del model
        gc.collect()
        self.assertEqual(curve.at(0.55), want)
        self.assertGreater(flow.at(1).shear_viscosity, 0)

    def test_solutions_pickle(self):
        lattice = km.KineticMixture(km.EtaOverSRelaxation(0.16), equations_of_state.quasiparticles())
        lattice = lattice.with_equation_of_state(equations_of_state.HotQcd())
        casimir = km.KineticMixture(km.ConstantRelaxation(0.25), km.Quarks(0.3), rates.Scaled(km.Gluons(), 0.5))
        fluid = codes.Fluid(equations_of_state.HotQcd(), 0.1, 0.02).with_flow(flows.Hubble())
        for solution in (solve_to(2), casimir.solve(START, 2), PLASMA.solve_hydro(km.Ideal(), solve_to(3).at(3), 1),
                         lattice.solve(lattice.initial_state(0.5, km.RomatschkeStrickland(0.3)), 2),
                         fluid.solve_hydro(km.NavierStokes(), fluid.state(1, fluid.equilibrium(0.35)), 2)):
            copy = pickle.loads(pickle.dumps(solution))
            self.assertEqual((type(copy), copy.work(), copy.error_estimate()),
                             (type(solution), solution.work(), solution.error_estimate()))
            np.testing.assert_equal(copy.at([1, 1.7]).as_dict(), solution.at([1, 1.7]).as_dict())
            if isinstance(copy, km.KineticSolution):
                self.assertEqual(copy.moment(1.5, 3, 1), solution.moment(1.5, 3, 1))

        gas = km.KineticMixture(km.ConformalRelaxation(0.2), km.Gas(0, 40)).with_flow(flows.Gubser())
        field = gubser.Field(1, gas.solve(gas.initial_state(-2, km.RomatschkeStrickland(0.1)), 1))
        self.assertEqual(pickle.loads(pickle.dumps(field)).at(1, 1).pi_xx, field.at(1, 1).pi_xx)
        restore, (_, *data) = solve_to(1).__reduce__()
        self.assertRaisesRegex(km.InvalidParameter, "version .* = 3", restore, 3, *data)
        self.assertRaisesRegex(km.InvalidParameter, "damaged", restore, 1, *data[:2], (*data[2][:2], [[0.0]]))
        self.assertRaisesRegex(km.InvalidParameter, "damaged", restore, 2, *data[:2], (*data[2][:2], [[0.0]], []))

    def test_a_pool_of_processes_returns_solutions(self):
        with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
            self.assertEqual([solution.tau_end() for solution in pool.map(solve_to, (1, 2))], [1, 2])

    def test_a_wrong_argument_is_named_where_it_is_given(self):
        exact = solve_to(1)
        for attempt, words in (
                (lambda: PLASMA.solve(START, "5"), "tau_end = '5'"),
                (lambda: PLASMA.solve(START, 5, None), "tolerance"),
                (lambda: PLASMA.initial_state("1", km.RomatschkeStrickland(1)), "tau = '1'"),
                (lambda: START.with_densities(B="1"), "B = '1'"), (lambda: START.with_temperature([1, 2]), "temper"),
                (lambda: exact.moment(1, 1.5, 0), "n = 1.5"), (lambda: exact.distribution(0, 1, 1, 1), "species = 0"),
                (lambda: km.ConformalAttractor("a", 1), "w_min"), (lambda: gubser.Field(None, exact), "q = None"),
                (lambda: km.hydrodynamisation_times(exact, "x"), "threshold"), (lambda: km.Quarks("heavy"), "mass"),
                (lambda: km.read_hydro_file(__file__, "tau,T"), "columns"),
                (lambda: km.IsraelStewart(phi7="1"), "phi")):
            with self.assertRaisesRegex(TypeError, words) as caught:
                attempt()
            self.assertNotIn("incompatible", str(caught.exception))
        for attempt, words in ((lambda: km.Quarks(-1), "mass = -1"), (lambda: km.ConstantRelaxation(0), "time = 0"),
                               (lambda: km.RomatschkeStrickland(1, -2), "anisotropy = -2"),
                               (lambda: rates.EnergyPower(3), "exponent = 3"), (lambda: km.Gas(1, 0), "degeneracy"),
                               (lambda: flows.PowerLaw(np.nan, 1), "nan"),
                               (lambda: km.IsraelStewart(b_pi=-1), "b_pi")):
            self.assertRaisesRegex(km.InvalidParameter, words, attempt)
