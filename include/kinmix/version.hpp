/// @file
/// The library's version. The CMake project reads it from here.
#pragma once

#define KINMIX_VERSION_MAJOR 1  ///< Changes only if a public name does.
#define KINMIX_VERSION_MINOR 3  ///< Changes when features are added.
#define KINMIX_VERSION_PATCH 0  ///< Changes with fixes.

/// The version as one number for `#if`: 1.2.3 is 10203.
#define KINMIX_VERSION (KINMIX_VERSION_MAJOR * 10000 + KINMIX_VERSION_MINOR * 100 + KINMIX_VERSION_PATCH)
