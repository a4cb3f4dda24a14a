// A Windows program that dies of an exception has the exception's code as its exit status.
#pragma once

#include <cstdint>

namespace glidetrace {

// Those of the system's errors and warnings, and of C++. Not -1 and the like, which programs exit with.
constexpr bool is_exception_code(uint32_t status) {
  constexpr uint32_t kOfMicrosoftCpp = 0xE06D7363;
  return status >> 16 == 0xC000 || status >> 16 == 0x8000 || status == kOfMicrosoftCpp;
}

}  // namespace glidetrace
