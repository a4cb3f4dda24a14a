#pragma once

#include <cstdint>
#include <functional>

namespace glidetrace {

// Long work calls this every few milliseconds, with how much of its present stage is done, from 0 to 1, and the frame
// that it is at. It may throw, to end the work.
using Progress = std::function<void(double done, uint64_t frame)>;

inline void ignore_progress(double /*done*/, uint64_t /*frame*/) {}

}  // namespace glidetrace
