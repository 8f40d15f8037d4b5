/// @file
/// f_eq and r = −df_eq/dx of any statistics at many values of x = (E − μ)/T.
#pragma once

#include "kinmix/numerics/detail/exponential.hpp"
#include "kinmix/policies/any_statistics.hpp"

namespace kinmix::detail {

template <class Values>
struct OccupationValues {
  Values occupation;
  Values response;
};

/// f = 1/(eˣ + a) and r = f (1 − af), where a is 1 for fermions, −1 for bosons and 0 for classical particles.
template <class Real, int Size>
OccupationValues<Lanes<Real, Size>> occupations_at(const Statistics<Real>& statistics, const Lanes<Real, Size>& x) {
  using Values = Lanes<Real, Size>;
  const Family family = statistics.family();
  OccupationValues<Values> result;
  if (family == Family::custom) {
    for (int lane = 0; lane < Size; ++lane) {
      const auto mode = statistics.custom_mode(x[lane]);
      result.occupation[lane] = mode.occupation;
      result.response[lane] = mode.response;
    }
    return result;
  }
  const Values exponent = lower(Values(Real(0) - x), Real(exponent_range<Real>));
  // Where the exponential underflows, it would stay at a tiny constant.
  const Values boltzmann = where(below(x, Real(exponent_range<Real>)), exponential(exponent), Values(0));
  if (family == Family::boltzmann) return {boltzmann, boltzmann};
  // Near the pole of a boson, 1 − exp(−x) would cancel.
  const Values denominator = family == Family::fermi    ? Values(boltzmann + Real(1))
                             : x.lowest() * 4 < Real(1) ? Values(Real(0) - exponentials<1>(exponent))
                                                        : Values(Real(1) - boltzmann);
  const Values blocking = Real(1) / denominator;
  result.occupation = boltzmann * blocking;
  result.response = result.occupation * blocking;
  return result;
}

}  // namespace kinmix::detail
