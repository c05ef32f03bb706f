// libFuzzer's entry point, built once for each reader.

#include <cstddef>
#include <cstdint>

#include "tests/fuzz/readers.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  armlab::fuzz::feed(ARMLAB_READER, {reinterpret_cast<const char*>(data), size});
  return 0;
}
