"""kinmix scan."""
import os
import pty
import subprocess
import time

from support.shell import KINMIX, ShellTest, rows_of

GRID = "scan --mass 0.1:0.5:3 --density B=-1:1:2 --relaxation power-law:0.3,0.15,0:2:2 --times 1,5"


class Scan(ShellTest):
    def assert_is_solve(self, row, arguments):
        expected = self.rows(f"solve {arguments}")[-1]
        self.assertEqual({key: row[key] for key in expected}, expected)

    def test_a_grid_is_the_solves_of_its_points(self):
        rows = self.rows(GRID)
        self.assertEqual(list(rows[0])[:5], ["mass", "relaxation_delta", "density_B", "point", "tau"])
        self.assertEqual(len(rows), 24)
        self.assertEqual(list(rows[13].values())[:5], ["0.3", "2", "-1", "6", "5"])
        self.assert_is_solve(rows[13], "--mass 0.3 --density B=-1 --relaxation power-law:0.3,0.15,2 --times 1,5")

    def test_a_design_file_is_read_leniently(self):
        self.write("design.csv", "\ufeffMy points\r\nXi_Quark;--relaxation;density_B;Statistics\r\n"
                                 "−0,5;conformal:0.1;1,0D-1;Classical\r\n;;;\r\n2;0,5;0;quantum\r\n")
        first, second = self.rows("scan --design design.csv --times 2")
        self.assertEqual(list(first.values())[:4], ["-0.5", "conformal:0.1", "0.1", "classical"])
        self.assert_is_solve(first, "--xi-quark -0.5 --relaxation conformal:0.1 --density B=0.1 "
                                    "--statistics classical --times 2")
        self.assert_is_solve(second, "--xi-quark 2 --relaxation constant:0.5 --times 2")

    def test_threads_and_shards_change_nothing(self):
        whole = self.kinmix(f"{GRID} --threads 1").stdout
        self.assertEqual(self.kinmix(f"{GRID} --threads 5").stdout, whole)
        parts = [self.kinmix(f"{GRID} --shard {k}/5").stdout.splitlines(True) for k in range(1, 6)]
        self.assertEqual(parts[0][0] + "".join(line for part in parts for line in part[1:]), whole)

    def test_a_failed_point_is_recorded(self):
        self.write("pions.csv", "name,mass,degeneracy,statistics,N\npion,0.138,3,bose,1\n")
        command = "scan --species pions.csv --xi -1:0:2 --lambda N=0:0.2:2 --times 1 --output out.csv"
        for extra in ("", " --resume"):
            self.assertIn("3 of 4 points failed", self.kinmix(command + extra, status=1).stderr)
        rows = rows_of((self.folder / "out.csv").read_text())
        self.assertIn("--xi -1", rows[0]["failure"])
        self.assertEqual([bool(row["T"]) for row in rows], [False, False, True, False])
        self.assertIn("condensation", rows[3]["failure"])

    def test_resume_finishes_a_file_cut_anywhere(self):
        whole = self.kinmix(GRID).stdout
        line_ends = [k + 1 for k, character in enumerate(whole) if character == "\n"]
        for length in [*line_ends, *range(0, len(whole), 211), line_ends[0] - 1, len(whole) - 1]:
            path = self.write("out.csv", whole[:length])
            self.kinmix(f"{GRID} --output out.csv --resume")
            self.assertEqual(path.read_text(), whole, length)

    def test_resume_after_a_kill(self):
        command = "scan --xi 0:9:3000 --times 1,5"
        path = self.folder / "out.csv"
        with subprocess.Popen([KINMIX, *command.split(), "--threads", "1", "--output", path]) as process:
            while process.poll() is None and not (path.exists() and path.stat().st_size > 20000):
                time.sleep(0.002)
            process.kill()
        self.kinmix(f"{command} --output out.csv --resume")
        self.assertEqual(path.read_text(), self.kinmix(command).stdout)

    def test_resume_refuses_another_scan(self):
        gas = self.write("gas.csv", "name,mass,degeneracy,statistics\ngas,0.1,1,bose\n")
        command = "scan --species gas.csv --xi 0:1:4 --times 1 --output out.csv"
        self.kinmix(command)
        before = (self.folder / "out.csv").read_text()
        for extra, words in (("--tau0 0.2", "other options"), ("--entropy", "columns"), ("--shard 2/2", "--shard"),
                             ("--shard 1/2", "--shard")):
            self.assertIn(words, self.kinmix(f"{command} --resume {extra}", status=2).stderr)
        gas.write_text(gas.read_text().replace("0.1", "0.2"))
        self.assertIn("other input files", self.kinmix(f"{command} --resume", status=2).stderr)
        self.assertEqual((self.folder / "out.csv").read_text(), before)

    def test_progress_shows_on_a_terminal_only(self):
        self.assertEqual(self.kinmix("scan --xi 0:9:2000 --times 5 --threads 1").stderr, "")
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        long_scan = "scan --xi 0:9:1000000 --times 5 --output /dev/null"
        with subprocess.Popen([KINMIX, *long_scan.split()], stderr=terminal) as process:
            os.close(terminal)
            shown = b""
            while b"left" not in shown:
                shown += os.read(reader, 200)
            process.kill()
        self.assertRegex(shown.decode(), r"\d+ of 1000000 points \(\d+%\), \d+ min \d+ s left")
