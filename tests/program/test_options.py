"""Option files, formulas in options, and options that must not be passed over in silence."""
import math
import os

from support.shell import KINMIX, ShellTest, rows_of

HBARC = 0.1973269804593025
GAS = "name,mass,degeneracy,statistics\ngas,0.3,16,boltzmann\n"


class OptionFiles(ShellTest):
    def assert_means(self, text, arguments, command="solve"):
        self.write("run.toml", text)
        self.assertEqual(self.kinmix(f"{command} --config run.toml").stdout,
                         self.kinmix(f"{command} {arguments}").stdout)

    def test_all_of_toml_is_read(self):
        for text, arguments in (
                ("tau0 = 0.5# fm\ntimes = [1, 1_0,]\ndensity = {B = 1}", "--tau0 0.5 --times 1,10 --density B=1"),
                ("points = 0x3\n[solve.lambda]\nB = +3e-1", "--points 3 --lambda B=0.3"),
                ('density.B = 1\nprint = "tau,\\tT\\u002aE"\ntimes = 1', "--density B=1 --print tau,T*E --times 1"),
                ("'theory' = 'israel-stewart'\ntimes = 1\n"
                 "coefficients = \"\"\"\n  b_pi=5,\n  eta_over_s=0.1 \\\n*2\n\"\"\"",
                 "--theory israel-stewart --times 1 --coefficients b_pi=5,eta_over_s=0.2"),
                ('theory = "navier-stokes"\ntimes = 1\ncoefficients = {eta_over_s = "max(0.1, T)", zeta_over_s = 0}',
                 "--theory navier-stokes --times 1 --coefficients eta_over_s=max(0.1,T),zeta_over_s=0"),
                ("# τ₀\nsolve = {print = 'tau', \"mass\" = 0.25, times = 1}", "--print tau --mass 0.25 --times 1")):
            with self.subTest(text):
                self.assert_means(text, arguments)
        self.write("ü.csv", "name,mass,degeneracy,statistics,S,B\na,1,1,fermi,1,0\nb,1,1,fermi,0,1\n")
        self.assert_means("thermo = {species = 'ü.csv', temperature = 0.2, mu = {S = [0, 0.1], B = [0.2, 0.3]}}",
                          "--species ü.csv --temperature 0.2 --mu S=0,0.1,B=0.2,0.3", "thermo")

    def test_a_mistake_in_toml_is_named_as_one(self):
        self.write("run.toml", "density = {B = 1}\ntheory = ideal")
        self.assertIn("no TOML, since in line 2", self.kinmix("solve --config run.toml", status=2).stderr)

    def test_saved_options_find_a_file_of_any_name(self):
        for name in (b"caf\xe9/gas\xfc.csv", "no\u00a0break\t\\n\".csv".encode()):
            path = os.path.join(os.fsencode(self.folder), name)
            os.makedirs(os.path.dirname(path), exist_ok=True)
            with open(path, "w") as file:
                file.write(GAS)
            first = self.call(KINMIX, "solve", "--times", 1, "--species", os.fsdecode(name), "--save-config", "a.toml")
            (self.folder / "a.toml").read_text(encoding="utf-8")
            self.assertEqual(self.kinmix("solve --config a.toml").stdout, first.stdout)


class Relaxation(ShellTest):
    def test_a_formula_gives_eta_over_s_in_kinetic_theory(self):
        for row in self.rows("solve --density B=1 --times 0.1,1,5 --relaxation eta-over-s:max(0.08,T)+mu_B/10 "
                             "--print T,mu_B,eta/s_eq/hbarc"):
            temperature, potential, ratio = map(float, row.values())
            self.assertAlmostEqual(ratio, max(0.08, temperature) + potential / 10, delta=1e-9)

    def test_every_parameter_may_be_a_formula(self):
        for formula, plain in (("eta-over-s:1/(4*pi)", f"eta-over-s:{1 / (4 * math.pi)}"),
                               ("constant:5*0.2*hbarc/T", "conformal:0.2"), ("conformal:T/hbarc/5", "constant:1"),
                               ("power-law:min(1,2)*T/T,0.1*2,0*tau+2", "power-law:1,0.2,2")):
            self.assert_same(*(self.kinmix(f"solve --times 1,3 --relaxation {policy}").stdout
                               for policy in (formula, plain)), 1e-9)
        rows = self.rows("scan --times 1 --relaxation power-law:min(1,2),0.2,0:2:3")
        self.assertEqual(rows[0]["tau_eq"], "1")
        self.assertIn("relaxation time is -0.8", self.kinmix("solve --relaxation constant:T-1", status=1).stderr)
        self.assertIn("at T = 0.1000", self.kinmix("solve --relaxation constant:T-0.1", status=1).stderr)

    def test_the_steepest_momentum_dependence_takes_massless_gluons(self):
        self.assertEqual(len(self.rows("solve --relaxation-exponent 2 --xi 3 --times 0.1001")), 1)


class Warnings(ShellTest):
    def test_what_is_replaced_or_has_no_effect_is_named(self):
        self.write("gas.csv", GAS)
        self.write("run.csv", "tau,T\n0.5,0.1\n1,0.1\n")
        self.write("eos.csv", "T,P\n" + "".join(f"{t / 200},{(4 * (t / 200)**4 + 0.012 * (t / 200)**2) / HBARC**3}\n"
                                                for t in range(20, 100)))
        start = ("solve --species gas.csv --times 1 "
                 "--energy-density 10 --longitudinal-pressure 1 --transverse-pressure 1")
        viscous = "compare --mass 0 --theories israel-stewart --coefficients eta_over_s=0.16"
        for arguments, words, quiet in (
                (f"{start} --theory anisotropic", "P_T = 4.11", f"{start} --theory israel-stewart"),
                (viscous, "--relaxation constant:0.25", f"{viscous} --relaxation eta-over-s:0.16"),
                ("solve --eos eos.csv --temperature 0.3 --times 0.2", "bulk viscosity negative", None),
                ("thermo --eos eos.csv --temperature 0.3", "bulk viscosity negative", None),
                ("compare --against run.csv --times 1", "selects no rows", None),
                ("compare --against run.csv --points 5", "no effect", None),
                ("attractor --w 1 --threads 2", "--threads", "attractor --w 1")):
            with self.subTest(arguments):
                self.assertRegex(self.kinmix(arguments).stderr, f"warning: .*{words}")
                if quiet:
                    self.assertEqual(self.kinmix(quiet).stderr, "")
        self.assertNotIn("warning", self.kinmix("compare --against run.csv --times 0.5,1").stderr)

    def test_the_final_error_does_not_depend_on_the_order_of_the_rows(self):
        for rows in ("1,0.1\n1,1", "1,1\n1,0.1"):
            self.write("run.csv", f"tau,T\n{rows}\n")
            row = self.rows("compare --against run.csv")[0]
            self.assertEqual(row["final_error"], row["largest_error"])


class Printing(ShellTest):
    def test_the_greens_functions_can_be_printed_bare(self):
        command = "attractor --w 3 --r 0,0.8 --width 0.3 --tolerance 1e-6"
        rows = self.rows(command)
        self.assertEqual(self.kinmix(f"{command} --print r,G_ss --bare").stdout,
                         "".join(f"{row['r']} {row['G_ss']}\n" for row in rows))
        self.assertNotIn("--k", self.kinmix("attractor --help").stdout)

    def test_cells_in_several_batches_keep_their_order(self):
        rows = rows_of(self.kinmix("response --eos conformal:40 --theory ideal --k 2 --strength 1e-3 --times 0.1,0.2 "
                                   "--x 0:1:3 --y 0:1:7001 --print tau,x,y").stdout)
        self.assertEqual(len(rows), 2 * 3 * 7001)
        places = [tuple(map(float, row.values())) for row in rows]
        self.assertEqual(places, sorted(set(places)))
