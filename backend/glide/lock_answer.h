// What a driver has granted with a lock. Wrappers leave fields of a GrLfbInfo unwritten, or fill them in wrongly.
#pragma once

#include "backend/glide/machine.h"
#include "format/glide/functions.h"
#include "format/glide/structs.h"

namespace glidetrace {

constexpr bool is_color_mode(uint32_t mode) {
  return mode <= uint32_t(LfbMode::k1555) || mode == uint32_t(LfbMode::k888) || mode == uint32_t(LfbMode::k8888) ||
         (mode >= uint32_t(LfbMode::k565Depth) && mode <= uint32_t(LfbMode::k1555Depth));
}

// Of a grLfbLock or a grLfbUnlock.
inline LockType lock_type_of(const Call& call) { return static_cast<LockType>(call.named("type") & 1); }

// Of a grLfbLock or an lfbWrite, unchecked.
inline Lock lock_named_by(const Call& call) {
  return {BufferName(call.named("buffer")), LfbMode(call.named("mode")), Origin(call.named("origin")),
          call.named("pipeline") != 0};
}

// Of a grLfbReadRegion or a grLfbWriteRegion.
inline Rect region_named_by(const Call& call) {
  const auto bounded = [&](std::string_view name) {
    return static_cast<int>(std::min<uint32_t>(call.named(name), kMaxScreenSide));
  };
  return {bounded("x"), bounded("y"), bounded("x") + bounded("width"), bounded("y") + bounded("height")};
}

// What Glide 2.11's state makes of the pointer of this type, if the title has asked for one.
inline std::optional<Lock> lock_in_state(const Machine& machine, LockType type) {
  const GlideState& state = machine.state;
  const std::optional<BufferName> buffer = machine.lfb_access.buffers[static_cast<size_t>(type)];
  if (!buffer) return std::nullopt;
  const Lock plain{*buffer, own_mode(ColorBits::k565, *buffer),
                   state.grLfbOrigin.origin == Origin::kLowerLeft ? Origin::kLowerLeft : Origin::kUpperLeft};
  const LfbMode mode = state.grLfbWriteMode.mode;
  if (type == LockType::kRead || is_aux(*buffer)) return plain;
  if (mode == LfbMode::kAux) return Lock{BufferName::kAux, mode, plain.origin};
  return Lock{*buffer, is_color_mode(uint32_t(mode)) ? mode : plain.mode, plain.origin, !state.grLfbBypassMode.mode};
}

// Between grLfbBegin and grLfbEnd those count as locks.
inline void follow_lfb_state(Machine& machine) {
  for (const LockType type : {LockType::kRead, LockType::kWrite})
    machine.locks[static_cast<size_t>(type)] = machine.lfb_access.begun ? lock_in_state(machine, type) : std::nullopt;
}

// The mode and the origin that the driver said where those can be true, and else the ones that were asked for.
inline Lock believable_lock(Lock asked, uint32_t said_mode, uint32_t said_origin, ColorBits bits) {
  if (is_aux(asked.buffer)) {
    const bool is_narrow = said_mode == uint32_t(LfbMode::kAux) ||
                           (said_mode != uint32_t(LfbMode::kWideAux) && asked.mode == LfbMode::kAux);
    asked.mode = is_narrow ? LfbMode::kAux : own_mode(bits, asked.buffer);
  } else if (is_color_mode(said_mode)) {
    asked.mode = static_cast<LfbMode>(said_mode);
  } else if (!is_color_mode(uint32_t(asked.mode))) {
    asked.mode = own_mode(bits, asked.buffer);
  }
  if (said_origin <= uint32_t(Origin::kLowerLeft)) asked.origin = static_cast<Origin>(said_origin);
  if (asked.origin != Origin::kLowerLeft) asked.origin = Origin::kUpperLeft;
  return asked;
}

}  // namespace glidetrace
