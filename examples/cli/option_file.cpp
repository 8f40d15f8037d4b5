#include "option_file.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <iomanip>
#include <kinmix/io/record.hpp>
#include <kinmix/version.hpp>
#include <set>
#include <sstream>

#include "inputs.hpp"
#include "option_syntax.hpp"

namespace cli {
namespace {

const std::string format_version = "1";

std::string as_flag(const std::string& value) {
  const std::string word = lowercase(value);
  if (word == "true" || word == "yes" || word == "on" || word == "1") return "true";
  return word == "false" || word == "no" || word == "off" || word == "0" ? "false" : value;
}

// Whether a key is for this command: it is at the top, or in the section [kinmix] or of the command's name.
bool applies(const std::string& key, const CommandInfo& command, const std::string& path) {
  if (key.find('.') == std::string::npos) return true;
  const std::string section = key.substr(0, key.rfind('.'));
  const auto& commands = all_commands();
  if (section != "kinmix" &&
      std::none_of(commands.begin(), commands.end(), [&](const CommandInfo& c) { return c.name == section; })) {
    throw OptionError(path + ": '" + key + "' is in a section that is not a command");
  }
  return section == "kinmix" || section == command.name;
}

std::string in_unicode(const std::string& name) { return is_utf8(name) ? name : from_windows_1252(name); }

// The items as the command line has them. A bare list may be separated by spaces, and may quote its parts.
// Formulas may have spaces of their own.
std::string as_list(const std::string& name, const Assignment& assignment) {
  std::string text = joined(assignment.items, ",", "");
  if (!assignment.bare) return text;
  text.erase(std::remove_if(text.begin(), text.end(), [](char c) { return c == '"' || c == '\''; }), text.end());
  const bool formula = is_among(name, {"where", "until", "energy-density"}) ||
                       (is_among(name, {"coefficients", "density"}) && split(text, '=').size() == 2);
  const char delimiter = text.find(',') == std::string::npos && !formula ? ' ' : ',';
  auto parts = Record(text, delimiter).cells;
  parts.erase(std::remove(parts.begin(), parts.end(), ""), parts.end());
  return joined(parts, ",", "");
}

// The file is Unicode, so a name in Latin-1 stands there with its letters. This finds the name that the disk has.
std::string as_on_disk(const std::filesystem::path& wanted) {
  std::error_code error;
  if (std::filesystem::exists(wanted, error)) return wanted.string();
  std::filesystem::path found;
  for (const auto& part : wanted) {
    std::filesystem::path name = part;
    if (!std::filesystem::exists(found / part, error)) {
      for (const auto& entry : std::filesystem::directory_iterator(found.empty() ? "." : found, error)) {
        if (in_unicode(entry.path().filename().string()) == part.string()) name = entry.path().filename();
      }
    }
    found /= name;
  }
  return std::filesystem::exists(found, error) ? found.string() : wanted.string();
}

// The files of an option, each starting from the option file's folder.
std::string as_paths(const std::string& name, const Assignment& assignment, const std::string& path) {
  std::string value;
  for (const auto& item : assignment.items) {
    if (!value.empty()) value += path_separator;
    value += input_paths(name, item).empty() ? item : as_on_disk(std::filesystem::path(path).parent_path() / item);
  }
  return value;
}

// As a string, a number keeps all its digits in any TOML tool.
std::string as_string(const std::string& value) {
  // Besides control characters, these are escaped, since reading a text would change them.
  constexpr std::array<char32_t, 5> special{0xA0, 0x2009, 0x200B, 0x202F, 0xFEFF};
  std::ostringstream stream;
  stream << std::quoted(in_unicode(value));
  std::string text = stream.str();
  const auto escape = [&](char32_t code) {
    std::string character;
    append_utf8(character, code);
    std::ostringstream escaped;
    escaped << "\\u" << std::uppercase << std::hex << std::setw(4) << std::setfill('0') << static_cast<unsigned>(code);
    for (auto at = text.find(character); at != std::string::npos; at = text.find(character, at))
      text.replace(at, character.size(), escaped.str());
  };
  for (char32_t code = 1; code < ' '; ++code) escape(code);
  escape(0x7F);
  for (const char32_t code : special) escape(code);
  return text;
}

std::string saved_path(const std::string& given) {
  std::filesystem::path path;
  // Folding a .. away would change a path that passes through a link.
  for (const auto& part : std::filesystem::absolute(given)) path /= in_unicode(part.string());
  std::error_code ignored;
  if (path != std::filesystem::absolute(given) && !std::filesystem::equivalent(as_on_disk(path), given, ignored))
    throw OptionError("--save-config: the name " + path.string() +
                      " is no Unicode, and could be taken for another; rename it");
  return as_string(path.string());
}

}  // namespace

void read_option_file(const std::string& path, const CommandInfo& command, Options& options) {
  std::set<std::string> seen;
  const OptionText text = read_assignments(path);
  for (const Assignment& assignment : text.assignments) {
    const std::string key = lowercase(assignment.key);
    if (!applies(key, command, path)) continue;
    const std::string name = option_name(key);
    std::string value = as_list(name, assignment);
    const auto complaint = [&](const std::string& reason) {
      return OptionError(message({path, ", line ", assignment.line, ": ", name, " = ", value, ": ", reason}));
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
    // The mistake of a TOML file may lie in another line than the value that then looks wrong.
    if (assignment.bare && option->kind != Kind::path && name != "output" &&
        value.find_first_of("{#") != std::string::npos && !text.why_not_toml.empty())
      throw complaint("the file is read as INI, which has no such value; " + text.why_not_toml);
    if (!seen.insert(name).second) throw complaint("it is set twice");
    if (option->placeholder.empty()) value = as_flag(value);
    if (option->kind == Kind::path || name == "output") {
      if (assignment.items.size() != 1 && !takes_many_files(name)) throw complaint("it takes one file");
      value = as_paths(name, assignment, path);
    }
    if (!options.given(name) && !(option->placeholder.empty() && value == "false")) options.set(name, value, true);
  }
}

std::string option_file_text(const CommandInfo& command, const Options& options) {
  std::ostringstream text;
  text << "# Written by kinmix " << KINMIX_VERSION_MAJOR << '.' << KINMIX_VERSION_MINOR << '.' << KINMIX_VERSION_PATCH
       << ". Run it with: kinmix " << command.name << " --config FILE\nformat = " << format_version << '\n';
  for (const OptionInfo& option : all_options()) {
    if (!options.given(option.name) || option.kind == Kind::run) continue;
    const std::string& value = options.entries().at(option.name).value;
    auto items = input_paths(option.name, value);
    for (auto& item : items) item = saved_path(item);
    if (items.empty()) items.push_back(option.kind == Kind::flag ? value : as_string(value));
    text << option.name << " = " << (items.size() > 1 ? "[" + joined(items) + "]" : items[0]) << '\n';
  }
  return text.str();
}

}  // namespace cli
