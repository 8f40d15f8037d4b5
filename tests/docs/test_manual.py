"""The code and the commands that the manual shows."""
import os
import re
import shutil

from support.shell import BUILD, CXX, ROOT, ShellTest, blocks, rows_of

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Manual(ShellTest):
    def test_the_readme_shows_the_first_program(self):
        self.assertEqual(blocks(ROOT / "README.md", "cpp"), [(ROOT / "examples/first_program.cpp").read_text()])

    def test_the_readme_shows_it_in_python(self):
        script = ROOT / "examples/python/scripts/first_program.py"
        self.assertEqual(blocks(ROOT / "README.md", "python"), [script.read_text()])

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
        examples = "".join(path.read_text() for path in (ROOT / "examples").glob("own_*.cpp"))
        shown = blocks(ROOT / "docs/policies.md", "cpp")
        self.assertEqual(len(shown), 5)
        for block in shown:
            self.assertIn(block, examples)

    def test_the_tutorial_runs(self):
        body = "".join(blocks(ROOT / "docs/tutorial.md", "cpp"))
        self.write("a.cpp", f"#include <kinmix/kinmix.hpp>\n#include <iostream>\nint main() {{\n"
                            f"using namespace kinmix;\n{body}}}\n")
        self.call(CXX, "-std=c++17", "-Wall", "-Werror", *self.include_flags(), "a.cpp", "-o", "tutorial")
        output = self.call(self.folder / "tutorial").stdout
        self.assertRegex(output, r"(?s)Navier-Stokes from.*attractor: 0.986954.*leaves the equilibrium states")
        self.assertNotIn("nan", output)

    def test_every_command_runs(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        environment = {**os.environ, "PATH": f"{BUILD / 'bin'}{os.pathsep}{os.environ['PATH']}"}
        scripts = [script for page in PAGES[1:] for script in blocks(page, "sh")]
        self.assertGreater(len(scripts), 10)
        for script in scripts:
            self.call("bash", "-euo", "pipefail", "-c", script, env=environment)

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for target, anchor in re.findall(r"[^[]\]\(([^)#]+)#?([^)]*)\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
                if anchor:
                    self.assertIn(f"# {anchor.replace('-', ' ')}\n",
                                  (page.parent / target).read_text().lower().replace(",", ""))
