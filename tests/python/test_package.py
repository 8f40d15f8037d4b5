"""Installs the Python package in every way, each into a fresh environment, and runs it outside the checkout."""
import os
import re
import shutil
from pathlib import Path

from support.shell import BUILD, CXX, ROOT, ShellTest, blocks

# Debian's own interpreter sees Debian's NumPy and pybind11.
PYTHON = os.environ.get("PYTHON", "/usr/bin/python3" if Path("/usr/bin/python3").exists() else "python3")
PIP = ["-m", "pip", "--disable-pip-version-check", "--no-cache-dir"]
OFFLINE = ["--no-index", "--no-build-isolation"]
SCRIPTS = ROOT / "examples/python/scripts"
OLD_PROCESSOR = "import sys, types; sys.modules['kinmix._processor'] = types.SimpleNamespace(widest_code='plain'); "


def widest_code():
    flags = Path("/proc/cpuinfo").read_text().split()
    return "avx512" if "avx512vl" in flags else "avx2" if "avx2" in flags else "plain"


class Package(ShellTest):
    def setUp(self):
        super().setUp()
        self.checkout = self.folder / "checkout"
        for name in ("include", "examples/python"):
            shutil.copytree(ROOT / name, self.checkout / name, ignore=shutil.ignore_patterns("build", "*.egg-info"))
        self.project = self.checkout / "examples/python"
        # With a compiler cache, all the ways of installing cost one compilation.
        compiler = f"ccache {CXX}" if shutil.which("ccache") else CXX
        self.environment = {**os.environ, "CC": compiler, "CFLAGS": "-Og -g0", "CCACHE_DIR": str(BUILD / "ccache"),
                            "CCACHE_NOHASHDIR": "1", "CCACHE_BASEDIR": str(self.folder), "TMPDIR": str(self.folder),
                            "CCACHE_SLOPPINESS": "include_file_ctime,include_file_mtime", "KINMIX_VECTOR_CODE": "plain"}

    def run_python(self, *arguments, python=None, **options):
        return self.call(python or self.folder / "venv/bin/python", *arguments, env=self.environment, **options)

    def install(self, source, **options):
        shutil.rmtree(self.folder / "venv", ignore_errors=True)
        self.call(PYTHON, "-m", "venv", "--without-pip", "--system-site-packages", "venv")
        return self.run_python(*PIP, "install", *OFFLINE, source, **options)

    def assert_runs(self):
        shutil.rmtree(self.checkout, ignore_errors=True)
        printed = self.run_python(SCRIPTS / "first_program.py").stdout.split()
        self.assertEqual([f"{float(number):.6g}" for number in printed],
                         self.call(BUILD / "bin/first_program").stdout.split())

    def assert_release_works(self, release):
        """Its scripts and its manual run, and its pickles give what they gave. A fitted table is good to 5e-5."""
        self.run_python("-c", "".join(blocks(release / "examples/python.md", "python")))
        for printed in (release / "stored").glob("python-*.out"):
            stem = printed.stem.removeprefix("python-")
            stored = release / f"stored/{stem}.pickle"
            call = (release / "examples/pickles.py", stored) if stored.exists() else (release / f"examples/{stem}.py",)
            self.assert_same(self.run_python(*call).stdout, printed.read_text(), 5e-5 if stem == "table" else 1e-9)

    def warns_on_an_old_processor(self):
        done = self.run_python("-c", OLD_PROCESSOR + "import kinmix; print(kinmix.vector_code)")
        self.assertEqual(done.stdout.strip(), "plain")
        return "falls back on slow code" in done.stderr

    def test_from_the_checkout(self):
        """The README's way, with the vector code of this machine and the fallback."""
        self.environment["KINMIX_VECTOR_CODE"] = ""
        self.install(self.project)
        self.assert_runs()
        self.assertEqual(self.warns_on_an_old_processor(), widest_code() != "plain")

    def test_from_a_git_url(self):
        for command in ("init -b main", "add .", "-c user.name=test -c user.email=test@example.invalid commit -m test"):
            self.call("git", "-C", self.checkout, *command.split())
        self.install(f"git+{self.checkout.as_uri()}#subdirectory=examples/python")
        self.assert_runs()

    def test_from_a_source_distribution(self):
        self.run_python("-c", f"from setuptools import build_meta; build_meta.build_sdist('{self.folder}')",
                        python=PYTHON, cwd=self.project)
        shutil.rmtree(self.checkout)
        self.install(*self.folder.glob("kinmix-*.tar.gz"))
        self.assert_runs()

    def test_from_a_wheel_with_vector_code(self):
        """.ci/run asks for every kind, which takes longer than the default."""
        everything = os.environ.get("KINMIX_VECTOR_CODE") == "avx512"
        self.environment["KINMIX_VECTOR_CODE"] = "avx512" if everything else ""
        self.run_python(*PIP, "wheel", *OFFLINE, "--no-deps", self.project, python=PYTHON)
        self.install(*self.folder.glob("kinmix-*.whl"))
        self.assert_runs()
        self.run_python("-B", "-m", "unittest", "python/api_checks.py", "python/interpreter_checks.py",
                        "python/response_checks.py", "python/variables_checks.py", "python/transverse_checks.py",
                        "python/density_checks.py", "python/plot_checks.py", cwd=ROOT / "tests")
        self.run_python("-c", "".join(blocks(ROOT / "docs/python.md", "python")))
        for release in ("1.1", "1.2"):
            self.assert_release_works(ROOT / "tests/released" / release)

        fit = self.run_python(SCRIPTS / "fit.py").stdout
        eta_over_s, its_error, xi, xi_error = map(float, re.findall(r"\d+\.\d+", fit))
        self.assertTrue(abs(eta_over_s - 0.2) < 3 * its_error < 0.02 and abs(xi - 4) < 3 * xi_error < 1, fit)
        self.assertGreater((self.folder / "fit.png").stat().st_size, 5000)

        wrong = self.write("wrong.py", "import kinmix\nkinmix.Quarks('heavy')\n")
        self.assertIn('has incompatible type "str"', self.run_python("-m", "mypy", wrong, status=1).stdout)

        widest = widest_code()
        narrower = widest if widest != "avx512" else "avx2" if everything else "plain"
        for limit, expected in (("", widest), ("avx2", narrower), ("plain", "plain")):
            self.environment["KINMIX_VECTOR_CODE"] = limit
            self.assertEqual(self.run_python("-c", "import kinmix; print(kinmix.vector_code)").stdout.strip(), expected)
            self.assert_runs()

        self.environment["KINMIX_VECTOR_CODE"] = ""
        self.assertEqual(self.warns_on_an_old_processor(), widest != "plain" and not everything)

    def test_a_missing_library_is_named(self):
        for variable, package in (("EIGEN3_INCLUDE_DIR", "libeigen3-dev"), ("BOOST_INCLUDEDIR", "libboost-dev")):
            self.environment[variable] = str(self.folder)
            done = self.install(self.project, status=None)
            self.assertIn(package, done.stdout + done.stderr)
            del self.environment[variable]
