/// @file
/// A statistics policy chosen at run time.
#pragma once

#include <memory>
#include <type_traits>
#include <utility>

#include "kinmix/numerics/detail/memory/shared.hpp"
#include "kinmix/policies/detail/requirements.hpp"
#include "kinmix/policies/statistics.hpp"

namespace kinmix {
namespace detail {

template <class Policy, class Real>
using OccupationCall = decltype(std::declval<const Policy&>().occupation(std::declval<Real>()));
template <class Policy, class Real>
using ResponseCall = decltype(std::declval<const Policy&>().response(std::declval<Real>()));
template <class Policy, class Real>
using EntropyCall = decltype(std::declval<const Policy&>().entropy(std::declval<Real>()));
template <class Policy>
using CondensesMember = decltype(Policy::condenses);

/// The built-in statistics are f = 1/(exp(x) + sign); knowing that lets the integrals vectorise.
enum class Family { bose = -1, boltzmann = 0, fermi = 1, custom = 2 };

template <class Real>
class Statistics {
  static_assert(NumberType<Real>::checked);

 public:
  template <class Policy>
  explicit Statistics(Policy policy) {
    constexpr bool has_occupation = provides<OccupationCall, Policy, Real>;
    constexpr bool has_response = provides<ResponseCall, Policy, Real>;
    static_assert(has_occupation, "kinmix: a statistics policy needs 'Real occupation(Real x) const'");
    static_assert(has_response, "kinmix: a statistics policy needs 'Real response(Real x) const', which is -df/dx");
    static_assert(keeps_precision<Detected<OccupationCall, Policy, Real>, Real> &&
                      keeps_precision<Detected<ResponseCall, Policy, Real>, Real>,
                  "kinmix: two precisions in one mixture: a statistics policy must return the species' number type");
    if constexpr (provides<CondensesMember, Policy>) condenses_ = Policy::condenses;
    if constexpr (std::is_same_v<Policy, Boltzmann>) {
      family_ = Family::boltzmann;
    } else if constexpr (std::is_same_v<Policy, FermiDirac>) {
      family_ = Family::fermi;
    } else if constexpr (std::is_same_v<Policy, BoseEinstein>) {
      family_ = Family::bose;
    } else if constexpr (has_occupation && has_response) {
      custom_ = std::make_shared<const Holder<Policy>>(std::move(policy));
    }
  }

  [[nodiscard]] Family family() const { return family_; }
  [[nodiscard]] bool condenses() const { return condenses_; }
  [[nodiscard]] bool same_as(const Statistics& other) const {
    return family_ == other.family_ && (custom_ == other.custom_ || (custom_ && custom_->same_as(*other.custom_)));
  }

  struct Mode {
    Real occupation;
    Real response;
  };

  /// A user's policy at x, checked.
  [[nodiscard]] Mode custom_mode(const Real& x) const {
    Mode mode = custom_->mode(x);
    if (!(mode.occupation >= 0 && mode.response >= 0 && isfinite(mode.occupation + mode.response))) {
      fail<NoSolution>({"a statistics policy gave occupation ", mode.occupation, " and response ", mode.response,
                        " at x = ", x, "; both must be finite and not negative"});
    }
    return mode;
  }

  [[nodiscard]] Real occupation(const Real& x) const {
    if (family_ == Family::custom) return custom_mode(x).occupation;
    if (family_ == Family::fermi) return FermiDirac::occupation(x);
    return family_ == Family::bose ? BoseEinstein::occupation(x) : Boltzmann::occupation(x);
  }

  [[nodiscard]] Mode mode(const Real& x) const {
    if (family_ == Family::custom) return custom_mode(x);
    const Real f = occupation(x);
    return {f,
            family_ == Family::fermi ? FermiDirac::response(x) : Real(f * (1 - Real(static_cast<int>(family_)) * f))};
  }

  [[nodiscard]] Real custom_entropy(const Real& f) const { return custom_->entropy(f); }

 private:
  struct Custom {
    virtual ~Custom() = default;
    [[nodiscard]] virtual Mode mode(const Real& x) const = 0;
    [[nodiscard]] virtual Real entropy(const Real& f) const = 0;
    [[nodiscard]] virtual bool same_as(const Custom& other) const = 0;
  };

  template <class Policy>
  struct Holder final : Custom {
    explicit Holder(Policy held) : policy(std::move(held)) {}

    [[nodiscard]] Mode mode(const Real& x) const override {
      const Real f = policy.occupation(x);
      // Where f has underflowed, a textbook formula for its slope is often ∞/∞.
      return {f, f > 0 && f < underflow<Real>() ? f : f == 0 ? Real(0) : Real(policy.response(x))};
    }
    [[nodiscard]] Real entropy(const Real& f) const override {
      if constexpr (provides<EntropyCall, Policy, Real>) {
        return f > 0 ? Real(policy.entropy(f)) : Real(0);
      } else {
        throw InvalidParameter("statistics", ": the kinetic entropy needs a member 'Real entropy(Real f) const'");
      }
    }
    [[nodiscard]] bool same_as(const Custom& other) const override {
      return std::is_empty_v<Policy> && dynamic_cast<const Holder*>(&other) != nullptr;
    }

    Policy policy;
  };

  Family family_ = Family::custom;
  bool condenses_ = false;
  detail::Shared<const Custom> custom_;
};

}  // namespace detail

/// Holds any statistics policy, so that the species of one list can differ in theirs.
template <class Real = double>
class AnyStatistics {
 public:
  /// Converts from Boltzmann, FermiDirac, BoseEinstein or a policy of your own.
  template <class Policy>
  AnyStatistics(Policy policy) : held_(std::move(policy)) {}

  /// The equilibrium occupation at x = (E − μ)/T.
  [[nodiscard]] Real occupation(const Real& x) const { return held_.occupation(x); }

  /// @cond
  friend const detail::Statistics<Real>& unwrap(const AnyStatistics& statistics) { return statistics.held_; }
  /// @endcond

 private:
  detail::Statistics<Real> held_;
};

}  // namespace kinmix
