"""The headers as a user's compiler sees them."""
import re
import unittest
from pathlib import Path

from support.shell import CXX, ROOT, ShellTest

HEADERS = sorted((ROOT / "include" / "kinmix").rglob("*.hpp"))
# A layer includes only itself and earlier groups, so two layers of one group know nothing of each other.
LAYERS = [["version.hpp", "numerics"], ["policies"], ["equilibrium"], ["streaming"], ["initial"], ["evolution"],
          ["quantities"], ["kinetic", "hydro"], ["mixture.hpp", "gubser.hpp"], ["compiled.hpp"], ["kinmix.hpp"],
          ["codes", "spectra"], ["codes.hpp", "spectra.hpp"], ["closures.hpp"], ["response", "transverse"],
          ["response.hpp", "transverse.hpp"], ["io"]]
RANK = {layer: rank for rank, group in enumerate(LAYERS) for layer in group}

GAS = "ConstantRelaxation{1.0}, Gas<Boltzmann>{}"
MISTAKES = [
    ("struct S { double response(double) const; }; Gas<S>{}.particles();", "needs 'Real occupation(Real x) const'"),
    ("struct S { double occupation(double) const; }; Gas<S>{}.particles();", "needs 'Real response(Real x) const'"),
    ("struct S {}; KineticMixture m{ConstantRelaxation{1.0}, S{}};", "a species policy needs"),
    ("KineticMixture m{0.25, Gas<Boltzmann>{}};", "a relaxation policy needs"),
    ("KineticMixture m{ConstantRelaxation{1.0F}, Gas<Boltzmann>{}};", "two precisions in one mixture: the relaxation"),
    (f"KineticMixture m{{{GAS}, Gluons<Boltzmann, float>{{}}}};", "two precisions in one mixture: every species"),
    (f"KineticMixture{{{GAS}}}.initial_state(1, RomatschkeStrickland{{1.0F}});", "one mixture: a distribution"),
    (f"struct S {{}}; KineticMixture{{{GAS}}}.solve_hydro<S>({{}}, 1);", "a closure needs"),
    (f"struct S {{ int variables(const State<>&) const; }}; KineticMixture{{{GAS}}}.solve_hydro<S>({{}}, 1);",
     "a closure with variables needs"),
    (f"response::Background<>(KineticMixture{{{GAS}}}, SecondOrder{{}}, {{}}, 1);", "and IsraelStewart have waves"),
    (f"KineticMixture{{{GAS}}}.with_flow(1.0);", "a flow policy needs"),
    (f"KineticMixture{{{GAS}}}.with_equation_of_state([](double t) {{ return t; }});", "an equation of state needs"),
    ("using R = boost::multiprecision::number<boost::multiprecision::cpp_dec_float<30>>;"
     "KineticMixture m{ConstantRelaxation{R(1)}, Gas<Boltzmann, R>{}};", "must not use expression templates"),
]


class Headers(ShellTest):
    def compile(self, *arguments, **options):
        return self.call(CXX, "-std=c++17", *self.include_flags(), *arguments, **options)

    def test_each_compiles_alone(self):
        """The other libraries' headers are compiled once. A header that another includes first is tried with that."""
        others = {line for header in HEADERS for line in re.findall(r"#include <.*>\n", header.read_text())}
        self.compile("-x", "c++-header", self.write("others.hpp", "".join(sorted(others))), "-o", "others.hpp.gch")
        leading = {ROOT / "include" / found[1] for header in HEADERS
                   if (found := re.search(r'(?m)^#include "(.*)"', header.read_text()))}
        for header in sorted(set(HEADERS) - leading):
            with self.subTest(header.name):
                source = self.write("alone.cpp", f'#include "{header}"\n')
                self.compile("-fsyntax-only", "-include", "others.hpp", source)

    def test_includes_run_one_way(self):
        for header in HEADERS:
            layer = header.relative_to(ROOT / "include/kinmix").parts[0]
            for included in re.findall(r'(?<!KINMIX_COMPILED\n)#include "kinmix/([^/"]+)', header.read_text()):
                self.assertTrue(included == layer or RANK[included] < RANK[layer], f"{header} includes {included}")

    def test_no_folder_is_crowded(self):
        for folder in {header.parent for header in HEADERS}:
            self.assertLessEqual(len(list(folder.glob("*.hpp"))), 12, folder)

    def test_compiler_attributes_stand_behind_one_macro(self):
        self.assertEqual([header.name for header in HEADERS if "gnu::" in header.read_text()], ["attributes.hpp"])

    def test_the_internals_of_eigen_stand_in_one_header(self):
        self.assertEqual([header.name for header in HEADERS if re.search(r"::internal|internal::", header.read_text())],
                         ["packets.hpp"])

    @unittest.skipUnless("avx2" in Path("/proc/cpuinfo").read_text().split(), "needs AVX2")
    def test_files_with_different_vector_registers_fail_clearly_in_any_order(self):
        text = f"#include <kinmix/kinmix.hpp>\nusing namespace kinmix;\nvoid NAME() {{ KineticMixture{{{GAS}}}; }}\n"
        self.write("a.cpp", text.replace("NAME", "a") + "int main() { a(); }")
        self.write("b.cpp", text.replace("NAME", "b"))
        self.compile("-c", "a.cpp")
        self.compile("-c", "b.cpp", "-mavx2")
        for files in (("a.o", "b.o"), ("b.o", "a.o")):
            self.call(CXX, *files)
            self.assertIn("same -march", self.call("./a.out", status=None).stderr)

    def test_nothing_prints_or_exits(self):
        for header in HEADERS:
            code = re.sub(r"//.*", "", header.read_text())
            self.assertNotRegex(code, r"<iostream>|\b(cout|cerr|printf|exit|abort|assert)\b", header)

    def test_two_units_link_under_the_macros_of_physics_codes_and_of_windows(self):
        # The standard library and Eigen have their own defences against Windows, but not under GCC.
        text = "".join(f"#include <{name}>\n" for name in "algorithm any charconv cmath complex filesystem fstream "
                       "functional iomanip locale map memory optional random sstream".split())
        text += "#define min(a, b) wrong\n#define max(a, b) wrong\n#define near\n#define far\n#define small char\n"
        text += "#define hbarc 0.197\n#define PI 3.14\n#define pi 3.14\n"
        text += "".join(f'#include "{header}"\n' for header in HEADERS)
        text += "static_assert(pi == 3.14 && KINMIX_VERSION >= 10000);\n"
        self.write("a.cpp", text + "double other() { return kinmix::hbar_c(); }")
        self.write("b.cpp", text + "double other();\nint main() { return other() != kinmix::hbar_c(); }")
        self.compile("-finput-charset=ISO-8859-1", "a.cpp", "b.cpp", "-o", "both")
        self.call(self.folder / "both")

    def test_fast_math_is_refused(self):
        for flag in ("-ffast-math", "-funsafe-math-optimizations"):
            source = self.write("a.cpp", "#include <kinmix/numerics/real.hpp>\n"
                                         "int main() { kinmix::detail::require_strict_arithmetic(); }")
            # Clang does not announce the second flag, so it is found when the program runs.
            command = " ".join([CXX, "-std=c++17", "-O2", flag, *self.include_flags(), str(source), "&& ./a.out"])
            self.assertIn("kinmix refuses", self.call("sh", "-c", command, status=None).stderr)

    def test_literals_are_ascii(self):
        for header in HEADERS:
            self.assertTrue(re.sub(r"//.*", "", header.read_text()).isascii(), header)

    def test_a_policy_that_falls_short_is_told_what_is_missing(self):
        self.compile("-x", "c++-header", self.write("all.hpp", "#include <kinmix/response.hpp>\n"), "-o",
                     "all.hpp.gch")
        for code, words in MISTAKES:
            with self.subTest(words):
                wide = "#include <boost/multiprecision/cpp_dec_float.hpp>\n" if "boost" in code else ""
                source = self.write("bad.cpp", f'#include "all.hpp"\n{wide}using namespace kinmix;\n'
                                               f"int main() {{ {code} }}")
                errors = re.findall(r"error: .*", self.compile("-fsyntax-only", source, status=None).stderr)
                self.assertIn(words, errors[0])
