"""Builds the extension in plain code, and in the widest vector code that this processor runs.

KINMIX_VECTOR_CODE = plain, avx2 or avx512 builds every kind up to that one instead, as for a wheel that is passed on.
"""
import copy
import os
import platform
import re
import shutil
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pybind11
from pybind11.setup_helpers import Pybind11Extension, build_ext
from setuptools import Extension, setup
from setuptools.command.sdist import sdist

# A source distribution carries the headers; in a checkout they are two folders up.
HEADERS = Path("include" if Path("include/kinmix").is_dir() else "../../include")
IS_MSVC = sys.platform == "win32" and "mingw" not in sysconfig.get_platform()
VECTOR_FLAGS: dict[str, list[str]] = {"plain": [], "avx2": ["-mavx2", "-mfma"],
                                      "avx512": ["-mavx512f", "-mavx512dq", "-mavx512vl", "-mfma"]}


def find_headers(library: str, marker: str, variable: str, package: str) -> list[str]:
    """The flags for the folder that holds `marker`: the one that `variable` names, or a usual one."""
    prefixes = (sys.prefix, "/usr/local", "/usr", "/opt/homebrew")
    usual = [Path(prefix, "include", below) for prefix in prefixes for below in ("eigen3", "")]
    for folder in [Path(os.environ[variable])] if variable in os.environ else usual:
        if (folder / marker).exists():
            return [] if folder == Path("/usr/include") else [f"/I{folder}"] if IS_MSVC else ["-isystem", str(folder)]
    raise SystemExit(f"kinmix needs the headers of {library}. On Debian or Ubuntu, install {package}; "
                     f"or set {variable} to the folder that holds {marker}.")


class Build(build_ext):
    def build_extensions(self) -> None:
        flags = (find_headers("Eigen 3.4", "Eigen/Core", "EIGEN3_INCLUDE_DIR", "libeigen3-dev")
                 + find_headers("Boost 1.74", "boost/math/tools/minima.hpp", "BOOST_INCLUDEDIR", "libboost-dev"))
        for extension in self.extensions:
            extension.extra_compile_args += flags
        # The folder of the headers has the same name however the sources came, which lets a compiler cache work.
        shutil.copytree(HEADERS, Path(self.build_temp, "include"), dirs_exist_ok=True)
        self.compiler.add_include_dir(os.path.join(self.build_temp, "include"))
        objects = self.compile_all()
        for extension in self.extensions:
            # Given objects and no sources, setuptools only links.
            compiled = copy.copy(extension)
            compiled.extra_objects = compiled.depends = [objects[source] for source in extension.sources]
            compiled.sources = []
            self.build_extension(compiled)

    def compile_all(self) -> dict[str, str]:
        """The object of each source. setuptools would compile the files of one extension in turn; here all share the
        cores. The main files, such as src/avx2.cpp, take longest and so start first."""
        owners = {source: extension for extension in self.extensions for source in extension.sources}
        sources = sorted(owners, key=lambda source: Path(source).stem not in VECTOR_FLAGS)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return dict(zip(sources, pool.map(lambda source: self.compile_file(source, owners[source]), sources)))

    def compile_file(self, source: str, extension: Extension) -> str:
        return str(self.compiler.compile([source], output_dir=self.build_temp, macros=extension.define_macros,
                                         include_dirs=extension.include_dirs, debug=self.debug,
                                         extra_postargs=extension.extra_compile_args)[0])


class SourceDistribution(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        shutil.copytree(HEADERS, Path(base_dir, "include"), dirs_exist_ok=True)


def targets_x86_alone() -> bool:
    """A universal build for macOS compiles for ARM in the same call, where the flags of x86 are errors."""
    flags = os.environ.get("ARCHFLAGS", sysconfig.get_config_var("CFLAGS") or "")
    return set(re.findall(r"-arch\s+(\S+)", flags)) <= {"x86_64"} and platform.machine() == "x86_64"


def vector_kinds() -> list[str]:
    kinds = list(VECTOR_FLAGS) if targets_x86_alone() else ["plain"]
    limit, processor = os.environ.get("KINMIX_VECTOR_CODE"), Path("/proc/cpuinfo")
    if limit in kinds:
        return kinds[:kinds.index(limit) + 1]
    if len(kinds) > 1 and processor.exists():
        features = processor.read_text().split()
        return ["plain", "avx512"] if "avx512vl" in features else ["plain", "avx2"] if "avx2" in features else ["plain"]
    return kinds


def extensions() -> list[Extension]:
    # Plain code that is only a fallback is hardly optimised, since that shortens the install.
    is_fallback = len(vector_kinds()) > 1 and os.environ.get("KINMIX_VECTOR_CODE") not in VECTOR_FLAGS and not IS_MSVC
    flags = {**VECTOR_FLAGS, "plain": ["-Og", "-DKINMIX_FALLBACK"] if is_fallback else []}
    return [*(Pybind11Extension(f"kinmix._core_{kind}", sorted(map(str, Path("src").glob(f"{kind}*.cpp"))), cxx_std=17,
                                extra_compile_args=flags[kind])
              for kind in reversed(vector_kinds())),
            Pybind11Extension("kinmix._processor", ["src/processor.cpp"], cxx_std=17)]


VERSION = re.findall(r"#define KINMIX_VERSION_\w+ (\d+)", (HEADERS / "kinmix/version.hpp").read_text("utf-8"))
# An extension from an older pybind11 misreads the arrays of NumPy 2, so it must not be installed beside that.
NUMPY = "numpy>=1.22" + (",<2" if tuple(map(int, pybind11.__version__.split(".")[:2])) < (2, 12) else "")
if __name__ == "__main__":
    setup(install_requires=[NUMPY], version=".".join(VERSION), ext_modules=extensions(),
          cmdclass={"build_ext": Build, "sdist": SourceDistribution})
