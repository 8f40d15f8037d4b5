// toml++ parses the file. Numbers are then taken from its text, so that they keep their digits for any precision, and
// their spelling for the checksum of a scan.
#include "option_syntax.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <kinmix/io/record.hpp>
#include <utility>

#include "catalogue.hpp"
#include "text.hpp"

namespace cli {
namespace {

class TomlFile {
 public:
  TomlFile(const std::string& path, const std::string& text) : path_(path), text_(text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] == '\n') line_starts_.push_back(at + 1);
    }
  }

  // Throws toml::parse_error.
  std::vector<Assignment> assignments() {
    add_section(toml::parse(text_), "");
    const auto earlier = [](const Assignment& a, const Assignment& b) { return a.line < b.line; };
    std::stable_sort(assignments_.begin(), assignments_.end(), earlier);
    return assignments_;
  }

 private:
  // toml++ sorts the keys, but the order of the charges matters.
  static std::vector<std::pair<std::string, const toml::node*>> in_order(const toml::table& table) {
    std::vector<std::pair<std::string, const toml::node*>> entries;
    for (const auto& [key, node] : table) entries.emplace_back(key.str(), &node);
    std::sort(entries.begin(), entries.end(),
              [](const auto& a, const auto& b) { return a.second->source().begin < b.second->source().begin; });
    return entries;
  }

  void add_section(const toml::table& table, const std::string& prefix) {
    for (const auto& [key, node] : in_order(table)) {
      const OptionInfo* option = find_option(option_name(key));
      const bool of_charges = option != nullptr && option->kind == Kind::charges;
      const std::string section = prefix.empty() && lowercase(key) == "default" ? "" : prefix + key + ".";
      if (node->is_table() && !of_charges) {
        add_section(*node->as_table(), section);
      } else if (node->is_array_of_tables() && !of_charges) {
        for (const auto& element : *node->as_array()) add_section(*element.as_table(), section);
      } else {
        Assignment assignment{node->source().begin.line, prefix + key, {}, false};
        add_items(*node, option != nullptr && (option->kind == Kind::path || option->name == "output"),
                  assignment.items);
        assignments_.push_back(std::move(assignment));
      }
    }
  }

  // A table becomes NAME=VALUE, as on the command line.
  void add_items(const toml::node& node, bool is_path, std::vector<std::string>& items) const {
    if (node.is_array()) {
      for (const auto& element : *node.as_array()) add_items(element, is_path, items);
    } else if (node.is_table()) {
      for (const auto& [key, value] : in_order(*node.as_table())) {
        std::vector<std::string> values;
        add_items(*value, is_path, values);
        items.push_back(key + "=" + joined(values, ",", ""));
      }
    } else {
      items.push_back(text_of(node, is_path));
    }
  }

  [[nodiscard]] std::string text_of(const toml::node& node, bool is_path) const {
    const std::size_t first = offset_of(node.source().begin);
    if (const auto* string = node.as_string()) {
      const std::string_view rest = std::string_view(text_).substr(first);
      if (starts_with(rest, R"(""")") || starts_with(rest, "'''")) return std::string(trimmed(string->get()));
      // In a path, \n and \t are folders of Windows, and no control characters.
      return is_path ? ini_string(path_, std::string(rest.substr(0, rest.find('\n')))) : string->get();
    }
    std::string typed = text_.substr(first, text_.find_first_of(",]}#\n", first) - first);
    typed = trimmed(typed);
    if (is_path) return typed;
    if (node.is_integer() && typed.find_first_of("xob") != std::string::npos)
      return std::to_string(node.as_integer()->get());
    typed.erase(std::remove(typed.begin(), typed.end(), '_'), typed.end());
    return typed;
  }

  // toml++ counts from 1, and in code points.
  [[nodiscard]] std::size_t offset_of(const toml::source_position& position) const {
    std::size_t at = line_starts_.at(position.line - 1);
    for (std::size_t column = 1; column < position.column && at < text_.size(); ++column) {
      do {
        ++at;
      } while (at < text_.size() && (static_cast<unsigned char>(text_[at]) & 0xC0U) == 0x80U);
    }
    return at;
  }

  const std::string& path_;
  const std::string& text_;
  std::vector<std::size_t> line_starts_{0};
  std::vector<Assignment> assignments_;
};

}  // namespace

std::string option_name(const std::string& key) {
  std::string name = lowercase(key.substr(key.rfind('.') + 1));
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

OptionText read_assignments(const std::string& path) {
  const std::string text = decode(read_bytes(path), path).content;
  try {
    return {TomlFile(path, text).assignments(), ""};
  } catch (const toml::parse_error& error) {
    const std::string why =
        message({"it is no TOML, since in line ", error.source().begin.line, ": ", std::string(error.description())});
    try {
      return {read_ini(path, text), why};
    } catch (const kinmix::FileError& complaint) {
      throw kinmix::Error(std::string(complaint.what()) + "; and " + why);
    }
  }
}

}  // namespace cli
