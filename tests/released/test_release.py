"""What was written for a release, or by it, still works. The .out files are that release's own output."""
import re
import shutil

from support.shell import BUILD, ROOT, ShellTest

ALL_STORED = STORED, STORED_1_1, STORED_1_2 = [ROOT / f"tests/released/{name}/stored" for name in ("1.0", "1.1", "1.2")]
# The place of a maximum has half the digits. A table is as good as its fit, which fixes c_s² to 5e-5 there.
# An order or an error is a difference of results.
LIMITS = {(STORED, "compare"): 1e-6, (STORED_1_1, "options"): 5e-5, (STORED_1_2, "music-score"): 1e-6,
          (STORED_1_2, "vhlle-score"): 1e-6}
HEADERS = """kinmix mixture version equilibrium/any_relaxation equilibrium/ensemble equilibrium/equilibrium
    hydro/anisotropic hydro/closure hydro/comparison hydro/viscous io/csv_row io/hydro_file io/number_text io/record
    io/species_file io/table io/text_file kinetic/attractor kinetic/initial_state kinetic/kinetic_solution
    kinetic/march kinetic/panel_record kinetic/romatschke_strickland kinetic/solution kinetic/state numerics/errors
    numerics/panel_rule numerics/real policies/any_statistics policies/relaxation policies/species
    policies/statistics policies/units
    evolution/solution evolution/state evolution/work gubser hydro/transient initial/any_shape initial/initial_state
    io/equation_of_state_file io/gubser_file io/species_rows kinetic/curves policies/equation_of_state policies/flow
    policies/rates policies/romatschke_strickland policies/shapes
    codes codes/coefficient codes/fluid codes/israel_stewart codes/output codes/score io/code_output response
    response/amplitudes response/background response/field response/greens_functions response/spot response/theory
    response/transport spectra spectra/distribution spectra/maximum_entropy spectra/model spectra/models""".split()
NAMES = """AnyRelaxation AnyStatistics Anisotropic Boltzmann BoseEinstein ChargeState ChargeValue ClosureEquations
    ClosureState CondensationError ConformalAttractor ConformalRelaxation ConstantRelaxation ConvergenceError CsvRow
    Deviation Equilibrium Error EtaOverSRelaxation FermiDirac FileError Gas Gluons HydroFile HydrodynamisationTimes
    Ideal InitialState InvalidParameter KineticMixture KineticSolution MatchedState Moment NavierStokes
    NoEquilibriumError NoSolution NumberConservingGas Particle PowerLawRelaxation PrecisionError Quantity Quarks
    RelaxationEquation RelaxationTimeError RomatschkeStrickland SecondOrder SecondOrderCoefficients Solution
    SpeciesFile SpeciesList SpeciesState State Transport UpDownStrange Work""".split()


def commands(stored):
    return dict(line.split(": ") for line in (stored / "commands.txt").read_text().splitlines())


class Release(ShellTest):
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

    def test_the_examples_of_1_1_print_the_same(self):
        for name, stride in (("lattice", 20), ("pure_glue", 20), ("own_closure", 1), ("own_policies", 1),
                             ("tutorial", 1)):
            with self.subTest(name):
                got = "".join(self.call(BUILD / "bin/released_examples_1_1", name).stdout.splitlines(True)[::stride])
                want = (STORED_1_1 / f"example-{name}.out").read_text()
                # An error estimate is no result, nor is the last step before a failure.
                got, want = (re.sub(r"\+- .*|(?s:at tau = .*)", "", text) for text in (got, want))
                self.assert_same(got, want, 1e-9)

    def test_the_manual_of_1_2_prints_the_same(self):
        self.assert_same(self.call(BUILD / "bin/released_manual_1_2").stdout,
                         (STORED_1_2 / "example-manual.out").read_text(), 1e-9)

    def test_its_commands_print_the_same(self):
        for stored in ALL_STORED:
            for name, arguments in commands(stored).items():
                with self.subTest(release=stored.parent.name, name=name):
                    self.assert_same(self.kinmix(arguments, cwd=stored).stdout, (stored / f"{name}.out").read_text(),
                                     LIMITS.get((stored, name), 1e-9))

    def test_its_unfinished_scans_resume(self):
        for stored in ALL_STORED:
            shutil.copytree(stored, self.folder, dirs_exist_ok=True)
            for name in ("scan", "scan-design"):
                whole = (stored / f"{name}.out").read_text()
                path = self.write("part.csv", whole[:len(whole) * 4 // 5])
                self.kinmix(f"{commands(stored)[name]} --output part.csv --resume")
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
            found |= set(re.findall(r"(?m)^(?:struct|class|enum class) (\w+)\b(?!::)", text))
            for aliases in re.findall(r"(?m)^using (\w+::.*);", text):
                found |= set(re.findall(r"::(\w+)", aliases))
        self.assertEqual(found, set(NAMES))
