// How Glide's arguments and results cross the C ABI.
#pragma once

#include <cstdint>
#include <type_traits>

#include "format/api/slot.h"
#include "format/glide/functions.h"
#include "format/glide/structs.h"

namespace glidetrace {

// On 32 bits, passing a float as a float would change the bits of a signalling NaN.
template <Type kType>
using AbiArgument = std::conditional_t<kType == Type::kFloat && sizeof(Slot) == 8, float, Slot>;

template <Type kType>
using AbiResult = std::conditional_t<kType == Type::kFloat, float, Slot>;

// The 32 bits that a trace keeps of a scalar or a result. Callers leave rubbish above a narrow one.
constexpr uint32_t recorded_word(Api api, Type type, Slot slot) {
  switch (type) {
    case Type::kVoid: return 0;
    case Type::kByte: return static_cast<uint8_t>(slot);
    case Type::kShort: return static_cast<uint16_t>(slot);
    case Type::kDepth: return api == Api::kGlide2 ? static_cast<uint16_t>(slot) : static_cast<uint32_t>(slot);
    case Type::kDepthBias: return static_cast<uint32_t>(api == Api::kGlide2 ? int16_t(slot) : int32_t(slot));
    default:
      return type == Type::kHandle || is_pointer_result(type) ? (slot != 0 ? 1 : 0) : static_cast<uint32_t>(slot);
  }
}

}  // namespace glidetrace
