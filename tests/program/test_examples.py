"""The examples and the plots."""
import os
import re
from decimal import Decimal

from support.shell import BUILD, ROOT, ShellTest, rows_of

PLOT = ROOT / "examples" / "plot"
QUAD = rows_of((ROOT / "tests/reference/precision-quad.csv").read_text())[0]


class Examples(ShellTest):
    def numbers(self, name, *arguments):
        text = self.call(BUILD / "bin" / name, *arguments).stdout
        return [Decimal(number) for number in re.findall(r"(?<![\w(])-?\d[\d.]*(?:e-?\d+)?", text)]

    def test_first_program(self):
        row = self.rows("solve --scale 0.2 --xi-quark 1 --xi-gluon 10 --lambda B=1.125 --times 2")[0]
        for number, column in zip(self.numbers("first_program"), ("T", "mu_B", "E")):
            self.assertEqual(number, Decimal(f"{float(row[column]):.6g}"))

    def test_high_precision(self):
        self.assertLess(abs(self.numbers("high_precision")[0] / Decimal(QUAD["T"]) - 1), 1e-24)

    def test_fit(self):
        self.assertAlmostEqual(float(self.numbers("fit")[0]), 0.2, delta=0.003)

    def test_hadron_gas(self):
        hadrons = ROOT / "examples/data/light_hadrons.csv"
        row = self.rows(f"solve --species {hadrons} --tau0 5 --times 15 --scale 0.15 --xi 1 --density B=0.05,Q=0.02 "
                        "--relaxation constant:2")[0]
        self.assertAlmostEqual(float(self.numbers("hadron_gas", hadrons)[-1]), float(row["mu_S"]), 6)

    def test_the_hierarchy_of_moments_converges(self):
        rows = rows_of(self.call(BUILD / "bin/moment_hierarchy").stdout)
        errors = [float(row["largest_error_of_P_L"]) for row in rows]
        self.assertGreaterEqual(int(rows[-1]["order"]), 20)
        for before, after in zip(errors, errors[1:]):
            self.assertLess(after, before / 2)

    def test_first_order_causal_hydrodynamics_follows_kinetic_theory(self):
        last = rows_of(self.call(BUILD / "bin/causal_first_order").stdout)[-1]
        self.assertAlmostEqual(float(last["E"]) / float(last["E_exact"]), 1, delta=0.05)
        # At second order, 1 − ε/E = χη/(Eτ)², with χ = 25η/4 and η/E = 4(η/s)ħc/3T.
        temperature = (float(last["E"]) * 0.19733**3 * 3.14159**2 / 120) ** 0.25
        second_order = 25 / 4 * (4 * 0.08 * 0.19733 / (3 * temperature * 10)) ** 2
        self.assertAlmostEqual((1 - float(last["epsilon"]) / float(last["E"])) / second_order, 1, delta=0.1)

    def test_own_policies_and_closure(self):
        temperature, potential, cooler = self.numbers("own_policies")
        self.assertTrue(0 < cooler < 0.07 < temperature < 0.17 and 0 < potential < 0.138)
        own, built_in = self.numbers("own_closure")
        self.assertTrue(built_in < own < 0.1)

    def test_the_response_to_the_opacity_leaves_its_first_order(self):
        text = self.call(BUILD / "bin/opacity_response").stdout
        for panel in "ab":
            kinetic, line = ([float(row["y"]) for row in rows_of(text) if (row["panel"], row["curve"]) == (panel, name)]
                             for name in ("kinetic", "first order"))
            self.assertAlmostEqual(kinetic[0] / line[0], 1, delta=0.05)
            self.assertEqual(kinetic, sorted(kinetic))
            self.assertLess(kinetic[-1], 1)
        self.call(PLOT, self.write("a.csv", text))
        self.assert_picture("a.png")

    def test_check_hydro(self):
        self.assertTrue(1e-4 < self.numbers("check_hydro")[0] < 0.01)

    def test_every_output_can_be_drawn(self):
        for example in ("attractors", "lattice", "panels", "pure_glue"):
            self.write(f"{example}.csv", self.call(BUILD / "bin" / example).stdout)
            self.call(PLOT, f"{example}.csv", "--output", "a.png")
        for command in ("compare --xi 3", "compare --xi 3 --curves",
                        "distribution --times 0.2,1 --pt 0.1:1:5 --pl 0:1:5",
                        "gubser", "gubser --rho0=-4 --times 1,2 --x=-3:3:9",
                        "gubser --rho0=-4 --times 1 --x=-3:3:9 --y=-3:3:9",
                        "thermo --temperature 0.2:0.4:5 --mu B=0,0.3 --transport", "response --mass 0 --k 1,2",
                        "response --mass 0 --times 1 --k 1 --strength 0.01 --x 0:6:9", "spectra --times 1,2",
                        "spectra --times 1,2 --pt 0.1:2:5", "spectra --times 1,2 --compare",
                        "attractor --w 1 --r 0:2:9 --width 0.3 --tolerance 1e-4",
                        "attractor --moments 0:1 --energy", "scan --xi 0:9:3", "solve --mass 0"):
            self.assert_picture("a.png")
            (self.folder / "a.png").unlink()
            self.kinmix(f"{command} --output a.csv")
            self.call(PLOT, "a.csv")
        self.assert_picture("a.png")
        self.assertIn("no column mu_S", self.call(PLOT, "a.csv", "--columns", "mu_S", status=2).stderr)

    def test_the_horizontal_axis_is_any_formula(self):
        for command, choice in (("solve --density B=1", "--x mu_B --columns T,max(P_L,0)/P_eq"),
                                ("scan --xi 0:9:40 --times 1", "--x xi"), ("solve --print T,E", "--x T^4 --columns E"),
                                ("thermo --temperature 0.2:0.4:40 --entropy-per-baryon 30", "--x mu_B --columns T")):
            self.kinmix(f"{command} --output a.csv")
            self.kinmix(f"plot a.csv {choice}")
            self.assert_picture("a.png")
            (self.folder / "a.png").unlink()
        self.assertIn("no column mu_S", self.kinmix("plot a.csv --x mu_S/T", status=2).stderr)
        self.kinmix("distribution --pt 0.1:1:3 --pl 0:1:3 --output a.csv")
        self.assertIn("axes of its own", self.kinmix("plot a.csv --x p_T", status=2).stderr)

    def test_without_python_the_message_says_what_to_install(self):
        done = self.call(PLOT, "--paper", ".", status=1, env={**os.environ, "PYTHON": "no-such-python"})
        self.assertIn("python3-matplotlib", done.stderr)
