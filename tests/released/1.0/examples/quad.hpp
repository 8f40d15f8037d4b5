// A number type with 113 bits: the compiler's __float128 if the build found it, and else Boost's software type.
#pragma once

#ifdef KINMIX_HAVE_FLOAT128
#include <boost/multiprecision/float128.hpp>
using Quad = boost::multiprecision::float128;
#else
#include <boost/multiprecision/cpp_bin_float.hpp>
using Quad = boost::multiprecision::cpp_bin_float_quad;
#endif
