"""kinmix transverse on files: events of TRENTo, tables, many events, and the start for MUSIC."""
import math

from support.shell import ROOT, ShellTest, rows_of

QUICK = "transverse --tau0 0.25 --times 0.6 --tolerance 2e-3"
FORMULA = "exp(-(x-0.5)^2/1.5-y^2)+0.5*exp(-(x+0.5)^2-(y-0.8)^2)"
LINE = [(i + 0.5 - 12) * 0.4 for i in range(24)]


def lumps(x, y):
    return math.exp(-(x - 0.5) ** 2 / 1.5 - y * y) + 0.5 * math.exp(-(x + 0.5) ** 2 - (y - 0.8) ** 2)


def event(height=1.0, header=True):
    rows = [[height * lumps(x, y) for x in LINE] for y in LINE]
    top = f"# event 0\n# b     = 1\n# mult  = {0.16 * sum(map(sum, rows)):.10g}\n" if header else ""
    return top + "".join(" ".join(f"{value:.10g}" for value in row) + "\n" for row in rows)


class Events(ShellTest):
    def test_every_kind_of_file_is_its_formula(self):
        want = self.rows(f"{QUICK} --energy-density 20*({FORMULA}) --extent 5")[0]
        self.write("event.dat", event())
        self.write("bare.dat", event(header=False))
        self.write("table.csv", "x,y,E\n" + "".join(f"{x:.1f},{y:.1f},{lumps(x, y)}\n" for x in LINE for y in LINE))
        for options in ("event.dat --profile-scale 5", "bare.dat --profile-scale 5 --profile-step 0.4",
                        "table.csv --profile-scale 20"):
            got = self.rows(f"{QUICK} --profile {options}")[0]
            for column in ("energy", "v2_x", "v2_y", "eps3_x", "eps3_y", "opacity"):
                value = float(want[column])
                self.assertAlmostEqual(float(got[column]), value, delta=5e-4 * abs(value) + 2e-5)
        self.assertIn("--profile-step", self.kinmix(f"{QUICK} --profile bare.dat", status=2).stderr)

    def test_many_events_are_the_single_ones_and_go_on_after_a_failure(self):
        for number in (8, 9, 10, 11):
            self.write(f"events/{number}.dat", event(number).replace(" ", " nan " if number == 9 else " "))
        self.write("events/.hidden", "")
        done = self.kinmix(f"{QUICK} --profile events --threads 2", status=1)
        self.assertIn("1 of 4 events failed", done.stderr)
        rows = rows_of(done.stdout)
        self.assertEqual([row["event"] for row in rows], [f"events/{number}.dat" for number in (8, 9, 10, 11)])
        self.assertIn("line 4, column 2", rows[1]["failure"])
        self.assertLessEqual(self.rows(f"{QUICK} --profile events/10.dat")[0].items(), rows[2].items())
        listed = " ".join(row["event"] for row in rows)
        self.assertEqual(self.kinmix(f"{QUICK} --profile {listed} --threads 1", status=1).stdout, done.stdout)
        self.assertIn("cannot open", self.rows(f"{QUICK} --profile lost.dat events/8.dat", status=1)[0]["failure"])
        self.call(ROOT / "examples/plot", self.write("a.csv", done.stdout))
        self.assert_picture("a.png")

    def test_shards_join_and_a_run_resumes(self):
        for number in range(4):
            self.write(f"events/{number}.dat", event(1 + number))
        run = f"{QUICK} --profile events --x 0,1"
        whole = self.kinmix(run).stdout
        first, second = (self.kinmix(f"{run} --shard {k}/2").stdout for k in (1, 2))
        self.assertEqual(first + second.split("\n", 1)[1], whole)
        cut = self.write("cut.csv", whole[:2 * len(whole) // 3])
        self.kinmix(f"{run} --resume --output cut.csv")
        self.assertEqual(cut.read_text(), whole)
        self.assertIn("other options", self.kinmix(f"{run} --xi 0 --resume --output cut.csv", status=2).stderr)
        self.write("events/1.dat", event(7))
        self.assertIn("line 4", self.kinmix(f"{run} --resume --output cut.csv", status=2).stderr)
        self.assertEqual(cut.read_text(), whole)
        self.assertIn("taken for one", self.kinmix(f"{run} --output events/flow.csv", status=2).stderr)
        self.assertIn("one event at a time", self.kinmix(f"{run} --layout music", status=2).stderr)

    def test_the_start_for_music_has_the_cells(self):
        self.write("event.dat", event(5))
        self.assertEqual(self.kinmix(f"{QUICK} --profile event.dat --layout music").stdout.count("\n"), 1 + 24 * 24)
        grid = f"{QUICK} --profile event.dat --x=-12:12:17 --y=-1:1:3"
        header, *lines = self.kinmix(f"{grid} --layout music").stdout.splitlines()
        self.assertEqual(header, "# tau_in_fm 0.6 etamax= 1 xmax= 17 ymax= 3 deta= 0 dx= 1.5 dy= 1")
        self.assertEqual(lines[0], "0 -12 -1 0 1" + " 0" * 13)
        for line, cell in zip(lines, self.rows(grid), strict=True):
            eta, x, y, energy, u_t, u_x, u_y, u_eta, tt, tx, ty, _, xx, xy, _, yy, _, zz = map(float, line.split())
            self.assertEqual([eta, u_eta, x, y, energy, u_x, u_y],
                             [0, 0, *(float(cell[name]) for name in ("x", "y", "E", "u_x", "u_y"))])
            self.assertAlmostEqual(xy * 0.1973269804, float(cell["pi_xy"]), 8)
            self.assertAlmostEqual(tt - xx - yy - 0.36 * zz, 0, 4)
            self.assertAlmostEqual(u_t * tx - u_x * xx - u_y * xy, 0, 9)
            self.assertAlmostEqual(u_t * ty - u_x * xy - u_y * yy, 0, 9)
