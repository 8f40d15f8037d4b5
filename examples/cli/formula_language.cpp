#include "formula_language.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <functional>
#include <kinmix/io/number_text.hpp>
#include <kinmix/policies/units.hpp>
#include <limits>
#include <numeric>
#include <string_view>
#include <utility>
#include <vector>

#include "formula.hpp"
#include "formula_functions.hpp"
#include "text.hpp"

namespace cli {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

// muParser takes a NaN for true, and has no hook in c ? a : b.
thread_local bool has_undefined_condition = false;

using Jet = kinmix::equations_of_state::Jet<double>;

// muParser computes with doubles. These stand for themselves,
struct Numbers {
  static double read(double x) { return x; }
  static double write(double x) { return x; }
  static double value(double x) { return x; }
  static double apply(const UnaryFunction& function, double x) { return function.value(x); }
};

// or they stand for Jets. One that is not constant is kept in a list, and muParser gets a NaN with its place in it.
struct Jets {
  static constexpr std::uint64_t mark = 0x7FFCULL << 48U;  // No computed NaN has its second bit.
  static constexpr std::uint64_t places = 0xFFFFFFFFULL;
  static inline thread_local std::vector<Jet> kept;

  static Jet read(double x) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &x, sizeof x);
    return (bits & ~places) == mark ? kept[bits & places] : Jet(x);
  }
  static double write(const Jet& x) {
    if (is_constant(x)) return x.value;
    const std::uint64_t bits = mark | kept.size();
    kept.push_back(x);
    double result = 0;
    std::memcpy(&result, &bits, sizeof result);
    return result;
  }
  static double value(double x) { return read(x).value; }
  static bool is_constant(const Jet& x) { return x.slope == 0 && x.curvature == 0; }
  static Jet apply(const UnaryFunction& function, const Jet& x) {
    const double y = function.value(x.value);
    if (is_constant(x)) return y;
    const auto [first, second] = function.derivatives(x.value, y);
    return x.chain(y, first, second);
  }
};

template <class Kind, class Operation>
double binary(double x, double y) {
  if (std::isnan(Kind::value(x)) || std::isnan(Kind::value(y))) return not_a_number;
  if (!std::isnan(x) && !std::isnan(y)) return Operation()(x, y);
  return Kind::write(Operation()(Kind::read(x), Kind::read(y)));
}

template <class Kind, class Comparison>
double compared(double x, double y) {
  x = Kind::value(x);
  y = Kind::value(y);
  return std::isnan(x) || std::isnan(y) ? not_a_number : static_cast<double>(Comparison()(x, y));
}

struct Power {
  double operator()(double x, double y) const { return std::pow(x, y); }
  Jet operator()(const Jet& x, const Jet& y) const { return pow(x, y); }
};

struct Hypotenuse {
  double operator()(double x, double y) const { return std::hypot(x, y); }
  Jet operator()(const Jet& x, const Jet& y) const { return sqrt(x * x + y * y); }
};

struct Angle {
  double operator()(double y, double x) const { return std::atan2(y, x); }
  Jet operator()(const Jet& y, const Jet& x) const {
    const Jet angle = abs(x) > abs(y) ? atan(y / x) : -atan(x / y);
    return {std::atan2(y.value, x.value), angle.slope, angle.curvature};
  }
};

// One side alone may decide, so that T > 0.2 && sqrt(T - 0.2) < 0.1 is defined everywhere.
template <class Kind>
double both(double x, double y) {
  return Kind::value(x) == 0 || Kind::value(y) == 0 ? 0 : compared<Kind, std::logical_and<>>(x, y);
}
template <class Kind>
double either(double x, double y) {
  return std::abs(Kind::value(x)) > 0 || std::abs(Kind::value(y)) > 0 ? 1 : compared<Kind, std::logical_or<>>(x, y);
}

template <class Kind, class Better>
double extreme(const double* values, int count) {
  const auto is_nan = [](double x) { return std::isnan(Kind::value(x)); };
  const auto is_better = [](double x, double y) { return Better()(Kind::value(x), Kind::value(y)); };
  return std::any_of(values, values + count, is_nan) ? not_a_number
                                                     : *std::min_element(values, values + count, is_better);
}

template <class Kind>
double sum(const double* values, int count) {
  return std::accumulate(values, values + count, 0.0, binary<Kind, std::plus<>>);
}

template <class Kind>
void define_operators(mu::Parser& parser) {
  parser.EnableBuiltInOprt(false);
  parser.DefineOprt("||", either<Kind>, mu::prLOR);
  parser.DefineOprt("&&", both<Kind>, mu::prLAND);
  parser.DefineOprt("<", compared<Kind, std::less<>>, mu::prCMP);
  parser.DefineOprt("<=", compared<Kind, std::less_equal<>>, mu::prCMP);
  parser.DefineOprt(">", compared<Kind, std::greater<>>, mu::prCMP);
  parser.DefineOprt(">=", compared<Kind, std::greater_equal<>>, mu::prCMP);
  parser.DefineOprt("==", compared<Kind, std::equal_to<>>, mu::prCMP);
  parser.DefineOprt("!=", compared<Kind, std::not_equal_to<>>, mu::prCMP);
  parser.DefineOprt("+", binary<Kind, std::plus<>>, mu::prADD_SUB);
  parser.DefineOprt("-", binary<Kind, std::minus<>>, mu::prADD_SUB);
  parser.DefineOprt("*", binary<Kind, std::multiplies<>>, mu::prMUL_DIV);
  parser.DefineOprt("/", binary<Kind, std::divides<>>, mu::prMUL_DIV);
  parser.DefineOprt("^", binary<Kind, Power>, mu::prPOW, mu::oaRIGHT);
  parser.DefineInfixOprt(
      "-", +[](double x) { return Kind::write(-Kind::read(x)); });
}

template <class Kind, std::size_t Index>
double unary(double x) {
  return Kind::write(Kind::apply(functions::unary[Index], Kind::read(x)));
}

template <class Kind, std::size_t... Indices>
void define_functions(mu::Parser& parser, std::index_sequence<Indices...> /*all*/) {
  parser.ClearFun();
  (parser.DefineFun(functions::unary[Indices].name, unary<Kind, Indices>), ...);
  parser.DefineFun("pow", binary<Kind, Power>);
  parser.DefineFun("hypot", binary<Kind, Hypotenuse>);
  parser.DefineFun("atan2", binary<Kind, Angle>);
  parser.DefineFun("min", extreme<Kind, std::less<>>);
  parser.DefineFun("max", extreme<Kind, std::greater<>>);
  parser.DefineFun("sum", sum<Kind>);
  parser.DefineFun(
      "avg",
      +[](const double* values, int count) { return binary<Kind, std::divides<>>(sum<Kind>(values, count), count); });
}

template <class Kind>
void define_all(mu::Parser& parser) {
  parser.EnableOptimizer(false);  // It would reorder a*(1/3 - cs2), which must vanish exactly for a conformal gas.
  parser.ClearConst();
  parser.DefineConst("hbarc", kinmix::hbar_c());
  parser.DefineConst("pi", std::acos(-1.0));
  define_operators<Kind>(parser);
  define_functions<Kind>(parser, std::make_index_sequence<functions::unary.size()>());
}

template <class Kind>
double watch(double condition, double /*zero*/) {
  has_undefined_condition = has_undefined_condition || std::isnan(Kind::value(condition));
  return Kind::value(condition);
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

void define_language(mu::Parser& parser) { define_all<Numbers>(parser); }

std::string with_plain_conditions(mu::Parser& parser, const std::string& text) {
  parser.DefineOprt("$", watch<Numbers>, mu::prLOR);
  return ConditionWriter(text).group();
}

void define_language_of_jets(mu::Parser& parser) {
  define_all<Jets>(parser);
  parser.DefineOprt("$", watch<Jets>, mu::prLOR);
}

Jet evaluate_jets(const mu::Parser& parser, const std::vector<Jet>& arguments, double* variables) {
  Jets::kept.clear();
  std::transform(arguments.begin(), arguments.end(), variables, Jets::write);
  return Jets::read(evaluate_watched(parser));
}

double evaluate_watched(const mu::Parser& parser) {
  has_undefined_condition = false;
  const double value = parser.Eval();
  return has_undefined_condition ? not_a_number : value;
}

}  // namespace cli
