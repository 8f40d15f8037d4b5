"""Bad input, failed runs and failed writes."""
import os
import resource

from support.shell import ShellTest

# The arguments, and words that the message must have besides the last option and its value.
BAD = [
    ("solve --mass nan", "finite"), ("solve --mass inf", "finite"), ("solve --mass -1", "negative"),
    ("solve --mass 0,3", "finite"), ("solve --scale 0", "positive"), ("solve --xi -1", "above -1"),
    ("solve --precision float --scale 1e60", "range"), ("solve --flavors 0", "positive"),
    ("solve --statistics bose", "quantum, classical"), ("solve --precision half", "quad"),
    ("solve --tolerance 1e-15", "between"), ("solve --precision float --tolerance 1e-10", "between"),
    ("solve --tau-end 0.05", "--tau0 0.1"), ("solve --times 1,0.5", "increase"), ("solve --times 1,1", "increase"),
    ("solve --times 0.01,1", "--tau0"), ("solve --points 0", "whole"), ("solve --points 1e8", "10000000"),
    ("solve --times 1 --tau-end 2", "conflicts"), ("solve --lambda B=1 --density B=1", "conflicts"),
    ("solve --density S=1", "charges are: B"), ("solve --density 1", "CHARGE=NUMBER"),
    ("solve --lambda B=1,B=2", "twice"), ("solve --relaxation constant:0", "positive"),
    ("solve --relaxation power-law:1,2", "TREF"), ("solve --match end", "kinetic"),
    ("solve --theory anisotropic --match end", "backward"), ("solve --theory ideal --moments 1:0", "kinetic"),
    ("solve --moments 1", "n:l"), ("solve --moments -1:0", "diverges"),
    ("solve --species gas.csv --mass 1", "conflicts"),
    ("solve --species missing.csv", "cannot open"), ("solve --species bad.csv", "line 2, column 2"),
    ("solve --species twins.csv", "B, N"), ("solve --species gas.csv --scale 1", "its own"),
    ("solve --xi-quark 1 --xi-gluon 1 --xi 1", "does not apply"), ("solve --transverse-pressure 1", "does not apply"),
    ("solve --output no/folder.csv", "cannot write"), ("solve --species gas.csv --output gas.csv", "same file"),
    ("thermo --temperature 0", "positive"), ("attractor --w 0", "positive"), ("attractor --w 1e20", "1e12"),
    ("attractor --moments 4:0", "no attractor"), ("distribution --particle photon", "no species"),
    ("compare --max-error 0.1", "--against"), ("compare --theory kinetic", "ideal"),
    ("compare --against gas.csv", "no header"), ("scan --mass 0:1:1", "COUNT"), ("scan --xi 0:1:3:log", "0"),
    ("scan --xi 0:1:3 --mass -1", "negative"), ("scan --xi 0:1:3 --shard 3/2", "I/N"),
    ("scan --xi 0:1:3 --threads 0", "whole"), ("scan --design gas.csv", "'name' is not an option"),
    ("solve --flow gubser", "kinmix gubser"), ("solve --flow power-law:1,1e9", "between"),
    ("solve --charges B,S", "no species carries"), ("gubser --mass 0.1", "massless"),
    ("gubser --relaxation constant:1", "1/T"), ("gubser --eos hotqcd", "conformal"), ("gubser --x 1", "--times"),
    ("solve --theory third-order", "massless"), ("solve --coefficients tau_pi=1", "israel-stewart"),
    ("solve --theory israel-stewart --coefficients tau=1", "tau_pi, tau_Pi"),
    ("solve --theory israel-stewart --coefficients tau_pi=1,b_pi=5", "not by both"),
    ("solve --eos hotqcd --theory anisotropic", "equation of state"), ("solve --eos hotqcd --mass 1", "one species"),
    ("solve --relaxation-exponent 1 --eos hotqcd", "unequal rates"), ("solve --eos gas.csv", "T and P"),
    ("solve --relaxation-factor photon=2", "unknown species"), ("solve --relaxation-factor gluon=1e9", "1e6"),
    ("solve --relaxation-factor gluon=2 --theory second-order", "unequal rates"),
    ("solve --relaxation-exponent 3", "between"), ("solve --shape ring", "gaussian"),
    ("solve --amplitude -1", "negative"), ("solve --eos conformal:0", "positive"),
    ("solve --eos conformal:40 --mass 1", "massless"), ("solve --temperature 1 --energy-density 1", "conflicts"),
    ("solve --initial-shear 1", "kinetic"), ("solve --theory anisotropic --initial-bulk 1", "no variable"),
    ("gubser --theory israel-stewart --initial-bulk 1", "conformal"), ("solve --hadrons-only", "does not apply"),
    ("solve --theory navier-stokes --coefficients b_pi=5", "israel-stewart"),
    ("solve --theory navier-stokes --coefficients eta_over_s=-1", "negative"),
    ("solve --theory navier-stokes --coefficients eta_over_s=1/0", "finite"),
    ("solve --theory navier-stokes --coefficients eta_over_s=2**T", "character 3"),
    ("solve --theory navier-stokes --coefficients eta_over_s=mu_S", "mu_B, n_B"),
    ("solve --theory navier-stokes --precision quad --coefficients eta_over_s=2*T", "double"),
    ("gubser --theory israel-stewart --coefficients phi7=T", "conformal symmetry"),
    ("gubser --theory israel-stewart --coefficients eta_over_s=tau", "conformal symmetry"),
    ("gubser --theory navier-stokes --coefficients zeta_over_s=0.1", "conformal symmetry"),
    ("solve --print T,Q", "unknown name 'Q'"), ("compare --where r<1", "--against"), ("gubser --curves", "--against"),
    ("compare --against gas.csv --min-order 1", "--refined"), ("compare --against gas.csv --columns tau,2*Q", "P_L"),
    ("solve --output x.png", "no picture"), ("solve --output x.csv.gz", "plain CSV"),
    ("thermo --eos hotqcd --temperature 0.2 --mu B=0.3", "zero net charge"),
    ("solve --relaxation eta-over-s:1/(4*pie)", "unknown name"), ("solve --relaxation constant:1-2", "positive"),
    ("gubser --relaxation eta-over-s:0.1+exp(-((T-0.16)/0.02)^2)", "1/T"),
    ("thermo --temperature 0.2 --relaxation constant:tau", "no time"),
]


class BadInput(ShellTest):
    def setUp(self):
        super().setUp()
        self.write("gas.csv", "name,mass,degeneracy,statistics,scale\ngas,0.1,1,bose,0.2\n")
        self.write("bad.csv", "name,mass,degeneracy,statistics\ngas,heavy,1,bose\n")
        self.write("twins.csv", "name,mass,degeneracy,statistics,B,N\ngas,1,1,fermi,1/3,1\n")

    def test_the_message_names_the_option_and_its_value(self):
        for arguments, words in BAD:
            with self.subTest(arguments):
                done = self.kinmix(arguments, status=2)
                self.assertIn(arguments[arguments.rindex("--"):], done.stderr)
                self.assertIn(words, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_a_malformed_command_line(self):
        for arguments, words in (("", "command"), ("solve --maas 1", "--maas"), ("solve --mass", "--mass"),
                                 ("solve --mass 1 --mass 2", "--mass"), ("thermo", "--temperature"),
                                 ("thermo --temperature 1 --xi 1", "--xi"), ("scan", "nothing to scan")):
            self.assertIn(words, self.kinmix(arguments, status=2).stderr)

    def test_a_bad_option_file(self):
        for text, words in (("maas = 1", "maas"), ("mass = 1\n\nxi = 1\nmass = 2", "twice"),
                            ("source = 'B'", "not an option"),
                            ("format = 2", "format 1"), ("[slove]\nmass = 1", "section"), ("mass = -1", "--mass -1"),
                            ("mass = 1\nmass = 2", "mass"), ("xi\n", "xi"), ("times = [1, 2", "bracket")):
            self.write("run.toml", text)
            self.assertIn(words, self.kinmix("solve --config run.toml", status=2).stderr)

    def test_mev_gets_a_warning(self):
        warning = self.kinmix("thermo --temperature 160").stderr
        self.assertIn("--temperature 160: 160 looks like a value in MeV", warning)
        self.assertEqual(self.kinmix("thermo --temperature 0.16 --mass 4.2").stderr, "")

    def test_a_failed_run_leaves_the_file(self):
        before = sorted(os.listdir(self.folder) + ["old.csv"])
        old = self.write("old.csv", "precious")
        done = self.kinmix("solve --density B=1 --theory navier-stokes --match end --relaxation constant:5 "
                           "--output old.csv", status=1)
        self.assertRegex(done.stderr, r"at tau = [\d.]+ fm: the flow leaves the equilibrium states")

        def small_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))
        done = self.kinmix("solve --output old.csv", status=1, preexec_fn=small_disk)
        self.assertIn("cannot write to old.csv", done.stderr)
        self.assertEqual((old.read_text(), sorted(os.listdir(self.folder))), ("precious", before))

    def test_a_full_disk_is_an_error(self):
        for command in ("thermo --temperature 1", "scan --xi 0:1:3"):
            self.assertIn("No space left", self.kinmix(f"{command} --output /dev/full", status=1).stderr)
