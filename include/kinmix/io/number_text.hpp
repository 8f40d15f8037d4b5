/// @file
/// Numbers to and from text, at the full precision of any number type and in no locale.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <limits>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <type_traits>

#include "kinmix/io/text_file.hpp"
#include "kinmix/numerics/real.hpp"

namespace kinmix {
namespace detail {

inline std::string_view trimmed(std::string_view text) {
  const auto first = text.find_first_not_of(" \t\n");
  return first == std::string_view::npos ? std::string_view()
                                         : text.substr(first, text.find_last_not_of(" \t\n") - first + 1);
}

inline bool is_digit(char character) { return character >= '0' && character <= '9'; }

/// Consumes a plus, a hyphen, a Unicode minus or an en dash. Returns whether the sign is negative.
inline bool take_sign(std::string_view& text) {
  for (const std::string_view sign : {"+", "-", "\xE2\x88\x92", "\xE2\x80\x93"}) {
    if (!starts_with(text, sign)) continue;
    text.remove_prefix(sign.size());
    return sign != "+";
  }
  return false;
}

inline std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) ++count;
  const auto digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

/// A decimal number as an integer and a power of ten. Without a decimal point, no locale can misread it.
struct Decimal {
  bool negative = false;
  std::string digits;  ///< Without leading zeros; empty for 0.
  long exponent = 0;
};

inline std::optional<Decimal> parse_decimal(std::string_view text) {
  Decimal number;
  text = trimmed(text);
  number.negative = take_sign(text);
  number.digits = take_digits(text);
  const bool has_point = starts_with(text, ".");
  if (has_point) {
    text.remove_prefix(1);
    const auto fraction = take_digits(text);
    number.digits += fraction;
    number.exponent = -static_cast<long>(fraction.size());
  }
  if (number.digits.empty()) return std::nullopt;
  if (!text.empty()) {
    // Fortran writes D or Q for E, and no letter at all before a signed exponent of three digits.
    const bool has_letter = std::string_view("eEdDqQ").find(text[0]) != std::string_view::npos;
    if (!has_letter && !(has_point && text.size() == 4 && (text[0] == '-' || text[0] == '+'))) return std::nullopt;
    text.remove_prefix(has_letter ? 1 : 0);
    const bool negative = take_sign(text);
    const auto power = take_digits(text);
    if (power.empty() || power.size() > 6 || !text.empty()) return std::nullopt;
    number.exponent += (negative ? -1 : 1) * std::stol(std::string(power));
  }
  number.digits.erase(0, number.digits.find_first_not_of('0'));
  return number;
}

template <class Real>
std::optional<Real> to_real(const std::optional<Decimal>& number) {
  if (!number) return std::nullopt;
  if (number->digits.empty()) return Real(0);
  const std::string power = std::to_string(number->exponent);
  std::string text;
  text.reserve(number->digits.size() + 1 + power.size());
  text.append(number->digits).append(1, 'e').append(power);
  Real value = 0;
  if constexpr (std::is_floating_point_v<Real>) {
#if defined(__cpp_lib_to_chars)
    std::from_chars(text.data(), text.data() + text.size(), value);  // It is quick, but may refuse a subnormal number.
#endif
    if (value == 0) {
      std::istringstream stream(text);
      stream.imbue(std::locale::classic());
      // libc++ reports a subnormal number as a failure, but has read it.
      if (!(stream >> value) && !(value < (std::numeric_limits<Real>::min)())) return std::nullopt;
    }
  } else {
    value = Real(text.c_str());
  }
  if (!isfinite(value) || value == 0) return std::nullopt;
  return number->negative ? Real(-value) : value;
}

/// Whether a number is so close to 0 that the type cannot hold it.
template <class Real>
bool underflows(std::string_view text) {
  const auto number = parse_decimal(text);
  return number &&
         number->exponent + static_cast<long>(number->digits.size()) <= std::numeric_limits<Real>::min_exponent10;
}

/// The usual spelling of a normal number, read in place, which reads a large table a third sooner. Otherwise empty.
template <class Real>
std::optional<Real> plain_number([[maybe_unused]] std::string_view text) {
#if defined(__cpp_lib_to_chars)
  if constexpr (std::is_floating_point_v<Real>) {
    Real value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc() && end == text.data() + text.size() && std::isnormal(value)) return value;
  }
#endif
  return std::nullopt;
}

/// Appends the shortest text that reads back as `value`, or one with enough digits where the library has no such thing.
template <class Real>
void append_number(std::string& text, const Real& value) {
#if defined(__cpp_lib_to_chars)
  if constexpr (std::is_floating_point_v<Real>) {
    std::array<char, 48> buffer;
    const char* end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr;
    text.append(buffer.data(), static_cast<std::size_t>(end - buffer.data()));
    return;
  }
#endif
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  stream.precision(std::numeric_limits<Real>::max_digits10);
  stream << value;
  std::string number = stream.str();
  std::replace(number.begin(), number.end(), ',', '.');  // libquadmath follows the C locale.
  text += number;
}

}  // namespace detail

/// Reads a decimal number such as `0.3`, `-1e-3` or Fortran's `1.0D-3`, or a fraction such as `1/3`, correctly rounded
/// to `Real`. The result is empty for anything else: NaN, infinity, and what is out of the type's range too.
template <class Real = double>
std::optional<Real> parse_number(std::string_view text) {
  if (auto plain = detail::plain_number<Real>(text)) return plain;
  const auto slash = text.find('/');
  auto value = detail::to_real<Real>(detail::parse_decimal(text.substr(0, slash)));
  if (!value || slash == std::string_view::npos) return value;
  const auto divisor = detail::to_real<Real>(detail::parse_decimal(text.substr(slash + 1)));
  if (!divisor || *divisor <= 0) return std::nullopt;
  using std::isfinite;
  const Real quotient = *value / *divisor;
  if (!isfinite(quotient) || (quotient == 0 && *value != 0)) return std::nullopt;
  return quotient;
}

/// A number as text that reads back exactly.
template <class Real>
std::string format_number(const Real& value) {
  std::string text;
  detail::append_number(text, value);
  return text;
}

}  // namespace kinmix
