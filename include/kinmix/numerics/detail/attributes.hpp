/// @file
/// The one place that speaks to a particular compiler.
#pragma once

/// A hint for the optimiser of GCC and Clang; other compilers never see it. `cold` marks large functions that run once
/// in a solve, which shortens every user's compile time. `always_inline` and `noinline` keep the innermost
/// loops in registers; without `always_inline` and the unrolling, a solve takes 13% to 61% longer. `cold` changes
/// the time of a solve by less than 6% either way, and the compiler takes a tenth longer without it.
#if defined(__GNUC__)
#define KINMIX_DETAIL_HINT(attribute) [[gnu::attribute]]
#else
#define KINMIX_DETAIL_HINT(attribute)
#endif

/// Before a loop over the few registers of an array, which -O2 does not unroll by itself.
#if defined(__GNUC__)
#define KINMIX_DETAIL_UNROLL _Pragma("GCC unroll 8")
#else
#define KINMIX_DETAIL_UNROLL
#endif

/// For a function that is a few instructions.
#define KINMIX_DETAIL_INLINE KINMIX_DETAIL_HINT(always_inline)
