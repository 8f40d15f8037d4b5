#include "printing.hpp"

#include <algorithm>
#include <cmath>
#include <kinmix/io/csv_row.hpp>
#include <kinmix/io/record.hpp>
#include <limits>
#include <optional>

#include "formula.hpp"

namespace cli {
namespace {

// It works on the text of the cells, so a plain name keeps the digits of any precision.
class PrintingJob : public Job {
 public:
  PrintingJob(std::unique_ptr<Job> job, Options& options) : job_(std::move(job)), bare_(options.flag("bare")) {
    const auto known = job_->columns();
    names_ = options.given("print") ? split_formulas(options.text("print")) : known;
    for (const auto& name : names_) {
      Entry& entry = entries_.emplace_back();
      entry.column = static_cast<std::size_t>(std::find(known.begin(), known.end(), name) - known.begin());
      if (entry.column < known.size()) continue;
      const std::string precision = options.text("precision");
      entry.formula = read_formula(options, "print", name, known, precision == "float" || precision == "double");
    }
  }

  [[nodiscard]] std::vector<std::string> columns() const override { return names_; }

  [[nodiscard]] std::string header() const override {
    kinmix::CsvRow row;
    for (const auto& name : names_) row.text(name);
    return bare_ ? "" : row.line() + '\n';
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    return job_->run([&](const std::string& line) {
      const auto cells = Record(line, ',').cells;
      std::string printed;
      for (std::size_t k = 0; k < entries_.size(); ++k) {
        const std::string text = cell(entries_[k], cells);
        if (text.empty() && (bare_ || entries_[k].formula)) {
          throw OptionError((bare_ ? "--bare: " : "--print: ") + names_[k] + " has no finite value at " +
                            job_->columns()[0] + " = " + cells[0] + "; choose other columns with --print");
        }
        printed.append(k == 0 ? "" : bare_ ? " " : ",").append(text);
      }
      sink(printed);
    });
  }

 private:
  struct Entry {
    std::size_t column = 0;
    std::optional<Formula> formula;
  };

  // Or empty. Any other cell is a name.
  static bool is_number(const std::string& cell) {
    return cell.find_first_not_of("0123456789.e+-") == std::string::npos;
  }

  // Empty where it is undefined.
  static std::string cell(const Entry& entry, const std::vector<std::string>& cells) {
    if (!entry.formula)
      return is_number(cells[entry.column]) ? cells[entry.column] : kinmix::CsvRow().text(cells[entry.column]).line();
    const double value = (*entry.formula)([&](std::size_t column) {
      return kinmix::parse_number(cells[column]).value_or(std::numeric_limits<double>::quiet_NaN());
    });
    return std::isfinite(value) ? kinmix::format_number(value + 0) : "";
  }

  std::unique_ptr<Job> job_;
  bool bare_;
  std::vector<std::string> names_;
  std::vector<Entry> entries_;
};

}  // namespace

std::unique_ptr<Job> with_printing(std::unique_ptr<Job> job, Options& options) {
  if (!options.given("print") && !options.given("bare")) return job;
  return std::make_unique<PrintingJob>(std::move(job), options);
}

}  // namespace cli
