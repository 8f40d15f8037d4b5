// The choice of vector instructions at run time.
#pragma once

#include <string_view>

namespace cli {

// The GNU build IDs of the programs that were built together with this one; empty if there are none. CMake writes them.
extern const std::string_view avx2_build_id;
extern const std::string_view avx512_build_id;

// Replaces the process by the program's build for the widest vectors that this processor has, if that lies beside it.
// The variable KINMIX_VECTOR_CODE = plain or avx2 sets a limit.
void hand_over_to_vector_code(char** argv);

}  // namespace cli
