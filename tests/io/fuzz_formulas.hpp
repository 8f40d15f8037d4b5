// Feeds text to the program's formulas. Whatever it is, each part gives a number or throws a FormulaError.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "../../examples/cli/formula.hpp"

namespace testing {

// Returns how many parts were accepted.
inline int fuzz_formulas(const std::string& text) {
  const auto parts = cli::split_formulas(text);
  auto commas = static_cast<std::ptrdiff_t>(parts.size()) - 1;
  int accepted = 0;
  for (const auto& part : parts) {
    commas += std::count(part.begin(), part.end(), ',');
    static_cast<void>(cli::is_heading(part));
    try {
      cli::Formula(part, {"T", "x"})([](std::size_t k) { return k; });
      ++accepted;
    } catch (const cli::FormulaError&) {
    }
  }
  if (commas != std::count(text.begin(), text.end(), ',')) throw std::logic_error("splitting has lost a comma");
  return accepted;
}

}  // namespace testing
