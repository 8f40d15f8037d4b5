"""Flows, thermal masses, rates and starts in the program, beyond the reference values."""
import math

from support.shell import ROOT, ShellTest, rows_of

TABLE = ROOT / "tests/reference/lists/eos-table.csv"
GUBSER = "gubser --temperature 0.03 --rho0=-4"


class Extensions(ShellTest):
    def test_a_viscosity_that_the_flow_does_not_probe_is_empty(self):
        for flow, empty in (("hubble", {"eta_eff"}), ("power-law:1,-2", {"zeta_eff"}),
                            ("power-law:0,0", {"eta_eff", "zeta_eff"})):
            row, = self.rows(f"solve --flow {flow} --xi 2 --times 0.3")
            self.assertEqual({name for name, cell in row.items() if cell == ""}, empty)

    def test_rates_that_happen_to_be_equal_relax_to_the_landau_matched_state(self):
        for rates in ("--relaxation-factor quark=1", "--relaxation-exponent 0"):
            row, = self.rows(f"solve {rates} --density B=1 --times 1")
            self.assertEqual((row["T_star"], row["mu_star_B"]), (row["T"], row["mu_B"]))

    def test_gubser_prints_its_columns(self):
        state = "T,mu_B,n_B,E,P_L,P_T,P_eq,shear"
        self.assertEqual(",".join(self.rows(GUBSER)[0]), f"rho,{state},tau_eq,eta")
        rows = self.rows(f"{GUBSER} --times 1,2 --x 0,1 --y 0,3")
        self.assertEqual(",".join(rows[0]), f"tau,x,y,rho,{state},u_x,u_y,pi_xx,pi_yy,pi_xy,pi_zz")
        self.assertEqual([list(row.values())[:3] for row in rows[:3]], [["1", "0", "0"], ["1", "0", "3"],
                                                                        ["1", "1", "0"]])

    def test_further_columns_of_a_field_have_their_dimension(self):
        for row in self.rows(f"{GUBSER} --times 2 --x 0:3:12 --per-species --moments 0:1 --entropy "
                             "--relaxation conformal:1e-5"):
            v = {name: float(cell) for name, cell in row.items()}
            self.assertAlmostEqual((2 * v["E_quark"] + v["E_gluon"]) / v["E"], 1, 9)
            self.assertAlmostEqual(v["M_0_1"] / v["P_L"], 1, 9)
            self.assertAlmostEqual(v["entropy"] * v["T"] / (v["E"] + v["P_eq"]), 1, 6)

    def test_gubser_scores_a_field(self):
        self.kinmix(f"{GUBSER} --theory israel-stewart --times 1.5 --x=-2:2:5 --y 0,1 --output code.csv")
        self.kinmix(f"{GUBSER} --theory israel-stewart --against code.csv --max-error 1e-9")
        rows = rows_of(self.kinmix(f"{GUBSER} --against code.csv --max-error 1e-3", status=3).stdout)
        self.assertEqual([row["quantity"] for row in rows], "T E u_x u_y pi_xx pi_yy pi_xy pi_zz".split())

    def test_a_cell_before_the_start_names_the_start_that_would_do(self):
        self.assertIn("--rho0=-3.23 would do", self.kinmix("gubser --times 1 --x 5", status=2).stderr)
        self.kinmix("gubser --times 1 --x 5 --rho0=-3.23")

    def test_compare_takes_any_theories_and_any_reference(self):
        rows = self.rows("compare --mass 0 --theories third-order,israel-stewart --coefficients tau_pipi=10/7")
        errors = {row["theory"]: float(row["largest_error"]) for row in rows if row["quantity"] == "E"}
        self.assertLess(errors["third-order"], errors["israel-stewart"])
        self.assertEqual({row["theory"] for row in self.rows("compare --eos hotqcd --temperature 0.5")},
                         {"ideal", "navier-stokes", "israel-stewart"})
        self.kinmix("solve --flow hubble --tau0 1 --theory israel-stewart --output code.csv")
        self.kinmix("compare --flow hubble --tau0 1 --theory israel-stewart --against code.csv --max-error 1e-9")

    def test_the_rows_within_the_equation_of_state_are_kept(self):
        command = "--eos hotqcd --temperature 0.2 --tau0 1 --times 2,10,1000"
        done = self.kinmix(f"solve {command}", status=1)
        self.assertEqual([row["tau"] for row in rows_of(done.stdout)], ["2", "10"])
        self.assertIn("outside the equation of state", done.stderr)
        rows = self.rows(f"scan {command} --xi 0:1:2", status=1)
        self.assertEqual([bool(row["failure"]) for row in rows], [False, False, True] * 2)

    def test_the_formula_tabulated_to_six_digits_gives_its_temperature(self):
        def pressure(temperature):
            t = temperature / 0.154
            return (temperature ** 4 / 0.19732698045930246 ** 3 * (1 + math.tanh(3.8706 * (t - 0.9761))) / 2
                    * (95 * math.pi ** 2 / 180 - 8.7704 / t + 3.92 / t ** 2 + 0.3419 / t ** 4)
                    / (1 - 1.26 / t + 0.8425 / t ** 2 - 0.0475 / t ** 4))
        run = "solve --temperature 0.5 --xi 10 --relaxation eta-over-s:0.16 --tau0 0.25 --tau-end 30 --points 20 --eos"
        exact = self.rows(f"{run} hotqcd")
        for count in (700, 20000):
            temperatures = (0.105 * 7 ** (k / count) for k in range(count))
            self.write("eos.dat", "".join(f"{pressure(t):.6g} {1000 * t:.6g}\n" for t in temperatures))
            done = self.kinmix(f"{run} eos.dat --eos-columns P,T[MeV]")
            self.assertRegex(done.stderr, r"follows P to \d")
            for ours, theirs in zip(rows_of(done.stdout), exact):
                self.assertAlmostEqual(float(ours["T"]) / float(theirs["T"]), 1, delta=1e-5)

    def test_a_scan_varies_the_new_options(self):
        self.write("design.csv", "flow,relaxation_factor_gluon,shape_gluon,amplitude_quark,relaxation_exponent\n"
                                 'Hubble,0.5,cgc,0,0\n"power-law:0.2,1",1,thermal,1,0.5\n')
        rows = self.rows("scan --design design.csv --times 0.3 --tolerance 1e-6")
        rows += self.rows(f"scan --eos {TABLE} --temperature 0.5 --flow power-law:0:0.2:2,1 --times 0.3")[1:]
        for row, arguments in zip(rows, (
                "--flow hubble --relaxation-factor gluon=0.5 --shape-gluon cgc --amplitude-quark 0 --tolerance 1e-6",
                "--flow power-law:0.2,1 --relaxation-exponent 0.5 --tolerance 1e-6",
                f"--eos {TABLE} --temperature 0.5 --flow power-law:0.2,1")):
            expected, = self.rows(f"solve {arguments} --times 0.3")
            self.assertEqual({name: row[name] for name in expected}, expected)

    def test_many_rows_and_few_give_the_same_columns(self):
        command = "solve --xi 5 --density B=1 --per-species --moments 3:1,30:0 --scaled-moments"
        many = self.rows(command)[-1]
        for name, cell in self.rows(f"{command} --times 5")[0].items():
            self.assertAlmostEqual(float(many[name]) / float(cell), 1, 9, name)
