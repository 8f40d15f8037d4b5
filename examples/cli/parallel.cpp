#include "parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <thread>

#include "ordered_pool.hpp"
#include "progress.hpp"

namespace cli {
namespace {

// The cores that this process may use, which a batch system can make fewer than the machine's.
std::size_t available_cores() {
#ifdef CPU_COUNT
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return static_cast<std::size_t>(CPU_COUNT(&cores));
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace

std::size_t thread_count(Options& options) {
  return options.given("threads") ? options.count("threads", 4096) : available_cores();
}

std::function<void(std::size_t, const Task&)> parallel_for(Options& options) {
  return [threads = thread_count(options)](std::size_t count, const Task& task) {
    Progress progress(0, count, "waves");
    const auto compute = [&](std::size_t index) {
      task(index);
      return true;
    };
    run_in_order(0, count, std::clamp<std::size_t>(count, 1, threads), compute,
                 [&](bool /*done*/) { progress.tick(); });
  };
}

}  // namespace cli
