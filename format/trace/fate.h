// How the recording of a title came to its end.
#pragma once

#include <cstdint>
#include <string>

namespace glidetrace {

struct Fate {
  // As trace.proto numbers them.
  enum class Cause : uint8_t { kUnknown, kExit, kSignal, kDiskFull };

  bool interrupted = false;  // the title did not close the trace
  Cause cause = Cause::kUnknown;
  uint32_t code = 0;  // the exit status, or Linux's number of the signal

  // "the program was killed by signal 11 (SIGSEGV)". Empty if nothing is known to have gone wrong.
  std::string text() const;
  bool operator==(const Fate&) const = default;
};

}  // namespace glidetrace
