// Which vector code this processor runs. The program kinmix asks here too; a source distribution holds only this
// folder.
#pragma once

#include <string_view>

// "plain", "avx2" or "avx512".
inline std::string_view widest_code() {
#if defined(__x86_64__) && defined(__GNUC__)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return "plain";
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")
             ? "avx512"
             : "avx2";
#else
  return "plain";
#endif
}
