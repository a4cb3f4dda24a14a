// Turns a call record back into the arguments of a C call.
#pragma once

#include <optional>

#include "backend/iris/state/machine.h"
#include "format/api/slot.h"
#include "format/iris/extents.h"

namespace glidetrace::iris {

// What a replay collects while it picks, selects or feeds back is never looked at, so one buffer of so many floats
// serves for all of it.
constexpr int32_t kCollectorRoom = 16384;

constexpr bool is_collector_buffer(Type type) {
  return type == Type::kNameBuffer || type == Type::kFeedbackBuffer || type == Type::kNamesOut ||
         type == Type::kFeedbackOut;
}

struct CArgument {
  uint32_t word = 0;  // if it is passed by value
  Buffer bytes;       // that it points at, as C has them. Zeros follow
  size_t room = 0;    // all that a library may read or write there. If 0, the pointer is null
};
using CArguments = std::array<CArgument, kMaxArguments>;  // by parameter

ExtentModes extent_modes(const Machine& machine);

// `machine` is as the call finds it. Returns false if the call's counts ask for more than its record holds.
bool unpack_arguments(const Call& call, const Machine& machine, CArguments& arguments);

class SlotBuilder {
 public:
  // What they point at lasts until the next call. Nothing where unpack_arguments() fails.
  std::optional<Slots> build(const Call& call, const Machine& machine);

 private:
  CArguments arguments_;
  std::vector<float> collected_;
};

}  // namespace glidetrace::iris
