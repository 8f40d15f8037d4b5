// The options of one run, as text. They become numbers only once the precision is known.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <kinmix/io/text_file.hpp>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "catalogue.hpp"
#include "formula.hpp"
#include "text.hpp"

namespace cli {

// Bad input: exit status 2.
class OptionError : public std::runtime_error {
 public:
  // `culprits` are the options whose values are at fault. In a scan that varies one of them, only that point fails.
  explicit OptionError(const std::string& text, std::vector<std::string> culprits = {})
      : std::runtime_error(text), culprits_(std::move(culprits)) {}
  [[nodiscard]] const std::vector<std::string>& culprits() const { return culprits_; }

 private:
  std::vector<std::string> culprits_;
};

class Options {
 public:
  struct Entry {
    std::string value;
    bool from_file = false;
    bool used = false;
  };

  explicit Options(Command command) : command_(command) {}
  [[nodiscard]] Command command() const { return command_; }

  void set(const std::string& name, std::string value, bool from_file = false);
  [[nodiscard]] const std::map<std::string, Entry>& entries() const { return entries_; }
  [[nodiscard]] bool given(const std::string& name) const { return entries_.count(name) > 0; }

  // These mark the option as used, and fall back on its default.
  std::string text(const std::string& name);
  bool flag(const std::string& name);
  std::string choice(const std::string& name, const std::vector<std::string>& choices);
  std::vector<std::string> choices(const std::string& name, const std::vector<std::string>& known);  // A list of them.
  std::size_t count(const std::string& name, std::size_t most);

  // Numbers and ranges MIN:MAX:COUNT[:log], separated by commas.
  std::vector<std::string> list(const std::string& name) { return expand(name, text(name)); }

  // The same for `part` of the option `name`.
  [[nodiscard]] std::vector<std::string> expand(const std::string& name, const std::string& part) const;

  // `name` conflicts with each of `others`, unless the command line overrides the option file.
  void exclude(const std::string& name, std::initializer_list<const char*> others);

  // `name` on the command line drops `other` from the option file.
  void supersede(const std::string& name, const std::string& other);

  // Forgets an option unless it is on the command line.
  void drop_from_file(const std::string& name);

  // Rejects an option that does not apply, if it is given.
  void forbid(const std::string& name, const std::string& reason) const;
  // Warns of an option on the command line. An option file may serve several purposes.
  void warn_unless_from_file(const std::string& name, const std::string& reason);
  void require_all_used() const;

  [[nodiscard]] std::string describe(const std::string& name) const;  // "--name value"
  [[noreturn]] void reject(const std::string& name, const std::string& reason, const std::string& other = "") const;

  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  void print_warnings() const;

 private:
  [[nodiscard]] std::string value(const std::string& name) const;

  Command command_;
  std::map<std::string, Entry> entries_;
};

// To standard error, each once.
void print_warnings(const std::vector<std::string>& warnings);

std::vector<std::string> split(const std::string& text, char separator);

// The name and the value in NAME=VALUE. The value is empty if there is no such sign.
std::pair<std::string, std::string> split_assignment(const std::string& item);

// `text` is part of the option `name`. Formulas are computed in double, which `has_enough_digits` must allow.
Formula read_formula(const Options& options, const std::string& name, const std::string& text,
                     const std::vector<std::string>& variables, bool has_enough_digits);

// A whole number of at most 15 digits, or -1.
long long parse_integer(const std::string& text);

// Runs a call of the library, and blames an option for an argument that it rejects.
template <class Call>
auto blaming(const Options& options, const std::string& name, const Call& call) {
  try {
    return call();
  } catch (const kinmix::InvalidParameter& error) {
    options.reject(name, error.what());
  }
}

// Runs a reader of the library, and names the option whose file it refuses.
template <class Call>
auto reading(const std::string& name, const Call& call) {
  try {
    return call();
  } catch (const kinmix::FileError& error) {
    throw OptionError("--" + name + " " + error.what());
  }
}

// The names in an option such as --columns, or none.
inline std::vector<std::string> read_names(Options& options, const std::string& name) {
  return options.given(name) ? split(options.text(name), ',') : std::vector<std::string>();
}

// Evenly spaced values. They are handed on as text, so that what a scan prints is exactly what it ran.
class Range {
 public:
  // Parses `text`, which is part of the option `name`.
  Range(const std::string& text, const Options& options, const std::string& name);
  [[nodiscard]] std::size_t size() const { return size_; }
  std::string operator[](std::size_t index) const;

 private:
  long double first_ = 0;
  long double last_ = 0;
  std::size_t size_ = 0;
  bool logarithmic_ = false;
};

}  // namespace cli
