#include "option_file.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <kinmix/io/record.hpp>
#include <kinmix/version.hpp>
#include <set>
#include <sstream>

namespace cli {
namespace {

const std::string format_version = "1";

// Cuts a comment from the end of a line, and hides what CLI11 would misread in a quoted string.
std::string prepared(std::string_view line) {
  std::string result;
  char quote = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    char character = line[i];
    const bool escaped =
        quote == '"' && character == '\\' && i + 1 < line.size() && (line[i + 1] == '"' || line[i + 1] == '\\');
    if (escaped) character = line[++i];
    if (quote == 0 && (character == '#' || character == ';') && (i == 0 || line[i - 1] == ' ' || line[i - 1] == '\t'))
      break;
    if (!escaped && (quote == 0 ? character == '"' || character == '\'' : character == quote)) {
      quote = quote == 0 ? character : '\0';
    } else if (quote != 0) {
      result += '\1' + std::to_string(static_cast<unsigned char>(character)) + '\2';
    } else {
      result += character;
    }
  }
  return result;
}

std::string revealed(const std::string& text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t end = text[i] == '\1' ? text.find('\2', i) : i;
    result += end == i ? text[i] : static_cast<char>(std::stoi(text.substr(i + 1, end - i - 1)));
    i = end;
  }
  return result;
}

// One line for each key or section, since CLI11 reads no array that spans lines and skips what it cannot read.
std::string prepared_text(const std::string& path) {
  std::istringstream lines(kinmix::detail::decode(kinmix::detail::read_bytes(path), path).content);
  std::string text;
  std::string entry;
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    entry += kinmix::detail::trimmed(prepared(line));
    if (entry.empty() || std::count(entry.begin(), entry.end(), '[') > std::count(entry.begin(), entry.end(), ']'))
      continue;
    const auto equals = entry.find('=');
    if (entry.front() == '[' ? entry.back() != ']'
                             : equals == std::string::npos || equals == 0 || equals + 1 == entry.size()) {
      throw kinmix::FileError(path, number, 0, "'" + line + "' is neither 'option = value' nor a [section]");
    }
    text += std::exchange(entry, {}) + '\n';
  }
  if (!entry.empty()) throw kinmix::FileError(path, number, 0, "a bracket is not closed");
  return text;
}

std::string as_flag(const std::string& value) {
  const std::string word = kinmix::detail::lowercase(value);
  if (word == "true" || word == "yes" || word == "on" || word == "1") return "true";
  return word == "false" || word == "no" || word == "off" || word == "0" ? "false" : value;
}

// Whether an item is for this command: it is at the top, or in the section [kinmix] or of the command's name.
bool applies(const CLI::ConfigItem& item, const CommandInfo& command, const std::string& path) {
  if (item.parents.empty()) return true;
  const std::string section = kinmix::detail::lowercase(item.parents.front());
  const auto& commands = all_commands();
  if (item.parents.size() > 1 ||
      (section != "kinmix" &&
       std::none_of(commands.begin(), commands.end(), [&](const CommandInfo& c) { return c.name == section; }))) {
    throw OptionError(path + ": '" + item.fullname() + "' is in a section that is not a command");
  }
  return section == "kinmix" || section == command.name;
}

}  // namespace

void read_option_file(const std::string& path, const CommandInfo& command, Options& options) {
  std::istringstream stream(prepared_text(path));
  std::set<std::string> seen;
  for (const CLI::ConfigItem& item : CLI::ConfigTOML().from_config(stream)) {
    if (item.name == "++" || item.name == "--" || !applies(item, command, path)) continue;  // These mark sections.
    std::string name = kinmix::detail::lowercase(revealed(item.name));
    std::replace(name.begin(), name.end(), '_', '-');
    std::string value;
    for (const auto& input : item.inputs) value += input.empty() ? "" : (value.empty() ? "" : ",") + revealed(input);
    const auto complaint = [&](const std::string& reason) {
      return OptionError(kinmix::detail::message({path, ": ", name, " = ", value, ": ", reason}));
    };

    if (name == "format") {
      if (value != format_version) throw complaint("this version of kinmix reads format " + format_version);
      continue;
    }
    const OptionInfo* option = find_option(name);
    if (option == nullptr || name == "config" || name == "save-config")
      throw complaint("there is no such option for a file");
    if ((option->commands & command.command) == 0)
      throw complaint("it is not an option of 'kinmix " + command.name + "'");
    if (!seen.insert(name).second) throw complaint("it is set twice");
    if (option->placeholder.empty()) value = as_flag(value);
    if (option->kind == Kind::path) value = (std::filesystem::path(path).parent_path() / value).string();
    if (!options.given(name) && !(option->placeholder.empty() && value == "false")) options.set(name, value, true);
  }
}

std::string option_file_text(const CommandInfo& command, const Options& options) {
  std::ostringstream text;
  text << "# Written by kinmix " << KINMIX_VERSION_MAJOR << '.' << KINMIX_VERSION_MINOR << '.' << KINMIX_VERSION_PATCH
       << ". Run it with: kinmix " << command.name << " --config FILE\nformat = " << format_version << '\n';
  for (const OptionInfo& option : all_options()) {
    if (!options.given(option.name) || option.kind == Kind::run) continue;
    std::string value = options.entries().at(option.name).value;
    if (option.kind == Kind::path) value = std::filesystem::absolute(value).lexically_normal().string();
    text << option.name << " = ";
    if (option.kind == Kind::flag) {
      text << value << '\n';
    } else {
      text << std::quoted(value) << '\n';  // As a string, a number keeps all its digits in any TOML tool.
    }
  }
  return text.str();
}

}  // namespace cli
