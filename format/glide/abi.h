// How arguments cross the C ABI. Each takes a register or a stack slot of pointer size whatever its declared type, so
// an integer of that size carries it unchanged. Only floats on 64-bit hosts travel apart.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

#include "format/glide/functions.h"
#include "format/glide/structs.h"

namespace glidetrace {

using Slot = uintptr_t;
using Slots = std::array<Slot, kMaxArguments>;  // by parameter

// On 32 bits, passing a float as a float would change the bits of a signalling NaN.
template <Type kType>
using AbiArgument = std::conditional_t<kType == Type::kFloat && sizeof(Slot) == 8, float, Slot>;

template <Type kType>
using AbiResult = std::conditional_t<kType == Type::kFloat, float, Slot>;

template <class T>
Slot to_slot(T value) {
  if constexpr (std::is_pointer_v<T>) {
    return std::bit_cast<Slot>(value);
  } else if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<uint32_t>(value);
  } else {
    return static_cast<Slot>(value);
  }
}

template <class T>
T from_slot(Slot slot) {
  if constexpr (std::is_pointer_v<T>) {
    return std::bit_cast<T>(slot);
  } else if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<float>(static_cast<uint32_t>(slot));
  } else {
    return static_cast<T>(slot);
  }
}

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
