// What a driver has granted with a lock. Wrappers leave fields of a GrLfbInfo unwritten, or fill them in wrongly.
#pragma once

#include "backend/glide/machine.h"
#include "format/glide/functions.h"
#include "format/glide/structs.h"

namespace glidetrace {

// Of a grLfbLock or a grLfbUnlock.
inline LockType lock_type_of(const Call& call) { return static_cast<LockType>(call.named("type") & 1); }

// Of a grLfbLock or an lfbWrite, unchecked.
inline Lock lock_named_by(const Call& call) {
  return {BufferName(call.named("buffer")), LfbMode(call.named("mode")), Origin(call.named("origin")),
          call.named("pipeline") != 0};
}

// The mode and the origin that the driver said where those can be true, and else the ones that were asked for.
inline Lock believable_lock(Lock asked, uint32_t said_mode, uint32_t said_origin) {
  const auto is_color_mode = [](uint32_t mode) {
    return mode <= uint32_t(LfbMode::k1555) || mode == uint32_t(LfbMode::k888) || mode == uint32_t(LfbMode::k8888) ||
           (mode >= uint32_t(LfbMode::k565Depth) && mode <= uint32_t(LfbMode::k1555Depth));
  };
  if (asked.buffer == BufferName::kAux) {
    asked.mode = LfbMode::kAux;
  } else if (is_color_mode(said_mode)) {
    asked.mode = static_cast<LfbMode>(said_mode);
  } else if (!is_color_mode(uint32_t(asked.mode))) {
    asked.mode = LfbMode::k565;
  }
  if (said_origin <= uint32_t(Origin::kLowerLeft)) asked.origin = static_cast<Origin>(said_origin);
  if (asked.origin != Origin::kLowerLeft) asked.origin = Origin::kUpperLeft;
  return asked;
}

}  // namespace glidetrace
