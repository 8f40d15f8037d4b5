"""The headers as a user's compiler sees them."""
import re

from support.shell import CXX, ROOT, ShellTest

HEADERS = sorted((ROOT / "include" / "kinmix").rglob("*.hpp"))
# A layer includes only itself and earlier groups, so two layers of one group know nothing of each other.
LAYERS = [["version.hpp", "numerics"], ["policies"], ["equilibrium"], ["streaming"], ["initial"], ["evolution"],
          ["kinetic", "hydro"], ["mixture.hpp", "gubser.hpp"], ["kinmix.hpp"], ["io"]]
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
]


class Headers(ShellTest):
    def compile(self, *arguments, **options):
        return self.call(CXX, "-std=c++17", *self.include_flags(), *arguments, **options)

    def test_each_compiles_alone(self):
        for header in HEADERS:
            self.compile("-fsyntax-only", self.write("alone.cpp", f'#include "{header}"\n'))

    def test_includes_run_one_way(self):
        for header in HEADERS:
            layer = header.relative_to(ROOT / "include/kinmix").parts[0]
            for included in re.findall(r'#include "kinmix/([^/"]+)', header.read_text()):
                self.assertTrue(included == layer or RANK[included] < RANK[layer], f"{header} includes {included}")

    def test_no_folder_is_crowded(self):
        for folder in {header.parent for header in HEADERS}:
            self.assertLessEqual(len(list(folder.glob("*.hpp"))), 12, folder)

    def test_compiler_attributes_stand_behind_one_macro(self):
        self.assertEqual([header.name for header in HEADERS if "gnu::" in header.read_text()], ["attributes.hpp"])

    def test_nothing_prints_or_exits(self):
        for header in HEADERS:
            code = re.sub(r"//.*", "", header.read_text())
            self.assertNotRegex(code, r"<iostream>|\b(cout|cerr|printf|exit|abort|assert)\b", header)

    def test_two_units_link_under_the_macros_of_physics_codes(self):
        text = "#define hbarc 0.197\n#define PI 3.14\n#define pi 3.14\n" + "".join(f'#include "{h}"\n' for h in HEADERS)
        text += "static_assert(pi == 3.14 && KINMIX_VERSION >= 10000);\n"
        self.write("a.cpp", text + "double other() { return kinmix::hbar_c(); }")
        self.write("b.cpp", text + "double other();\nint main() { return other() != kinmix::hbar_c(); }")
        self.compile("a.cpp", "b.cpp", "-o", "both")
        self.call(self.folder / "both")

    def test_fast_math_is_refused(self):
        done = self.compile("-E", "-ffast-math", ROOT / "examples/first_program.cpp", "-o", "out", status=None)
        self.assertIn("kinmix refuses -ffast-math", done.stderr)

    def test_a_policy_that_falls_short_is_told_what_is_missing(self):
        for code, words in MISTAKES:
            with self.subTest(words):
                program = f"#include <kinmix/kinmix.hpp>\nusing namespace kinmix;\nint main() {{ {code} }}"
                source = self.write("bad.cpp", program)
                errors = re.findall(r"error: .*", self.compile("-fsyntax-only", source, status=None).stderr)
                self.assertIn(words, errors[0])
