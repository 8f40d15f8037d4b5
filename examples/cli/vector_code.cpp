#include "vector_code.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <string>

#include "options.hpp"

void cli::hand_over_to_vector_code([[maybe_unused]] char** argv) {
  const char* variable = std::getenv("KINMIX_VECTOR_CODE");
  const std::string limit = variable != nullptr && *variable != 0 ? variable : "avx512";
  if (limit != "plain" && limit != "avx2" && limit != "avx512")
    throw OptionError("KINMIX_VECTOR_CODE = " + limit + ": must be plain, avx2 or avx512");
#if defined(__x86_64__) && defined(__linux__) && defined(__GNUC__) && !defined(KINMIX_DOUBLE_ONLY)
  std::error_code error;
  const std::string own = std::filesystem::read_symlink("/proc/self/exe", error).string();
  const bool avx2 = limit != "plain" && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  const bool avx512 = avx2 && limit == "avx512" && __builtin_cpu_supports("avx512f") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  // Those builds come here too, and find no file with the suffix twice.
  if (avx512 && !error) execv((own + "-avx512").c_str(), argv);
  if (avx2 && !error) execv((own + "-avx2").c_str(), argv);
#endif
}
