// The operators and functions of formulas. They are the program's own, so that no version of muParser changes them,
// and so that none of them turns a NaN into a number.
#pragma once

#include <muParser.h>

#include <kinmix/policies/jet.hpp>
#include <string>
#include <vector>

namespace cli {

void define_language(mu::Parser& parser);

// The text that muParser evaluates for a formula that it has accepted. A chain such as a < b < c becomes a conjunction,
// and every condition of c ? a : b is watched for a NaN. Throws FormulaError for a chain that has no one meaning.
std::string with_plain_conditions(mu::Parser& parser, const std::string& text);

// Evaluates such a text. The result is NaN if a condition was.
double evaluate_watched(const mu::Parser& parser);

// The same language for values that carry their derivatives. It takes a text of with_plain_conditions.
void define_language_of_jets(mu::Parser& parser);

// `variables` are those that the parser reads, one for each argument.
kinmix::equations_of_state::Jet<double> evaluate_jets(
    const mu::Parser& parser, const std::vector<kinmix::equations_of_state::Jet<double>>& arguments, double* variables);

}  // namespace cli
