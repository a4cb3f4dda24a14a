#include "interceptor/glide/lfb_tracker.h"

#include <algorithm>

#include "backend/glide/lock_answer.h"

namespace glidetrace {
namespace {

// Reading back after a draw costs the rasteriser its parallelism. While no lock is held, and until the title is seen to
// write without one, it is done for only so many draws in a row.
constexpr int kDrawsReadBack = 32;

// A title that holds a lock on the screen may make no calls but those that wait for the retrace.
constexpr uint32_t kQueriesBetweenLooks = 512;

// A software fallback locks for each span, and goes between colour and depth each time. To look for stores, or to show
// another buffer, costs a copy of the screen. So a frame's first write locks are each looked at, and of the burst that
// follows only every so many, or where another call depends on them. Write locks that keep switching get the second
// window, early enough to see whether the title stores through the pointer that it is given.
constexpr uint64_t kWriteLocksBeforeBurst = 48;
constexpr uint64_t kSwitchesInFirstWindow = 16;

bool is_sync_point(const Call& call) {
  return call.kind() == Kind::kSwap || call.kind() == Kind::kClear || call.kind() == Kind::kLfb ||
         call.kind() == Kind::kControl;
}

bool changes_lfb_format(const Call& call) {
  return function_of(call) == Function::grLfbWriteColorFormat ||
         function_of(call) == Function::grLfbWriteColorSwizzle || function_of(call) == Function::grGlideSetState;
}

// Whether a pixel that is sent through this pipeline in its own colour can change anything.
bool changes_like_pixels(const Pipeline& p) {
  return p.aux_write != AuxWrite::kNone || p.fog != FogSource::kNone || p.source_factor != BlendFactor::kOne ||
         p.destination_factor != BlendFactor::kZero;
}

}  // namespace

bool LfbTracker::is_in_burst() const { return write_locks_in_frame_ > kWriteLocksBeforeBurst; }

// They can if they are not on the screen yet, and a later store to a pixel simply replaces an earlier one.
bool LfbTracker::stores_can_wait(const Lock& lock, const LfbView& view) const {
  return is_in_burst() && !lock.pipeline && view.format.is_native() && lock.buffer != BufferName::kFront &&
         gpu_.state().buffers.color_count() > 1;
}

void LfbTracker::before(const Call& call) {
  changed_ = gpu_.area_changed_by(call);
  flushed_ = false;
  if (call.kind() == Kind::kDraw || function_of(call) == Function::grLfbWriteRegion) {
    flush(changed_, write_);
  } else if (function_of(call) == Function::grLfbReadRegion) {
    flush(gpu_.reach(call), write_);
  } else if (needs_flush(call)) {
    flush_to(write_);
  }
}

bool LfbTracker::needs_flush(const Call& call) {
  const std::optional<Lock>& write_lock = held(LockType::kWrite);
  switch (call.kind()) {
    case Kind::kState:
      return changes_lfb_format(call) || (write_lock && write_lock->pipeline) ||
             (function_of(call) == Function::grDitherMode && (write_lock || has_unscanned()));
    case Kind::kQuery:
      return write_lock && write_lock->buffer == BufferName::kFront && ++queries_ % kQueriesBetweenLooks == 0;
    case Kind::kLfb: break;
    default: return is_sync_point(call);
  }
  if (function_of(call) == Function::grLfbUnlock) return needs_flush_before_unlock(lock_type_of(call));
  // If the title takes the same lock again, its stores are in the memory that it is given.
  const std::optional<Grant>& before = last(lock_type_of(call));
  const bool is_the_same =
      before && before->asked == lock_named_by(call) && before->window->shadow.view() == before->view;
  return write_lock || (!is_the_same && !is_in_burst());
}

bool LfbTracker::needs_flush_before_unlock(LockType type) {
  const std::optional<Grant>& write = last(LockType::kWrite);
  if (type == LockType::kRead || !write) return false;
  if (!stores_can_wait(write->lock, write->view) || write_locks_in_frame_ % kWriteLocksBeforeBurst == 0) return true;
  write->window->unscanned = true;
  return false;
}

void LfbTracker::flush_to(const CallSink& write) {
  flush(gpu_.state().buffers.bounds(), write);
  for (LfbWindow& window : windows_) window.unscanned = false;
  flushed_ = true;
}

// Titles keep the first address for good. One that has the second asks for its pointer at each lock.
bool LfbTracker::may_get_stores(const LfbWindow& window) const {
  const auto was_given = [&](const std::optional<Grant>& grant) { return grant && grant->window == &window; };
  return window.shadow.view() &&
         (&window == windows_.data() || window.unscanned || std::ranges::any_of(grants_, was_given));
}

void LfbTracker::flush(const Rect& area, const CallSink& write) {
  const Machine& machine = gpu_.state();
  if (area.empty() || (!machine.open && !held(LockType::kWrite))) return;
  for (LfbWindow& window : windows_) {
    if (!may_get_stores(window)) continue;
    const Lock& target = window.target;
    runs_.clear();
    window.shadow.take_changes(area, target, runs_);
    if (runs_.empty()) continue;
    if (!window.unscanned) {
      writes_unlocked_ |= !held(LockType::kWrite);
      keeps_first_pointer_ |= last(LockType::kWrite) && last(LockType::kWrite)->window != &window;
    }
    const Call call =
        make_call(machine.api, Function::lfbWrite, {target.buffer, target.mode, target.origin, target.pipeline}, runs_);
    const Rect written = gpu_.reach(call);
    write(call);
    for (LfbWindow& each : windows_) each.shadow.outdate(written);
  }
}

void LfbTracker::after(const Call& call, const Slots& slots, const Answer& answer) {
  const Rect changed = std::exchange(changed_, {});
  for (LfbWindow& window : windows_) window.shadow.outdate(changed);
  if (call.kind() == Kind::kDraw) {
    if (reads_are_cheap_) refresh(writes_unlocked_ || draws_since_sync_ < kDrawsReadBack);
    draws_since_sync_ = std::min(draws_since_sync_ + 1, kDrawsReadBack);
    return;
  }
  if (call.kind() == Kind::kState && flushed_) follow_write_state();
  if (!is_sync_point(call)) {
    if (flushed_ && reads_are_cheap_) refresh(false);
    return;
  }
  if (function_of(call) == Function::grSstWinOpen && answer.result != 0) follow_new_screen();
  if (function_of(call) == Function::grLfbLock && answer.result != 0 && slots[5] != 0 && held(lock_type_of(call)))
    grant_lock(call, *from_slot<GrLfbInfo*>(slots[5]));
  if (call.kind() == Kind::kSwap) write_locks_in_frame_ = switches_in_frame_ = 0;
  refresh(reads_are_cheap_ || writes_unlocked_);
  draws_since_sync_ = 0;
}

void LfbTracker::refresh(bool even_if_unlocked) {
  for (LfbWindow& window : windows_) {
    const bool is_locked = locked_window(LockType::kRead) == &window || locked_window(LockType::kWrite) == &window;
    if (is_locked || (even_if_unlocked && may_get_stores(window))) window.shadow.refresh(device_);
  }
}

LfbView LfbTracker::view_for(LockType type, const Lock& lock) {
  const Machine& machine = gpu_.state();
  LfbView view{lock.buffer, lock.origin, LfbFormat::for_reading(lock.buffer)};
  if (type == LockType::kRead) return view;
  if (const LfbFormat format(lock.mode, machine.state.lfb_control()); !format.is_native()) view.format = format;
  view.aux_is_alpha = view.format.has_alpha() && machine.buffers_alpha();
  view.only_marks = lock.pipeline && changes_like_pixels(gpu_.pipeline());
  return view;
}

LfbTracker::LfbWindow& LfbTracker::window_for(LockType type, const LfbView& view) {
  auto& [first, second] = windows_;
  if (!first.shadow.view() || first.shadow.view() == view) return first;
  // A title that holds two locks may copy a pixel to the same place in another buffer, which one address would hide.
  if (const LfbWindow* busy = locked_window(type == LockType::kRead ? LockType::kWrite : LockType::kRead))
    return busy == &first ? second : first;
  if (type == LockType::kRead || keeps_first_pointer_ || ++switches_in_frame_ <= kSwitchesInFirstWindow) return first;
  return second.shadow.view() == view || last_given_ == &first ? second : first;
}

void LfbTracker::grant_lock(const Call& call, GrLfbInfo& info) {
  const LockType type = lock_type_of(call);
  if (type == LockType::kWrite) ++write_locks_in_frame_;
  const Lock lock = *held(type);
  const LfbView view = view_for(type, lock);
  LfbWindow& window = window_for(type, view);
  LfbWindow& other = &window == windows_.data() ? windows_[1] : windows_[0];
  const bool takes_stores = type == LockType::kWrite || !last(LockType::kWrite);
  // In a burst each window keeps its own target, and stores to another buffer stay where they are.
  const bool leaves_other = stores_can_wait(lock, view) && !(other.unscanned && other.target.buffer == lock.buffer);
  const bool disturbs_own = window.shadow.view() != view || (takes_stores && window.target != lock);
  const bool disturbs_other = other.unscanned || (other.shadow.view() && takes_stores && other.target != lock);
  if (!flushed_ && (disturbs_own || (disturbs_other && !leaves_other))) flush_to(write_);
  const Lock target = takes_stores ? lock : last(LockType::kWrite)->lock;
  if (takes_stores || !window.shadow.view()) aim_stores(window, target);
  if (takes_stores && !leaves_other) aim_stores(other, target);
  if (window.shadow.view() != view) window.shadow.show(view, gpu_.state().buffers.size(), device_);
  last(type) = {lock_named_by(call), lock, view, &window};
  last_given_ = &window;
  info = {info.size, window.shadow.pointer(), window.shadow.stride(), uint32_t(lock.mode), uint32_t(lock.origin)};
}

void LfbTracker::aim_stores(LfbWindow& window, const Lock& lock) {
  // What was stored beside the screen may lie on it when pixels have another size, and is dropped.
  if (window.shadow.view() && pixel_size(lock.mode) != pixel_size(window.target.mode))
    window.shadow.take_changes(gpu_.state().buffers.bounds(), lock, runs_);
  window.target = lock;
}

// The state says what the bits of a pixel mean, and what the pipeline does with it.
void LfbTracker::follow_write_state() {
  std::optional<Grant>& write = last(LockType::kWrite);
  if (!write || write->window->shadow.view() != write->view || locked_window(LockType::kRead) == write->window) return;
  LfbView view = view_for(LockType::kWrite, write->lock);
  view.only_marks |= write->view.only_marks;  // Titles turn blending on and off all the time.
  if (std::exchange(write->view, view) != view) write->window->shadow.show(view, gpu_.state().buffers.size(), device_);
}

void LfbTracker::follow_new_screen() {
  for (LfbWindow& window : windows_) {
    if (const std::optional<LfbView> view = window.shadow.view())
      window.shadow.show(*view, gpu_.state().buffers.size(), device_);
  }
  follow_write_state();
}

}  // namespace glidetrace
