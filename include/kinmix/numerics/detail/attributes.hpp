/// @file
/// The one place that speaks to a particular compiler.
#pragma once

/// A hint for the optimiser of GCC and Clang; other compilers never see it. `cold` marks large functions that run once
/// in a solve, which shortens every user's compile time. `always_inline`, `noinline` and unrolling keep the innermost
/// loops in registers. Add one only if benchmarks/run shows the gain.
#if defined(__GNUC__)
#define KINMIX_DETAIL_HINT(attribute) [[gnu::attribute]]
#define KINMIX_DETAIL_UNROLL _Pragma("GCC unroll 8")
#else
#define KINMIX_DETAIL_HINT(attribute)
#define KINMIX_DETAIL_UNROLL
#endif
#define KINMIX_DETAIL_INLINE KINMIX_DETAIL_HINT(always_inline)
