// How arguments cross the C ABI. Each takes a register or a stack slot of pointer size whatever its declared type, so
// an integer of that size carries it unchanged. Only floats on 64-bit hosts travel apart.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

#include "format/api/signature.h"

namespace glidetrace {

using Slot = uintptr_t;
using Slots = std::array<Slot, kMaxArguments>;  // by parameter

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

}  // namespace glidetrace
