#include "scan.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <kinmix/io/csv_row.hpp>

#include "ordered_pool.hpp"
#include "output.hpp"
#include "scan_file.hpp"
#include "scan_plan.hpp"

namespace cli {
namespace {

using Clock = std::chrono::steady_clock;

// The cores that this process may use, which a batch system can make fewer than the machine's.
std::size_t available_cores() {
#ifdef CPU_COUNT
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return static_cast<std::size_t>(CPU_COUNT(&cores));
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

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
std::vector<std::string> result_columns(const ScanPlan& plan) {
  constexpr std::size_t most_tries = 4096;
  std::optional<OptionError> first_error;
  for (std::size_t k = 0, tries = std::min(plan.size(), most_tries); k < tries; ++k) {
    try {
      Options options = plan.options(plan.values(k * plan.size() / tries));
      auto columns = make_job(solve, options)->columns();
      Options last = plan.options(plan.values(plan.size() - 1));  // A range may look like MeV only at its far end.
      try {
        make_job(solve, last);
      } catch (const OptionError&) {  // It is recorded when that point runs.
      }
      (options.warnings.empty() ? last : options).print_warnings();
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

PointResult run_point(const ScanPlan& plan, std::size_t point, std::size_t result_count) {
  const auto values = plan.values(point);
  std::string front;
  for (const auto& value : values) front += parameter_cell(value) + ',';
  front += std::to_string(point);
  PointResult result;
  const auto record_failure = [&](std::string reason) {
    std::replace(reason.begin(), reason.end(), '\n', ' ');
    const std::string back = kinmix::CsvRow().text(plan.identity()).text(reason).line();
    result = {front + std::string(result_count + 1, ',') + back + '\n', true};
  };
  try {
    Options options = plan.options(values);
    const std::string back = ',' + plan.identity() + ",\n";
    const Outcome outcome = make_job(solve, options)->run([&](const std::string& line) {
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

class Progress {
 public:
  Progress(std::size_t finished, std::size_t total) : before_(finished), finished_(finished), total_(total) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (shown_) std::cerr << "\r\033[K";
  }

  // Counts a point. Returns true a few times a second, when it has also updated the display.
  bool tick() {
    ++finished_;
    const auto now = Clock::now();
    if (now - last_ < std::chrono::milliseconds(200)) return false;
    last_ = now;
    if (isatty(STDERR_FILENO) != 0) {
      const double each =
          std::chrono::duration<double>(now - start_).count() / static_cast<double>(finished_ - before_);
      const auto left = static_cast<long long>(each * static_cast<double>(total_ - finished_)) + 1;
      std::cerr << '\r' << finished_ << " of " << total_ << " points (" << 100 * finished_ / total_ << "%), "
                << left / 60 << " min " << left % 60 << " s left\033[K" << std::flush;
      shown_ = true;
    }
    return true;
  }

 private:
  std::size_t before_;
  std::size_t finished_;
  std::size_t total_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_ = start_;
  bool shown_ = false;
};

}  // namespace

Outcome run_scan(Options& options) {
  const ScanPlan plan(options);
  const auto [first, end] = shard_range(options, plan.size());
  const std::size_t threads = options.given("threads") ? options.count("threads", 4096) : available_cores();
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
  if (options.flag("resume")) position = resume_position(path, header, plan.identity(), first, end);
  output.keep_only(position.bytes);
  if (position.bytes == 0) output.write(header + '\n');

  std::size_t failures = position.failures;
  std::vector<std::string> warnings;
  Progress progress(position.next_point - first, end - first);
  const auto compute = [&](std::size_t point) { return run_point(plan, point, results.size()); };
  run_in_order(position.next_point, end, threads, compute, [&](const PointResult& result) {
    output.write(result.lines);
    if (result.failed) ++failures;
    if (warnings.empty()) warnings = result.warnings;
    if (progress.tick()) output.flush();
  });
  output.commit();
  if (failures == 0) return {done, {}, warnings};
  return {no_solution,
          {std::to_string(failures) + " of " + std::to_string(end - first) +
           " points failed; the column 'failure' has the reasons"},
          warnings};
}

}  // namespace cli
