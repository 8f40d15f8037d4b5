"""What the commands print, beyond the reference values."""
from support.shell import KINMIX, ROOT, ShellTest

HBAR_C = 0.19732698045930246
MAIN = "--xi-quark 1 --xi-gluon 10 --density B=1"


class Commands(ShellTest):
    def test_solve_has_its_columns_and_times(self):
        rows = self.rows(f"solve {MAIN}")
        self.assertEqual(",".join(rows[0]), "tau,T,mu_B,n_B,E,P_L,P_T,P_eq,shear,bulk,tau_eq,eta,zeta,"
                                            "eta_eff,zeta_eff,A1,A2,Gamma")
        self.assertEqual((len(rows), rows[0]["tau"], rows[-1]["tau"]), (100, "0.1", "5"))
        self.assertAlmostEqual(float(rows[33]["tau"]), 0.1 * 50 ** (1 / 3), 14)
        v = {key: float(value) for key, value in rows[60].items()}
        enthalpy = v["E"] + v["P_eq"]
        for column, expected in {"eta_eff": v["tau"] * (v["P_T"] - v["P_L"]) / 2, "zeta_eff": -v["tau"] * v["bulk"],
                                 "A1": -(v["E"] + v["P_L"]) / enthalpy,
                                 "A2": (2 * v["P_T"] + v["P_L"] - 3 * v["P_eq"]) * HBAR_C / (v["zeta"] * v["T"]),
                                 "Gamma": v["tau"] * enthalpy / (4 * v["eta"] / 3 + v["zeta"])}.items():
            self.assertAlmostEqual(v[column] / expected, 1, 8, column)
        self.assertEqual(self.rows("solve --mass 0 --times 0.1")[0]["A2"], "")

    def test_moments_by_species_and_scaled(self):
        row = self.rows(f"solve {MAIN} --times 1 --moments 0:1 --scaled-moments --per-species")[0]
        self.assertAlmostEqual(float(row["Mbar_0_1"]), float(row["P_L"]) / float(row["P_eq"]), 10)
        self.assertAlmostEqual(float(row["M_0_1_gluon"]) / float(row["P_L_gluon"]), 1, 10)

    def test_a_gas_starts_from_its_pressures(self):
        row = self.rows(f"solve --species {ROOT}/examples/data/massive_gas.csv --energy-density 10 "
                        "--longitudinal-pressure 1 --transverse-pressure 4 --times 0.1,1")[0]
        for column, value in (("E", 10), ("P_L", 1), ("P_T", 4)):
            self.assertAlmostEqual(float(row[column]), value, 11)

    def test_names_stay_text(self):
        self.write("odd.csv", 'name,mass,degeneracy,statistics,=Q\n"=A1,""x""",0.1,1,fermi,1\n')
        done = self.kinmix("thermo --species odd.csv --temperature 0.2 --per-species")
        self.assertIn(',mu_=Q,', done.stdout)
        self.assertIn(',"N_=A1,""x""",', done.stdout)

    def test_distribution(self):
        rows = self.rows("distribution --statistics classical --scale 0.5 --xi 3 --times 0.1,1 "
                         "--pt 0,0.3 --pl -0.2:0.2:3")
        self.assertEqual(len(rows), 12)
        self.assertEqual(list(rows[3].values())[:3], ["0.1", "0.3", "-0.2"])
        self.assertAlmostEqual(float(rows[3]["f_gluon"]), 0.36787944117144233, 14)

    def test_compare_ranks_the_theories(self):
        rows = self.rows(f"compare {MAIN}")
        errors = {row["theory"]: float(row["largest_error"]) for row in rows if row["quantity"] == "E"}
        self.assertEqual(sorted(errors, key=errors.get)[:2], ["anisotropic", "second-order"])
        self.assertAlmostEqual(float(rows[0]["tau_shear"]), 0.516, 3)
        exact, ideal = (float(self.rows(f"solve {MAIN} --times 5 --theory {t}")[0]["T"]) for t in ("kinetic", "ideal"))
        self.assertAlmostEqual(float(rows[0]["final_error"]), 1 - ideal / exact, 10)

    def test_compare_goes_on_after_a_theory_fails(self):
        rows = self.rows(f"compare {MAIN} --relaxation constant:2 --match end", status=1)
        self.assertEqual({row["theory"] for row in rows if row["failure"]}, {"navier-stokes"})
        self.assertEqual({row["theory"] for row in rows if row["final_error"]}, {"ideal"})

    def test_compare_scores_a_file(self):
        exact = self.rows(f"solve {MAIN} --times 0.5,7")
        self.write("mine.dat", "# tau T\n" + "".join(f"{row['tau']} {1.02 * float(row['T'])}\n" for row in exact))
        row, = self.rows(f"compare {MAIN} --against mine.dat --max-error 0.03")
        self.assertAlmostEqual(float(row["largest_error"]), 0.02, 10)
        done = self.kinmix(f"compare {MAIN} --against mine.dat --max-error 0.01", status=3)
        self.assertIn("above the max-error", done.stderr)

    def test_help_and_version(self):
        self.assertRegex(self.kinmix("--version").stdout, r"^kinmix \d+\.\d+\.\d+\n$")
        for command in ("", "solve", "thermo", "distribution", "compare", "gubser", "attractor", "scan"):
            self.assertRegex(self.kinmix(f"{command} --help").stdout, r"(?s)Example.*GeV/fm\^3")

    def test_saved_options_repeat_a_run_from_anywhere(self):
        species = self.write('in "a" #1, \\b/gas.csv', (ROOT / "examples/data/light_hadrons.csv").read_text())
        arguments = "solve --density B=0.1,Q=0.04 --xi -0.5 --times 1,2 --per-species --save-config run.toml"
        first = self.call(KINMIX, *arguments.split(), "--species", species.relative_to(self.folder))
        self.assertEqual(self.kinmix(f"solve --config {self.folder}/run.toml", cwd=ROOT).stdout, first.stdout)

    def test_option_files_of_format_1(self):
        expected = self.kinmix(f"solve {MAIN} --mass 0.2 --times 0.5,1 --entropy").stdout
        self.write("a.toml", 'format = 1\nxi_quark = 1  # oblate\nxi-gluon = 10.0\ndensity = "B=1"\nmass = 0.2\n'
                             'times = [\n  0.5,\n  1,\n]\nentropy = true\nper-species = false\n[thermo]\nmu = "B=1"\n')
        self.write("b.ini", "; a run\r\n[solve]\r\nxi-quark=1\r\nxi-gluon=10\r\ndensity=B=1\r\n"
                            "mass=0.7\r\npoints=3\r\nentropy=on\r\n")
        self.assertEqual(self.kinmix("solve --config a.toml").stdout, expected)
        self.assertEqual(self.kinmix("solve --config b.ini --mass 0.2 --times 0.5,1").stdout, expected)
