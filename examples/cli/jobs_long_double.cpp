#include "jobs.hpp"

std::unique_ptr<cli::Job> cli::make_long_double_job(Command command, Options& options) {
  return make_job_at<long double>(command, options);
}
