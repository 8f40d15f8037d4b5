"""The Python package. test_package.py runs this with the interpreter that it has installed the package for."""
import gc
import io
import math
import pickle
import subprocess
import sys
import tempfile
import threading
import unittest
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas
from numpy.testing import assert_allclose

import kinmix as km
from kinmix import codes, equations_of_state, flows, gubser, rates, shapes
from support.shell import KINMIX, ROOT

REFERENCE = ROOT / "tests/reference"
PLASMA = km.KineticMixture(km.ConstantRelaxation(0.25), km.Quarks(0.3), km.Gluons())
START = PLASMA.initial_state(0.1, km.RomatschkeStrickland(km.hbar_c(), 1), km.RomatschkeStrickland(km.hbar_c(), 10))
START = START.with_densities(B=1)
EXACT = PLASMA.solve(START, tau_end=5)
LATTICE = km.KineticMixture(km.EtaOverSRelaxation(0.16), equations_of_state.quasiparticles())
CONFORMAL = km.KineticMixture(km.ConformalRelaxation(0.2), km.Quarks(0), km.Gluons()).with_flow(flows.Gubser())


def program(arguments):
    done = subprocess.run([KINMIX, *arguments.split()], check=True, capture_output=True, text=True, cwd=REFERENCE)
    return pandas.read_csv(io.StringIO(done.stdout))


class Results(unittest.TestCase):
    def assert_reference(self, name, solution, tolerance=1e-9):
        want = pandas.read_csv(REFERENCE / f"{name}.csv")
        got = pandas.DataFrame(solution.at(want["tau"]).as_dict())
        for column in want.columns.intersection(got.columns):
            floor = want["P_eq"] if column in ("shear", "bulk", "bag", "P_L") else 0
            self.assertTrue((abs(got[column] - want[column]) <= tolerance * (abs(want[column]) + floor)).all(), column)

    def test_tables_have_the_programs_columns_and_values(self):
        def same(ours, arguments):
            pandas.testing.assert_frame_equal(pandas.DataFrame(ours.as_dict()), program(arguments), rtol=1e-9,
                                              atol=1e-12, check_dtype=False)
        same(EXACT.at([0.1, 1, 5]), "solve --xi-quark 1 --xi-gluon 10 --density B=1 --times 0.1,1,5")
        start = CONFORMAL.initial_state(-4, km.RomatschkeStrickland(0.03))
        same(gubser.Field(0.5, CONFORMAL.solve(start, 2)).at(2, np.array([[0], [1]]), [0, 3]),
             "gubser --q 0.5 --scale 0.03 --rho0=-4 --times 2 --x 0,1 --y 0,3")
        gas = LATTICE.with_flow(flows.Hubble()).with_equation_of_state(equations_of_state.HotQcd())
        same(gas.solve(gas.initial_state(1, km.RomatschkeStrickland(0.4)), 2).at(2),
             "solve --eos hotqcd --flow hubble --relaxation eta-over-s:0.16 --scale 0.4 --tau0 1 --times 2")

    def test_the_extensions_match_their_references(self):
        for pressure, tolerance in ((equations_of_state.HotQcd(), 1e-9),
                                    (equations_of_state.read_table(REFERENCE / "lists/eos-table.csv"), 1e-4)):
            gas = pickle.loads(pickle.dumps(LATTICE.with_equation_of_state(pressure)))
            start = gas.initial_state(0.25, km.RomatschkeStrickland(0.2, 10)).with_temperature(0.5)
            self.assert_reference("eos-kinetic", gas.solve(start, 30), tolerance)
        casimir = km.KineticMixture(km.ConstantRelaxation(0.25), km.Quarks(0.3), rates.Scaled(km.Gluons(), 4 / 9))
        self.assert_reference("rates-casimir", casimir.solve(START, 5))
        by_momentum = casimir.with_momentum_dependence(rates.EnergyPower(0.5))
        self.assert_reference("rates-momentum-mixture", by_momentum.solve(START, 5, 1e-6), 1e-6)
        self.assert_reference("flow-kasner", PLASMA.with_flow(flows.PowerLaw(2 / 3, -1 / 3)).solve(START, 5))
        self.assert_reference("flow-israel-stewart", PLASMA.solve_hydro(km.IsraelStewart(), PLASMA.state(START), 5))
        self.assert_reference("closure-anisotropic", PLASMA.solve_hydro(km.Anisotropic(), PLASMA.state(START), 5))
        charm = km.read_species(REFERENCE / "species/slow-charm.csv")
        gas = km.KineticMixture(km.EtaOverSRelaxation(0.4), charm)
        self.assert_reference("rates-slow-charm",
                              gas.solve(gas.initial_state(0.1, charm.starts(shapes.Thermal(0.6, 8))), 5))

    def test_equilibria_broadcast_and_invert(self):
        state = PLASMA.equilibrium(np.array([[0.16], [0.3]]), B=[0, 0.5, 1.17])
        self.assertEqual(state.pressure.shape, (2, 3))
        back = PLASMA.landau_match(state.energy_density, {"B": state.charge_density("B")})
        assert_allclose(back.chemical_potential("B"), state.chemical_potential("B"), rtol=1e-12)
        want = pandas.read_csv(REFERENCE / "thermo-paper.csv").iloc[0]
        one = state[0, 2]
        self.assertIsInstance(one.temperature, float)
        assert_allclose([one.kappa("B"), one.sound_speed_squared, PLASMA.transport(state).bulk_viscosity[0, 2]],
                        want[["kappa_B", "cs2", "zeta"]].to_numpy(float), rtol=1e-11)
        assert_allclose(sum(part.energy_density for part in PLASMA.equilibrium_species(state)), state.energy_density)
        assert_allclose(PLASMA.state(2, state, shear_pressure=0.01).transverse_pressure, state.pressure + 0.005)
        self.assertEqual(EXACT.at([]).temperature.shape, (0,))

    def test_species_moments_and_entropy(self):
        want = program("solve --xi-quark 1 --xi-gluon 10 --density B=1 --per-species --entropy --moments 2:1")
        for rows in (want, want.iloc[40:42]):
            assert_allclose(EXACT.species_at(rows["tau"])[2].longitudinal_pressure, rows["P_L_gluon"], rtol=1e-9)
            assert_allclose(EXACT.moment(rows["tau"], 2, 1).value, rows["M_2_1"], rtol=1e-9)
            assert_allclose(EXACT.entropy_density(rows["tau"]), rows["entropy"], rtol=1e-9)
        assert_allclose(EXACT.moment_curves([(2, 1), (2, 0)]).at(1.0)[1].ratio(), 1, rtol=1e-10)
        assert_allclose(EXACT.distribution("gluon", 1, [[0.1], [0.5]], [0, 0.2, 0.4]),
                        EXACT.distribution_grid("gluon", 1, [0.1, 0.5], [0, 0.2, 0.4]), rtol=1e-10)
        assert_allclose(EXACT.distribution("gluon", 0.1, km.hbar_c(), 0), 1 / math.expm1(1))

    def test_attractor_and_comparison(self):
        want = pandas.read_csv(REFERENCE / "energy-attractor.csv")
        attractor = km.ConformalAttractor(1e-3, 100)
        assert_allclose(attractor.energy_at_w_tilde(attractor.w_tilde(want["w"])), want["energy"], rtol=1e-8)
        self.assertAlmostEqual(attractor.energy_constant(), 0.8741, 4)
        self.assertAlmostEqual(km.hydrodynamisation_times(EXACT, 0.1).shear, 0.516, 3)
        self.assertAlmostEqual(km.deviation(EXACT, km.Quantity.temperature, [1], [1.02 * EXACT.at(1).temperature])[0],
                               0.02, 10)
        file = km.read_hydro_file(REFERENCE / "outputs/inverse-fm.dat", ["tau", "T[1/fm]"])
        self.assertAlmostEqual(file.columns[km.Quantity.temperature][0], 0.5, 8)
        through = CONFORMAL.state(0, CONFORMAL.equilibrium(0.24))
        field = gubser.Field(1, *(CONFORMAL.solve_hydro(km.Ideal(), through, end) for end in (3, -4)))
        x = np.linspace(-4, 4, 9)
        ideal = 0.24 / 1.5 / np.cosh(gubser.rho_at(1, 1.5, x)) ** (2 / 3)
        self.assertLess(gubser.deviation(field, gubser.Quantity.temperature, (1.5, x, 0), ideal).largest, 1e-10)

    def test_lists_warn_and_merge(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            hadrons = km.read_species(REFERENCE / "lists/with-decays.dat", str(REFERENCE / "lists/deuteron.dat"))
        self.assertIn("photons and leptons", str(caught[0].message))
        state = km.KineticMixture(km.ConstantRelaxation(1), hadrons).equilibrium(0.15, B=0.3, Q=-0.01, S=0.07)
        assert_allclose(state.pressure, pandas.read_csv(REFERENCE / "list-two-files.csv")["P_eq"][0], rtol=1e-11)
        self.assertEqual(km.read_species(REFERENCE / "lists/with-photon.dat", hadrons_only=True).listed[0].name, "pi0")
        self.assertEqual(km.KineticMixture(km.ConstantRelaxation(1), hadrons.with_charges(["B"])).charges(), ["B"])


class Codes(unittest.TestCase):
    assert_reference = Results.assert_reference

    def test_a_production_fluid_matches_its_reference(self):
        def zeta(s):
            return 0.13 * math.exp(-((s.temperature - 0.16) / (0.12 if s.temperature > 0.16 else 0.01)) ** 2)
        fluid = codes.Fluid(equations_of_state.HotQcd(), 0.12, zeta)
        theory = km.IsraelStewart(b_pi=5, b_Pi=1 / 14.55, tau_pipi=10 / 7, lambda_piPi=6 / 5,
                                  lambda_Pipi=lambda s: 1.6 * s.conformal_breaking,
                                  phi7=lambda tau, s: 18 / 35 * s.pressure / (s.energy_density + s.pressure))
        self.assert_reference("fluid-production",
                              fluid.solve_hydro(theory, fluid.state(0.4, fluid.landau_match(12), 1, -0.3), 25))
        with self.assertWarnsRegex(UserWarning, "0.4 GeV"):
            fluid.equilibrium(0.5)
        assert_allclose(START.with_energy_density(3).landau_match().energy_density, 3, rtol=1e-12)

    def test_scores_are_those_of_the_program(self):
        gas = km.KineticMixture(km.ConformalRelaxation(0.2), equations_of_state.conformal_gas(37))
        fluid = codes.Fluid(gas, 0.2).with_flow(flows.Gubser())
        through = fluid.state(0, fluid.equilibrium(0.23679))
        field = gubser.Field(1, *(fluid.solve_hydro(km.IsraelStewart(b_pi=5), through, end) for end in (1, -3)))
        columns = ["x", "y", "E", "-", "T", ("u_tau*v_x", lambda cell: cell.u_tau() * cell.v_x())]
        with tempfile.NamedTemporaryFile() as coarse, tempfile.NamedTemporaryFile() as refined:
            for file, step in ((coarse, "0.01"), (refined, "0.005")):
                subprocess.run([ROOT / "examples/codes/stand_in.py", "music", "--step", step], stdout=file, check=True)
            runs = [codes.read_output(file.name, codes.Space.transverse_plane, columns, 1.5)
                    .where(lambda e: np.hypot(e.x, e.y) < 4) for file in (coarse, refined)]
            want = program("gubser --eos conformal:37 --temperature 0.23679 --theory israel-stewart --times 1.5 --mean "
                           f"--against {coarse.name} --refined {refined.name} "
                           "--columns x,y,E,-,T,u_tau*v_x --where r<4")
        scores = [codes.score(field, run) for run in runs]
        self.assertEqual([score.name for score in scores[0]], list(want["quantity"]))
        assert_allclose([score.mean for score in scores[0]], want["mean_error"], atol=1e-9)
        orders = [codes.convergence(*pair, codes.Norm.mean) for pair in zip(*scores)]
        assert_allclose([order.order for order in orders[:2]], want["order"][:2], atol=1e-6)
        self.assertEqual([order.reaches(0.9) for order in orders], [True, False, True])
        self.assertAlmostEqual(codes.fitting_degeneracy(runs[0], scores[0]), 42.25, 4)
        self.assertEqual(len(codes.score(field, runs[0].joined(runs[1]))[0].errors), 2 * len(scores[0][0].errors))
        self.assertEqual(codes.cells(EXACT, 1).pi_zz, -EXACT.at(1).shear_pressure)


class Callables(unittest.TestCase):
    def test_each_is_its_built_in(self):
        def temperature(mixture):
            return mixture.solve(START, 1).at(1).temperature
        species = km.Quarks(0.3), km.Gluons()
        assert_allclose(temperature(km.KineticMixture(lambda s: km.hbar_c() / s.temperature, *species)),
                        temperature(km.KineticMixture(km.ConformalRelaxation(0.2), *species)), rtol=1e-10)
        assert_allclose(temperature(km.KineticMixture(lambda tau, s: 0.25, *species)), temperature(PLASMA))
        assert_allclose(temperature(PLASMA.with_flow(lambda tau: flows.Scales(1, tau, 0, 1 / tau))),
                        temperature(PLASMA), rtol=1e-10)

        def first_order(s):
            return (0, 4 * s.shear_viscosity * s.shear_rate / 3), (0, -s.bulk_viscosity * s.expansion_rate)
        own, built_in = (PLASMA.solve_hydro(c, EXACT.at(1), 5) for c in (first_order, km.NavierStokes()))
        self.assertLess(km.deviation(built_in, km.Quantity.bulk_pressure, own).largest, 1e-12)

        gas = km.KineticMixture(km.ConstantRelaxation(0.4), km.Gas(0.2, 16, km.BoseEinstein))
        own, built_in = (gas.solve(gas.initial_state(0.1, shape), 1).at(1).longitudinal_pressure for shape in (
            lambda p_t, p_l: np.exp(-p_t ** 2 - 4 * p_l ** 2), shapes.Gaussian(1, anisotropy=3)))
        assert_allclose(own, built_in, rtol=1e-10)
        law = LATTICE.with_equation_of_state(lambda t: (400 * t ** 4, 1600 * t ** 3, 4800 * t ** 2))
        assert_allclose(law.equilibrium(0.3).energy_density, 1200 * 0.3 ** 4)

    def test_their_exceptions_pass_through(self):
        def fail(*_):
            raise KeyError("own")
        for attempt in (lambda: km.KineticMixture(fail, km.Quarks(0.3), km.Gluons()).solve(START, 1),
                        lambda: PLASMA.solve(PLASMA.initial_state(0.1, fail), 1),
                        lambda: PLASMA.solve_hydro(fail, EXACT.at(1), 2),
                        lambda: PLASMA.with_flow(fail).solve(START, 1), lambda: PLASMA.with_momentum_dependence(fail)):
            self.assertRaises(KeyError, attempt)

    def test_they_are_freed(self):
        def relaxation(state):
            return 0.25
        watched = weakref.ref(relaxation)
        km.KineticMixture(relaxation, km.Quarks(0.3), km.Gluons()).solve(START, 0.2)
        del relaxation
        gc.collect()
        self.assertIsNone(watched())


class Behaviour(unittest.TestCase):
    def test_a_failure_keeps_the_solution_so_far(self):
        with self.assertRaises(km.NoEquilibriumError) as caught:
            PLASMA.solve_hydro(km.NavierStokes(), EXACT.at(5), 0.01)
        failure = caught.exception
        self.assertEqual(failure.partial_solution.tau_end(), failure.tau)
        assert_allclose(failure.partial_solution.at(5).temperature, EXACT.at(5).temperature)
        self.assertEqual(pickle.loads(pickle.dumps(failure)).tau, failure.tau)

    def test_bad_input_is_an_exception(self):
        for attempt, words in ((lambda: EXACT.at([1, 7]), "tau = 7"), (lambda: EXACT.at(math.nan), "nan"),
                               (lambda: EXACT.at("1"), "real"), (lambda: EXACT.at(None), "real"),
                               (lambda: PLASMA.equilibrium(0.2, S=1), "S"), (lambda: PLASMA.initial_state(1), "one"),
                               (lambda: PLASMA.initial_state(1, []), "3 species"),
                               (lambda: km.KineticMixture(km.ConstantRelaxation(1)), "at least one"),
                               (lambda: km.KineticMixture(km.ConstantRelaxation(1), km.Quarks(-1)), "mass"),
                               (lambda: PLASMA.solve_hydro(km.Ideal(), EXACT.at([1, 2]), 3), "one state"),
                               (lambda: LATTICE.solve_hydro(km.Ideal(), EXACT.at(1), 3), "charges"),
                               (lambda: PLASMA.solve_hydro(lambda s: ((1,), (2,)), EXACT.at(1), 3), "2 numbers"),
                               (lambda: EXACT.moment(1, 99, 0), "99"), (lambda: km.read_species("none"), "none"),
                               (lambda: equations_of_state.Table([], []), "coarse"),
                               (lambda: gubser.Field(1, EXACT), "Gubser")):
            with self.assertRaisesRegex(ValueError, words) as caught:
                attempt()
            self.assertIsInstance(caught.exception, km.Error)
        for attempt in (lambda: PLASMA.solve(None, 1), lambda: PLASMA.solve(START, "1"), lambda: PLASMA.with_flow(3),
                        lambda: km.KineticMixture(0.25, km.Gluons()), lambda: PLASMA.initial_state(1, None),
                        lambda: PLASMA.solve_hydro(km.Ideal, EXACT.at(1), 2), lambda: PLASMA.transport(START),
                        lambda: km.KineticMixture(lambda s: None, km.Quarks(0.3), km.Gluons()).solve(START, 1)):
            self.assertRaises(TypeError, attempt)

    def test_mixtures_and_starts_pickle(self):
        mixture, start = pickle.loads(pickle.dumps((PLASMA, START)))
        self.assertEqual(mixture.solve(start, 5).at(2).temperature, EXACT.at(2).temperature)
        self.assertEqual(repr(mixture), repr(PLASMA))

    def test_things_say_what_they_are(self):
        self.assertEqual(repr(PLASMA), "KineticMixture(ConstantRelaxation(time=0.25), Quarks(mass=0.3, flavors=2, "
                                       "statistics=FermiDirac), Gluons(statistics=BoseEinstein))")
        self.assertRegex(repr(EXACT.at(2)), r"^State\(tau=2, T=0\.07")
        self.assertEqual(repr(EXACT), "<KineticSolution from 0.1 to 5, tolerance 1e-10>")
        quark, antiquark, _ = START.starts()
        self.assertEqual(quark.chemical_potential, -antiquark.chemical_potential)
        self.assertIn("GeV/fm^3", km.State.longitudinal_pressure.__doc__)
        self.assertEqual(f"kinmix {km.__version__}\n".encode(), subprocess.check_output([KINMIX, "--version"]))

    def test_threads_share_a_mixture(self):
        with ThreadPoolExecutor(4) as pool:
            results = set(pool.map(lambda _: PLASMA.solve(START, 5).at(2).temperature, range(16)))
        self.assertEqual(results, {EXACT.at(2).temperature})

    def test_a_solve_releases_the_gil(self):
        """Threads are not switched by the clock here, so this thread runs on only if the solve lets it."""
        finished = []
        slow = PLASMA.with_momentum_dependence(rates.EnergyPower(0.5))
        interval = sys.getswitchinterval()
        self.addCleanup(sys.setswitchinterval, interval)
        sys.setswitchinterval(1000)
        worker = threading.Thread(target=lambda: finished.append(slow.solve(START, 5)))
        worker.start()
        self.assertEqual(finished, [])
        worker.join()


class CallableParameters(unittest.TestCase):
    def solve(self, relaxation, **options):
        return km.KineticMixture(relaxation, km.Quarks(0.3), km.Gluons()).solve(START, 1, **options).at(1)

    def test_eta_over_s_may_be_a_callable(self):
        state = self.solve(km.EtaOverSRelaxation(lambda s: 0.08 + s.temperature + s.chemical_potential("B")))
        assert_allclose(state.shear_viscosity / state.equilibrium_entropy_density / km.hbar_c(),
                        0.08 + state.temperature + state.chemical_potential("B"), rtol=1e-9)

    def test_results_of_numpy(self):
        self.assertEqual(self.solve(lambda s: np.array([0.25])).temperature, self.solve(lambda s: 0.25).temperature)
        with self.assertRaisesRegex(TypeError, "one real number"):
            self.solve(lambda s: np.array([0.25, 0.5]))
        with self.assertRaisesRegex(km.NoSolution, "returned float32"):
            self.solve(lambda s: np.float32(0.05 / s.temperature))
        assert_allclose(self.solve(lambda s: np.float32(0.05 / s.temperature), tolerance=1e-4).temperature,
                        self.solve(lambda s: 0.05 / s.temperature).temperature, rtol=1e-4)

    def test_a_subclass_is_its_base_unless_it_can_be_called(self):
        class Renamed(km.spectra.Grad):
            pass

        class Drifting(km.spectra.Grad):
            def __call__(self, fluid):
                return lambda p: p.equilibrium * (1 + p.longitudinal / p.energy)

        class Static(flows.Hubble):
            def __call__(self, tau):
                return 1, 1, 0, 0

        def spectrum(model):
            return km.spectra.Distribution.of_model(PLASMA, model, EXACT.at(1), 1e-6).spectrum("quark", 0.5)
        self.assertEqual(spectrum(Renamed()), spectrum(km.spectra.Grad()))
        assert_allclose(spectrum(Drifting()), spectrum(km.spectra.Equilibrium()), rtol=1e-12)
        assert_allclose(PLASMA.with_flow(Static()).solve(START, 1).at(1).energy_density, EXACT.at(0.1).energy_density)

    def test_a_negative_bulk_viscosity_gets_a_warning(self):
        stiff = LATTICE.with_equation_of_state(
            lambda t: np.array([4 * t**4 + 0.012 * t**2, 16 * t**3 + 0.024 * t, 48 * t**2 + 0.024]) / km.hbar_c()**3)
        with self.assertWarnsRegex(UserWarning, "bulk viscosity negative"):
            stiff.equilibrium([0.3, 0.4])
        with self.assertWarnsRegex(UserWarning, "bulk viscosity negative"):
            stiff.solve(stiff.initial_state(1, km.RomatschkeStrickland(0.3)).with_temperature(0.3), 1.1)


class DamagedPickles(unittest.TestCase):
    def test_a_solution_that_is_not_whole_is_refused(self):
        restore, (*front, (summary, densities, panels, columns)) = EXACT.__reduce__()
        fewer = [*summary[:4], summary[4] - 1, *summary[5:]]
        for stored in ((summary, densities, panels[:-1], columns), (fewer, densities, panels[:-1], columns),
                       (fewer, densities, panels[1:], columns), (summary, densities, panels[::-1], columns),
                       (summary, densities, [*panels[:-1], [*panels[-1][:-1], math.nan]], columns),
                       (summary, densities, panels, [("other", 0, 0, ""), *columns[1:]]),
                       (summary, densities, panels, [columns[1], *columns[1:]])):
            with self.assertRaisesRegex(km.InvalidParameter, "damaged"):
                restore(*front, stored)

    def test_columns_go_by_their_names(self):
        restore, (*front, (summary, densities, panels, columns)) = EXACT.__reduce__()
        turned = [[*row[:2], *np.reshape(row[2:], (len(columns), -1))[::-1].flat] for row in panels]
        copy = restore(*front, (summary, densities, turned, columns[::-1]))
        np.testing.assert_equal(copy.at([1, 5]).as_dict(), EXACT.at([1, 5]).as_dict())
