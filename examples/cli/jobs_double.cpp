#include "jobs.hpp"

std::unique_ptr<cli::Job> cli::make_double_job(Command command, Options& options) {
  return make_job_at<double>(command, options);
}
