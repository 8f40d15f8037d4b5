// The entry point for libFuzzer; docs/validation.md has the command.
#include <cstdint>

#include "fuzz_formulas.hpp"
#include "fuzz_readers.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  testing::fuzz_readers(std::string(data, data + size));
  testing::fuzz_formulas(std::string(data, data + size));
  return 0;
}
