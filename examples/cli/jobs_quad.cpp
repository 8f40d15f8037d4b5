#include "../quad.hpp"
#include "jobs.hpp"

std::unique_ptr<cli::Job> cli::make_quad_job(Command command, Options& options) {
  return make_job_at<Quad>(command, options);
}
