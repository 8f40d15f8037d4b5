"""The program against independent values; docs/validation.md says where they come from."""
import os
import shutil
from decimal import Decimal, getcontext

from support.shell import KINMIX, ROOT, ShellTest, rows_of

getcontext().prec = 50
FOLDER = ROOT / "tests" / "reference"
LIMITS = {"precision-float": 1e-4, "precision-long-double": 1e-16, "precision-quad": 1e-28, "attractor": 5e-9,
          "energy-attractor": 5e-9, "eos-from-table": 1e-5, "rates-momentum-linear": 2e-9,
          "response-green": 1e-8, "response-degenerate": 4e-9}


def size_of(column, row, name):
    """What an error is relative to. The references have no relative accuracy where a value crosses zero."""
    def value(key):
        return abs(Decimal(row[key]))
    if "thermo" in name or name.startswith(("list", "transport", "spectra", "cell")):
        return value(column)
    signed = (name.startswith(("closure", "paper-navier", "eos", "fluid"))
              or name.endswith(("order", "stewart", "stokes")))
    if column in ("rho", "x", "y", "u_x", "u_y"):
        return max(value(column), 1)
    if column in ("shear", "bulk", "bag") or column.startswith("pi_") or (signed and column in ("P_L", "P_T")):
        return max(value(column), value("P_eq"))
    if column.startswith("mu_"):
        return max(value(column), value("T"))
    return value(column) or value("E") / value("T")


class Reference(ShellTest):
    def check(self, name, arguments, limit, **options):
        got = self.rows(arguments, cwd=FOLDER, **options)
        want = rows_of((FOLDER / f"{name}.csv").read_text())
        self.assertEqual(len(got), len(want))
        for ours, theirs in zip(got, want):
            for column in theirs:
                # A wave oscillates, so its error is relative to its peak.
                size = (max(abs(Decimal(row[column])) for row in want) or 1 if name.startswith("response")
                        else size_of(column, theirs, name))
                error = abs(Decimal(ours[column]) - Decimal(theirs[column])) / size
                self.assertLess(error, limit, f"{column} at {next(iter(theirs.values()))}")

    def cases(self):
        return dict(line.split(": ") for line in (FOLDER / "cases.txt").read_text().splitlines())

    def test_every_case(self):
        self.assertEqual(len(self.cases()), 133)
        for name, arguments in self.cases().items():
            with self.subTest(name):
                self.check(name, arguments, LIMITS.get(name, 1e-9))

    def test_every_command_at_every_precision(self):
        cases = self.cases()
        for precision, tolerance, limit in (("float", 1e-4, 1e-3), ("long-double", 1e-10, 1e-8), ("quad", 1e-10, 1e-8)):
            for name in ("closure-second-order", "closure-anisotropic", "mixture-number-conserving", "attractor",
                         "flow-hubble-anisotropic", "gubser-field", "eos-hubble", "rates-gubser", "start-cgc",
                         "maxent-massless", "spectra-hubble", "spectra-grad-massless", "transport-paper"):
                with self.subTest(name=name, precision=precision):
                    loosely = "" if name.startswith("transport") else f"--tolerance {tolerance}"
                    self.check(name, f"{cases[name]} --precision {precision} {loosely}", limit)
            self.check("thermo-paper", f"{cases['thermo-paper']} --precision {precision}", limit)
        for precision in ("float", "long-double"):
            self.check("rates-momentum-half", f"{cases['rates-momentum-half']} --precision {precision} "
                                              "--tolerance 1e-4", 1e-3)
        for precision, limit in (("float", 1e-3), ("long-double", 1e-9)):
            self.check("moments-quantum", f"{cases['moments-quantum']} --precision {precision}", limit)

    def test_every_kind_of_vector_code(self):
        for code in ("plain", "avx2"):
            for name in ("paper-quantum-oo", "moments-quantum", "eos-kinetic", "rates-momentum-half"):
                self.check(name, self.cases()[name], 1e-9, env={**os.environ, "KINMIX_VECTOR_CODE": code})
        self.assertIn("sse", self.kinmix("--version", status=2, env={"KINMIX_VECTOR_CODE": "sse"}).stderr)

    def test_it_hands_over_to_no_other_program(self):
        shutil.copy(KINMIX, self.folder)
        for kind in ("avx2", "avx512"):
            self.write(f"kinmix-{kind}", "#!/bin/sh\necho stale\n").chmod(0o755)
        self.assertEqual(self.call("./kinmix", "--version").stdout, self.kinmix("--version").stdout)
        self.assertEqual(self.kinmix("--version").stderr, "")

    def test_other_codes_tables_are_scored(self):
        for arguments in ("cell.dat --columns tau,E,-,-,bulk", "inverse-fm.dat --columns tau,T(fm^-1)", "mev.csv",
                          "mev.csv --columns tau,T,E", "units-row.csv --tau-end 20 --points 7"):
            self.kinmix(f"compare --temperature 0.5 --max-error 1e-8 --against outputs/{arguments}", cwd=FOLDER)
        self.assertIn("--columns", self.kinmix("compare --against outputs/cell.dat", cwd=FOLDER, status=2).stderr)

    def test_numbers_are_read_and_printed_at_the_chosen_precision(self):
        row = self.rows("thermo --mass 0 --temperature 0.1 --precision quad")[0]
        self.assertLess(abs(Decimal(row["T"]) / Decimal("0.1") - 1), 1e-33)
        self.assertLess(abs(Decimal(row["cs2"]) * 3 - 1), 1e-33)
