/// @file
/// Memory for vector registers, from the ordinary allocator.
///
/// The aligned allocator of glibc has no cache, and does not fit a block into the hole that an equal one has left.
/// Repeated solves would then grow and trim the heap, and spend a tenth of their time in page faults.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

#include "kinmix/numerics/detail/attributes.hpp"

namespace kinmix::detail {

KINMIX_DETAIL_HINT(noinline) inline void* allocate_aligned(std::size_t size) {
  constexpr std::size_t alignment = 64;  // The widest register, and a line of the cache.
  auto* const start = static_cast<unsigned char*>(::operator new(size + alignment));
  const std::size_t shift = alignment - (reinterpret_cast<std::uintptr_t>(start) & (alignment - 1));
  start[shift - 1] = static_cast<unsigned char>(shift);
  return start + shift;
}

KINMIX_DETAIL_HINT(noinline) inline void free_aligned(void* memory) noexcept {
  auto* const bytes = static_cast<unsigned char*>(memory);
  ::operator delete(bytes - bytes[-1]);
}

/// A base for the classes with Lanes that each solve makes with `new`.
struct Aligned {
  static void* operator new(std::size_t size) { return allocate_aligned(size); }
  static void operator delete(void* memory) noexcept { free_aligned(memory); }
};

}  // namespace kinmix::detail
