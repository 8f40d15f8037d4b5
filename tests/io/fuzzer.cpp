// The entry point for libFuzzer; docs/validation.md has the command.
#include <cstdint>

#include "fuzz_readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data,
                                      std::size_t size) {  // NOLINT(readability-identifier-naming)
  testing::fuzz_readers(std::string(data, data + size));
  return 0;
}
