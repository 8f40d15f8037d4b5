#include "jobs.hpp"

std::unique_ptr<cli::Job> cli::make_float_job(Command command, Options& options) {
  return make_job_at<float>(command, options);
}
