"""kinmix.transverse against the program. test_package.py runs this in an installed package."""
import math
import pickle
import sys

import h5py
import numpy as np

import kinmix
from kinmix import ConformalRelaxation, Gluons, KineticMixture, Quarks, codes, transverse
from support.shell import ROOT, ShellTest, rows_of

PLASMA = KineticMixture(ConformalRelaxation(0.2), Quarks(0.0), Gluons())
COMMAND = "transverse --energy-density 30*exp(-(x-0.3*y)^2/2-y^2/1.4) --extent 6.5 --tau0 0.2 --times 0.5,1"
GRID = transverse.Grid(44, 36, 0.3, 0.32, -6.4, -5.6)


def lump(x, y):
    return 30 * np.exp(-(x - 0.3 * y) ** 2 / 2 - y**2 / 1.4)


LUMP = transverse.Profile(0.2, transverse.Square(6.5), lump)


class Transverse(ShellTest):
    def assert_columns(self, ours, arguments, tolerance=2e-5):
        rows = self.rows(arguments)
        self.assertEqual(list(ours), list(rows[0]))
        for name, values in ours.items():
            np.testing.assert_allclose(values, [float(row[name]) for row in rows], rtol=tolerance, atol=tolerance,
                                       err_msg=name)

    def test_the_totals_and_the_cells_are_those_of_the_program(self):
        exact = PLASMA.solve_transverse(LUMP, [1, 0.5], fields=False)
        self.assert_columns(exact.as_dict(), COMMAND)
        self.assertEqual(exact.totals().v2[1], exact.totals(1).v2)
        self.assertEqual(exact.opacity(), transverse.opacity(PLASMA, transverse.geometry(LUMP)))
        charged = LUMP.with_density("B", lambda x, y: math.exp(-x * x - y * y)).with_anisotropy(2)
        cells = PLASMA.solve_transverse(charged, [0.5, 1], threads=2).at([[[0.5]], [[1]]], [[0], [1]], [-1, 0.5, 1])
        self.assertEqual(cells.u_x.shape, (2, 2, 3))
        self.assert_columns(cells.as_dict(), f"{COMMAND} --density B=exp(-r^2) --xi 2 --x 0,1 --y=-1,0.5,1")
        self.assertTrue(np.isnan(cells.expansion_rate()).all())

    def test_arrays_distributions_and_files_are_their_function(self):
        want = PLASMA.solve_transverse(LUMP.with_velocity(0, 0.75).with_anisotropy(0), 0.5, 1e-3).at(0.5, 1, 0.5)
        x, y = GRID.points()
        np.savetxt(self.folder / "a.txt", np.c_[x.flat, y.flat, lump(x, y).flat, np.full(x.size, 0.75)],
                   header="x y E u_y")
        for profile in (
                transverse.Profile(0.2, GRID, lump(x, y)).with_velocity(0, np.full(x.shape, 0.75)).with_anisotropy(0),
                transverse.read_profile(self.folder / "a.txt", 0.2).profile.with_anisotropy(0),
                transverse.Profile.from_distribution(0.2, transverse.Square(6.5), lambda x, y, phi, v_z: (
                    lump(x, y) / (4 * np.pi * (1.25 - 0.75 * np.sqrt(1 - v_z**2) * np.sin(phi)) ** 4)))):
            got = PLASMA.solve_transverse(profile, 0.5, 1e-3).at(0.5, 1, 0.5)
            np.testing.assert_allclose([got.energy_density, got.u_y], [want.energy_density, want.u_y], rtol=1e-3)

    def test_a_policy_in_python_is_the_built_in_one(self):
        own = KineticMixture(lambda state: kinmix.hbar_c() / state.temperature, Quarks(0.0), Gluons())
        with self.assertWarnsRegex(UserWarning, "one thread"):
            got = own.solve_transverse(LUMP, 0.3, 1e-2, fields=False, threads=2)
        want = PLASMA.solve_transverse(LUMP, 0.3, 1e-2, fields=False)
        self.assertAlmostEqual(got.totals(0.3).energy, want.totals(0.3).energy, 4)

    def test_pickles(self):
        profile = transverse.Profile(0.2, GRID, lump).with_density("B", lump(*GRID.points()) / 20)
        profile = pickle.loads(pickle.dumps(profile))
        for fields in (False, True):
            exact = PLASMA.solve_transverse(profile, [0.3, 0.5], 1e-3, fields=fields)
            again = pickle.loads(pickle.dumps(exact))
            np.testing.assert_equal(again.as_dict(), exact.as_dict())
        np.testing.assert_equal(again.at(0.5, [0, 1]).as_dict(), exact.at(0.5, [0, 1]).as_dict())
        restore, (version, mixture, stored) = exact.__reduce__()
        with self.assertRaisesRegex(kinmix.InvalidParameter, "damaged"):
            restore(version, mixture, ([], *stored[1:]))

    def test_a_code_is_scored_and_music_gets_its_start(self):
        exact = PLASMA.solve_transverse(LUMP, [0.2, 1])
        x, y = GRID.points()
        cells = exact.at(1, x, y)
        run = codes.Output((1, x, y), [codes.Column("E", cells.energy_density * 1.01),
                                       codes.Column(("twice", lambda cell: 2 * cell.u_x), 2 * cells.u_x)])
        np.testing.assert_allclose([score.largest for score in transverse.score(exact, run)], [0.01, 0], atol=1e-12)
        transverse.write_music_start(exact, 1, GRID, self.folder / "start.dat")
        np.testing.assert_allclose(np.loadtxt(self.folder / "start.dat")[:, 3], cells.energy_density.T.ravel(),
                                   atol=1e-12)
        with self.assertRaises(kinmix.FileError):
            transverse.write_music_start(exact, 1, GRID, self.folder / "none/start.dat")

    def test_the_example_reads_the_hdf5_of_trento(self):
        values = lump(*transverse.Grid.centred(40, 40, 0.32).points()) / 30
        with h5py.File(self.folder / "events.hdf5", "w") as file:
            file.create_dataset("event_0", data=values).attrs["mult"] = 0.32**2 * values.sum()
        script = ROOT / "examples/python/scripts/trento_events.py"
        got = rows_of(self.call(sys.executable, script, "events.hdf5").stdout)
        np.savetxt(self.folder / "0.dat", values)
        want = self.rows("transverse --profile 0.dat --profile-step 0.32 --profile-scale 15 --eos conformal:42.25 "
                         "--relaxation conformal:0.16 --tau0 0.05 --times 4")
        self.assertAlmostEqual(float(got[0]["v2"]), float(want[0]["v2"]), delta=1e-4)

    def test_bad_input(self):
        def solve(function):
            return PLASMA.solve_transverse(transverse.Profile(0.2, transverse.Square(6), function), 1)
        for error, words, action in (
                (kinmix.InvalidParameter, "indexed .y, x.", lambda: transverse.Profile(0.2, GRID, np.ones((44, 36)))),
                (kinmix.InvalidParameter, "needs a Grid", lambda: solve(np.ones((3, 3)))),
                (kinmix.InvalidParameter, "tau = 0", lambda: transverse.Profile(0, GRID, 1)),
                (kinmix.InvalidParameter, "xi = -2", lambda: LUMP.with_anisotropy(-2)),
                (kinmix.InvalidParameter, "shape of the energy", lambda: solve(lambda x, y: x[0])),
                (kinmix.InvalidParameter, "must not be negative", lambda: solve(lambda x, y: x)),
                (kinmix.InvalidParameter, "threads = 0", lambda: PLASMA.solve_transverse(LUMP, 1, threads=0)),
                (kinmix.InvalidParameter, "limit of work", lambda: PLASMA.solve_transverse(LUMP, 1, work_limit=10)),
                (ZeroDivisionError, "", lambda: solve(lambda x, y: 1 // 0)),
                (TypeError, "no transverse.Profile", lambda: PLASMA.solve_transverse(lump, 1)),
                (TypeError, "no Square", lambda: transverse.Profile(0.2, 6, lump))):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                action()
