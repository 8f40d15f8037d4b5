/// @file
/// Reads a text file as UTF-8 with Unix line ends, however it was saved.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <utility>

#include "kinmix/numerics/errors.hpp"

namespace kinmix {

/// A file cannot be read, or its content is wrong or ambiguous. The message starts with the place.
class FileError : public Error {
 public:
  /// @param source the file's name.
  /// @param line from 1; 0 if the whole file is meant.
  /// @param column the cell's position from 1; 0 if the whole line is meant.
  /// @param complaint what is wrong.
  FileError(const std::string& source, std::size_t line, std::size_t column, const std::string& complaint)
      : Error(source + (line > 0 ? ", line " + std::to_string(line) : "") +
              (column > 0 ? ", column " + std::to_string(column) : "") + ": " + complaint),
        line_(line),
        column_(column) {}

  /// The line, from 1; 0 if the whole file is meant.
  [[nodiscard]] std::size_t line() const { return line_; }

  /// The cell's position in the line, from 1; 0 if the whole line is meant.
  [[nodiscard]] std::size_t column() const { return column_; }

 private:
  std::size_t line_;
  std::size_t column_;
};

namespace detail {

inline bool starts_with(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

inline std::string read_bytes(const std::string& path) {
  constexpr std::size_t largest_stream = std::size_t{1} << 28;  // A pipe or a device may have no end.
  std::ifstream file(path, std::ios::binary);
  if (!file) throw FileError(path, 0, 0, "cannot open the file");
  std::error_code unknown;
  const auto size = static_cast<std::size_t>(std::filesystem::file_size(path, unknown));
  std::string bytes;
  if (!unknown) bytes.reserve(size);
  std::array<char, 1 << 14> buffer{};
  while (file.read(buffer.data(), buffer.size()) || file.gcount() > 0) {
    bytes.append(buffer.data(), static_cast<std::size_t>(file.gcount()));
    if (unknown && bytes.size() > largest_stream)
      throw FileError(path, 0, 0, "it is no regular file, and larger than 256 MiB");
  }
  if (file.bad()) throw FileError(path, 0, 0, "cannot read the file; is it a folder?");
  return bytes;
}

inline void append_utf8(std::string& text, char32_t code) {
  const int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  const char32_t lead = trailing == 0 ? 0 : (0xFF80U >> trailing) & 0xFFU;
  text += static_cast<char>(lead | (code >> (6 * trailing)));
  for (int k = trailing - 1; k >= 0; --k) text += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3FU));
}

inline bool is_utf8(std::string_view bytes) {
  int expected = 0;
  for (const char character : bytes) {
    const auto byte = static_cast<unsigned char>(character);
    const bool trailing = (byte & 0xC0U) == 0x80U;
    if (trailing != (expected > 0) || byte == 0xC0 || byte == 0xC1 || byte > 0xF4) return false;
    expected = trailing ? expected - 1 : byte < 0x80 ? 0 : byte < 0xE0 ? 1 : byte < 0xF0 ? 2 : 3;
  }
  return expected == 0;
}

inline std::string from_windows_1252(std::string_view bytes) {
  constexpr std::u16string_view upper_controls =
      u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D\uFFFD"
      u"\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178";
  std::string text;
  for (const char character : bytes) {
    const auto byte = static_cast<unsigned char>(character);
    append_utf8(text, byte >= 0x80 && byte < 0xA0 ? char32_t{upper_controls[byte - 0x80U]} : char32_t{byte});
  }
  return text;
}

/// From UTF-16 (`width` = 2) or UTF-32 (4).
inline std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian, const std::string& source) {
  std::string text;
  const auto broken = [&] {
    const auto line = static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')) + 1;
    return FileError(source, line, 0, "the UTF-" + std::to_string(8 * width) + " text is damaged or cut short");
  };
  std::size_t position = 0;
  const auto next = [&] {
    if (position + width > bytes.size()) throw broken();
    char32_t unit = 0;
    for (std::size_t k = 0; k < width; ++k) {
      unit = unit << 8U | static_cast<unsigned char>(bytes[position + (big_endian ? k : width - 1 - k)]);
    }
    position += width;
    return unit;
  };
  while (position < bytes.size()) {
    char32_t code = next();
    if (width == 2 && code >= 0xD800 && code < 0xDC00) {
      const char32_t low = next();
      if (low < 0xDC00 || low > 0xDFFF) throw broken();
      code = 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00);
    } else if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
      throw broken();
    }
    append_utf8(text, code);
  }
  return text;
}

struct Text {
  std::string content;
  bool code_page_guessed = false;  ///< It was not Unicode, and has been read as Windows-1252.
};

/// Names the formats that people pass in place of a table.
inline void refuse_packed(std::string_view bytes, const std::string& source) {
  constexpr std::array<std::pair<std::string_view, const char*>, 8> formats{
      {{"PK\3\4", "a workbook or an archive; save the table as CSV"},
       {"\xD0\xCF\x11\xE0", "a workbook or an archive; save the table as CSV"},
       {"\x1F\x8B\x08", "a gzip file; unpack it with gunzip"},
       {"\xFD"
        "7zXZ",
        "an xz file; unpack it with unxz"},
       {"\x28\xB5\x2F\xFD", "a zstd file; unpack it with unzstd"},
       {"BZh91AY", "a bzip2 file; unpack it with bunzip2"},
       {"\x89HDF", "an HDF5 file; save the table as text"},
       {"\x93NUMPY", "a NumPy array; save it as text, with numpy.savetxt"}}};
  for (const auto& [mark, what] : formats) {
    if (starts_with(bytes, mark)) throw FileError(source, 0, 0, std::string("this is ") + what);
  }
}

inline Text to_unicode(std::string_view bytes, const std::string& source) {
  using namespace std::string_view_literals;
  refuse_packed(bytes, source);
  if (starts_with(bytes, "\xFF\xFE\0\0"sv)) return {from_wide(bytes, 4, false, source)};
  if (starts_with(bytes, "\0\0\xFE\xFF"sv)) return {from_wide(bytes, 4, true, source)};
  if (starts_with(bytes, "\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0))
    return {from_wide(bytes, 2, true, source)};
  if (starts_with(bytes, "\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0))
    return {from_wide(bytes, 2, false, source)};
  if (is_utf8(bytes)) return {std::string(bytes)};
  return {from_windows_1252(starts_with(bytes, "\xEF\xBB\xBF") ? bytes.substr(3) : bytes), true};
}

/// Also drops byte-order marks and invisible characters, and makes every kind of space a plain one.
inline Text decode(std::string_view bytes, const std::string& source) {
  Text text = to_unicode(bytes, source);
  struct Replacement {
    std::string_view from;
    std::string_view to;
  };
  constexpr std::array<Replacement, 8> replacements{{{"\r\r\n", "\n"},
                                                     {"\r\n", "\n"},
                                                     {"\r", "\n"},
                                                     {"\xEF\xBB\xBF", ""},
                                                     {"\xE2\x80\x8B", ""},
                                                     {"\xC2\xA0", " "},
                                                     {"\xE2\x80\xAF", " "},
                                                     {"\xE2\x80\x89", " "}}};
  std::string clean;
  clean.reserve(text.content.size());
  std::size_t line = 1;
  for (std::string_view rest = text.content; !rest.empty() && rest != "\x1A";) {
    std::size_t printable = 0;  // A run of plain characters is copied in one step.
    while (printable < rest.size() && rest[printable] >= ' ' && rest[printable] <= '~') ++printable;
    const std::string_view next = rest.substr(0, std::max<std::size_t>(printable, 1));
    Replacement step{next, next};
    const auto byte = static_cast<unsigned char>(rest[0]);
    if (byte == '\r' || byte > 0x7F) {
      const auto* found = std::find_if(replacements.begin(), replacements.end(),
                                       [&](const Replacement& r) { return starts_with(rest, r.from); });
      if (found != replacements.end()) step = *found;
    } else if (byte < ' ' && byte != '\t' && byte != '\n') {
      throw FileError(source, line, 0, "this is not a text file: it has the control character " + std::to_string(byte));
    }
    if (step.to == "\n") ++line;
    clean += step.to;
    rest.remove_prefix(step.from.size());
  }
  text.content = std::move(clean);
  return text;
}

}  // namespace detail
}  // namespace kinmix
