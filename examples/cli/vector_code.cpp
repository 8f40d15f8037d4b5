#include "vector_code.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>

#include "../python/src/widest_code.hpp"
#include "options.hpp"

namespace {

// Returns only if the file is missing, or is not the program with this build ID.
void hand_over(const std::string& path, std::string_view build_id, char** argv) {
  constexpr std::size_t head_size = 4096;  // Linkers put the ID into the first page.
  std::ifstream file(path, std::ios::binary);
  if (build_id.empty() || !file) return;
  std::string head(head_size, '\0');
  file.read(head.data(), head_size);
  file.close();
  if (head.find(build_id) != std::string::npos) {
    execv(path.c_str(), argv);
  } else {
    std::cerr << "kinmix: warning: " << path << " is not of this build, and is not used\n";
  }
}

}  // namespace

void cli::hand_over_to_vector_code(char** argv) {
  const char* variable = std::getenv("KINMIX_VECTOR_CODE");
  const std::string limit = variable != nullptr && *variable != 0 ? variable : "avx512";
  if (limit != "plain" && limit != "avx2" && limit != "avx512")
    throw OptionError("KINMIX_VECTOR_CODE = " + limit + ": must be plain, avx2 or avx512");
  if (limit == "plain" || widest_code() == "plain") return;
  std::error_code error;
  const std::string own = std::filesystem::read_symlink("/proc/self/exe", error).string();
  if (error) return;
  if (limit == "avx512" && widest_code() == "avx512") hand_over(own + "-avx512", avx512_build_id, argv);
  hand_over(own + "-avx2", avx2_build_id, argv);
}
