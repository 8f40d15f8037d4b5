#include "catalogue.hpp"

#include <unordered_map>

namespace cli {

const std::vector<CommandInfo>& all_commands() {
  static const std::vector<CommandInfo> commands{
      {solve, "solve", "Evolve a mixture, exactly or in a hydrodynamic theory",
       "  kinmix solve --xi-quark 1 --xi-gluon 10 --density B=1\n"
       "  kinmix solve --species uds.csv --temperature 0.5 --relaxation eta-over-s:0.16 --times 0.5,1,5\n"
       "  kinmix solve --density B=1 --theory navier-stokes --match end --output ns.csv\n"
       "  kinmix solve --temperature 0.3 --entropy-per-baryon 51 --tau-end 50 --until 'T<0.155'"},
      {thermo, "thermo", "The equilibrium and its viscosities at one T and mu, or as a table",
       "  kinmix thermo --temperature 0.16 --mu B=1.17\n"
       "  kinmix thermo --temperature 0.15:0.5:36 --mu B=0,0.3,0.6 --transport"},
      {distribution, "distribution", "The exact distribution function on a grid of momenta",
       "  kinmix distribution --xi 10 --times 0.1,0.5,2 --pt 0:1.5:31 --pl -1:1:41"},
      {compare, "compare", "The errors of hydrodynamic theories, or of your own code, against the exact solution",
       "  kinmix compare --xi-quark 1 --xi-gluon 10 --density B=1 --threshold 0.1\n"
       "  kinmix compare --mass 0 --temperature 0.5 --against my_hydro.csv --max-error 0.05"},
      {gubser, "gubser", "Gubser's flow with transverse expansion, in de Sitter time or on a grid in (tau, x, y)",
       "  kinmix gubser --temperature 0.03 --rho0=-3 --rho=-3:4:71\n"
       "  kinmix gubser --temperature 0.03 --rho0=-5 --times 1 --x=-5:5:101 --y=-5:5:101\n"
       "  kinmix gubser --temperature 0.24 --theory israel-stewart --against my_field.csv --max-error 0.01"},
      {transverse, "transverse", "Kinetic theory for any profile in the transverse plane, such as the events of TRENTo",
       "  kinmix transverse --energy-density '50*exp(-x^2/2-y^2/3)' --extent 7 --opacity 1,4,16 --times 1,3\n"
       "  kinmix transverse --profile events/ --profile-scale 15 --times 4 --output flow.csv\n"
       "  kinmix transverse --profile events/0.dat --profile-scale 15 --times 1 --layout music --output start.dat"},
      {attractor, "attractor", "The attractor of a massless gas with tau_eq proportional to 1/T",
       "  kinmix attractor --w 0.1,1,10 --moments 0:1,2:1\n"
       "  kinmix attractor --w 1,3,10 --r 0:2:128 --width 0.1 --tolerance 1e-6"},
      {response, "response", "The linear response to a wave or a spot: sound, shear waves and charge diffusion",
       "  kinmix response --density B=1 --times 0.1,0.5,2 --k 0:6:13 --source B\n"
       "  kinmix response --mass 0 --temperature 0.5 --tau0 0.5 --times 3 --width 0.5 --r 0:5:51\n"
       "  kinmix response --temperature 0.3 --theory israel-stewart --k 2 --strength 1e-2 --against my_wave.csv"},
      {spectra, "spectra", "Particle spectra, yields and mean p_T: exactly, or in the models of simulation codes",
       "  kinmix spectra --xi 3 --times 0.5,2 --pt 0.1:3:30\n"
       "  kinmix spectra --xi 3 --times 0.5,2 --pt 0.1:3:30 --model grad --theory second-order\n"
       "  kinmix spectra --xi 3 --times 0.5,2 --compare\n"
       "  kinmix spectra --cell --temperature 0.15 --initial-shear 0.005 --model quadratic --clip --pt 0.1:3:30"},
      {scan, "scan", "Run 'solve' for many parameters; any number may be a range MIN:MAX:COUNT[:log]",
       "  kinmix scan --mass 0.1:0.5:5 --relaxation eta-over-s:0.08:0.8:20:log --times 1,5 --output scan.csv\n"
       "  kinmix scan --design points.csv --shard 3/10 --resume --output part3.csv"}};
  return commands;
}

const std::vector<OptionInfo>& all_options() {
  constexpr unsigned rows = solve | scan;
  constexpr unsigned evolving = rows | distribution | compare | response | spectra;
  constexpr unsigned fluid = rows | compare | gubser | response | spectra;
  constexpr unsigned scored = compare | gubser | response | transverse;
  constexpr unsigned starting = evolving | gubser;
  constexpr unsigned mixed = starting | thermo | transverse;
  constexpr unsigned all = mixed | attractor;
  constexpr unsigned printed = all & ~(scan | compare);
  const std::string mixture = "Mixture";
  const std::string start = "Initial state";
  const std::string evolution = "Evolution";
  const std::string results = "Results";
  const std::string scoring = "Scoring a code";
  const std::string running = "Running";
  static const std::vector<OptionInfo> options{
      {"mass", Kind::number, mixed, mixture, "GeV", "0.3", "Quark mass"},
      {"flavors", Kind::number, mixed, mixture, "N", "2", "Number of quark flavours, such as 2.5"},
      {"statistics", Kind::word, mixed, mixture, "quantum|classical", "quantum",
       "With classical, every species is Boltzmann"},
      {"species", Kind::path, mixed, mixture, "FILE", "",
       "Any other mixture: a CSV, or a list of Thermal-FIST, MUSIC or SMASH;\nmay be given several times"},
      {"hadrons-only", Kind::flag, mixed, mixture, "", "", "Leave out the photons and leptons of such a list"},
      {"charges", Kind::fixed, mixed, mixture, "B,Q,...", "", "Conserve only these charges, or none [all]"},
      {"relaxation",
       Kind::policy,
       mixed,
       mixture,
       "POLICY",
       "constant:0.25",
       "constant:TAU (fm) | conformal:X, for tau_eq = 5 X hbar c/T | eta-over-s:X |\n"
       "power-law:TAU,TREF,DELTA, for tau_eq = TAU (TREF/T)^DELTA (fm, GeV).\n"
       "Each parameter may be a formula of T, E, P, s, cs2, mu_X, n_X and tau",
       {"", "tref", "delta"}},
      {"relaxation-factor", Kind::charges, mixed, mixture, "SPECIES=C,...", "",
       "A species relaxes in C tau_eq [1]; quark stands for antiquark too"},
      {"relaxation-exponent", Kind::number, mixed, mixture, "GAMMA", "0",
       "Relaxation times grow as (E/T)^GAMMA, from 0 to 2"},
      {"opacity", Kind::fixed, transverse, mixture, "G,...", "",
       "In place of --relaxation: the conformal:X that gives each opacity; 0 is free streaming"},
      {"eos", Kind::path, mixed, mixture, "EOS", "",
       "hotqcd | conformal:G, a massless gas of G states | pressure:FORMULA of T and any mu_X |\n"
       "FILE, a table of T and P, perhaps with Taylor coefficients or on a grid with mu_B"},
      {"eos-columns", Kind::fixed, mixed, mixture, "NAME,...", "",
       "The leading columns of that file, such as E,P,s,T; all, if it is binary"},

      {"scale", Kind::number, starting, start, "GeV", "", "Lambda of the distribution [hbar c/fm = 0.1973]"},
      {"scale-quark", Kind::number, starting, start, "GeV", "", "The same for quarks alone"},
      {"scale-gluon", Kind::number, starting, start, "GeV", "", "The same for gluons alone"},
      {"xi", Kind::number, starting | transverse, start, "XI", "0", "Anisotropy, above -1; positive is oblate"},
      {"xi-quark", Kind::number, starting, start, "XI", "", "The same for quarks alone"},
      {"xi-gluon", Kind::number, starting, start, "XI", "", "The same for gluons alone"},
      {"shape", Kind::word, starting, start, "SHAPE", "thermal", "thermal | gaussian | cgc"},
      {"shape-quark", Kind::word, starting, start, "SHAPE", "", "The same for quarks alone"},
      {"shape-gluon", Kind::word, starting, start, "SHAPE", "", "The same for gluons alone"},
      {"amplitude", Kind::number, starting, start, "A", "1",
       "Multiplies the distribution; with 0 a species starts absent"},
      {"amplitude-quark", Kind::number, starting, start, "A", "", "The same for quarks alone"},
      {"amplitude-gluon", Kind::number, starting, start, "A", "", "The same for gluons alone"},
      {"lambda", Kind::charges, starting, start, "B=GeV,...", "", "Chemical potentials of the distribution [0]"},
      {"density", Kind::charges, mixed, start, "B=1/fm^3,...", "", "Net densities instead; a charge not named has 0"},
      {"temperature", Kind::number, starting | thermo, start, "GeV", "",
       "The Landau temperature; every Lambda is scaled to give it"},
      {"mu", Kind::charges, starting | thermo, start, "B=GeV,...", "",
       "With --temperature, the Landau-matched chemical potentials [0]"},
      {"entropy-per-baryon", Kind::number, starting | thermo, start, "X", "",
       "s/n_B, with --temperature or --energy-density; other charges have no net density"},
      {"charge-per-baryon", Kind::number, starting | thermo, start, "X", "", "n_Q/n_B, with --entropy-per-baryon [0]"},
      {"cell", Kind::flag, spectra, start, "", "",
       "Evolve nothing: the fluid has --temperature, --mu, --initial-shear and --initial-bulk"},
      {"energy-density", Kind::number, mixed, start, "GeV/fm^3", "",
       "In place of --temperature; or with P_L and P_T, for a single gas"},
      {"longitudinal-pressure", Kind::number, starting, start, "GeV/fm^3", "", "P_L, with --energy-density"},
      {"transverse-pressure", Kind::number, starting, start, "GeV/fm^3", "", "P_T, with --energy-density"},
      {"initial-shear", Kind::number, fluid, start, "GeV/fm^3", "",
       "The shear pressure with which hydrodynamics starts"},
      {"initial-bulk", Kind::number, fluid, start, "GeV/fm^3", "", "The bulk pressure with which it starts"},
      {"extent", Kind::number, transverse, start, "fm", "", "The formulas hold for |x|, |y| up to this"},
      {"periodic", Kind::flag, transverse, start, "", "",
       "The square or the grid repeats, and has no vacuum around it"},
      {"profile", Kind::path, transverse, start, "FILE ...", "",
       "In place of formulas: an event of TRENTo, or a table of x, y, E [n_X, u_x, u_y].\n"
       "With several files or a folder, each row names its event"},
      {"profile-scale", Kind::number, transverse, start, "S", "1",
       "tau0 E is S GeV/fm^2 times a value of TRENTo's; for a table, S multiplies E"},
      {"profile-step", Kind::number, transverse, start, "fm", "",
       "Of TRENTo's grid, where its header does not give it"},

      {"flow",
       Kind::policy,
       evolving,
       evolution,
       "FLOW",
       "bjorken",
       "bjorken | hubble | power-law:AT,AL, for a_T = tau^AT and a_L = tau^AL",
       {"at", "al"}},
      {"rho0", Kind::number, gubser, evolution, "RHO", "0",
       "Initial de Sitter time; the start is that of a cell at tau = 1 fm"},
      {"rho", Kind::fixed, gubser, evolution, "RHO,...", "",
       "Print these de Sitter times [101, from --rho0 to 5 or beyond]"},
      {"q", Kind::number, gubser, evolution, "1/fm", "1", "Inverse transverse size of the field"},
      {"x", Kind::fixed, gubser | response | transverse, evolution, "fm,...", "0",
       "The grid of the field; with --times, or with --strength"},
      {"y", Kind::fixed, gubser | response | transverse, evolution, "fm,...", "0", "The same; y varies fastest"},
      {"tau0", Kind::number, evolving | transverse, evolution, "fm", "0.1", "Initial time"},
      {"tau-end", Kind::number, evolving | transverse, evolution, "fm", "5", "Final time"},
      {"points", Kind::number, rows | compare | response | spectra | transverse, evolution, "N", "100",
       "Number of times, evenly spaced in ln tau"},
      {"times", Kind::fixed, starting | transverse, evolution, "fm,...", "",
       "Exactly these times; the last is the final time"},
      {"until", Kind::fixed, starting, evolution, "FORMULA", "",
       "End where a comparison such as T<0.155 first holds; that time is the last row"},
      {"theory", Kind::word, fluid, evolution, "NAME", "",
       "kinetic | ideal | navier-stokes | second-order | anisotropic | israel-stewart |\nthird-order | maximum-entropy "
       "[kinetic]; with --against, what the file is scored against"},
      {"theories", Kind::fixed, compare, evolution, "NAME,...", "",
       "Compare these [ideal,navier-stokes,second-order,anisotropic]"},
      {"coefficients", Kind::charges, fluid, evolution, "NAME=FORMULA,...", "",
       "eta_over_s, zeta_over_s [kinetic]; of israel-stewart: tau_pi, tau_Pi [1] or b_pi, b_Pi;\n"
       "delta_pipi [4/3], delta_PiPi [2/3]; tau_pipi, lambda_piPi, lambda_Pipi, phi7 [0].\n"
       "A formula may read T, E, P, s, cs2, mu_X, n_X, tau and hbarc.\nIn a response also tau_V [1], in units of "
       "tau_eq; delta_VV [1], lambda_VV [0];\n"
       "and diffusion [kinetic] in 1/fm^2, or for several charges diffusion_X_Y"},
      {"match", Kind::word, rows | compare, evolution, "start|end", "start",
       "Where hydrodynamics takes the kinetic state"},
      {"precision", Kind::fixed, all, evolution, "TYPE", "double", "float | double | long-double | quad"},
      {"tolerance", Kind::number, all & ~thermo, evolution, "X", "",
       "Relative error [1e-4, 1e-10, 1e-12, 1e-22 by precision]"},

      {"per-species", Kind::flag, rows | thermo | gubser, results, "", "",
       "Add N, E, pressures and eta of each species"},
      {"entropy", Kind::flag, rows | gubser, results, "", "", "Add the kinetic entropy density (1/fm^3)"},
      {"moments", Kind::fixed, rows | attractor | gubser, results, "n:l,...", "",
       "Add the moments of E^(n-1) p_L^(2l)"},
      {"scaled-moments", Kind::flag, rows | gubser, results, "", "", "Add their ratios to the equilibrium values"},
      {"transport", Kind::flag, thermo, results, "", "",
       "Add the susceptibilities, the diffusion and the second order"},
      {"source", Kind::fixed, response, results, "NAME", "energy", "energy | momentum | shear | the name of a charge"},
      {"k", Kind::fixed, response, results, "1/fm,...", "", "Wave numbers at the start"},
      {"width", Kind::number, response | attractor, results, "SIGMA", "",
       "Of a Gaussian spot; in fm, or on the attractor in units of tau"},
      {"r", Kind::fixed, response | attractor, results, "R,...", "",
       "Radii at which the spot is printed, in the same unit"},
      {"strength", Kind::number, response, results, "EPSILON", "",
       "Print or score the background plus this times the response.\nIt is in GeV/fm^3, or for a charge in 1/fm^3; for "
       "a spot, times fm^2"},
      {"energy", Kind::flag, attractor, results, "", "", "Add w_tilde and the energy attractor"},
      {"w", Kind::fixed, attractor, results, "W,...", "0.01:100:81:log", "Values of tau/tau_eq"},
      {"pt", Kind::fixed, distribution | spectra, results, "GeV,...", "0.025:1.5:60", "Transverse momenta"},
      {"model", Kind::fixed, spectra, results, "NAME", "exact",
       "exact | equilibrium | chapman-enskog | grad | maximum-entropy | anisotropic | quadratic |\n"
       "pratt-torrieri-mcnelis | pratt-torrieri-bernhard; with --compare, a list"},
      {"clip", Kind::flag, spectra, results, "", "", "Limit the correction of a linear model to +-f_eq"},
      {"particles", Kind::fixed, spectra, results, "NAME,...", "", "Only these species"},
      {"compare", Kind::flag, spectra, results, "", "", "Print the errors of each model's yields and mean p_T"},
      {"pl", Kind::fixed, distribution, results, "GeV,...", "0:1.5:61", "Longitudinal momenta in the local rest frame"},
      {"particle", Kind::fixed, distribution, results, "NAME", "", "Only this species"},
      {"threshold", Kind::number, compare, results, "X", "0.1",
       "Hydrodynamisation: |eta_eff/eta - 1| stays below this"},
      {"print", Kind::fixed, printed, results, "FORMULA,...", "",
       "Print these in place of the usual columns, as in x,y,E/hbarc"},
      {"bare", Kind::flag, printed, results, "", "", "No header, and spaces between the numbers"},
      {"layout", Kind::fixed, transverse, results, "music", "",
       "Write one time as MUSIC's Initial_profile 9, on --x and --y or on the profile's cells"},
      {"curves", Kind::flag, scored, results, "", "", "Print the error in every row, in place of the summary"},
      {"against", Kind::path, scored, scoring, "FILE", "",
       "Score this output of your code; several times for a run in several files.\nA file without tau takes it from "
       "--times"},
      {"columns", Kind::fixed, scored, scoring, "FORMULA,...", "",
       "What its leading columns hold, in place of a header: tau,-,T[MeV],P_L/P_T"},
      {"where", Kind::fixed, scored, scoring, "FORMULA", "",
       "Score only the rows where this holds of tau, x, y and r, as in r<4"},
      {"mean", Kind::flag, scored, scoring, "", "", "Add the mean error, and judge by it"},
      {"refined", Kind::path, scored, scoring, "FILE", "",
       "The same run with all steps halved; adds its error and the order"},
      {"unperturbed", Kind::path, response, scoring, "FILE", "",
       "The run of --against without the perturbation; the difference is scored"},
      {"unperturbed-refined", Kind::path, response, scoring, "FILE", "", "The same for --refined"},
      {"max-error", Kind::number, scored, scoring, "X", "",
       "Exit with status 3 if an error is larger; with --refined, of that run"},
      {"min-order", Kind::number, scored, scoring, "X", "", "Exit with status 3 if an order of convergence is lower"},
      {"design", Kind::path, scan, results, "FILE", "",
       "One point for each row of this table; its headings are options"},

      {"output", Kind::run, all, running, "FILE", "", "Write the CSV here and not to standard output"},
      {"config", Kind::run, all, running, "FILE", "", "Read options from a TOML or INI file; the command line wins"},
      {"save-config", Kind::run, all, running, "FILE", "", "Write this run's options to such a file"},
      {"threads", Kind::run, scan | response | attractor | transverse, running, "N", "",
       "Number of threads [all cores]"},
      {"memory-limit", Kind::run, transverse, running, "GB", "", "Refuse an event that needs more [4]"},
      {"work-limit", Kind::run, transverse, running, "N", "",
       "The same for updates of one direction of one cell [1e11, some minutes]"},
      {"shard", Kind::run, scan | transverse, running, "I/N", "1/1", "Run only part I of N, counted from 1"},
      {"resume", Kind::run, scan | transverse, running, "", "", "Finish the --output file of an interrupted scan"}};
  return options;
}

std::string fallback_of(const OptionInfo& option, Command command) {
  if (command == spectra && (option.name == "pt" || option.name == "points")) return "";
  if (command == transverse && option.name == "xi") return "inf";
  const bool conformal = command == gubser || command == transverse;
  if (conformal && option.name == "mass") return "0";
  return conformal && option.name == "relaxation" ? "conformal:0.2" : option.fallback;
}

OptionInfo for_command(OptionInfo option, Command command) {
  option.fallback = fallback_of(option, command);
  if (command == thermo && option.group == "Initial state") option.group = "State";
  const auto reword = [&](const char* name, const char* placeholder, const char* help) {
    if (option.name != name) return;
    option.placeholder = placeholder;
    option.help = help;
  };
  if (command == thermo) {
    reword("temperature", "GeV,...", "The temperatures; each goes with every value of the other lists");
    reword("energy-density", "GeV/fm^3,...", "In place of --temperature");
    reword("mu", "B=GeV,...", "Chemical potentials [0], or lists of them, as in B=0,0.3,S=0:0.1:3");
    reword("density", "B=1/fm^3,...", "Net densities instead, or lists of them; a charge not named has 0");
  }
  if (command != transverse) return option;
  reword("energy-density", "FORMULA", "E at --tau0 and at rest, in GeV/fm^3, as a formula of x, y and r");
  reword("density", "B=FORMULA,...", "The same for net densities, in 1/fm^3");
  reword("xi", "XI", "Anisotropy in the rest frame, above -1; inf is P_L = 0");
  reword("eos", "conformal:G", "One massless Bose gas of G states");
  reword("x", "fm,...", "Print the cells of this grid, in place of the totals");
  reword("precision", "TYPE", "float | double; the work is in float wherever the tolerance allows it");
  reword("tolerance", "X", "Relative for the energies, absolute for anisotropies, of the peak for fields [1e-4]");
  return option;
}

const OptionInfo* find_option(const std::string& name) {
  static const auto by_name = [] {  // A scan asks some dozens of times for each point.
    std::unordered_map<std::string, const OptionInfo*> all;
    for (const OptionInfo& option : all_options()) all.emplace(option.name, &option);
    return all;
  }();
  const auto found = by_name.find(name);
  return found == by_name.end() ? nullptr : found->second;
}

}  // namespace cli
