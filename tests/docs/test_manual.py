"""The code and the commands that the manual shows."""
import os
import re
import shutil

from support.shell import BUILD, CXX, ROOT, ShellTest, blocks, rows_of

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page, language):
    """Each block, with the output that follows it if there is any."""
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```\n(?:\n```output\n(.*?)^```\n)?", page.read_text())


class Manual(ShellTest):
    def test_the_readme_shows_the_first_program(self):
        self.assertEqual(blocks(ROOT / "README.md", "cpp"), [(ROOT / "examples/first_program.cpp").read_text()])

    def test_the_readme_shows_its_output(self):
        self.assertEqual(blocks(ROOT / "README.md", "output"), [self.call(BUILD / "bin/first_program").stdout])

    def test_the_manual_shows_it_in_python(self):
        script = ROOT / "examples/python/scripts/first_program.py"
        self.assertEqual(blocks(ROOT / "docs/python.md", "python")[0], script.read_text())

    def test_the_readme_command_reproduces_the_paper(self):
        first, second = (line.split()[0] for line in blocks(ROOT / "README.md", "sh")[0].splitlines())
        self.assertEqual(second, "tests/run")  # It is what runs this test.
        paper = ROOT / "build/paper"
        shutil.rmtree(paper, ignore_errors=True)
        self.assertRegex(self.call(ROOT / first).stdout, r"(?s)132 numbers.*build/paper/index.html")
        links = re.findall(r"(?:src|href)='([^']+)'", (paper / "index.html").read_text())
        self.assertEqual(len(links), 4 + 3 * 17)
        for link in links:
            if link.endswith(".csv"):
                self.assertGreater(len(rows_of((paper / link).read_text())), 2)
            else:
                self.assert_picture(paper / link)

    def test_the_policies_are_those_of_the_examples(self):
        examples = "".join(path.read_text() for pattern in ("own_*.cpp", "closures/*.hpp")
                           for path in (ROOT / "examples").glob(pattern))
        shown = blocks(ROOT / "docs/policies.md", "cpp")
        self.assertEqual(len(shown), 6)
        for block in shown:
            self.assertIn(block, examples)

    def test_the_cpp_of_every_page_runs_and_prints_what_the_page_shows(self):
        pages = [page for page in PAGES[1:] if page.name != "policies.md" and blocks(page, "cpp")]
        body = "".join(f"{{\n{''.join(blocks(page, 'cpp'))}}}\nstd::cout << '\\f';\n" for page in pages)
        self.write("a.cpp", "#include <kinmix/response.hpp>\n#include <kinmix/spectra.hpp>\n"
                            "#include <kinmix/transverse.hpp>\n#include <iostream>\n"
                            f"int main() {{\nusing namespace kinmix;\n{body}}}\n")
        self.call(CXX, "-std=c++17", "-Og", "-Wall", "-Werror", "-DKINMIX_COMPILED", *self.include_flags(), "a.cpp",
                  BUILD / "libkinmix_compiled.a", "-o", "manual")
        printed = dict(zip((page.name for page in pages), self.call(self.folder / "manual").stdout.split("\f")))
        self.assertRegex(printed["tutorial.md"], r"(?s)Navier-Stokes from.*attractor: 0.986954.*leaves the equilibrium")
        for page in pages:
            self.assertNotIn("nan", printed[page.name])
            for _, shown in examples(page, "cpp"):
                if shown:
                    self.assert_same(printed[page.name], shown, 1e-5)

    def test_every_command_runs_and_prints_what_the_page_shows(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        environment = {**os.environ, "PATH": f"{BUILD / 'bin'}{os.pathsep}{os.environ['PATH']}"}
        scripts = [example for page in PAGES[1:] for example in examples(page, "sh")]
        self.assertGreater(len(scripts), 10)
        for script, shown in scripts:
            with self.subTest(script):
                printed = self.call("bash", "-euo", "pipefail", "-c", script, env=environment).stdout
                if shown:
                    self.assert_same(printed, shown, 1e-5)

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"(?ms)^```.*?^```$|`[^`]*`", "", page.read_text())
            for target, anchor in re.findall(r"(?:\]\(|src=\")([^)#\"]+)#?([^)\"]*)", prose):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
                if anchor:
                    self.assertIn(f"# {anchor.replace('-', ' ')}\n",
                                  (page.parent / target).read_text().lower().replace(",", "").replace("'", ""))
