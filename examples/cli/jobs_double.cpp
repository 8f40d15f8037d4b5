#include "greens_job.hpp"
#include "jobs.hpp"
#include "response_job.hpp"

std::unique_ptr<cli::Job> cli::make_double_job(Command command, Options& options) {
  return make_job_at<double>(command, options);
}

std::unique_ptr<cli::Job> cli::make_response_job(Command command, Options& options) {
  if (command == attractor) return std::make_unique<GreensJob>(options);
  if (with_one_side_of_the_file(options).given("strength")) return std::make_unique<PerturbedFieldJob>(options);
  return std::make_unique<ResponseJob>(options);
}
