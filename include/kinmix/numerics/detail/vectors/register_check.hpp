/// @file
/// Finds out whether the files of a program were compiled for vector registers of different sizes. Their classes then
/// have different layouts under one name, and the linker keeps one of each function at random.
#pragma once

#include <cstddef>

#include "kinmix/numerics/detail/vectors/lanes.hpp"

namespace kinmix::detail {

/// The sum of the distinct sizes, which are powers of 2.
template <class Real>
inline std::size_t register_sizes = 0;

/// Each size has an initialiser of its own, which survives the linking and runs before main.
template <class Real, std::size_t Size>
inline const bool uses_registers = (register_sizes<Real> |= Size) != 0;

/// Records the registers of the file that instantiates it.
template <class Real>
void note_registers() {
  if constexpr (vectorises<Real>) static_cast<void>(&uses_registers<Real, register_size>);
}

template <class Real>
void require_one_register_size() {
  note_registers<Real>();
  if ((register_sizes<Real> & (register_sizes<Real> - 1)) != 0) {
    fail<Error>(
        {"this program has parts that use kinmix with vector registers of different sizes; compile all of "
         "them, and kinmix::compiled, with the same -march"});
  }
}

}  // namespace kinmix::detail
