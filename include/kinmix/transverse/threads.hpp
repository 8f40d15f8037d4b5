/// @file
/// Threads for a caller that has none of its own. Only a program that calls this needs to link them.
#pragma once

#include <cstddef>
#include <memory>

#include "kinmix/numerics/errors.hpp"
#include "kinmix/transverse/detail/thread_pool.hpp"
#include "kinmix/transverse/settings.hpp"

namespace kinmix::transverse {

/// For Settings::parallel: up to `count` threads, of which the caller's is one. They end with the last copy of this.
inline ParallelFor threads(int count) {
  if (count < 1) detail::reject({"threads"}, count, {"must be at least 1"});
  if (count == 1) return nullptr;
  using Pool = detail::plane::ThreadPool;
  return [pool = std::make_shared<Pool>(static_cast<std::size_t>(count))](std::size_t tasks, const Pool::Task& task) {
    pool->run(tasks, task);
  };
}

}  // namespace kinmix::transverse
