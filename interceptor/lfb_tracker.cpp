#include "interceptor/lfb_tracker.h"

namespace glidetrace {
namespace {

// Reading back after a draw costs the rasteriser its parallelism. While no lock is held, and until the title is seen to
// write without one, it is done for only so many draws in a row.
constexpr int kDrawsReadBack = 32;

// A title that holds a lock on the screen may make no calls but those that wait for the retrace.
constexpr uint32_t kQueriesBetweenLooks = 512;

bool is_sync_point(const Call& call) {
  return call.kind() == Kind::kSwap || call.kind() == Kind::kClear || call.kind() == Kind::kLfb ||
         call.kind() == Kind::kControl;
}

// Titles make these by the thousand.
bool touches_only_its_reach(const Call& call) {
  return call.kind() == Kind::kDraw || call.function() == Function::grLfbWriteRegion ||
         call.function() == Function::grLfbReadRegion;
}

bool changes_lfb_format(const Call& call) {
  return call.function() == Function::grLfbWriteColorFormat || call.function() == Function::grLfbWriteColorSwizzle;
}

// Swizzling works on pairs of pixels.
Rect in_whole_pairs(Rect area, const Rect& screen) {
  return Rect{area.left & ~1, area.top, (area.right + 1) & ~1, area.bottom} & screen;
}

}  // namespace

bool LfbTracker::is_locked(const LfbShadow& shadow) const {
  const auto& locks = voodoo_.state().locks;
  return (given_[0] == &shadow && locks[0]) || (given_[1] == &shadow && locks[1]);
}

bool LfbTracker::is_watched(const LfbShadow& shadow) const {
  return voodoo_.state().open && shadow.lock() && (shadow.type() == LockType::kWrite || is_locked(shadow));
}

void LfbTracker::flush_for(const Call& call) {
  const std::optional<Lock>& write_lock = voodoo_.state().locks[static_cast<size_t>(LockType::kWrite)];
  if (touches_only_its_reach(call)) {
    reach_ = in_whole_pairs(voodoo_.reach(call), voodoo_.state().buffers.bounds());
    flush(reach_, write_);
  } else if (call.kind() == Kind::kState) {
    const bool matters = write_lock && (write_lock->pipeline || call.function() == Function::grDitherMode);
    if (matters || changes_lfb_format(call)) flush_to(write_);
  } else if (call.kind() == Kind::kQuery) {
    if (write_lock && write_lock->buffer == BufferName::kFront && ++queries_ % kQueriesBetweenLooks == 0)
      flush_to(write_);
  } else if (is_sync_point(call)) {
    flush_to(write_);
  }
}

void LfbTracker::flush(const Rect& area, const CallSink& write) {
  if (area.empty()) return;
  for (LfbShadow& shadow : shadows_) {
    if (!is_watched(shadow)) continue;
    runs_.clear();
    shadow.take_changes(area, runs_);
    if (runs_.empty()) continue;
    writes_unlocked_ |= !is_locked(shadow);
    const Lock& lock = *shadow.lock();
    write(make_call(voodoo_.state().api, Function::lfbWrite, {lock.buffer, lock.mode, lock.origin, lock.pipeline},
                    runs_));
  }
}

void LfbTracker::refresh_for(const Call& call, const Slots& slots, const Answer& answer) {
  const Machine& machine = voodoo_.state();
  const Rect screen = machine.buffers.bounds();
  if (call.kind() == Kind::kDraw) {
    if (reads_are_cheap_ && !reach_.empty()) refresh(reach_, writes_unlocked_ || draws_since_sync_ < kDrawsReadBack);
    draws_since_sync_ = std::min(draws_since_sync_ + 1, kDrawsReadBack);
    return;
  }
  if (!is_sync_point(call) && !changes_lfb_format(call)) return;
  if (call.function() == Function::grSstWinOpen && machine.open) {
    for (LfbShadow& shadow : shadows_) {
      if (shadow.lock()) shadow.aim(*shadow.lock(), shadow.type(), machine.buffers.size());
    }
    refresh(screen, true);
  } else if (call.function() == Function::grLfbLock) {
    const auto type = static_cast<LockType>(call.named("type") & 1);
    if (answer.result != 0 && slots[5] != 0 && machine.locks[static_cast<size_t>(type)])
      grant_lock(type, *from_slot<GrLfbInfo*>(slots[5]));
  } else if (call.function() != Function::grLfbReadRegion) {
    const Rect area = touches_only_its_reach(call) ? reach_ : screen;
    if (!area.empty()) refresh(area, reads_are_cheap_ || writes_unlocked_);
  }
  draws_since_sync_ = 0;
}

void LfbTracker::refresh(const Rect& area, bool even_if_unlocked) {
  for (LfbShadow& shadow : shadows_) {
    if (is_watched(shadow) && (even_if_unlocked || is_locked(shadow))) fill(shadow, area);
  }
}

void LfbTracker::fill(LfbShadow& shadow, const Rect& area) {
  const Machine& machine = voodoo_.state();
  const Lock& lock = *shadow.lock();
  const LfbFormat format =
      shadow.type() == LockType::kRead ? LfbFormat::for_reading(lock.buffer) : LfbFormat(lock.mode, machine.state);
  const PixelBuffer& own = device_.read(lock.buffer);
  const bool needs_aux = format.has_depth() || (format.has_alpha() && machine.buffers_alpha());
  shadow.fill(area, format, own, needs_aux ? device_.read(BufferName::kAux) : own, machine.buffers_alpha());
}

void LfbTracker::grant_lock(LockType type, GrLfbInfo& info) {
  const Machine& machine = voodoo_.state();
  const auto index = static_cast<size_t>(type);
  const Lock& lock = *machine.locks[index];
  // On the chip both kinds of pointer lead to the same memory, so a title that holds both reads what it has written.
  const bool shared = machine.locks[1 - index] == lock && given_[1 - index] != nullptr &&
                      LfbFormat(lock.mode, machine.state).is_native();
  const bool own_is_lent = machine.locks[1 - index] && given_[1 - index] == &shadows_[index];
  LfbShadow& shadow = shadows_[shared ? size_t(given_[1 - index] - shadows_.data()) : own_is_lent ? 1 - index : index];
  shadow.aim(lock, shared ? LockType::kWrite : type, machine.buffers.size());
  given_[index] = &shadow;
  in_use_ = true;
  fill(shadow, machine.buffers.bounds());
  info.pointer = shadow.pointer();
  info.stride = shadow.stride();
  info.mode = static_cast<uint32_t>(lock.mode);
  info.origin = static_cast<uint32_t>(lock.origin);
}

}  // namespace glidetrace
