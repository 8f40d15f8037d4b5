"""Runs the built programs in a scratch folder."""
import csv
import io
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("KINMIX_BUILD", ROOT / "build"))
KINMIX = BUILD / "bin" / "kinmix"
CXX = os.environ.get("CXX", "c++")
NUMBER = re.compile(r"(?<![\w.])(-?\d[\d.]*(?:e[-+]?\d+)?)(?![\w.])")


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", page.read_text())


class ShellTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def call(self, *command, status=0, **options):
        """`status` None stands for any failure."""
        options.setdefault("cwd", self.folder)
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=1800, **options)
        report = f"{command}\n{done.stdout[-2000:]}{done.stderr[-4000:]}"
        if status is None:
            self.assertNotEqual(done.returncode, 0, report)
        else:
            self.assertEqual(done.returncode, status, report)
        return done

    def kinmix(self, arguments, **options):
        return self.call(KINMIX, *arguments.split(), **options)

    def rows(self, arguments, **options):
        return rows_of(self.kinmix(arguments, **options).stdout)

    def assert_same(self, got, want, tolerance):
        """The same words, and the same numbers to the tolerance."""
        got, want = NUMBER.split(got), NUMBER.split(want)
        self.assertEqual(got[::2], want[::2])
        for ours, theirs in zip(got[1::2], want[1::2]):
            self.assertAlmostEqual(float(ours), float(theirs), delta=tolerance * abs(float(theirs)) + 1e-12)

    def assert_picture(self, name):
        content = (self.folder / name).read_bytes()
        self.assertTrue(content.startswith((b"\x89PNG", b"%PDF")) and len(content) > 5000, name)

    def include_flags(self):
        return [f"-I{ROOT / 'include'}", *self.eigen_flags()]

    def eigen_flags(self):
        return self.call("pkg-config", "--cflags", "eigen3").stdout.replace("-I", "-isystem").split()
