"""A fluid at finite density, starts by their equilibrium, and runs that end on a condition."""
import math

from support.shell import BUILD, ROOT, ShellTest, rows_of

CROSSOVER = "--eos pressure:((2.6+2*tanh((T+0.1*mu_B^2-0.19)/0.09))*T^4+0.1*T^2*mu_B^2)/hbarc^3"
CONFORMAL = "--eos pressure:(4.6*T^4+0.14*T^2*mu_B^2+0.0008*mu_B^4)/hbarc^3"
VISCOUS = "--theory israel-stewart --coefficients eta_over_s=0.08*(E+P)/(T*s),b_pi=5,zeta_over_s=0"
FUNCTIONS = ("sin cos tan asin acos atan sinh cosh tanh asinh atanh exp expm1 log ln log1p log2 log10 sqrt cbrt "
             "erf erfc abs fabs floor ceil rint sign").split()


def scaled_pressure(t, mu):
    return 2.6 + 2 * math.tanh((t + 0.1 * mu**2 - 0.19) / 0.09) + 0.1 * (mu / t) ** 2


class Density(ShellTest):
    def numbers(self, arguments, **options):
        return [{name: float(value or "nan") for name, value in row.items()} for row in self.rows(arguments, **options)]

    def assert_rows(self, got, want, names, tolerance):
        self.assertEqual(len(got), len(want))
        for ours, theirs in zip(got, want):
            for name in names.split():
                self.assertAlmostEqual(ours[name], theirs[name], delta=tolerance * abs(theirs[name]), msg=name)

    def grid(self):
        rows = (f"{t} {mu} {scaled_pressure(t / 1000, mu / 1000):.12f}\n"
                for t in range(100, 500, 5) for mu in range(0, 501, 25))
        self.write("grid.dat", "T[MeV] mu_B[MeV] P/T^4\n" + "".join(rows))
        return "--eos grid.dat"

    def test_every_function_of_a_formula_is_differentiated(self):
        x = "(0.2+T+mu_B)"
        terms = [f"{name}({x})" for name in FUNCTIONS] + [
            f"acosh(1+{x})", f"{x}^T", f"2^{x}", f"-{x}^2", f"hypot(T,{x})", f"atan2(T,-{x})", f"atan2({x},T)",
            f"min({x}^2,1)*max(T,mu_B)", f"avg(T^2,{x}^3)+sum(T,T*mu_B)", f"(mu_B&&0.1<T<0.3?{x}^3:0)", f"pow(1/{x},2)"]
        for term in terms:
            with self.subTest(term):
                low, mid, high = self.numbers(f"thermo --eos pressure:900*T^4+9*mu_B^2+0.1*({term}) --temperature 0.25 "
                                              "--mu B=0.19999,0.2,0.20001 --transport")
                self.assertAlmostEqual((high["P_eq"] - low["P_eq"]) / 2e-5, mid["n_B"], delta=1e-8)
                self.assertAlmostEqual((high["n_B"] - low["n_B"]) / 2e-5, mid["chi_B_B"], delta=1e-7)

    def test_the_formula_of_a_gas_flows_as_the_gas_does(self):
        gas = "--mass 0 --statistics classical"
        formula = "--eos pressure:(16+24*cosh(mu_B/(3*T)))*T^4/(pi^2*hbarc^3)"
        start = f"--temperature 0.3 --mu B=0.8 {VISCOUS}"
        for run, names in ((f"solve {start} --flow power-law:0.3,1 --times 0.1,3", "T mu_B n_B P_L"),
                           (f"gubser {start} --rho=-0.5,2", "T mu_B shear"),
                           (f"gubser {start} --times 1.5 --x 1", "T n_B pi_xx"),
                           (f"response {start},diffusion=0.2 --times 2 --k 2 --source B", "dE dmu_B N_x_B")):
            if run.startswith("response"):  # The gas would start with the currents of its kinetic source.
                run = run.replace("israel-stewart", "navier-stokes").replace(",b_pi=5", "")
            self.assert_rows(self.numbers(f"{run} {formula}"), self.numbers(f"{run} {gas}"), names, 1e-8)

    def test_a_formula_without_mu_is_a_pressure_like_any_other(self):
        fit = ("--eos pressure:T^4/hbarc^3*(1+tanh(3.8706*(T/0.154-0.9761)))/2*(95*pi^2/180-8.7704*(0.154/T)+3.92*"
               "(0.154/T)^2+0.3419*(0.154/T)^4)/(1-1.26*(0.154/T)+0.8425*(0.154/T)^2-0.0475*(0.154/T)^4)")
        run = "solve --temperature 0.35 --xi 2 --times 2"
        self.assert_rows(self.numbers(f"{run} {fit}"), self.numbers(f"{run} --eos hotqcd"), "T bulk mass_scale", 1e-9)
        run = "gubser --temperature 0.3 --theory ideal --rho 2"
        self.assertAlmostEqual(self.numbers(f"{run} --eos pressure:500*T^4")[0]["T"], 0.3 / math.cosh(2) ** (2 / 3), 10)

    def test_a_grid_and_taylor_coefficients_give_the_flow_of_their_formula(self):
        run = f"solve --temperature 0.3 --entropy-per-baryon 60 --tau0 1 --times 1,4,100 --until T<0.15 {VISCOUS}"
        done = self.kinmix(f"{run} {self.grid()}")
        self.assertRegex(done.stderr, "^kinmix: --eos grid.dat: a smooth surface .* mu_B from -0.5 to 0.5 GeV[^\n]*\n$")
        self.assert_rows(self.numbers(f"{run} --eos grid.dat"), self.numbers(f"{run} {CROSSOVER}"), "tau T mu_B", 1e-6)
        self.write("chi.csv", "T,P/T^4,chi2_B\n" + "".join(
            f"{t / 1000},{scaled_pressure(t / 1000, 0)},{0.2 + t / 1000}\n" for t in range(100, 500, 4)))
        formula = "--eos pressure:((2.6+2*tanh((T-0.19)/0.09))*T^4+(0.2+T)*T^2*mu_B^2/2)/hbarc^3"
        self.assert_rows(self.numbers(f"{run} --eos chi.csv"), self.numbers(f"{run} {formula}"), "tau T mu_B", 1e-7)
        # Without a charge, such a table is the P(T) of thermal masses.
        done = self.kinmix("solve --eos chi.csv --temperature 0.3 --times 1")
        self.assertIn("mass_scale", done.stdout)
        self.assertIn("is read as a P(T)", done.stderr)

    def test_every_way_to_state_an_equilibrium_finds_the_same_one(self):
        hadrons = f"--species {ROOT / 'examples/data/light_hadrons.csv'}"
        for matter, theory, more in ((CROSSOVER, "--theory ideal", ""), ("", "--xi 3", ""),
                                     (hadrons, "", "--charge-per-baryon 0.4")):
            want = self.numbers(f"thermo {matter} --temperature 0.16 --entropy-per-baryon 80 {more}")
            state = want[0]
            self.assertAlmostEqual(state["s_eq"] / state["n_B"], 80, 9)
            self.assertAlmostEqual(state.get("n_Q", 0.4 * state["n_B"]) / state["n_B"], 0.4, 10)
            mu, n = (",".join(f"{name[len(key):]}={value}" for name, value in state.items() if name.startswith(key))
                     for key in ("mu_", "n_"))
            for start in (f"--temperature 0.16 --mu {mu}", f"--temperature 0.16 --density {n}",
                          f"--energy-density {state['E']} --density {n}",
                          f"--energy-density {state['E']} --entropy-per-baryon 80 {more}"):
                for command in ("thermo", f"solve --times 0.1 {theory}"):
                    self.assert_rows(self.numbers(f"{command} {matter} {start}"), want, "T E mu_B n_B", 1e-9)

    def test_every_command_ends_where_the_condition_first_holds(self):
        start = "--temperature 0.3 --mu B=0.3 --tau0 1"
        rows = self.numbers(f"solve {start} --times 1,2,50,60 --until T<0.2")
        self.assertEqual([row["tau"] for row in rows[:-1]], [1, 2])
        end = rows[-1]["tau"]
        self.assertAlmostEqual(self.numbers(f"solve {start} --times {end}")[0]["T"], 0.2, 10)
        for command in ("distribution --pt 1 --pl 0", "spectra", "response --k 0.1", "compare --curves",
                        "response --k 0.1 --strength 0.01"):
            times = sorted({float(row["tau"]) for row in self.rows(f"{command} {start} --times 1,2,50 --until T<0.2")})
            self.assertEqual(len(times), 3, command)
            self.assertAlmostEqual(times[-1], end, 9)
        rho = self.numbers(f"gubser {CONFORMAL} --temperature 0.3 --mu B=0.3 --theory ideal --rho=-1,1,5 --until T<0.1")
        self.assertEqual([row["rho"] for row in rho[:-1]], [-1, 1])
        self.assertAlmostEqual(rho[-1]["rho"], math.acosh(3**1.5), 9)
        self.assertEqual([row["tau"] for row in self.numbers(f"solve {start} --until T<0.4")], [1])
        self.assertEqual(len(self.rows(f"solve {start} --times 1,2,3 --until tau>2")), 2)
        never = self.kinmix(f"solve {start} --times 1,2 --until T<0.01")
        self.assertEqual((len(rows_of(never.stdout)), never.stderr.count("never")), (2, 1))

    def test_a_scan_and_an_option_file_take_them(self):
        self.kinmix(f"scan {CROSSOVER} --theory ideal --temperature 0.3 --entropy-per-baryon 40:100:3 --times 99 "
                    "--until T<0.155 --save-config a.toml --output a.csv")
        rows = rows_of((self.folder / "a.csv").read_text())
        self.assertEqual([round(float(row["T"]), 9) for row in rows], [0.155] * 3)
        self.assertEqual(self.rows("scan --config a.toml"), rows)
        self.write("a.ini", "eos = pressure: 500*T^4 + 9*max(T, 0.1)^2*mu_B^2\ntheory = ideal\ntemperature = 0.3\n"
                            "mu = B=0.2\nuntil = T < 0.2\n")
        self.assertAlmostEqual(self.numbers("solve --config a.ini")[-1]["mu_B"], 0.2 / 1.5, 10)

    def test_a_code_is_scored_in_its_density(self):
        run = f"{CROSSOVER} --temperature 0.3 --mu B=0.4 --tau0 1 {VISCOUS}"
        self.kinmix(f"solve {run} --print tau,T,n_B --bare --output a.dat")
        score = "--against a.dat --columns tau,T,n_B --max-error 1e-6"
        self.kinmix(f"compare {run} {score}")
        self.kinmix(f"compare {run.replace('B=0.4', 'B=0.401')} {score}", status=3)

    def test_a_run_that_leaves_the_equation_of_state_keeps_its_rows(self):
        done = self.kinmix(f"solve {self.grid()} --temperature 0.3 --mu B=0.1 --theory ideal --times 1,2,900", status=1)
        self.assertEqual(len(rows_of(done.stdout)), 2)
        self.assertIn("outside the equation of state, which begins at 0.1", done.stderr)

    def test_what_does_not_go_with_it_is_refused(self):
        ideal = f"{CROSSOVER} --temperature 0.3 --theory ideal"
        wave = f"response {CROSSOVER} --temperature 0.3 --mu B=0.3 --k 1 {VISCOUS}"
        for arguments, status, words in (
                (f"solve {CROSSOVER} --temperature 0.3", 2, "in kinetic theory an equation of state is for zero net"),
                ("solve --eos hotqcd --temperature 0.3 --entropy-per-baryon 50", 2, "zero net charge"),
                (f"spectra {ideal} --model grad", 2, "has no particles"),
                (f"compare {ideal}", 2, "--against"),
                (f"solve {ideal} --xi 3", 2, "--xi 3 does not apply"),
                (f"solve {ideal} --mu S=0.1", 2, "unknown charge 'S'"),
                (f"solve {ideal} --entropy-per-baryon 50 --charge-per-baryon 0.4", 2, "needs the charge Q"),
                (f"solve {ideal} --mu B=0.1 --density B=1", 2, "conflicts"),
                (f"solve {ideal} --until T", 2, "must be a comparison"),
                (f"solve {ideal} --until 2*(T>0)", 2, "it is 2"),
                (f"solve {ideal} --until Tt<1", 2, "unknown name 'Tt'"),
                (f"solve {CROSSOVER} --theory ideal", 2, "needs --temperature or --energy-density"),
                (f"solve {CROSSOVER} --temperature 0.3 --theory navier-stokes", 2, "no viscosities of its own"),
                (f"solve {CROSSOVER} --temperature 0.3 --theory second-order", 2, "derived for a gas"),
                (f"gubser {ideal}", 2, "homogeneous of degree 4"),
                (f"gubser {self.grid()} --temperature 0.3 --theory ideal", 2, "homogeneous of degree 4"),
                ("solve --mu B=0.3", 2, "needs --temperature"),
                ("solve --temperature 0.3 --charge-per-baryon 0.4", 2, "needs --entropy-per-baryon"),
                ("thermo --eos pressure:T^4+E --temperature 0.3", 2, "unknown name 'E'"),
                (wave, 2, "moves the charge B"),
                (f"{wave},diffusion_B_Q=1", 2, "diffusion_B_Q must be"),
                ("thermo --eos pressure:T^4-T^2*mu_B^2 --temperature 0.3", 1, "is unstable")):
            with self.subTest(arguments):
                done = self.kinmix(arguments, status=status)
                self.assertIn(words, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_viscosity_moves_the_paths_of_the_example_to_lower_mu(self):
        text = self.call(BUILD / "bin/phase_diagram").stdout
        ends = {row["curve"]: float(row["x"]) for row in rows_of(text)}
        self.assertEqual(len(ends), 8)
        for ratio in (420, 144, 51, 30):
            self.assertTrue(0.5 < ends[f"s/n_B = {ratio}; viscous"] / ends[f"s/n_B = {ratio}; ideal"] < 0.95)
        self.call(ROOT / "examples/plot", self.write("a.csv", text))
        self.assert_picture("a.png")
