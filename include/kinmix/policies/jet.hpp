/// @file
/// A number that carries its first two derivatives, with which a pressure is differentiated.
#pragma once

#include <cmath>
#include <type_traits>

namespace kinmix::equations_of_state {

/// A value with its first two derivatives. Arithmetic carries them along, and so do exp, expm1, log, log1p, sqrt, pow,
/// sinh, cosh, tanh, atan, erf and abs. A comparison looks at the value.
/// Boost's autodiff does the same, but would double the time that a program takes to compile.
template <class Real = double>
struct Jet {
  Real value;      ///< f.
  Real slope;      ///< f′.
  Real curvature;  ///< f″.

  /// With one argument, a constant.
  Jet(const Real& f, const Real& first = 0, const Real& second = 0) : value(f), slope(first), curvature(second) {}

  /// g(f) for any other function g, from its value and its first two derivatives at f.
  [[nodiscard]] Jet chain(const Real& g, const Real& first, const Real& second) const {
    return {g, first * slope, first * curvature + second * slope * slope};
  }

  /// @cond
  template <class Number, std::enable_if_t<std::is_arithmetic_v<Number> && !std::is_same_v<Number, Real>, int> = 0>
  Jet(Number constant) : Jet(static_cast<Real>(constant)) {}

  friend Jet operator+(const Jet& a, const Jet& b) {
    return {a.value + b.value, a.slope + b.slope, a.curvature + b.curvature};
  }
  friend Jet operator-(const Jet& a) { return {-a.value, -a.slope, -a.curvature}; }
  friend Jet operator-(const Jet& a, const Jet& b) { return a + -b; }
  friend Jet operator*(const Jet& a, const Jet& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope,
            a.curvature * b.value + 2 * a.slope * b.slope + a.value * b.curvature};
  }
  friend Jet operator/(const Jet& a, const Jet& b) {
    const Real inverse = 1 / b.value;
    return a * b.chain(inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
  }
  friend Jet exp(const Jet& x) {
    using std::exp;
    const Real e = exp(x.value);
    return x.chain(e, e, e);
  }
  friend Jet log(const Jet& x) {
    using std::log;
    return x.chain(log(x.value), 1 / x.value, -1 / (x.value * x.value));
  }
  friend Jet pow(const Jet& x, const Real& n) {
    using std::pow;
    if (n == 0 || n == 1) return n == 0 ? Jet(1) : x;  // The formula below would divide by x, which may be 0.
    const Real lowered = pow(x.value, n - 2);
    return x.chain(lowered * x.value * x.value, n * lowered * x.value, n * (n - 1) * lowered);
  }
  friend Jet sqrt(const Jet& x) { return pow(x, Real(1) / 2); }
  friend Jet tanh(const Jet& x) {
    using std::tanh;
    const Real t = tanh(x.value);
    return x.chain(t, 1 - t * t, -2 * t * (1 - t * t));
  }

  // The others are templates of any type, so that a program's own overload for a Jet is preferred.
  template <class... Types>
  using IfAmong = std::enable_if_t<(std::is_same_v<Types, Jet> || ...), int>;

  template <class A, class B, IfAmong<A, B> = 0>
  friend bool operator<(const A& a, const B& b) {
    return Jet(a).value < Jet(b).value;
  }
  template <class A, class B, IfAmong<A, B> = 0>
  friend bool operator>(const A& a, const B& b) {
    return Jet(a).value > Jet(b).value;
  }
  template <class A, class B, IfAmong<A, B> = 0>
  friend bool operator<=(const A& a, const B& b) {
    return Jet(a).value <= Jet(b).value;
  }
  template <class A, class B, IfAmong<A, B> = 0>
  friend bool operator>=(const A& a, const B& b) {
    return Jet(a).value >= Jet(b).value;
  }
  template <class A, class B, IfAmong<A> = 0>
  friend A& operator+=(A& a, const B& b) {
    return a = a + b;
  }
  template <class A, class B, IfAmong<A> = 0>
  friend A& operator-=(A& a, const B& b) {
    return a = a - b;
  }
  template <class A, class B, IfAmong<A> = 0>
  friend A& operator*=(A& a, const B& b) {
    return a = a * b;
  }
  template <class A, class B, IfAmong<A> = 0>
  friend A& operator/=(A& a, const B& b) {
    return a = a / b;
  }
  template <class A, class B, IfAmong<B> = 0>
  friend B pow(const A& base, const B& n) {
    return n.slope == 0 && n.curvature == 0 ? pow(Jet(base), n.value) : exp(n * log(Jet(base)));
  }
  template <class A, IfAmong<A> = 0>
  friend A abs(const A& x) {
    return x.value < 0 ? -x : x;
  }
  template <class A, IfAmong<A> = 0>
  friend A expm1(const A& x) {
    using std::exp, std::expm1;
    return x.chain(expm1(x.value), exp(x.value), exp(x.value));
  }
  template <class A, IfAmong<A> = 0>
  friend A log1p(const A& x) {
    using std::log1p;
    const Real inverse = 1 / (1 + x.value);
    return x.chain(log1p(x.value), inverse, -inverse * inverse);
  }
  template <class A, IfAmong<A> = 0>
  friend A sinh(const A& x) {
    using std::cosh, std::sinh;
    return x.chain(sinh(x.value), cosh(x.value), sinh(x.value));
  }
  template <class A, IfAmong<A> = 0>
  friend A cosh(const A& x) {
    using std::cosh, std::sinh;
    return x.chain(cosh(x.value), sinh(x.value), cosh(x.value));
  }
  template <class A, IfAmong<A> = 0>
  friend A atan(const A& x) {
    using std::atan;
    const Real inverse = 1 / (1 + x.value * x.value);
    return x.chain(atan(x.value), inverse, -2 * x.value * inverse * inverse);
  }
  template <class A, IfAmong<A> = 0>
  friend A erf(const A& x) {
    using std::acos, std::erf, std::exp, std::sqrt;
    const Real bell = 2 * exp(-x.value * x.value) / sqrt(acos(Real(-1)));
    return x.chain(erf(x.value), bell, -2 * x.value * bell);
  }
  /// @endcond
};

}  // namespace kinmix::equations_of_state
