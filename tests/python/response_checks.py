"""The response and the spectra in Python. test_package.py runs this as it does api_checks.py."""
import gc
import math
import unittest

import numpy as np
import pandas
from numpy.testing import assert_allclose

import kinmix as km
from kinmix import codes, response, spectra
from support.shell import ROOT

PLASMA = km.KineticMixture(km.EtaOverSRelaxation(0.2), km.Quarks(0.3), km.Gluons())
START = PLASMA.initial_state(0.5, km.RomatschkeStrickland(0.3, 2)).with_potentials(B=0.6)
EXACT = PLASMA.solve(START, 3)
THEORY = km.IsraelStewart(tau_pipi=10 / 7, lambda_piPi=6 / 5, lambda_Pipi=0.1)


def reference(name):
    return pandas.read_csv(ROOT / f"tests/reference/{name}.csv")


class Response(unittest.TestCase):
    def assert_wave(self, name, wave):
        want = reference(name)
        a = wave.at(want["tau"])
        got = {"dE": a.energy_density, "dT": a.temperature, "dP_x": a.pressure_x, "dP_y": a.pressure_y,
               "dP_L": a.longitudinal_pressure, "T_tx": a.momentum_density, "u_x": a.velocity,
               **dict(zip(("dn_B", "dmu_B", "N_x_B"), a.charges["B"]))}
        for column, values in got.items():
            assert_allclose(values, want[column], rtol=0, atol=1e-9 * abs(want[column]).max(), err_msg=column)

    def test_waves_match_their_references_and_keep_their_callables(self):
        self.assert_wave("response-momentum", response.Background(PLASMA, EXACT).wave(1.5, "momentum"))
        fluid = response.Background.hydro(PLASMA, THEORY, PLASMA.state(START), 3, tau_V=lambda state: 2,
                                          delta_VV=4 / 3, distribution=START)
        gc.collect()
        self.assert_wave("response-israel-stewart-charge", fluid.wave(2, "B"))

    def test_coefficients_broadcast(self):
        plasma = km.KineticMixture(km.ConstantRelaxation(0.25), km.Quarks(0.3), km.Gluons())
        c = response.coefficients(plasma, plasma.equilibrium([0.3, 0.16], B=1.17))
        want = reference("transport-paper").iloc[0]
        assert_allclose([c.susceptibility[1, 0, 0], c.diffusion[1, 0, 0], c.lambda_Pipi[1]],
                        want[["chi_B_B", "diffusion_B_B", "lambda_Pipi"]], rtol=1e-10)
        gas = km.KineticMixture(km.ConstantRelaxation(1), km.Gas())
        self.assertTrue(math.isnan(response.coefficients(gas, gas.equilibrium(0.2)).delta_PiPi))

    def test_a_spot_its_field_and_the_greens_functions(self):
        plasma = km.KineticMixture(km.ConformalRelaxation(0.2), km.Quarks(0), km.Gluons())
        start = plasma.initial_state(0.5, km.RomatschkeStrickland(0.5))
        spot = response.Spot(response.Background(plasma, plasma.solve(start, 3, 1e-7)), 0.5)
        want = reference("response-spot")
        assert_allclose(spot.at([[1], [3]], want["r"]).momentum_density[1], want["T_tr"], atol=1e-8)
        x = np.linspace(0, 3, 7)
        cells = response.Field(spot, 1.1e-3).at(2, x, 0.5)
        doubled = codes.Column(("2E", lambda cell: 2 * cell.energy_density), 2 * cells.energy_density)
        run = codes.Output((2, x, 0.5), [codes.Column("u_y", cells.u_y), doubled])
        assert_allclose([score.largest for score in response.score(response.Field(spot, 1e-3), run)], 0.1, rtol=1e-6)
        want = reference("response-green")
        assert_allclose(response.greens_functions([3], want["r"], 0.2, 1e-6).G_st_r[0], want["G_st_r"], atol=1e-6)

    def test_a_verdict_on_a_wave_with_diffusion(self):
        def field(strength, **options):
            fluid = response.Background.hydro(PLASMA, THEORY, PLASMA.state(START), 3, **options)
            return response.Field(fluid.wave(2, "B"), strength)

        x = np.linspace(0, 3, 20)

        def run(strength):
            cells = field(strength, lambda_VV=0.6).at(2, x, 0)
            return codes.Output((2, x, 0), [codes.Column("n_B", cells.charge_density("B") + 0.01),
                                            codes.Column("V_x_B", cells.V_x("B"))])
        right = field(1e-3, lambda_VV=0.6)
        self.assertTrue(codes.judge(response.score(right, run(1e-3), run(0)), max_error=1e-6))
        self.assertFalse(codes.judge(response.score(right, run(1e-3)), max_error=1e6))
        wrong = codes.judge(response.score(field(1e-3), run(1e-3), run(0)), max_error=1e-6)
        self.assertEqual(wrong.columns[1][:2], ("V_x_B", codes.Finding.failed))
        self.assertIn("needs a refined run", codes.judge(response.score(right, run(1e-3)), min_order=1).summary)

    def test_bad_input_is_named(self):
        background = response.Background(PLASMA, EXACT)
        self.assertRaisesRegex(km.InvalidParameter, "unknown charge", background.wave, 1, "Q")
        self.assertRaisesRegex(TypeError, "k = '1'", background.wave, "1")
        self.assertRaisesRegex(TypeError, "theory", response.Background.hydro, PLASMA, km.SecondOrder(), EXACT.at(1), 2)


class Spectra(unittest.TestCase):
    def test_the_model_and_the_closure_match_their_references(self):
        want = reference("spectra-maximum-entropy-means").iloc[1]
        guess = spectra.Distribution.of_model(PLASMA, spectra.MaximumEntropy(), EXACT.at(1))
        assert_allclose(guess.yields()[2][1:], want[["N_gluon", "mean_pT_gluon"]], rtol=1e-9)
        want = reference("maxent-mixture")
        flow = PLASMA.solve_hydro(km.closures.MaximumEntropy(), PLASMA.state(START), 3)
        assert_allclose(flow.at(want["tau"]).transverse_pressure, want["P_T"], rtol=1e-9)

    def test_the_corrections_of_one_cell(self):
        hadrons = km.read_species(ROOT / "tests/reference/species/hadrons.csv").with_charges(["B"])
        gas = km.KineticMixture(km.ConstantRelaxation(1), hadrons)
        for name, model, mu, shear, bulk in (("mcnelis", spectra.PrattTorrieriMcNelis(), 0.3, 0.002, -0.0006),
                                             ("bernhard", spectra.PrattTorrieriBernhard(), 0, 0.002, -0.0006),
                                             ("quadratic", spectra.Quadratic(), 0.1, 0.001, 0)):
            want = reference(f"cell-{name}")
            f = spectra.Distribution.of_model(gas, model, gas.state(1, gas.equilibrium(0.15, B=mu), shear, bulk))
            got = f.spectra(want["p_T"], ["N"])
            self.assertEqual(list(got), ["N"])
            assert_allclose(got["N"], want["spectrum_N"], rtol=1e-9)
        state = gas.state(1, gas.equilibrium(0.15), 0.01)
        clipped, thermal = (spectra.Distribution.of_model(gas, model, state)
                            for model in (spectra.Clipped(spectra.Quadratic()), spectra.Equilibrium()))
        assert_allclose(clipped.spectrum("pi", 6), 2 * thermal.spectrum("pi", 6), rtol=1e-2)
        self.assertEqual([one.name for one in clipped.yields(["K", "pi"])], ["K", "pi"])
        self.assertRaisesRegex(TypeError, "cannot be clipped", spectra.Clipped, spectra.Anisotropic())

    def test_the_exact_spectra_and_a_model_of_the_users(self):
        exact = spectra.Distribution(EXACT, 1)
        assert_allclose([y.number_density for y in exact.yields()], [s.number_density for s in EXACT.species_at(1)])
        assert_allclose(exact.spectrum("quark", [0.1, 2]), exact.spectra([0.1, 2])["quark"], rtol=1e-10)
        doubled = spectra.Distribution.of_model(PLASMA, lambda fluid: lambda p: 2 * p.equilibrium, EXACT.at(1))
        gc.collect()
        plain = spectra.Distribution.of_model(PLASMA, spectra.Equilibrium(), EXACT.at(1))
        assert_allclose(spectra.compare(doubled.yields(), plain.yields())[0][1:], (1, 0), atol=1e-10)
        self.assertRaisesRegex(km.InvalidParameter, "diverges", exact.spectrum, "gluon", 0)
