#include "job.hpp"

#include <kinmix/io/csv_row.hpp>
#include <set>

#include "printing.hpp"

namespace cli {

std::string Job::header() const { return header_line(columns()) + '\n'; }

std::unique_ptr<Job> make_job(Command command, Options& options) {
  const std::string precision = options.choice("precision", {"float", "double", "long-double", "quad"});
#ifdef KINMIX_DOUBLE_ONLY
  if (precision != "double") options.reject("precision", "this build has only double");
  const auto make = make_double_job;
#else
  const auto make = precision == "float"    ? make_float_job
                    : precision == "double" ? make_double_job
                    : precision == "quad"   ? make_quad_job
                                            : make_long_double_job;
#endif
  auto job = with_printing(make(command, options), options);
  options.require_all_used();
  return job;
}

std::string header_line(const std::vector<std::string>& columns) {
  kinmix::CsvRow row;
  std::set<std::string> seen;
  for (const auto& column : columns) {
    if (!seen.insert(column).second)
      throw OptionError("two columns would be called '" + column + "'; rename the species or the charge");
    row.text(column);
  }
  return row.line();
}

}  // namespace cli
