"""kinmix transverse on formulas: against independent values, and as the judge of a code."""
import math

from support.shell import ROOT, ShellTest, rows_of

FOLDER = ROOT / "tests" / "reference"
LUMP = "transverse --energy-density 30*exp(-x^2/2-y^2/1.4) --extent 6 --tau0 0.2"


def size_of(column, row, rows):
    """What an error is relative to."""
    def peak(name):
        return max(abs(float(other[name])) for other in rows if other["tau"] == row["tau"])
    if column in ("energy", "transverse_energy", "T", "mu_B"):
        return float(row["T" if column == "mu_B" else column])
    return peak("E") if column.startswith(("E", "P_", "pi_")) else peak("n_B") if column.endswith("_B") else 1


class Transverse(ShellTest):
    def test_every_reference_case(self):
        cases = dict(line.split(": ") for line in (FOLDER / "transverse.txt").read_text().splitlines())
        self.assertEqual(len(cases), 9)
        for name, arguments in cases.items():
            got, want = self.rows(arguments), rows_of((FOLDER / f"{name}.csv").read_text())
            self.assertEqual(len(got), len(want))
            for ours, theirs in zip(got, want):
                for column in theirs:
                    error = abs(float(ours[column]) - float(theirs[column])) / size_of(column, theirs, want)
                    self.assertLess(error, 2e-6, f"{name}: {column}")

    def test_an_opacity_stands_for_a_viscosity(self):
        rows = self.rows(f"{LUMP} --eos conformal:40 --opacity 0,3 --times 1")
        energy, radius = 0.2 * 30 * math.pi * math.sqrt(2.8), math.sqrt(1.7)
        self.assertAlmostEqual(float(rows[0]["transverse_energy"]) / energy, 1, 4)
        self.assertAlmostEqual(float(rows[0]["eps2_x"]), -0.3 / 1.7, 7)
        eta_over_s = (radius * energy / (math.pi * 40 * math.pi**2 / 30 * 0.1973269804)) ** 0.25 / (5 * 3)
        same = self.rows(f"{LUMP} --eos conformal:40 --relaxation conformal:{eta_over_s} --times 1")[0]
        for column in ("opacity", "v2_x", "v2", "inverse_reynolds"):
            self.assertAlmostEqual(float(rows[1][column]), float(same[column]), 5)
        self.assertTrue(0 < float(same["error_estimate"]) < 1e-4)

    def test_a_formula_for_the_relaxation_time_is_the_policy_on_any_threads(self):
        built_in = self.rows(f"{LUMP} --relaxation eta-over-s:0.2 --times 1 --threads 1")[0]
        run = f"{LUMP} --relaxation constant:0.1973269804/T --times 1"
        formula = self.kinmix(f"{run} --threads 3").stdout
        self.assertEqual(formula, self.kinmix(f"{run} --threads 1").stdout)
        self.assertAlmostEqual(float(rows_of(formula)[0]["v2_x"]), float(built_in["v2_x"]), 6)

    def test_a_code_is_scored(self):
        cells = "--times 0.7,1.2 --x=-7:7:15 --y=-7:7:15 --print tau,x,y,E,T,u_x,pi_xx,n_B,V_x_B --output"
        charged = f"{LUMP} --density B=2*exp(-r^2)"
        self.kinmix(f"{charged} --tolerance 2e-5 {cells} right.csv")
        self.kinmix(f"{charged} --relaxation conformal:0.22 {cells} wrong.csv")
        summary = self.rows(f"{charged} --against right.csv --max-error 2e-3")
        self.assertEqual({row["quantity"] for row in summary}, {"E", "T", "u_x", "pi_xx", "n_B", "V_x_B"})
        self.assertIn("pi_xx", self.kinmix(f"{charged} --against wrong.csv --max-error 2e-3", status=3).stderr)
        self.kinmix(f"{LUMP} {cells.replace('0.7,1.2', '0.2')} start.csv")
        self.assertIn("initial time", self.kinmix(f"{LUMP} --against start.csv --max-error 0.1", status=2).stderr)

    def test_its_options_are_saved(self):
        printed = self.kinmix(f"{LUMP} --density B=max(0,exp(-r^2)) --xi inf --times 0.5 --save-config a.toml").stdout
        self.assertEqual(self.kinmix("transverse --config a.toml").stdout, printed)
        self.write("a.ini", "energy-density = 30 * exp(-x^2/2 - y^2/1.4)\ndensity = B = exp(-r^2)\n")
        self.assertEqual(self.kinmix("transverse --config a.ini --extent 6 --tau0 0.2 --times 0.5").stdout, printed)

    def test_its_output_can_be_drawn(self):
        for options in ("--times 0.5,1", "--times 1 --opacity 1,2", "--times 0.2,1 --x=-3:3:20 --y=-3:3:20",
                        "--times 1 --x=-3:3:20"):
            self.kinmix(f"{LUMP} {options} --output a.csv")
            self.call(ROOT / "examples/plot", "a.csv")
            self.assert_picture("a.png")
            (self.folder / "a.png").unlink()

    def test_bad_input_is_named(self):
        for arguments, words in (
                ("transverse", "--energy-density FORMULA"),
                (f"{LUMP} --mass 0.3", "--mass 0.3"),
                (f"{LUMP} --eos hotqcd", "--eos hotqcd"),
                (f"{LUMP} --relaxation-factor gluon=2", "unequal rates"),
                (f"{LUMP} --density S=1", "unknown charge 'S'"),
                (f"{LUMP} --density B=0.1", "--density B=0.1"),
                (f"{LUMP} --opacity 1 --relaxation constant:1", "conflicts"),
                (f"{LUMP} --tolerance 1e-9", "1e-09"),
                (f"{LUMP} --precision quad", "quad"),
                (f"{LUMP} --times 0.1", "before --tau0"),
                (f"{LUMP} --times 1e4", "no tolerance"),
                (f"{LUMP} --times 2 --x 0 --tolerance 1e-6 --memory-limit 0.004", "would allow it"),
                (f"{LUMP} --profile-scale 2", "needs --profile"),
                (f"{LUMP} --shard 1/2", "--profile"),
                (f"{LUMP} --layout music --times 1,2", "one time"),
                (f"{LUMP} --layout music --times 1 --x 0,1,3 --y 0,1", "equal, rising steps"),
                ("transverse --energy-density exp(-r^2)*x --extent 6", "must not be negative"),
                ("transverse --energy-density r<2?1:0 --extent 6", "too rough"),
                ("transverse --energy-density exp(-z^2) --extent 6", "z")):
            with self.subTest(arguments):
                done = self.kinmix(arguments, status=2)
                self.assertIn(words, done.stderr)
                self.assertEqual(done.stdout, "")
