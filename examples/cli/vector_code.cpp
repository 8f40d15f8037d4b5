#include "vector_code.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <string>

#include "../python/src/widest_code.hpp"
#include "options.hpp"

void cli::hand_over_to_vector_code([[maybe_unused]] char** argv) {
  const char* variable = std::getenv("KINMIX_VECTOR_CODE");
  const std::string limit = variable != nullptr && *variable != 0 ? variable : "avx512";
  if (limit != "plain" && limit != "avx2" && limit != "avx512")
    throw OptionError("KINMIX_VECTOR_CODE = " + limit + ": must be plain, avx2 or avx512");
#if defined(__linux__) && !defined(KINMIX_DOUBLE_ONLY)
  std::error_code error;
  const auto own = std::filesystem::read_symlink("/proc/self/exe", error);
  const std::string name = own.filename().string();
  // Those builds come here too.
  if (error || name.find("-avx") != std::string::npos || limit == "plain" || widest_code() == "plain") return;
  if (limit == "avx512" && widest_code() == "avx512") execv((own.string() + "-avx512").c_str(), argv);
  execv((own.string() + "-avx2").c_str(), argv);
#endif
}
