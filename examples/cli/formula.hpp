// The one formula language of pressures, coefficients, columns, windows and printing. muParser does the work.
#pragma once

#include <algorithm>
#include <cstddef>
#include <kinmix/policies/jet.hpp>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace cli {

class FormulaError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Copies share their variables, so a formula belongs to one thread.
class Formula {
 public:
  using Jet = kinmix::equations_of_state::Jet<double>;

  // `names` are what it may read besides hbarc and pi. Throws FormulaError with the place or with the known names.
  Formula(const std::string& text, const std::vector<std::string>& names);

  [[nodiscard]] bool is_constant() const { return used_.empty(); }

  // Whether it reads names[k].
  [[nodiscard]] bool reads(std::size_t k) const { return std::find(used_.begin(), used_.end(), k) != used_.end(); }

  // `value_of(k)` gives the value of names[k]. It is called only for those that the formula reads.
  template <class Values>
  double operator()(const Values& value_of) const {
    for (std::size_t k = 0; k < used_.size(); ++k) variables_[k] = static_cast<double>(value_of(used_[k]));
    return evaluate();
  }

  // The same for values that carry their derivatives.
  template <class Values>
  [[nodiscard]] Jet differentiated(const Values& value_of) const {
    std::vector<Jet>& arguments = jet_arguments();
    for (std::size_t k = 0; k < used_.size(); ++k) arguments[k] = value_of(used_[k]);
    return evaluate_derivatives();
  }

 private:
  struct Parser;

  [[nodiscard]] std::vector<Jet>& jet_arguments() const;
  [[nodiscard]] Jet evaluate_derivatives() const;
  [[nodiscard]] double evaluate() const;

  std::shared_ptr<Parser> parser_;
  std::vector<std::size_t> used_;
  double* variables_ = nullptr;
};

// Splits a list at the commas that are outside parentheses and brackets.
std::vector<std::string> split_formulas(const std::string& text);

// Whether an entry of --columns is a heading such as T, pi^xx or E(1/fm^4), and not a formula.
bool is_heading(const std::string& entry);

}  // namespace cli
