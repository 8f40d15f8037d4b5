"""Every way in which another project can get the library. Each builds and runs the first program."""
import os
import shutil

from support.shell import BUILD, CXX, ROOT, ShellTest

PROGRAM = ROOT / "examples" / "first_program.cpp"


class Embedding(ShellTest):
    def assert_runs(self, program):
        self.assertEqual(self.call(program).stdout, self.call(BUILD / "bin" / "first_program").stdout)

    def consume(self, way, *options, name="consumer"):
        self.call("cmake", "-Werror=dev", "-S", ROOT / "tests/package/consumer", "-B", name, f"-DWAY={way}",
                  f"-DPROGRAM={PROGRAM}", *options)
        self.call("cmake", "--build", name, "--parallel", 2)
        self.assertEqual(any((self.folder / name).rglob("*kinmix_compiled.a")), "-DCOMPILED=ON" in options)
        self.assert_runs(self.folder / name / "first")

    def install(self):
        self.call("cmake", "-S", ROOT, "-B", "library", "-DKINMIX_BUILD_EXAMPLES=OFF")
        self.call("cmake", "--install", "library", "--prefix", self.folder / "prefix")
        shutil.rmtree(self.folder / "library")
        return self.folder / "prefix"

    def test_find_package_also_after_a_move(self):
        prefix = self.install()
        self.consume("package", f"-DCMAKE_PREFIX_PATH={prefix}", "-DFIND_FIRST=ON")
        moved = prefix.rename(self.folder / "moved away")
        # A FindBoost that fails stands for the newer CMake that has none.
        self.write("modules/FindBoost.cmake", 'message(FATAL_ERROR "FindBoost was used")\n')
        self.consume("package", f"-DCMAKE_PREFIX_PATH={moved}", f"-DCMAKE_MODULE_PATH={self.folder}/modules",
                     "-DCOMPILED=ON", name="again")

    def test_cpack_archive(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        archive, = self.folder.glob("kinmix-*.tar.gz")
        self.call("cmake", "-E", "tar", "xf", archive)
        prefix = self.folder / archive.name.removesuffix(".tar.gz")
        self.assertEqual(self.call(prefix / "bin/kinmix", "--version").stdout.split(), prefix.name.split("-"))
        self.consume("package", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call(prefix / "bin/kinmix", "solve", "--density", "B=1", "--output", "a.csv")
        self.call(prefix / "bin/kinmix", "plot", "a.csv", "--x", "mu_B", "--columns", "T")
        self.assert_picture("a.png")
        self.assertFalse(any(path.is_symlink() for path in prefix.rglob("*")))
        shutil.rmtree(prefix / "share/kinmix")
        self.assertIn("plotting package is not at", self.call(prefix / "bin/kinmix", "plot", "a.csv", status=1).stderr)

    def test_the_source_archive_holds_no_output(self):
        source = self.folder / "source"
        for name in ("include", "cmake"):
            shutil.copytree(ROOT / name, source / name)
        shutil.copy(ROOT / "CMakeLists.txt", source)
        self.call("cmake", "-S", ".", "-B", "out", "-DKINMIX_BUILD_EXAMPLES=OFF", cwd=source)
        for _ in range(2):
            self.call("cpack", "--config", "out/CPackSourceConfig.cmake", cwd=source)
        archive, = source.glob("kinmix-*.tar.gz")
        names = self.call("tar", "tf", archive).stdout.split()
        self.assertEqual({name.split("/")[1] for name in names} - {""}, {"include", "cmake", "CMakeLists.txt"})

    def test_an_old_eigen_is_named(self):
        self.write("old/Eigen3Config.cmake", "add_library(Eigen3::Eigen INTERFACE IMPORTED)\n")
        self.write("old/Eigen3ConfigVersion.cmake",
                   'set(PACKAGE_VERSION 3.3.9)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\n')
        done = self.call("cmake", "-S", ROOT, "-B", "library", f"-DEigen3_DIR={self.folder}/old", status=None)
        self.assertIn("Eigen 3.4 or later", done.stderr)

    def test_fetch_content(self):
        for name in ("include", "cmake"):
            shutil.copytree(ROOT / name, self.folder / "repository" / name)
        shutil.copy(ROOT / "CMakeLists.txt", self.folder / "repository")
        for command in ("init -b main", "add .", "-c user.name=test -c user.email=test@example.invalid commit -m test"):
            self.call("git", "-C", "repository", *command.split())
        self.consume("fetch", f"-DSOURCE={self.folder}/repository", "-DFIND_FIRST=ON", "-DCOMPILED=ON")

    def test_add_subdirectory_with_bare_boost_headers(self):
        self.consume("subdirectory", f"-DSOURCE={ROOT}", "-DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON")

    def test_pkg_config(self):
        moved = self.install().rename(self.folder / "moved")
        environment = {**os.environ, "PKG_CONFIG_PATH": str(moved / "share/pkgconfig")}
        flags = self.call("pkg-config", "--cflags", "kinmix >= 1", env=environment).stdout.split()
        self.call(CXX, "-std=c++17", PROGRAM, *flags, "-o", "first")
        self.assert_runs(self.folder / "first")
