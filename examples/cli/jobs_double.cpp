#include "greens_job.hpp"
#include "jobs.hpp"
#include "response_job.hpp"
#include "transverse_job.hpp"

std::unique_ptr<cli::Job> cli::make_double_job(Command command, Options& options) {
  return make_job_at<double>(command, options);
}

std::unique_ptr<cli::Job> cli::make_response_job(Command command, Options& options) {
  if (command == attractor) return std::make_unique<GreensJob>(options);
  if (with_one_side_of_the_file(options).given("strength")) return std::make_unique<PerturbedFieldJob>(options);
  return std::make_unique<ResponseJob>(options);
}

std::unique_ptr<cli::Job> cli::make_transverse_job(Options& options) {
  with_one_side_of_the_file(options);
  if (options.given("layout")) return std::make_unique<MusicJob>(options);
  if (options.given("against")) return std::make_unique<PlaneScoringJob>(options);
  options.forbid("curves", "it needs --against");
  if (options.given("x") || options.given("y")) return std::make_unique<PlaneCellsJob>(options);
  return std::make_unique<TotalsJob>(options);
}
