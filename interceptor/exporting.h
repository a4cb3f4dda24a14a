// What the exported functions of every API are made with.
#pragma once

#include "format/api/slot.h"
#include "interceptor/call_stack.h"

// That of the function in which it stands.
#define GLIDETRACE_OWN_FRAME (CallFrame{to_slot(__builtin_frame_address(0)), to_slot(__builtin_return_address(0))})

namespace glidetrace {

// The rest are never read, and clearing them would take a twentieth of the time to record a triangle.
template <class... Values>
[[gnu::always_inline]] inline Slots first_slots(Values... values) {
  Slots slots;
  [[maybe_unused]] size_t next = 0;
  slots[0] = 0;
  ((slots[next++] = values), ...);
  return slots;
}

}  // namespace glidetrace
