"""What was written for release 1.0, or by it, still works. The .out files are that release's own output."""
import re
import shutil

from support.shell import BUILD, ROOT, ShellTest

RELEASE = ROOT / "tests/released/1.0"
STORED = RELEASE / "stored"
COMMANDS = dict(line.split(": ") for line in (STORED / "commands.txt").read_text().splitlines())
NUMBER = re.compile(r"(?<![\w.])(-?\d[\d.]*(?:e[-+]?\d+)?)(?![\w.])")
HEADERS = """kinmix mixture version equilibrium/any_relaxation equilibrium/ensemble equilibrium/equilibrium
    hydro/anisotropic hydro/closure hydro/comparison hydro/viscous io/csv_row io/hydro_file io/number_text io/record
    io/species_file io/table io/text_file kinetic/attractor kinetic/initial_state kinetic/kinetic_solution
    kinetic/march kinetic/panel_record kinetic/romatschke_strickland kinetic/solution kinetic/state numerics/errors
    numerics/panel_rule numerics/real policies/any_statistics policies/relaxation policies/species
    policies/statistics policies/units""".split()
NAMES = """AnyRelaxation AnyStatistics Anisotropic Boltzmann BoseEinstein ChargeState ChargeValue ClosureEquations
    ClosureState CondensationError ConformalAttractor ConformalRelaxation ConstantRelaxation ConvergenceError CsvRow
    Deviation Equilibrium Error EtaOverSRelaxation FermiDirac FileError Gas Gluons HydroFile HydrodynamisationTimes
    Ideal InitialState InvalidParameter KineticMixture KineticSolution MatchedState Moment NavierStokes
    NoEquilibriumError NoSolution NumberConservingGas Particle PowerLawRelaxation PrecisionError Quantity Quarks
    RelaxationEquation RelaxationTimeError RomatschkeStrickland SecondOrder SecondOrderCoefficients Solution
    SpeciesFile SpeciesList SpeciesState State Transport UpDownStrange Work""".split()


class Release(ShellTest):
    def assert_same(self, got, want, tolerance):
        """The same words, and the same numbers to the tolerance."""
        got, want = NUMBER.split(got), NUMBER.split(want)
        self.assertEqual(got[::2], want[::2])
        for ours, theirs in zip(got[1::2], want[1::2]):
            self.assertAlmostEqual(float(ours), float(theirs), delta=tolerance * abs(float(theirs)) + 1e-12)

    def test_its_examples_print_the_same(self):
        for name in ("check_hydro", "first_program", "high_precision", "own_closure", "own_policies"):
            with self.subTest(name):
                done = self.call(BUILD / "bin/released_examples", name)
                self.assertEqual(done.stdout, (STORED / f"example-{name}.out").read_text())
        self.assertEqual(self.call(BUILD / "bin/released_hadron_gas", STORED / "light_hadrons.csv").stdout,
                         (STORED / "example-hadron_gas.out").read_text())
        # How many steps a minimiser or the march takes is no result.
        fit = self.call(BUILD / "bin/released_examples", "fit").stdout
        self.assertEqual(fit.split()[:3], (STORED / "example-fit.out").read_text().split()[:3])
        lines = self.call(BUILD / "bin/released_examples", "attractors").stdout.splitlines(True)
        self.assert_same("".join(line for line in lines if line.startswith("massless gas,conformal")),
                         (STORED / "example-attractors.out").read_text(), 1e-9)

    def test_its_commands_print_the_same(self):
        for name, arguments in COMMANDS.items():
            with self.subTest(name):
                tolerance = 1e-6 if name == "compare" else 1e-9  # The place of a maximum has half the digits.
                self.assert_same(self.kinmix(arguments, cwd=STORED).stdout, (STORED / f"{name}.out").read_text(),
                                 tolerance)

    def test_its_unfinished_scans_resume(self):
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)
        for name in ("scan", "scan-design"):
            whole = (STORED / f"{name}.out").read_text()
            path = self.write("part.csv", whole[:len(whole) * 4 // 5])
            self.kinmix(f"{COMMANDS[name]} --output part.csv --resume")
            self.assertEqual(path.read_text().splitlines()[:3], whole.splitlines()[:3])
            self.assert_same(path.read_text(), whole, 1e-9)

    def test_its_headers_keep_their_paths(self):
        for header in HEADERS:
            self.assertTrue((ROOT / f"include/kinmix/{header}.hpp").exists(), header)

    def test_no_new_type_can_clash_with_a_users_own(self):
        """Under `using namespace kinmix`, a new name there would make the user's type of that name ambiguous."""
        found = set()
        for header in (ROOT / "include/kinmix").rglob("*.hpp"):
            text = re.sub(r"(?ms)^namespace (?!kinmix \{)([\w:]+) \{$.*?^\}  // namespace \1$", "", header.read_text())
            found |= set(re.findall(r"(?m)^(?:struct|class|enum class) (\w+)", text))
        self.assertEqual(found, set(NAMES))
