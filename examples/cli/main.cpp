// The program kinmix: parses the command line, runs a command, and turns failures into exit statuses.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <iostream>
#include <kinmix/io/table.hpp>
#include <kinmix/io/text_file.hpp>
#include <kinmix/version.hpp>
#include <new>
#include <optional>

#include "event_plan.hpp"
#include "inputs.hpp"
#include "job.hpp"
#include "option_file.hpp"
#include "output.hpp"
#include "plot.hpp"
#include "scan.hpp"
#include "scan_plan.hpp"
#include "vector_code.hpp"

namespace cli {
namespace {

// Only a command that is among the `arguments` gets its options: declaring all would take longer than a solve.
void declare_commands(CLI::App& app, const std::vector<std::string>& arguments) {
  app.set_version_flag("--version", "kinmix " + std::to_string(KINMIX_VERSION_MAJOR) + "." +
                                        std::to_string(KINMIX_VERSION_MINOR) + "." +
                                        std::to_string(KINMIX_VERSION_PATCH));
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(36);
  const std::string conventions =
      "Units: GeV for energies, masses, T and mu; fm for times; GeV/fm^3 for E and pressures;\n"
      "1/fm^3 for densities and entropy; GeV/fm^2 for eta and zeta. Results are CSV.\n"
      "Exit status: 0 done, 1 no solution, 2 bad input or a test without evidence, 3 a test has failed.";
  app.footer("Example:\n  kinmix solve --xi-quark 1 --xi-gluon 10 --density B=1\n\n" + conventions);
  for (const CommandInfo& command : all_commands()) {
    CLI::App* parser = app.add_subcommand(command.name, command.summary);
    parser->footer("Examples:\n" + command.examples + "\n\n" + conventions);
    if (std::find(arguments.begin(), arguments.end(), command.name) == arguments.end()) continue;
    for (const OptionInfo& listed : all_options()) {
      if ((listed.commands & command.command) == 0) continue;
      const OptionInfo option = for_command(listed, command.command);
      const std::string help = option.help + (option.fallback.empty() ? "" : " [" + option.fallback + "]");
      CLI::Option* added =
          option.placeholder.empty()
              ? parser->add_flag("--" + option.name, help)->disable_flag_override()
              : parser->add_option("--" + option.name)->description(help)->type_name(option.placeholder);
      if (takes_many_files(option.name)) added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
      if (option.name == "profile") added->allow_extra_args();  // As the shell expands events/*.dat.
      added->group(option.group);
    }
  }
  app.add_subcommand("plot", plot_summary);
}

Options given_options(const CLI::App& parser, const CommandInfo& command) {
  Options options(command.command);
  for (const OptionInfo& option : all_options()) {
    const CLI::Option* parsed = parser.get_option_no_throw("--" + option.name);
    if (parsed == nullptr || parsed->count() == 0) continue;
    std::string value;
    for (const std::string& result : parsed->results()) {
      value += (value.empty() ? "" : std::string(1, path_separator)) + result;
      if (!result.empty() && !starts_with(result, "--")) continue;
      options.set(option.name, value);
      options.reject(option.name, result.empty()
                                      ? "the value is empty"
                                      : "its value is missing; for a file of such a name, write ./" + result);
    }
    options.set(option.name, option.placeholder.empty() ? "true" : value);
  }
  if (options.given("config")) read_option_file(options.text("config"), command, options);
  return options;
}

// Results must not replace an input, or each other.
void check_paths(Options& options) {
  const auto resolved = [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(link_target(path)), ignored);
  };
  for (const std::string written : {"output", "save-config"}) {
    if (!options.given(written) || descriptor_named(options.entries().at(written).value)) continue;
    for (const auto& [other, entry] : options.entries()) {
      auto paths = input_paths(other, entry.value);
      if (written == "output" && (other == "config" || other == "save-config")) paths.push_back(entry.value);
      for (const auto& path : paths) {
        if (resolved(path) == resolved(options.entries().at(written).value))
          options.reject(written, "it is the same file as --" + other);
      }
    }
  }
}

// A name that promises another format would be taken for that by the next program.
void check_format(Options& options) {
  const std::string ending = lowercase(std::filesystem::path(options.text("output")).extension().string());
  if (is_among(ending, {".png", ".pdf", ".svg", ".jpg", ".jpeg", ".eps", ".gif"}))
    options.reject("output", "the results are CSV, and no picture; write them to a .csv file, which kinmix plot draws");
  if (is_among(ending,
               {".xlsx", ".xls", ".ods", ".h5", ".hdf5", ".npy", ".npz", ".root", ".json", ".parquet", ".gz", ".zip"}))
    options.reject("output", "the results are plain CSV, and not " + ending + "; give the file another name");
}

Outcome run_job(Command command, Options& options) {
  const auto job = make_job(command, options);
  options.print_warnings();
  std::string header = job->header();
  Output output("output", options.text("output"));
  // The header waits for the first row, so that a failed solve prints nothing.
  Outcome outcome = job->run([&](const std::string& line) {
    if (!header.empty()) output.write(std::exchange(header, {}));
    output.write(line);
    output.write("\n");
  });
  output.write(header);
  output.commit();
  return outcome;
}

Outcome run_command(const CommandInfo& command, Options options) {
  check_paths(options);
  check_format(options);
  std::optional<Output> saved;
  if (options.given("save-config")) saved.emplace("save-config", options.text("save-config"));
  Outcome outcome = command.command == scan    ? run_scan(ScanPlan(options), options)
                    : has_many_events(options) ? run_scan(EventPlan(options), options)
                                               : run_job(command.command, options);
  if (saved) {
    saved->write(option_file_text(command, options));
    saved->commit();
  }
  return outcome;
}

Outcome run_program(int argc, char** argv) {
  CLI::App app(
      "Exact solutions of the Boltzmann equation in the relaxation time approximation, for expanding mixtures.",
      "kinmix");
  declare_commands(app, {argv, argv + argc});
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return {};
  }
  for (const CommandInfo& command : all_commands()) {
    if (app.got_subcommand(command.name))
      return run_command(command, given_options(*app.get_subcommand(command.name), command));
  }
  std::cerr << app.help();
  return {bad_input, {"a command is required"}};
}

}  // namespace
}  // namespace cli

int main(int argc, char** argv) {
  cli::Outcome outcome;
  try {
    if (argc > 1 && std::string(argv[1]) == "plot") cli::hand_over_to_plot(argv);
    cli::hand_over_to_vector_code(argv);
    outcome = cli::run_program(argc, argv);
  } catch (const CLI::Error& error) {
    // Some versions of CLI11 begin with the program's name.
    const std::string text = error.what();
    const std::string name = "kinmix: ";
    outcome = {cli::bad_input, {text.substr(text.rfind(name, 0) == 0 ? name.size() : 0) + "; see --help"}};
  } catch (const cli::OptionError& error) {
    outcome = {cli::bad_input, {error.what()}};
  } catch (const kinmix::NoSolution& error) {
    outcome = {cli::no_solution, {std::string("no solution: ") + error.what()}};
  } catch (const kinmix::Error& error) {
    outcome = {cli::bad_input, {error.what()}};
  } catch (const std::bad_alloc&) {
    outcome = {cli::no_solution, {"the memory has run out; use smaller files, or fewer values in a list"}};
  } catch (const std::exception& error) {
    outcome = {cli::no_solution, {error.what()}};
  }
  cli::print_warnings(outcome.warnings);
  for (const auto& message : outcome.messages) std::cerr << "kinmix: " << message << '\n';
  return outcome.status;
}
