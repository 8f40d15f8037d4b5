"""Scoring a code, with examples/codes/stand_in.py in its place."""
import math

from support.shell import ROOT, ShellTest, rows_of

CODES = ROOT / "examples/codes"
IS = "--theory israel-stewart"


class Codes(ShellTest):
    def run_code(self, name, layout, step, time=1.5):
        self.write(name, self.call(CODES / "stand_in.py", layout, "--step", step, "--time", time).stdout)

    def test_vhlle_converges_only_with_its_own_equations(self):
        self.run_code("a.dat", "vhlle", 0.002)
        self.run_code("b.dat", "vhlle", 0.001)
        command = f"compare --config {CODES}/vhlle.toml --against a.dat --refined b.dat"
        rows = self.rows(command)
        self.assertEqual([row["quantity"] for row in rows], ["T", "E", "pi_xx", "pi_zz"])
        for row in rows:
            self.assertAlmostEqual(float(row["order"]), 1, delta=0.05)
            self.assertAlmostEqual(2 ** float(row["order"]), float(row["largest_error"]) / float(row["refined_error"]))
        missing = self.kinmix(f"{command} --coefficients eta_over_s=0.16,b_pi=5,tau_pipi=10/7", status=3)
        self.assertIn("failed min-order 0.8", missing.stderr)
        self.kinmix(f"{command} --theory kinetic", status=3)
        between = math.sqrt(float(rows[3]["largest_error"]) * float(rows[3]["refined_error"]))
        self.kinmix(f"{command} --columns tau{',-' * 16},pi_zz --max-error {between}")
        self.kinmix(f"{command} --columns tau{',-' * 16},pi_zz --max-error {between / 2}", status=3)

    def test_an_error_of_the_digits_needs_no_order(self):
        exact = rows_of(self.kinmix("solve --temperature 0.3").stdout)
        self.write("a.dat", "".join(f"{row['tau']} {float(row['T']):.5g} 0\n" for row in exact))
        command = "compare --temperature 0.3 --against a.dat --refined a.dat --min-order 1 --columns"
        self.kinmix(f"{command} tau,T")
        self.kinmix(f"{command} tau,T,shear", status=3)

    def test_music_converges_and_another_gas_is_named(self):
        self.run_code("a.dat", "music", 0.004)
        self.run_code("b.dat", "music", 0.002)
        command = f"gubser --config {CODES}/music.toml --times 1.5 --against a.dat"
        self.assertEqual(len(self.rows(f"{command} --refined b.dat --max-error 0.01")), 8)
        self.assertIn("conformal:42.25 would", self.kinmix(f"{command} --eos conformal:37", status=2).stderr)
        single = self.kinmix(command, status=2)
        self.assertNotIn("would fit", single.stderr)
        self.assertIn("needs a refined run", single.stderr)

        curves = [row for row in self.rows(f"{command} --curves") if row["quantity"] == "E"]
        self.assertEqual(len(curves), sum(x * x + y * y < 16 for x in range(-5, 6) for y in range(-5, 6)))
        self.assertAlmostEqual(sum(float(row["error"]) for row in curves) / len(curves),
                               float(rows_of(single.stdout)[1]["mean_error"]), 12)
        self.assertIn("leaves none", self.kinmix(f"{command} --where r<0", status=2).stderr)
        for name, options in (("map", ""), ("cut", "--where y==0")):
            self.kinmix(f"{command} --refined b.dat --curves --output {name}.csv {options}")
            self.call(ROOT / "examples/plot", f"{name}.csv", "--columns", "T,pi_xx")
            self.assert_picture(f"{name}.png")

    def test_a_pass_needs_evidence(self):
        exact = self.rows("solve --temperature 0.3")

        def write(name, rows, form):
            self.write(name, "tau T\n" + "".join(f"{float(row['tau']):{form}} {float(row['T']):{form}}\n"
                                                 for row in rows))
        for name, rows, form in (("all", exact, ".6f"), ("half", exact[:50], ".6f"), ("start", exact[:1], ".6f"),
                                 ("rough", exact[1:3], ".3f")):
            write(name, rows, form)
        for run, refined, status, words in (("all", "all", 0, "T (exact to its digits)"),
                                            ("all", "half", 2, "same times"), ("start", "start", 2, "initial time"),
                                            ("rough", "rough", 2, "not judged: T")):
            done = self.kinmix(f"compare --temperature 0.3 --against {run} --refined {refined} --min-order 1",
                               status=status)
            self.assertIn(words, done.stderr)

    def test_a_run_in_several_files_takes_its_times_in_order(self):
        self.run_code("a.dat", "beshydro", 0.001, 1.25)
        self.run_code("b.dat", "beshydro", 0.001, 1.5)
        command = f"gubser --config {CODES}/beshydro.toml --times 1.25,1.5 --max-error 0.01"
        self.kinmix(f"{command} --against a.dat --against b.dat --save-config saved.toml")
        self.kinmix("gubser --config saved.toml")
        self.kinmix(f"{command} --against b.dat --against a.dat", status=3)
        self.assertIn("no column tau", self.kinmix(f"{command} --against a.dat", status=2).stderr)
        for name, time in (("c.dat", 1), ("d.dat", 2)):
            self.kinmix(f"solve --density B=1 --times {time} --print n_B,mu_B,pi_xx,P_L/P_T --bare --output {name}")
        self.assertEqual(len(self.rows("compare --density B=1 --times 1,2 --against c.dat --against d.dat "
                                       "--columns n_B,mu_B,pi_xx,P_L/P_T --max-error 1e-9")), 4)

    def test_grid_sizes_are_skipped_with_a_warning(self):
        self.run_code("a.dat", "cpu_vah", 0.001)
        done = self.kinmix(f"gubser --eos conformal:47.5 --temperature 0.23679 {IS} --times 1.5 --against a.dat "
                           "--columns x,y,-,E --where r<3 --max-error 0.01")
        self.assertIn("3 leading lines", done.stderr)

    def test_the_other_set_ups_score_their_own_solutions(self):
        for code, command, times, columns in (("cpu_vah", "compare", "0.02,1", "tau,P_L/P_T"),
                                              ("music", "compare", "1,5", "tau,1.5^0.5*shear/P_eq,bulk/P_eq,1,T")):
            self.write("solve.toml", (CODES / f"{code}.toml").read_text().replace("[compare]", "[solve]")
                       .replace("\ncolumns", "\n#"))
            self.kinmix(f"solve --config solve.toml --times {times} --print {columns} --bare --output a.dat")
            self.kinmix(f"{command} --config {CODES}/{code}.toml --against a.dat --max-error 1e-9")
        self.write("a.dat", "0 0 0 1\n")
        self.assertEqual(len(self.rows(f"gubser --config {CODES}/cpu_vah.toml --times 1 --against a.dat")), 1)

    def test_an_initial_condition_has_a_stress_that_is_traceless_and_transverse(self):
        lines = self.kinmix(f"gubser --config {CODES}/music.toml --times 1 --x 0,2 --y 1").stdout.splitlines()
        self.assertEqual(len(lines), 2)
        x, y, energy, u_x, u_y, xx, yy, xy, tt, tx, ty, zz = map(float, lines[1].split(" "))
        u_t = math.sqrt(1 + u_x ** 2 + u_y ** 2)
        self.assertTrue((x, y) == (2, 1) and abs(zz) > 0.01 * energy)
        for zero in (tt - xx - yy - zz, tt * u_t - tx * u_x - ty * u_y, tx * u_t - xx * u_x - xy * u_y):
            self.assertAlmostEqual(zero, 0, 13)
        row = self.rows("gubser --rho0=-3 --times 1 --x 2 --print v_x*u_tau-u_x,max(r,1),tau_eq*T/hbarc")[0]
        self.assert_same(" ".join(row.values()), "0 2 1", 1e-10)

    def test_formulas_go_through_scans_and_option_files(self):
        set_up = f"--eos conformal:40 --energy-density 10 {IS} --times 2"
        formula = "eta_over_s=T>0.2?max(0.1,T):0.1"
        scanned = self.rows(f"scan {set_up} --coefficients {formula},b_pi=4:5:2")[1]
        self.write("a.toml", "coefficients = eta_over_s = T > 0.2 ? max(0.1, T) : 0.1, b_pi = 5\n")
        self.assertEqual(scanned["shear"], self.rows(f"solve {set_up} --config a.toml")[0]["shear"])

    def test_a_failing_formula_names_the_state(self):
        done = self.kinmix(f"solve --temperature 0.3 {IS} --coefficients phi7=sqrt(T-0.2)", status=1)
        self.assertRegex(done.stderr, r"phi7 is -?nan at T = 0.(2|1999)")

    def test_the_lattice_fit_says_where_its_data_end(self):
        for command in ("thermo", "solve --times 1", "compare --theory ideal --tau-end 1", "scan --xi 0:1:2 --times 1"):
            self.assertEqual(self.kinmix(f"{command} --eos hotqcd --temperature 0.4").stderr, "")
            self.assertEqual(self.kinmix(f"{command} --eos hotqcd --temperature 0.5").stderr.count("0.4 GeV"), 1)
