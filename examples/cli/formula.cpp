#include "formula.hpp"

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "formula_language.hpp"
#include "text.hpp"

namespace cli {
namespace {

// muParser would assign to a variable where a comparison was meant.
std::size_t find_assignment(const std::string& text) {
  for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
    if (text.compare(at, 2, "==") == 0) {
      ++at;
    } else if (at == 0 || std::string_view("<>!").find(text[at - 1]) == std::string_view::npos) {
      return at;
    }
  }
  return std::string::npos;
}

FormulaError syntax_error(const std::string& text, std::size_t place, const std::string& reason) {
  const std::string where = place < text.size() ? message({"at character ", place + 1}) : "at its end";
  return FormulaError{"the formula '" + text + "' cannot be read " + where + ": " + reason};
}

}  // namespace

struct Formula::Parser {
  mu::Parser parser;
  std::vector<double> variables;
  std::optional<mu::Parser> of_jets;  // It is made when it is first needed.
  std::vector<Jet> arguments;
};

Formula::Formula(const std::string& text, const std::vector<std::string>& names) : parser_(std::make_shared<Parser>()) {
  constexpr std::size_t most_listed = 60;
  if (const auto at = find_assignment(text); at != std::string::npos)
    throw syntax_error(text, at, "write == to compare");
  mu::Parser& parser = parser_->parser;
  try {
    define_language(parser);
    parser.SetExpr(text);
    for (const auto& variable : mu::varmap_type(parser.GetUsedVar())) {
      const auto found = std::find(names.begin(), names.end(), variable.first);
      if (found == names.end()) {
        std::vector<std::string> known = names;
        known.resize(std::min(known.size(), most_listed));
        throw FormulaError("the formula '" + text + "' has the unknown name '" + variable.first + "'; it may read " +
                           joined(known) + ", hbarc and pi");
      }
      used_.push_back(static_cast<std::size_t>(found - names.begin()));
    }
    parser_->variables.resize(used_.size());
    variables_ = parser_->variables.data();
    for (std::size_t k = 0; k < used_.size(); ++k) parser.DefineVar(names[used_[k]], &variables_[k]);
    parser.Eval();
    if (parser.GetNumResults() != 1) throw syntax_error(text, text.find(','), "one value is needed, and not a list");
    parser.SetExpr(with_plain_conditions(parser, text));
    parser.Eval();
  } catch (const mu::ParserError& error) {
    // Its own count of the place starts at 0.
    std::string reason = error.GetMsg().substr(0, std::min(error.GetMsg().find(" at "), error.GetMsg().find(" found")));
    throw syntax_error(text, static_cast<std::size_t>(error.GetPos()), reason);
  }
}

double Formula::evaluate() const { return evaluate_watched(parser_->parser); }

std::vector<Formula::Jet>& Formula::jet_arguments() const {
  parser_->arguments.resize(used_.size(), 0);
  return parser_->arguments;
}

Formula::Jet Formula::evaluate_derivatives() const {
  std::optional<mu::Parser>& parser = parser_->of_jets;
  if (!parser) {
    define_language_of_jets(parser.emplace());
    for (const auto& [name, variable] : parser_->parser.GetVar()) parser->DefineVar(name, variable);
    parser->SetExpr(parser_->parser.GetExpr());
  }
  return evaluate_jets(*parser, parser_->arguments, variables_);
}

std::vector<std::string> split_formulas(const std::string& text) {
  std::vector<std::string> parts(1);
  int depth = 0;
  for (const char character : text) {
    depth += character == '(' || character == '[' ? 1 : character == ')' || character == ']' ? -1 : 0;
    if (character == ',' && depth <= 0) {
      parts.emplace_back();
    } else {
      parts.back() += character;
    }
  }
  for (auto& part : parts) part = std::string(trimmed(part));
  return parts;
}

bool is_heading(const std::string& entry) {
  if (entry.empty() || entry == "-") return true;
  const Heading heading(entry);
  const std::string& key = heading.key;
  const auto power = key.find('^');
  const bool index = power != std::string::npos && is_among(key.substr(0, power), {"u", "v", "pi"}) &&
                     key.find_first_of("0123456789^", power + 1) == std::string::npos;
  if (key.find_first_of("+-*/<>=?:()&|") != std::string::npos || (power != std::string::npos && !index)) return false;
  if (heading.name.size() == entry.size()) return !looks_numeric(entry);
  mu::Parser parser;
  define_language(parser);
  return entry.back() == ']' || parser.GetFunDef().count(heading.name) == 0;
}

}  // namespace cli
