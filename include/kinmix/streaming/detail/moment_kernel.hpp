/// @file
/// The angular integral of a general moment of a streamed isotropic distribution.
#pragma once

#include "kinmix/numerics/real.hpp"

namespace kinmix::detail {

/// K(n, 0) away from x = 0, from the closed forms at n = 1, 0 and −1 by n K(n) = qⁿ⁻¹ + (n − 1) K(n − 2).
template <class Real>
Real isotropic_kernel(int n, const Real& q, const Real& x) {
  using std::atan;
  if (n == 1) return 1;
  if (n > 1) return (integer_power(q, n - 1) + Real(n - 1) * isotropic_kernel(n - 2, q, x)) / Real(n);
  if (n == -2) return 1 / q;
  if (n < -2) return (integer_power(q, n + 1) - Real(n + 2) * isotropic_kernel(n + 2, q, x)) / Real(-n - 1);
  const Real root = sqrt(abs(x));
  if (n == 0) return (x > 0 ? Real(acos(q)) : Real(log(root + q))) / root;
  return (x > 0 ? Real(log((1 + root) / q)) : Real(atan(root))) / root;
}

/// K(n, l) = ∫₀¹ u²ˡ (1 − xu²)^((n−1)/2) du, where q = √(1 − x) is passed too because neither follows accurately from
/// the other. It is a hypergeometric function: a series serves near x = 0, and the recurrence in l where that is
/// stable.
template <class Real>
Real moment_kernel(int n, int l, const Real& q, const Real& x) {
  if (n == 1) return Real(1) / Real(2 * l + 1);
  if (x > Real(n < -2 ? 2 * n : -2) && (2 * x < 1 || Real(l) * (1 - x) > 2)) {
    // Euler's transformation for x > 0 and Pfaff's for x < 0 give terms of nearly one sign.
    const Real argument = x > 0 ? x : Real(-x / (q * q));
    const int first = x > 0 ? 2 * l + n + 2 : 1 - n;
    Real sum = 0;
    Real term = 1;
    for (int k = 0; abs(term) > epsilon<Real>() * abs(sum) / 16; k += 2) {
      sum += term;
      term *= argument * Real(first + k) / Real(2 * l + 3 + k);
    }
    return integer_power(q, x > 0 ? n + 1 : n - 1) * sum / Real(2 * l + 1);
  }
  if (l == 0) return isotropic_kernel(n, q, x);
  const Real boundary = integer_power(q, n + 1);
  // For negative n the recurrence in l is stable only if x < 0 and 2l + n > 0; else one in both n and l takes over.
  if (n < -1 && (x > 0 || 2 * l + n <= 0))
    return (boundary - Real(2 * l - 1) * moment_kernel(n + 2, l - 1, q, x)) / (Real(-n - 1) * x);
  return (Real(2 * l - 1) * moment_kernel(n, l - 1, q, x) - boundary) / (x * Real(2 * l + n));
}

}  // namespace kinmix::detail
