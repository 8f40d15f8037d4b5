/// @file
/// The constant that links GeV and fm.
#pragma once

#include "kinmix/numerics/real.hpp"

namespace kinmix {

/// ħc in GeV fm, from the exact SI values of h, c and e, at the precision of `Real`.
template <class Real = double>
Real hbar_c() {
  using Wide = detail::Wider<Real>;
  // h = 6.62607015e-34 J s, c = 299792458 m/s, e = 1.602176634e-19 C.
  static const auto value = static_cast<Real>(Wide(662607015) * Wide(299792458) /
                                              (Wide(1602176634) * Wide(200000000) * detail::half_turn<Wide>()));
  return value;
}

}  // namespace kinmix
