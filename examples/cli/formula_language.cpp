#include "formula_language.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <kinmix/io/number_text.hpp>
#include <kinmix/policies/units.hpp>
#include <limits>
#include <map>
#include <numeric>
#include <string_view>
#include <vector>

#include "formula.hpp"
#include "text.hpp"

namespace cli {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

// muParser takes a NaN for true, and has no hook in c ? a : b.
thread_local bool has_undefined_condition = false;

template <class Operation>
double binary(double x, double y) {
  return std::isnan(x) || std::isnan(y) ? not_a_number : static_cast<double>(Operation()(x, y));
}

struct Power {
  double operator()(double x, double y) const { return std::pow(x, y); }
};

struct Hypotenuse {
  double operator()(double x, double y) const { return std::hypot(x, y); }
};

// One side alone may decide, so that T > 0.2 && sqrt(T - 0.2) < 0.1 is defined everywhere.
double both(double x, double y) { return x == 0 || y == 0 ? 0 : binary<std::logical_and<>>(x, y); }
double either(double x, double y) { return std::abs(x) > 0 || std::abs(y) > 0 ? 1 : binary<std::logical_or<>>(x, y); }

template <class Better>
double extreme(const double* values, int count) {
  const auto is_nan = [](double value) { return std::isnan(value); };
  return std::any_of(values, values + count, is_nan) ? not_a_number
                                                     : *std::min_element(values, values + count, Better());
}

double sum(const double* values, int count) { return std::accumulate(values, values + count, 0.0); }

void define_operators(mu::Parser& parser) {
  parser.EnableBuiltInOprt(false);
  parser.DefineOprt("||", either, mu::prLOR);
  parser.DefineOprt("&&", both, mu::prLAND);
  parser.DefineOprt("<", binary<std::less<>>, mu::prCMP);
  parser.DefineOprt("<=", binary<std::less_equal<>>, mu::prCMP);
  parser.DefineOprt(">", binary<std::greater<>>, mu::prCMP);
  parser.DefineOprt(">=", binary<std::greater_equal<>>, mu::prCMP);
  parser.DefineOprt("==", binary<std::equal_to<>>, mu::prCMP);
  parser.DefineOprt("!=", binary<std::not_equal_to<>>, mu::prCMP);
  parser.DefineOprt("+", binary<std::plus<>>, mu::prADD_SUB);
  parser.DefineOprt("-", binary<std::minus<>>, mu::prADD_SUB);
  parser.DefineOprt("*", binary<std::multiplies<>>, mu::prMUL_DIV);
  parser.DefineOprt("/", binary<std::divides<>>, mu::prMUL_DIV);
  parser.DefineOprt("^", binary<Power>, mu::prPOW, mu::oaRIGHT);
}

void define_functions(mu::Parser& parser) {
  static const std::map<std::string, double (*)(double)> unary{{"sin", [](double x) { return std::sin(x); }},
                                                               {"cos", [](double x) { return std::cos(x); }},
                                                               {"tan", [](double x) { return std::tan(x); }},
                                                               {"asin", [](double x) { return std::asin(x); }},
                                                               {"acos", [](double x) { return std::acos(x); }},
                                                               {"atan", [](double x) { return std::atan(x); }},
                                                               {"sinh", [](double x) { return std::sinh(x); }},
                                                               {"cosh", [](double x) { return std::cosh(x); }},
                                                               {"tanh", [](double x) { return std::tanh(x); }},
                                                               {"asinh", [](double x) { return std::asinh(x); }},
                                                               {"acosh", [](double x) { return std::acosh(x); }},
                                                               {"atanh", [](double x) { return std::atanh(x); }},
                                                               {"exp", [](double x) { return std::exp(x); }},
                                                               {"expm1", [](double x) { return std::expm1(x); }},
                                                               {"log", [](double x) { return std::log(x); }},
                                                               {"log1p", [](double x) { return std::log1p(x); }},
                                                               {"log2", [](double x) { return std::log2(x); }},
                                                               {"log10", [](double x) { return std::log10(x); }},
                                                               {"sqrt", [](double x) { return std::sqrt(x); }},
                                                               {"cbrt", [](double x) { return std::cbrt(x); }},
                                                               {"fabs", [](double x) { return std::fabs(x); }},
                                                               {"erf", [](double x) { return std::erf(x); }},
                                                               {"erfc", [](double x) { return std::erfc(x); }},
                                                               {"floor", [](double x) { return std::floor(x); }},
                                                               {"ceil", [](double x) { return std::ceil(x); }},
                                                               {"ln", [](double x) { return std::log(x); }},
                                                               {"abs", [](double x) { return std::abs(x); }},
                                                               {"rint", [](double x) { return std::floor(x + 0.5); }},
                                                               {"sign", [](double x) {
                                                                  return x > 0 ? 1 : x < 0 ? -1 : x;
                                                                }}};
  parser.ClearFun();
  for (const auto& [name, function] : unary) parser.DefineFun(name, function);
  parser.DefineFun("pow", binary<Power>);
  parser.DefineFun("hypot", binary<Hypotenuse>);
  parser.DefineFun(
      "atan2", +[](double y, double x) { return std::atan2(y, x); });
  parser.DefineFun("min", extreme<std::less<>>);
  parser.DefineFun("max", extreme<std::greater<>>);
  parser.DefineFun("sum", sum);
  parser.DefineFun(
      "avg", +[](const double* values, int count) { return sum(values, count) / count; });
}

// Copies a formula, in which the parentheses are balanced.
class ConditionWriter {
 public:
  explicit ConditionWriter(const std::string& text) : text_(text) {}

  // Up to the end, or to the parenthesis that closes the present one.
  std::string group() {
    std::string written;
    while (at_ < text_.size() && text_[at_] != ')') {
      written += chain();
      for (; at_ < text_.size() && is_one_of(separators); ++at_)
        written += text_[at_] == '?' ? "$0?" : std::string(1, text_[at_]);
    }
    return written;
  }

 private:
  static constexpr std::string_view separators = "?:,&|";
  static constexpr std::string_view comparisons = "<>=!";

  [[nodiscard]] bool is_one_of(std::string_view set) const { return set.find(text_[at_]) != std::string_view::npos; }

  std::string operand() {
    std::string written;
    while (at_ < text_.size() && !is_one_of(")") && !is_one_of(separators) && !is_one_of(comparisons)) {
      written += text_[at_++];
      if (written.back() != '(') continue;
      written += group() + ')';
      ++at_;
    }
    return written;
  }

  std::string chain() {
    constexpr std::size_t longest = 100000;  // Each chain within a chain doubles its text.
    std::string written = operand();
    std::string last;
    for (bool ordered = true; at_ < text_.size() && is_one_of(comparisons);) {
      std::string sign;
      while (at_ < text_.size() && is_one_of(comparisons)) sign += text_[at_++];
      const bool orders = sign != "==" && sign != "!=";
      const std::string next = operand();
      // As in C, a < b == 0 asks whether the comparison fails.
      const bool tests_truth = !orders && (trimmed(next) == "0" || trimmed(next) == "1");
      if (!last.empty() && !(ordered && (orders || tests_truth)))
        throw FormulaError("the formula '" + text_ + "' has a chain of comparisons with == or !=; join them with &&");
      if (!last.empty() && orders) written.append("&&").append(last);
      written.append(sign).append(next);
      if (written.size() > longest) throw FormulaError("the formula '" + text_ + "' has too many nested comparisons");
      last = next;
      ordered = orders;
    }
    return written;
  }

  const std::string& text_;
  std::size_t at_ = 0;
};

}  // namespace

void define_language(mu::Parser& parser) {
  parser.EnableOptimizer(false);  // It would reorder a*(1/3 - cs2), which must vanish exactly for a conformal gas.
  parser.ClearConst();
  parser.DefineConst("hbarc", kinmix::hbar_c());
  parser.DefineConst("pi", std::acos(-1.0));
  define_operators(parser);
  define_functions(parser);
}

std::string with_plain_conditions(mu::Parser& parser, const std::string& text) {
  const auto watch = [](double condition, double /*zero*/) {
    has_undefined_condition = has_undefined_condition || std::isnan(condition);
    return condition;
  };
  parser.DefineOprt("$", +watch, mu::prLOR);
  return ConditionWriter(text).group();
}

double evaluate_watched(const mu::Parser& parser) {
  has_undefined_condition = false;
  const double value = parser.Eval();
  return has_undefined_condition ? not_a_number : value;
}

}  // namespace cli
