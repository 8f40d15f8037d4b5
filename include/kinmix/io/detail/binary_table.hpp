/// @file
/// A table of little-endian doubles without a header, as MUSIC keeps its equations of state.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/io/table.hpp"

namespace kinmix::detail {

inline double little_endian_double(std::string_view bytes, std::size_t index) {
  std::uint64_t bits = 0;
  for (std::size_t k = sizeof bits; k-- > 0;)
    bits = bits << 8U | static_cast<unsigned char>(bytes[sizeof bits * index + k]);
  double value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

/// Whether most of the bytes, read as doubles, have the size of physical values. Text in any encoding gives numbers
/// that are tiny or huge, unless every eighth byte is one of a few capitals or signs.
inline bool is_binary_table(std::string_view bytes) {
  constexpr double widest = 1e15;
  const std::size_t count = bytes.size() / sizeof(double);
  std::size_t plausible = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const double size = std::abs(little_endian_double(bytes, k));
    plausible += size == 0 || (size > 1 / widest && size < widest) ? 1U : 0U;
  }
  return 2 * plausible > count && std::any_of(bytes.begin(), bytes.end(), [](char c) { return c >= 0 && c < '\t'; });
}

/// @param width the number of columns that the user has named.
inline void require_binary_rows(std::string_view bytes, const std::string& source, std::size_t width) {
  if (width == 0)
    throw FileError(source, 0, 0, "this is a binary table; name all of its columns, as with --eos-columns E,P,s,T");
  if (bytes.size() % (width * sizeof(double)) != 0) {
    throw FileError(source, 0, 0,
                    message({"its ", bytes.size(), " bytes are no whole number of rows of ", width,
                             " doubles; name every column of a binary table"}));
  }
}

inline std::vector<double> binary_column(std::string_view bytes, std::size_t column, std::size_t width) {
  std::vector<double> values(bytes.size() / (width * sizeof(double)));
  for (std::size_t row = 0; row < values.size(); ++row) values[row] = little_endian_double(bytes, row * width + column);
  return values;
}

}  // namespace kinmix::detail
