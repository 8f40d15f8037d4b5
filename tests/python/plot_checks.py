"""kinmix.plot, and the manual's table of the quantities."""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib import pyplot

import kinmix as km
from kinmix import flows, gubser, plot, response, spectra, transverse

matplotlib.use("agg")
GAS = km.KineticMixture(km.ConformalRelaxation(0.2), km.Quarks(0), km.Gluons())
START = GAS.initial_state(0.5, km.RomatschkeStrickland(0.4, 2)).with_densities(B=1)
EXACT = GAS.solve(START, 2, 1e-6)


def curve(axes, index=0):
    return map(np.array, axes.lines[index].get_data())


class Plots(unittest.TestCase):
    def tearDown(self):
        for number in pyplot.get_fignums():
            pyplot.figure(number).canvas.draw()
        pyplot.close("all")

    def test_solutions_go_on_the_axes_of_the_user_against_any_formula(self):
        settings = dict(matplotlib.rcParams)
        figure, axes = pyplot.subplots(2)
        ideal = GAS.solve_hydro(km.Ideal(), EXACT.at(2), 0.5)
        drawn = plot.solution({"exact": EXACT, "ideal": ideal}, "T,max(P_L,0)/s_eq^(4/3)", x="mu_B", times=[1, 2],
                              axes=axes)
        self.assertIs(drawn, figure)
        state = ideal.at([1, 2])
        mu, values = curve(axes[1], 1)
        np.testing.assert_array_equal(mu, state.chemical_potential("B"))
        np.testing.assert_allclose(values, state.longitudinal_pressure / state.equilibrium_entropy_density ** (4 / 3))
        self.assertEqual([text.get_text() for text in axes[0].get_legend().texts], ["exact", "ideal"])
        tau, w = curve(plot.solution(ideal, "tau*T/hbarc").axes[0])
        np.testing.assert_allclose(w, tau * ideal.at(tau).temperature / km.hbar_c(), rtol=1e-14)
        self.assertEqual(len(plot.solution(EXACT).axes), 6)
        self.assertEqual(len(plot.solution(EXACT, axes=pyplot.figure().gca()).axes[0].lines), 1)
        self.assertEqual({**settings, "backend": ""}, {**matplotlib.rcParams, "backend": ""})

    def test_gubsers_flow_and_equilibria(self):
        gas = GAS.with_flow(flows.Gubser())
        flow = gas.solve(gas.initial_state(-3, km.RomatschkeStrickland(0.1)), 1, 1e-6)
        self.assertEqual(next(curve(plot.solution(flow).axes[0]))[0], -3)
        self.assertEqual(len(plot.table(gubser.Field(1, flow).at([[1], [2]], np.linspace(-2, 2, 9))).axes[0].lines), 2)
        states = GAS.isentrope(40).at_temperature([0.2, 0.3, 0.4])
        np.testing.assert_array_equal(next(curve(plot.table(states, "T", x="mu_B").axes[0])),
                                      states.chemical_potential("B"))

    def test_spectra_waves_and_spots(self):
        exact, model = spectra.Distribution(EXACT, 2), spectra.Distribution.of_model(GAS, spectra.Grad(), EXACT.at(2))
        momenta, ratio = curve(plot.spectra([exact, model], [0.5, 1, 2], "gluon").axes[0])
        np.testing.assert_allclose(ratio, model.spectrum("gluon", momenta) / exact.spectrum("gluon", momenta))
        self.assertEqual(len(plot.spectra(exact, [0.5, 1]).axes), 3)
        background = response.Background(GAS, EXACT)
        tau, energy = curve(plot.wave([background.wave(1), background.wave(2)], "dE").axes[0], 1)
        np.testing.assert_allclose(energy, background.wave(2).at(tau).energy_density)
        self.assertEqual(len(plot.wave(background.wave(1, "shear")).axes), 2)
        spot = response.Spot(background, 1)
        radii, current = curve(plot.spot(spot, [1, 2], np.linspace(0, 3, 7), "N_r_B").axes[0], 1)
        np.testing.assert_allclose(current, spot.at(2, radii).charges["B"].current)

    def test_events(self):
        almond = transverse.Profile(0.2, transverse.Square(7), lambda x, y: 50 * np.exp(-(x - 1) ** 2 - y**2 / 2))
        event = GAS.solve_transverse(almond, [0.5, 1], 1e-2)
        figure, axes = pyplot.subplots(1, 2)
        plot.event(event, axes=axes)
        self.assertAlmostEqual(axes[1].collections[0].get_array().max() / event.at(1, 1, 0).energy_density, 1, 3)
        x, u = curve(plot.event(event, "u_x", times=1, grid=transverse.Grid(9, 1, 0.5, 1, -1, 0)).axes[0])
        np.testing.assert_array_equal(u, event.at(1, x, 0).u_x)
        np.testing.assert_allclose(list(curve(plot.totals(event, "v2").axes[0]))[1], abs(event.totals().v2))

    def test_mistakes_are_named(self):
        self.assertRaisesRegex(plot.PlotError, "no column mu_S", plot.solution, EXACT, x="T/mu_S")
        self.assertRaisesRegex(plot.PlotError, "is no formula", plot.solution, EXACT, "open(T)")
        self.assertRaisesRegex(plot.PlotError, "2 panels, and 1 axes", plot.solution, EXACT, "T,E", axes=pyplot.gca())
        self.assertRaisesRegex(TypeError, "no response.Wave", plot.wave, EXACT)

    def test_the_command_line_draws_and_without_matplotlib_says_one_sentence(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.csv").write_text("tau,T,mu_B\n1,0.3,0.2\n2,0.2,0.1\n")
            subprocess.run([sys.executable, "-m", "kinmix.plot", "a.csv", "--x", "mu_B"], cwd=folder, check=True)
            self.assertTrue(Path(folder, "a.png").read_bytes().startswith(b"\x89PNG"))
            self.assertEqual(list(next(curve(plot.table(Path(folder, "a.csv"), x="mu_B").axes[0]))), [0.2, 0.1])
            hidden = "import sys, runpy; sys.modules['matplotlib'] = None; import kinmix; "
            for call in ("sys.argv[1:] = ['a.csv']; runpy.run_module('kinmix.plot', run_name='__main__')",
                         "kinmix.plot.table('a.csv')"):
                done = subprocess.run([sys.executable, "-c", hidden + call], cwd=folder, capture_output=True, text=True)
                self.assertRegex(done.stderr, r"Drawing needs matplotlib, which 'pip install matplotlib' installs.\n$")
                self.assertEqual((done.returncode, "Traceback" in done.stderr), (1, "argv" not in call))


class Quantities(unittest.TestCase):
    PAGE = (Path(__file__).parents[2] / "docs/quantities.md").read_text()

    def test_the_manual_has_the_table_of_the_library(self):
        states = {"Equilibrium": GAS.equilibrium(0.2), "State": EXACT.at(1), "Cell": km.codes.cells(EXACT, 1)}
        kinds = {}
        for kind, state in states.items():
            for entry in state._table:
                call = "(X)" if entry.label else "" if entry.is_stored else "()"
                name = entry.name.removesuffix(entry.label) + "X" * bool(entry.label)
                kinds.setdefault((name, entry.member + call), []).append(kind)
        wanted = {(*key, "All" if len(of) == 3 else of[0]) for key, of in kinds.items()}
        self.assertEqual(set(re.findall(r"(?m)^\| `(\w+)` \| `(.+?)` \| (\w+) \|", self.PAGE)), wanted)

    def test_and_what_a_closure_and_a_kinetic_solution_have(self):
        readouts, closures = self.PAGE.split("## From the distribution")[1].split("## What a closure reads")
        self.assertEqual(set(re.findall(r"`(\w+)\(", readouts)),
                         {name for name in vars(km.KineticSolution) if not name.startswith("_")})
        self.assertEqual(set(re.findall(r"`([a-z_]+)`", closures)) - {"bulk_viscosity_is_given"},
                         set(km.ClosureState._fields))
