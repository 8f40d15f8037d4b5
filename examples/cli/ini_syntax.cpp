// INI files, whose values need no quotation marks. CLI11's reader of such files changes values silently: it splits at
// spaces and cuts at any #.
#include <algorithm>
#include <kinmix/io/record.hpp>
#include <string_view>

#include "option_syntax.hpp"
#include "text.hpp"

namespace cli {
namespace {

class Parser {
 public:
  Parser(const std::string& path, const std::string& text) : path_(path), text_(text + '\n') {}

  std::string string() { return item(""); }

  std::vector<Assignment> assignments() {
    std::vector<Assignment> result;
    std::string section;
    for (skip_lines(); at_ < text_.size(); skip_lines()) {
      start_ = at_;
      if (next() == '[') {
        const std::string name = bare("");
        if (name.back() != ']') fail_line();
        section = name;
        section.erase(std::remove_if(section.begin(), section.end(), [](char c) { return is_one_of(c, "[]\"' "); }),
                      section.end());
      } else {
        result.push_back(assignment(section.empty() || lowercase(section) == "default" ? "" : section + "."));
      }
    }
    return result;
  }

 private:
  static bool is_one_of(char character, std::string_view set) { return set.find(character) != std::string_view::npos; }

  [[nodiscard]] char next() const { return at_ < text_.size() ? text_[at_] : '\n'; }
  [[nodiscard]] bool at_quote() const { return is_one_of(next(), "\"'"); }
  [[nodiscard]] bool at_line_end() const {
    return next() == '\n' || (is_one_of(next(), "#;") && (at_ == 0 || is_one_of(text_[at_ - 1], " \t\n")));
  }
  [[nodiscard]] std::size_t line() const {
    return 1 + static_cast<std::size_t>(
                   std::count(text_.begin(), text_.begin() + static_cast<std::ptrdiff_t>(start_), '\n'));
  }

  [[noreturn]] void fail(const std::string& complaint) const { throw kinmix::FileError(path_, line(), 0, complaint); }
  [[noreturn]] void fail_line() const {
    fail("'" + text_.substr(start_, text_.find('\n', start_) - start_) +
         "' is neither 'option = value' nor a [section]");
  }

  void skip_spaces() {
    while (is_one_of(next(), " \t")) ++at_;
  }

  // Spaces, comments and line ends.
  void skip_lines() {
    for (skip_spaces(); at_ < text_.size() && at_line_end(); skip_spaces()) at_ = text_.find('\n', at_) + 1;
  }

  std::string bare(std::string_view stops) {
    const std::size_t first = at_;
    while (!at_line_end() && !is_one_of(next(), stops)) ++at_;
    return std::string(trimmed(std::string_view(text_).substr(first, at_ - first)));
  }

  // A backslash that starts none of \", \\, \uXXXX and \UXXXXXXXX stands for itself, as in a path of Windows.
  void unescape(std::string& value) {
    const std::size_t digits = next() == 'u' ? 4 : next() == 'U' ? 8 : 0;
    const std::string hex = text_.substr(at_ + 1, digits);
    if (digits > 0 && hex.size() == digits && hex.find_first_not_of("0123456789abcdefABCDEF") == std::string::npos) {
      const auto code = static_cast<char32_t>(std::stoul(hex, nullptr, 16));
      if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        fail("the escape " + hex + " is no character");
      append_utf8(value, code);
      at_ += 1 + digits;
    } else {
      value += is_one_of(next(), "\"\\") ? text_[at_++] : '\\';
    }
  }

  std::string item(std::string_view stops) {
    if (!at_quote()) return bare(stops);
    const char quote = text_[at_++];
    std::string value;
    for (char character = 0; (character = text_[at_++]) != quote;) {
      if (character == '\n') fail("a quotation mark is not closed");
      if (character == '\\' && quote == '"') {
        unescape(value);
      } else {
        value += character;
      }
    }
    skip_spaces();
    return value;
  }

  Assignment assignment(const std::string& prefix) {
    Assignment result{line(), prefix + item("="), {}, false};
    if (result.key == prefix || next() != '=') fail_line();
    ++at_;
    skip_spaces();
    if (at_line_end()) fail_line();
    if (next() == '[') {
      ++at_;
      for (skip_lines(); next() != ']'; skip_lines()) {
        if (at_ >= text_.size()) fail("a bracket is not closed");
        if (next() != ',') result.items.push_back(item(",]"));
        if (next() == ',') ++at_;
      }
      ++at_;
    } else if (at_quote()) {
      while (at_quote()) {
        result.items.push_back(item(""));
        if (next() == ',') ++at_;
        skip_spaces();
      }
    } else {
      result.bare = true;
      result.items.push_back(bare(""));
    }
    skip_spaces();
    if (!at_line_end()) fail("text follows the value of " + result.key + "; put all of it in quotation marks");
    return result;
  }

  std::string path_;
  std::string text_;
  std::size_t at_ = 0;
  std::size_t start_ = 0;  // Of the present entry.
};

}  // namespace

std::vector<Assignment> read_ini(const std::string& path, const std::string& text) {
  return Parser(path, text).assignments();
}

std::string ini_string(const std::string& path, const std::string& quoted) { return Parser(path, quoted).string(); }

}  // namespace cli
