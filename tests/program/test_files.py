"""Where results go, and how option files and inputs are read."""
import os
import signal
import subprocess
import time

from support.shell import KINMIX, ROOT, ShellTest, rows_of

LISTS = ROOT / "tests/reference/lists"


class Files(ShellTest):
    def shell(self, script, **options):
        return self.call("bash", "-c", script, env={**os.environ, "kinmix": str(KINMIX)}, **options)

    def test_the_names_of_standard_output_append_to_a_log(self):
        for command in ("solve --times 1", "scan --xi 0:1:2 --times 1"):
            expected = self.kinmix(command).stdout
            for name in ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"):
                log = self.write("log", "earlier\n")
                self.shell(f"$kinmix {command} --output {name} >> log")
                self.assertEqual(log.read_text(), "earlier\n" + expected)
        self.assertEqual(os.listdir(self.folder), ["log"])

    def test_a_missing_value_is_no_file_name(self):
        self.assertIn("--output --entropy", self.kinmix("solve --output --entropy", status=2).stderr)
        self.assertEqual(os.listdir(self.folder), [])

    def test_a_dangling_link_leads_to_the_file(self):
        (self.folder / "link").symlink_to("target.csv")
        self.kinmix("solve --times 1 --output link")
        self.assertTrue((self.folder / "link").is_symlink())
        self.assertEqual(len(rows_of((self.folder / "target.csv").read_text())), 1)

    def test_temporary_files_neither_stay_nor_block(self):
        self.shell("$kinmix solve --points 100000 --save-config run.toml | head -1")
        self.assertEqual(os.listdir(self.folder), [])
        self.shell("touch out.csv.unfinished-$$; exec $kinmix solve --times 1 --output out.csv")
        self.assertEqual(len(os.listdir(self.folder)), 2)

    def test_a_second_scan_cannot_write_to_the_same_file(self):
        command = "scan --xi 0:10:1000000 --times 1 --threads 1 --resume --output out.csv"
        path = self.folder / "out.csv"
        with subprocess.Popen([KINMIX, *command.split()], cwd=self.folder) as first:
            self.addCleanup(first.kill)
            while first.poll() is None and not (path.exists() and path.stat().st_size > 0):
                time.sleep(0.01)
            second = subprocess.run([KINMIX, *command.split()], cwd=self.folder, capture_output=True, timeout=60)
            first.send_signal(signal.SIGKILL)
        self.assertEqual(second.returncode, 2)
        self.assertIn(b"another scan", second.stderr)

    def test_a_scan_reads_its_inputs_once(self):
        self.write("gas.csv", "name,mass,degeneracy,statistics\ngas,0.1,1,bose\n")
        self.write("design.csv", "xi\n0\n1\n")
        self.assertEqual(self.shell("$kinmix scan --species <(cat gas.csv) --design <(cat design.csv)").stdout,
                         self.kinmix("scan --species gas.csv --design design.csv").stdout)
        self.shell("$kinmix scan --design <(cat design.csv) --output out.csv")
        done = self.shell(r"$kinmix scan --design <(printf 'xi\n0\n2\n') --output out.csv --resume", status=2)
        self.assertIn("other input files", done.stderr)

    def test_an_option_file_keeps_values_as_typed(self):
        for typed, name in (("my run.csv", "my run.csv"), ("run#2.csv  # note", "run#2.csv"), ("it's,[1]", "it's,[1]"),
                            (r'"\u00e4\new"', "ä\\new"), (r"'\u00e4'", r"\u00e4")):
            self.write("run.toml", f"times = 1 2\noutput = {typed}\n")
            self.kinmix("solve --config run.toml")
            self.assertEqual(len(rows_of((self.folder / name).read_text())), 2)
        for text, words in (("times = 1\ntimes = 2", "line 2: times = 2: it is set twice"),
                            ('output = "a" b', "text follows"), ('output = "a', "not closed")):
            self.write("run.toml", text)
            self.assertIn(words, self.kinmix("solve --config run.toml", status=2).stderr)

    def test_saved_options_keep_several_lists_and_a_path_through_a_link(self):
        (self.folder / "link").symlink_to(LISTS)
        first = self.kinmix(f"thermo --temperature 0.15 --species link/../lists/hadrons.dat --species "
                            f"{LISTS}/deuteron.dat --charges B --statistics classical --save-config run.toml")
        self.assertEqual(self.kinmix("thermo --config run.toml").stdout, first.stdout)
