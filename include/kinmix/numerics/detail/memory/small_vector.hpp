/// @file
/// A vector that holds its first few values in itself.
///
/// A solve keeps hundreds of short lists, and allocating each would take a tenth of its time. Boost's small_vector does
/// the same for any type, but with it a solve takes 4% to 13% longer, and its header adds half a second to every
/// compilation.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>
#include <utility>

#include "kinmix/numerics/detail/memory/aligned.hpp"

namespace kinmix::detail {

/// All places up to the capacity hold a constructed Value, so one that is removed lives until it is overwritten.
template <class Value, std::size_t Inline = 0>
class SmallVector {
 public:
  SmallVector() {}  // NOLINT(modernize-use-equals-default): with that, its values could be zeroed
  explicit SmallVector(std::size_t size) { resize(size); }
  SmallVector(std::size_t size, const Value& value) { assign(size, value); }
  SmallVector(std::initializer_list<Value> values) { copy(values.begin(), values.size()); }
  SmallVector(const SmallVector& other) { copy(other.data_, other.size_); }
  SmallVector(SmallVector&& other) noexcept { take(other); }
  ~SmallVector() { release(); }

  SmallVector& operator=(const SmallVector& other) {
    if (this != &other) copy(other.data_, other.size_);
    return *this;
  }
  SmallVector& operator=(SmallVector&& other) noexcept {
    if (this != &other) take(other);
    return *this;
  }

  [[nodiscard]] KINMIX_DETAIL_INLINE std::size_t size() const { return size_; }
  [[nodiscard]] KINMIX_DETAIL_INLINE bool empty() const { return size_ == 0; }
  KINMIX_DETAIL_INLINE Value* data() { return data_; }
  [[nodiscard]] KINMIX_DETAIL_INLINE const Value* data() const { return data_; }
  KINMIX_DETAIL_INLINE Value* begin() { return data_; }
  [[nodiscard]] KINMIX_DETAIL_INLINE const Value* begin() const { return data_; }
  KINMIX_DETAIL_INLINE Value* end() { return data_ + size_; }
  [[nodiscard]] KINMIX_DETAIL_INLINE const Value* end() const { return data_ + size_; }
  KINMIX_DETAIL_INLINE Value& operator[](std::size_t index) { return data_[index]; }
  KINMIX_DETAIL_INLINE const Value& operator[](std::size_t index) const { return data_[index]; }
  Value& back() { return data_[size_ - 1]; }
  [[nodiscard]] const Value& back() const { return data_[size_ - 1]; }

  /// Keeps the values that remain, and leaves new ones to be overwritten.
  KINMIX_DETAIL_INLINE void reshape(std::size_t size) {
    if (size > capacity_) grow(size);
    size_ = size;
  }

  /// The same, with Value() for the new ones.
  void resize(std::size_t size) {
    std::size_t index = size_;
    for (reshape(size); index < size; ++index) data_[index] = Value();
  }

  void assign(std::size_t size, const Value& value) {
    reshape(size);
    for (Value& each : *this) each = value;
  }

  void clear() { size_ = 0; }

  /// Returns the new value.
  Value& push_back(Value value) {
    reshape(size_ + 1);
    return back() = std::move(value);
  }

  bool operator==(const SmallVector& other) const {
    bool same = size_ == other.size_;
    for (std::size_t index = 0; same && index < size_; ++index) same = data_[index] == other.data_[index];
    return same;
  }

 private:
  KINMIX_DETAIL_HINT(noinline) KINMIX_DETAIL_HINT(cold) void grow(std::size_t size) {
    const std::size_t capacity = size > 2 * size_ ? size : 2 * size_;
    // NOLINTNEXTLINE(bugprone-sizeof-expression): a Value may be a pointer
    auto* const larger = static_cast<Value*>(allocate_aligned(capacity * sizeof(Value)));
    for (std::size_t index = 0; index < capacity; ++index) ::new (larger + index) Value;
    for (std::size_t index = 0; index < size_; ++index) larger[index] = std::move(data_[index]);
    release();
    data_ = larger;
    capacity_ = capacity;
  }

  KINMIX_DETAIL_HINT(noinline) void copy(const Value* values, std::size_t size) {
    reshape(size);
    for (std::size_t index = 0; index < size; ++index) data_[index] = values[index];
  }

  KINMIX_DETAIL_HINT(noinline) void take(SmallVector& other) noexcept {
    size_ = std::exchange(other.size_, 0);
    if (other.capacity_ > Inline) {
      release();
      data_ = std::exchange(other.data_, other.own_.data());
      capacity_ = std::exchange(other.capacity_, Inline);
    } else if constexpr (Inline > 0) {
      std::move(other.data_, other.data_ + size_, data_);
    }
  }

  KINMIX_DETAIL_HINT(noinline) void release() noexcept {
    if (capacity_ <= Inline) return;
    for (std::size_t index = 0; index < capacity_; ++index) data_[index].~Value();
    free_aligned(data_);
  }

  std::array<Value, Inline> own_;
  Value* data_ = own_.data();
  std::size_t size_ = 0;
  std::size_t capacity_ = Inline;
};

/// A value for each charge, and perhaps one for the energy. Few mixtures have more charges than B, Q and S.
template <class Real>
using PerCharge = SmallVector<Real, 4>;

}  // namespace kinmix::detail
