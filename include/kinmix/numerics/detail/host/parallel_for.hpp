/// @file
/// How a caller lends the library its threads. The library starts none.
#pragma once

#include <cstddef>
#include <functional>

namespace kinmix::detail {

using ParallelFor = std::function<void(std::size_t count, const std::function<void(std::size_t)>& task)>;

/// An empty `parallel` is a plain loop.
inline void for_each_task(const ParallelFor& parallel, std::size_t count,
                          const std::function<void(std::size_t)>& task) {
  if (parallel) return parallel(count, task);
  for (std::size_t k = 0; k < count; ++k) task(k);
}

}  // namespace kinmix::detail
