#include "scan.hpp"

#include <algorithm>
#include <iostream>
#include <kinmix/io/csv_row.hpp>

#include "ordered_pool.hpp"
#include "output.hpp"
#include "parallel.hpp"
#include "progress.hpp"
#include "scan_file.hpp"

namespace cli {
namespace {

// Shards are consecutive blocks, so that joining their files gives the file of the whole scan.
std::pair<std::size_t, std::size_t> shard_range(Options& options, std::size_t points) {
  const auto parts = split(options.text("shard"), '/');
  const long long index = parts.size() == 2 ? parse_integer(parts[0]) : -1;
  const long long count = parts.size() == 2 ? parse_integer(parts[1]) : -1;
  if (index < 1 || index > count || count > 1000000) options.reject("shard", "must be I/N with 1 <= I <= N <= 1000000");
  const auto bound = [&](long long k) {
    return points * static_cast<std::size_t>(k) / static_cast<std::size_t>(count);
  };
  return {bound(index - 1), bound(index)};
}

// The columns of the first point with valid options. A mistake that no varied parameter can mend is bad input.
std::vector<std::string> result_columns(const Plan& plan) {
  constexpr std::size_t most_tries = 4096;
  std::optional<OptionError> first_error;
  for (std::size_t k = 0, tries = std::min(plan.size(), most_tries); k < tries; ++k) {
    try {
      Options options = plan.options(plan.values(k * plan.size() / tries));
      auto columns = make_job(plan.command(), options)->columns();
      Options last = plan.options(plan.values(plan.size() - 1));  // A range may look like MeV only at its far end.
      try {
        make_job(plan.command(), last);
      } catch (const OptionError&) {  // It is recorded when that point runs.
      }
      options.warnings.insert(options.warnings.end(), last.warnings.begin(), last.warnings.end());
      options.print_warnings();
      return columns;
    } catch (const OptionError& error) {
      const auto& culprits = error.culprits();
      if (std::none_of(culprits.begin(), culprits.end(), [&](const auto& name) { return plan.varies(name); })) throw;
      if (!first_error) first_error = error;
    }
  }
  throw OptionError(std::string("no point of the scan is valid; the first: ") + first_error->what());
}

struct PointResult {
  std::string lines;
  bool failed = false;
  std::vector<std::string> warnings = {};
};

// A number goes out as it was given, if every reader of CSV understands that spelling.
std::string parameter_cell(const std::string& value) {
  const bool plain = value.find_first_not_of("0123456789.eE+-") == std::string::npos;
  if (plain && kinmix::parse_number<double>(value)) return value;  // The usual case, which is much quicker to read.
  const auto number = kinmix::parse_number<long double>(value);
  if (!number) return kinmix::CsvRow().text(value).line();
  return plain ? value : kinmix::format_number(*number);
}

PointResult run_point(const Plan& plan, std::size_t point, std::size_t result_count, std::size_t threads) {
  const auto values = plan.values(point);
  const std::string identity = plan.identity(point);
  std::string front;
  for (const auto& value : values) front += parameter_cell(value) + ',';
  front += std::to_string(point);
  PointResult result;
  const auto record_failure = [&](std::string reason) {
    std::replace(reason.begin(), reason.end(), '\n', ' ');
    const std::string back = kinmix::CsvRow().text(identity).text(reason).line();
    result = {front + std::string(result_count + 1, ',') + back + '\n', true};
  };
  try {
    Options options = plan.options(values);
    options.set("threads", std::to_string(threads));
    const std::string back = ',' + identity + ",\n";
    const Outcome outcome = make_job(plan.command(), options)->run([&](const std::string& line) {
      result.lines.append(front).append(1, ',').append(line).append(back);
    });
    result.warnings = outcome.warnings;
    if (outcome.status != done) {  // The rows up to the failure stay.
      const std::string rows = std::move(result.lines);
      record_failure(outcome.messages.front());
      result.lines.insert(0, rows);
    }
  } catch (const OptionError& error) {
    record_failure(std::string("bad input: ") + error.what());
  } catch (const std::exception& error) {
    record_failure(error.what());
  }
  return result;
}

}  // namespace

Outcome run_scan(const Plan& plan, Options& options) {
  const auto [first, end] = shard_range(options, plan.size());
  const std::size_t threads = thread_count(options);
  const std::string path = options.text("output");
  if (descriptor_named(path)) options.forbid("resume", "it needs --output with a file");

  const auto results = result_columns(plan);
  auto columns = plan.columns();
  columns.emplace_back("point");
  columns.insert(columns.end(), results.begin(), results.end());
  columns.insert(columns.end(), {"scan", "failure"});
  const std::string header = header_line(columns);

  Output output("output", path, Output::Mode::append);
  ScanPosition position{first};
  if (!output.is_own_file()) options.forbid("resume", path + " is not a regular file");
  if (options.flag("resume")) position = resume_position(path, header, plan, first, end);
  output.keep_only(position.bytes);
  if (position.bytes == 0) output.write(header + '\n');

  std::size_t failures = position.failures;
  std::vector<std::string> warnings;
  Progress progress(position.next_point - first, end - first, plan.points_are());
  const std::size_t at_once = std::clamp<std::size_t>(end - position.next_point, 1, threads);
  const auto compute = [&](std::size_t point) { return run_point(plan, point, results.size(), threads / at_once); };
  run_in_order(position.next_point, end, at_once, compute, [&](const PointResult& result) {
    output.write(result.lines);
    if (result.failed) ++failures;
    if (warnings.empty()) warnings = result.warnings;
    if (progress.tick()) output.flush();
  });
  output.commit();
  if (failures == 0) return {done, {}, warnings};
  return {no_solution,
          {message({failures, " of ", end - first, " ", plan.points_are(),
                    " failed; the column 'failure' has the reasons"})},
          warnings};
}

}  // namespace cli
