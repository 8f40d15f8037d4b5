// The choice of vector instructions at run time.
#pragma once

namespace cli {

// Replaces the process by the program's build for the widest vectors that this processor has, if that lies beside it.
// The variable KINMIX_VECTOR_CODE = plain or avx2 sets a limit.
void hand_over_to_vector_code(char** argv);

}  // namespace cli
