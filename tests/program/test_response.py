"""The commands response, spectra and thermo --transport, beyond their reference values."""
import cmath

from support.shell import ROOT, ShellTest

STATIC = "response --eos conformal:40 --temperature 0.3 --tau0 1 --flow power-law:0,0 --theory ideal"


class Response(ShellTest):
    def test_a_code_with_a_wrong_speed_of_sound_fails_and_a_right_one_passes(self):
        wave = f"{STATIC} --k 2 --strength 1e-3"
        first = self.rows(f"{wave} --times 1 --x 0")[0]
        energy = float(first["E"]) - 1e-3
        for speed, status in ((3 ** -0.5, 0), (0.59, 3)):
            turn = cmath.exp(2j * speed * 3)
            cells = [(x / 10, cmath.exp(0.2j * x)) for x in range(32)]
            self.write("run.csv", "tau,x,E,u_x\n" + "".join(
                f"4,{x},{energy + 1e-3 * turn.real * phase.real!r},"
                f"{1e-3 * speed * turn.imag * phase.imag / (4 * energy / 3)!r}\n" for x, phase in cells))
            self.kinmix(f"{wave} --against run.csv --max-error 1e-6", status=status)

    def test_a_spot_scores_its_own_cells_in_a_layout_of_formulas(self):
        spot = "response --mass 0 --temperature 0.3 --tau0 1 --width 0.5 --source B --tolerance 1e-6 --strength"
        layout = "tau,x,y,n_B*tau"
        self.kinmix(f"{spot} 0.0101 --times 2 --x=-2:2:5 --y 0,1 --print {layout} --bare --output run.dat")
        error = self.rows(f"{spot} 0.01 --against run.dat --columns {layout}")[0]["largest_error"]
        self.assertAlmostEqual(float(error), 0.01, delta=1e-8)

    def test_a_wave_with_diffusion_is_scored_against_the_unperturbed_run(self):
        wave = ("response --mass 0 --flavors 2.5 --temperature 0.3 --density B=1 --tau0 1 --theory israel-stewart "
                "--relaxation constant:0.5 --source B --k 2")
        for name, strength in (("run", 1e-3), ("flat", 0)):
            self.kinmix(f"{wave} --coefficients lambda_VV=0.6 --strength {strength} --times 2 --x 0:3:20 "
                        f"--print tau,x,n_B+0.01,V_x_B --bare --output {name}")
        score = f"{wave} --strength 1e-3 --against run --columns tau,x,n_B,V_x_B --max-error 1e-6"
        self.kinmix(f"{score} --coefficients lambda_VV=0.6", status=3)
        self.kinmix(f"{score} --coefficients lambda_VV=0.6 --unperturbed flat")
        self.kinmix(f"{score} --unperturbed flat", status=3)
        self.assertIn("--unperturbed", self.kinmix(f"{score} --unperturbed flat --refined run", status=2).stderr)

    def test_the_wave_of_the_option_file_for_music_scores_its_own_cells(self):
        wave = f"response --config {ROOT}/examples/codes/music.toml --times 2"
        self.kinmix(f"{wave} --x=-4:4:21 --y 0,1 --print x,y,E,0,T,u_x,u_y,pi_xx,pi_yy,pi_xy,pi_zz --output run")
        self.assertIn("passed", self.kinmix(f"{wave} --against run --refined run").stderr)

    def test_the_threads_change_nothing_and_an_option_file_repeats_a_run(self):
        done = self.kinmix("response --temperature 0.3 --times 0.5,1 --k 0:4:20 --theory israel-stewart "
                           "--coefficients eta_over_s=T/2,tau_V=1+T --threads 2 --save-config run.toml")
        self.assertEqual(self.kinmix("response --config run.toml --threads 1").stdout, done.stdout)

    def test_thermo_makes_a_table(self):
        done = self.kinmix("thermo --temperature 0.2,0.3 --mu B=0,0.1:0.3:2 --transport --save-config run.toml")
        self.assertEqual(self.kinmix("thermo --config run.toml").stdout, done.stdout)
        rows = self.rows("thermo --config run.toml")
        self.assertEqual([(row["T"], row["mu_B"]) for row in rows],
                         [(t, mu) for t in ("0.2", "0.3") for mu in ("0", "0.1", "0.3")])
        self.assertEqual(rows[-1], self.rows("thermo --temperature 0.3 --mu B=0.3 --transport")[0])
        unequal = self.rows("thermo --temperature 0.2 --relaxation-factor gluon=0.5 --transport")[0]
        self.assertEqual((unequal["chi_B_B"], unequal["diffusion_B_B"], unequal["tau_pipi"]),
                         (rows[0]["chi_B_B"], "", ""))

    def test_what_has_no_response_or_spectrum_is_refused_by_name(self):
        for arguments, words in (("response", "--k"), ("response --k 1 --source Q", "--source Q"),
                                 ("response --k 1 --relaxation-factor gluon=2", "unequal rates"),
                                 ("response --k 1 --eos hotqcd --temperature 0.3", "thermal masses"),
                                 ("response --k 1 --flow gubser", "Gubser"), ("response --k 1e3", "k = 1000"),
                                 ("response --k 1 --theory anisotropic", "--theory anisotropic"),
                                 ("response --k 1 --precision float", "--precision float"),
                                 ("response --k 1 --tolerance 1e-13", "--tolerance 1e-13"),
                                 ("response --width 1 --r 0 --source shear", "--source shear"),
                                 ("response --k 1,2 --strength 1", "--k 1,2"), ("attractor --r 1", "--width"),
                                 ("solve --theory israel-stewart --coefficients tau_V=1", "tau_V"),
                                 ("spectra --cell --temperature 0.2", "--model"), ("spectra --mu B=1", "needs --temp"),
                                 ("spectra --cell --model grad", "--temperature"), ("spectra --clip", "linear"),
                                 ("spectra --cell --model grad --temperature 0.2 --times 1", "--times"),
                                 ("spectra --cell --model grad --temperature 1 --mass 0 --initial-bulk 1", "massless"),
                                 ("spectra --particles pion", "'pion'"),
                                 ("spectra --theory ideal", "--model"), ("spectra --pt 0", "gluon diverges"),
                                 ("spectra --model grad --eos hotqcd --temperature 0.3", "--model grad")):
            with self.subTest(arguments):
                self.assertIn(words, self.kinmix(arguments, status=2).stderr)


class Spectra(ShellTest):
    def test_compare_gives_the_errors_of_each_model(self):
        set_up = "spectra --xi 3 --times 0.5"
        exact, grad = self.rows(set_up)[0], self.rows(f"{set_up} --model grad")[0]
        rows = self.rows(f"{set_up} --compare")
        self.assertEqual(len(rows), 5 * 3)
        row = next(row for row in rows if (row["model"], row["species"]) == ("grad", "gluon"))
        self.assertAlmostEqual(float(row["mean_pT_error"]),
                               float(grad["mean_pT_gluon"]) / float(exact["mean_pT_gluon"]) - 1, delta=1e-14)

    def test_compare_takes_a_list_of_models_and_species(self):
        rows = self.rows("spectra --times 0.5 --compare --model quadratic,pratt-torrieri-bernhard --particles gluon")
        self.assertEqual([(row["model"], row["species"]) for row in rows],
                         [("quadratic", "gluon"), ("pratt-torrieri-bernhard", "gluon")])

    def test_the_clip_keeps_a_cell_between_nothing_and_twice_the_equilibrium(self):
        cell = "spectra --cell --temperature 0.15 --mu B=0.2 --pt 6 --print spectrum_quark"
        thermal = float(self.rows(f"{cell} --model equilibrium")[0]["spectrum_quark"])
        for shear, limit in ((0.1, 2), (-0.1, 0)):
            row = self.rows(f"{cell} --initial-shear={shear} --model quadratic --clip")[0]
            self.assertAlmostEqual(float(row["spectrum_quark"]) / thermal, limit, delta=1e-2)
        refused = self.kinmix(f"{cell} --initial-shear 10 --model pratt-torrieri-mcnelis", status=1)
        self.assertIn("A_L = -", refused.stderr)

    def test_a_negative_spectrum_is_printed_with_a_warning(self):
        done = self.kinmix("spectra --xi -0.8 --times 0.1 --pt 3 --model chapman-enskog")
        self.assertIn("negative spectra", done.stderr)
        self.assertIn(",-", done.stdout)

    def test_a_state_that_a_model_cannot_match_is_named(self):
        set_up = "spectra --theory navier-stokes --times 0.1"
        self.assertIn("model anisotropic cannot", self.kinmix(f"{set_up} --model anisotropic", status=1).stderr)
        self.assertEqual({row["model"] for row in self.rows(f"{set_up} --compare") if not row["yield_error"]},
                         {"anisotropic", "maximum-entropy"})
