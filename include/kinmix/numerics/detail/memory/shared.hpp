/// @file
/// A shared pointer whose counting is compiled once, and not at each of the hundreds of places that copy or drop one.
#pragma once

#include <memory>
#include <type_traits>
#include <utility>

#include "kinmix/numerics/detail/attributes.hpp"

namespace kinmix::detail {

template <class Value>
class Shared : public std::shared_ptr<Value> {
 public:
  Shared() = default;

  template <class Pointer, std::enable_if_t<std::is_convertible_v<Pointer, std::shared_ptr<Value>>, int> = 0>
  Shared(Pointer pointer) : std::shared_ptr<Value>(std::move(pointer)) {}

  Shared(Shared&&) noexcept = default;
  KINMIX_DETAIL_HINT(noinline) Shared(const Shared&) = default;
  KINMIX_DETAIL_HINT(noinline) Shared& operator=(const Shared&) = default;
  KINMIX_DETAIL_HINT(noinline) Shared& operator=(Shared&&) noexcept = default;
  KINMIX_DETAIL_HINT(noinline) ~Shared() = default;
};

}  // namespace kinmix::detail
