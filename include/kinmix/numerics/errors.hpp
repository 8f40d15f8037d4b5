/// @file
/// The exceptions that kinmix throws.
#pragma once

#include <any>
#include <initializer_list>
#include <limits>
#include <locale>
#include <memory>
#include <optional>
#include <ostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "kinmix/numerics/detail/attributes.hpp"

/// The exact solution of the Boltzmann equation for expanding mixtures.
namespace kinmix {
namespace detail {

/// A word or a number of a message. A list of these keeps formatting out of every function that can throw.
class Piece {
 public:
  KINMIX_DETAIL_HINT(noinline) Piece(const char* text) : text_(text) {}
  Piece(const std::string& text) : text_(text) {}
  template <class Number, std::enable_if_t<std::numeric_limits<std::decay_t<Number>>::is_specialized, int> = 0>
  KINMIX_DETAIL_HINT(noinline)
  Piece(const Number& number)
      : number_(static_cast<long double>(number)),
        digits_(std::numeric_limits<Number>::digits10 < 15 ? std::numeric_limits<Number>::digits10 : 15) {}

  void write(std::ostream& out) const {
    if (digits_ == 0) {
      out << text_;
    } else {
      out.precision(digits_);
      out << number_;
    }
  }

 private:
  std::string_view text_;
  long double number_ = 0;
  int digits_ = 0;
};

using Pieces = std::initializer_list<Piece>;

KINMIX_DETAIL_HINT(cold) inline std::string message(Pieces pieces) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  for (const Piece& piece : pieces) piece.write(out);
  return out.str();
}

/// The parts with `separator` between them, or `otherwise` if there are none.
inline std::string joined(const std::vector<std::string>& parts, const char* separator = ", ",
                          const char* otherwise = "none") {
  std::string text = parts.empty() ? otherwise : parts.front();
  for (std::size_t k = 1; k < parts.size(); ++k) text.append(separator).append(parts[k]);
  return text;
}

struct FailureAccess;

}  // namespace detail

/// The base of every exception that kinmix throws.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument is not acceptable. The message names it and its value.
class InvalidParameter : public Error {
 public:
  /// The message is `parameter` followed by `complaint`.
  InvalidParameter(const std::string& parameter, const std::string& complaint)
      : Error(parameter + complaint), length_(parameter.size()) {}

  /// The name of the offending parameter, such as "tolerance".
  [[nodiscard]] std::string parameter() const { return {what(), length_}; }

 private:
  std::size_t length_;
};

/// The input is valid, but there is no answer within the tolerance. The derived types tell why.
///
/// @code
/// try {
///   const auto exact = pions.solve(start, 50.0);
/// } catch (const kinmix::CondensationError& error) {
///   if (const auto* early = error.partial_solution<kinmix::KineticSolution<double>>()) early->at(early->tau_end());
/// }
/// @endcode
class NoSolution : public Error {
 public:
  using Error::Error;

  /// The time in fm, or ρ, at which an evolution stopped; empty if the failure was not part of one.
  [[nodiscard]] std::optional<double> tau() const { return tau_; }

  /// The solution up to tau(), or null if not one step was made. It lives as long as this exception does.
  /// @tparam Result the type that the failed call would have returned.
  template <class Result>
  [[nodiscard]] const Result* partial_solution() const {
    return std::any_cast<Result>(partial_.get());
  }

 private:
  friend struct detail::FailureAccess;
  std::optional<double> tau_;
  std::shared_ptr<const std::any> partial_;
};

/// An iteration or the step control did not reach the tolerance.
class ConvergenceError : public NoSolution {
 public:
  using NoSolution::NoSolution;
};

/// The state is beyond what the number type can resolve to the tolerance.
class PrecisionError : public NoSolution {
 public:
  using NoSolution::NoSolution;
};

/// The chemical potential of a boson reached its mass. kinmix has no condensate.
class CondensationError : public NoSolution {
 public:
  using NoSolution::NoSolution;
};

/// No state of positive temperature has the required energy and densities, as when Navier-Stokes runs too far back.
class NoEquilibriumError : public NoSolution {
 public:
  using NoSolution::NoSolution;
};

/// A relaxation-time policy returned zero, a negative number, infinity or NaN.
class RelaxationTimeError : public NoSolution {
 public:
  using NoSolution::NoSolution;
};

namespace detail {

/// Lets a solver add to an exception on its way out.
struct FailureAccess {
  static void set_time(NoSolution& error, double tau, const char* name, const char* unit) {
    if (error.tau_) return;
    error.tau_ = tau;
    static_cast<std::runtime_error&>(error) =
        std::runtime_error(message({"at ", name, " = ", tau, unit, ": ", error.what()}));
  }
  static void set_partial_solution(NoSolution& error, std::any solution) {
    error.partial_ = std::make_shared<const std::any>(std::move(solution));
  }
};

template <class Exception>
[[noreturn]] void fail(Pieces pieces) {
  throw Exception(message(pieces));
}

/// Throws "<parameter> = <value>: <reason>".
[[noreturn]] inline void reject(Pieces parameter, const Piece& value, Pieces reason) {
  throw InvalidParameter(message(parameter), message({" = ", value, ": ", message(reason)}));
}

}  // namespace detail
}  // namespace kinmix
