// One entry point of an API.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string_view>

#include "format/api/value_type.h"

namespace glidetrace {

constexpr size_t kMaxArguments = 16;
constexpr size_t kMaxData = 3;

// Identifies a function in traces. Each API has a range of its own: see trace.proto.
using FunctionNumber = uint16_t;

// What an entry point is for.
enum class Kind : uint8_t {
  kControl,  // starts, stops or waits for the board
  kState,
  kTexture,  // changes texture memory or a table
  kDraw,
  kClear,
  kLfb,
  kSwap,
  kQuery,    // changes nothing
  kUtility,  // works on the title's memory or files, and not on the board
  kIgnored,  // has no effect on the picture
};

// What sets an entry point apart from most of its kind.
enum class Role : uint8_t {
  kPlain,
  kStarts,  // the library
  kStops,
  kOpens,  // the window, with new buffers and mostly default state
  kCloses,
  kWaits,         // for the board, and does nothing else
  kWritesPixels,  // of Kind::kLfb
  kEndsPixelAccess,
  kDrawsOneTriangle,
  kSavesState,         // in its output, which a call of Kind::kState takes back
  kSetsUnlistedState,  // which no StateSlot holds
  kSetsVertexValue,    // such as the colour of those that follow, and so is a part of a draw
  kReadsInput,         // so the user is looking at the screen
};

struct Signature {
  FunctionNumber number = 0;
  std::string_view name;
  Kind kind = Kind::kIgnored;
  Role role = Role::kPlain;
  const ValueType* result = nullptr;
  std::span<const Parameter> parameters;

  uint8_t argument_count = 0;  // 32-bit words; see scalars_of()
  uint8_t data_count = 0;
  bool answers = false;  // has a result or an output

  // Where the argument of the parameter with this name is in a call, if there is one.
  // It is inlined so that a literal is compared in a few instructions.
  [[gnu::always_inline]] std::optional<size_t> argument(std::string_view parameter) const {
    size_t index = 0;
    for (const Parameter& each : parameters) {
      if (each.name.size() == parameter.size() &&
          std::memcmp(each.name.data(), parameter.data(), parameter.size()) == 0)
        return index;
      index += scalars_of(each).size();
    }
    return std::nullopt;
  }
};

}  // namespace glidetrace
