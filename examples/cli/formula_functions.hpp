// The functions of one argument that a formula may call, each with its first two derivatives.
#pragma once

#include <array>
#include <cmath>

namespace cli {

struct UnaryFunction {
  using Derivatives = std::array<double, 2>;

  const char* name;
  double (*value)(double x);
  Derivatives (*derivatives)(double x, double y);  // y is the value.
};

namespace functions {

using D = UnaryFunction::Derivatives;

// Of a function whose slope is `sign`/√u, from u and half its slope.
inline D of_inverse_root(double sign, double u, double half_slope) {
  return {sign / std::sqrt(u), -sign * half_slope / (u * std::sqrt(u))};
}

inline D of_logarithm(double x, double of_base) { return {1 / (x * of_base), -1 / (x * x * of_base)}; }

inline D of_error_function(double sign, double x) {
  const double bell = sign * 2 * std::exp(-x * x) / std::sqrt(std::acos(-1.0));
  return {bell, -2 * x * bell};
}

inline D of_step(double /*x*/, double /*y*/) { return {0, 0}; }
inline D of_magnitude(double x, double /*y*/) { return {x < 0 ? -1.0 : 1.0, 0}; }

// clang-format off
inline constexpr std::array<UnaryFunction, 29> unary{{
    {"sin", [](double x) { return std::sin(x); }, [](double x, double y) { return D{std::cos(x), -y}; }},
    {"cos", [](double x) { return std::cos(x); }, [](double x, double y) { return D{-std::sin(x), -y}; }},
    {"tan", [](double x) { return std::tan(x); }, [](double, double y) { return D{1 + y * y, 2 * y * (1 + y * y)}; }},
    {"asin", [](double x) { return std::asin(x); }, [](double x, double) { return of_inverse_root(1, 1 - x * x, -x); }},
    {"acos", [](double x) { return std::acos(x); },
     [](double x, double) { return of_inverse_root(-1, 1 - x * x, -x); }},
    {"atan", [](double x) { return std::atan(x); },
     [](double x, double) { return D{1 / (1 + x * x), -2 * x / std::pow(1 + x * x, 2)}; }},
    {"sinh", [](double x) { return std::sinh(x); }, [](double x, double y) { return D{std::cosh(x), y}; }},
    {"cosh", [](double x) { return std::cosh(x); }, [](double x, double y) { return D{std::sinh(x), y}; }},
    {"tanh", [](double x) { return std::tanh(x); },
     [](double x, double y) { return D{std::pow(std::cosh(x), -2), -2 * y * std::pow(std::cosh(x), -2)}; }},
    {"asinh", [](double x) { return std::asinh(x); },
     [](double x, double) { return of_inverse_root(1, x * x + 1, x); }},
    {"acosh", [](double x) { return std::acosh(x); },
     [](double x, double) { return of_inverse_root(1, x * x - 1, x); }},
    {"atanh", [](double x) { return std::atanh(x); },
     [](double x, double) { return D{1 / (1 - x * x), 2 * x / std::pow(1 - x * x, 2)}; }},
    {"exp", [](double x) { return std::exp(x); }, [](double, double y) { return D{y, y}; }},
    {"expm1", [](double x) { return std::expm1(x); }, [](double x, double) { return D{std::exp(x), std::exp(x)}; }},
    {"log", [](double x) { return std::log(x); }, [](double x, double) { return of_logarithm(x, 1); }},
    {"ln", [](double x) { return std::log(x); }, [](double x, double) { return of_logarithm(x, 1); }},
    {"log1p", [](double x) { return std::log1p(x); }, [](double x, double) { return of_logarithm(1 + x, 1); }},
    {"log2", [](double x) { return std::log2(x); }, [](double x, double) { return of_logarithm(x, std::log(2.0)); }},
    {"log10", [](double x) { return std::log10(x); }, [](double x, double) { return of_logarithm(x, std::log(10.0)); }},
    {"sqrt", [](double x) { return std::sqrt(x); }, [](double x, double y) { return D{0.5 / y, -0.25 / (x * y)}; }},
    {"cbrt", [](double x) { return std::cbrt(x); },
     [](double x, double y) { return D{y / (3 * x), -2 * y / (9 * x * x)}; }},
    {"erf", [](double x) { return std::erf(x); }, [](double x, double) { return of_error_function(1, x); }},
    {"erfc", [](double x) { return std::erfc(x); }, [](double x, double) { return of_error_function(-1, x); }},
    {"abs", [](double x) { return std::abs(x); }, of_magnitude},
    {"fabs", [](double x) { return std::abs(x); }, of_magnitude},
    {"floor", [](double x) { return std::floor(x); }, of_step},
    {"ceil", [](double x) { return std::ceil(x); }, of_step},
    {"rint", [](double x) { return std::floor(x + 0.5); }, of_step},
    {"sign", [](double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }, of_step}}};
// clang-format on

}  // namespace functions
}  // namespace cli
