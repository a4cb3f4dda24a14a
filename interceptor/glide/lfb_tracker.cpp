#include "interceptor/glide/lfb_tracker.h"

#include <algorithm>

#include "backend/glide/canvas.h"
#include "backend/glide/lock_answer.h"
#include "backend/glide/memory_map.h"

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

bool is_of_glide211(const Machine& machine, const Call& call) {
  return where_is(machine.api, function_of(call)) == Where::kGlide211;
}

bool changes_lfb_format(const Machine& machine, const Call& call) {
  return is_of_glide211(machine, call) || where_is(machine.api, function_of(call)) == Where::kTextureBuffer ||
         function_of(call) == Function::grTBufferWriteMaskExt || function_of(call) == Function::grLfbWriteColorFormat ||
         (function_of(call) == Function::grRenderBuffer && may_have_canvas(machine.state)) ||
         function_of(call) == Function::grLfbWriteColorSwizzle || function_of(call) == Function::grGlideSetState;
}

// Whether a pixel that is sent through this pipeline in its own colour can change anything.
bool changes_like_pixels(const Pipeline& p) {
  return p.aux_write != AuxWrite::kNone || p.fog != FogSource::kNone || p.blend != Blend() ||
         p.alpha_blend != Blend() || p.stencil;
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
      return changes_lfb_format(gpu_.state(), call) || (write_lock && write_lock->pipeline) ||
             (function_of(call) == Function::grDitherMode && (write_lock || has_unscanned()));
    case Kind::kQuery:
      return write_lock && write_lock->buffer == BufferName::kFront && ++queries_ % kQueriesBetweenLooks == 0;
    case Kind::kLfb: break;
    default: return is_sync_point(call);
  }
  if (is_of_glide211(gpu_.state(), call)) return true;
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
  flush(kAnywhere, write);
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
    window.shadow.take_changes(area, target, window.target_layout, runs_);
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

void LfbTracker::after(const Call& call, const Slots& slots, Outcome& outcome) {
  const Answer& answer = outcome.answer;
  const Rect changed = std::exchange(changed_, {});
  for (LfbWindow& window : windows_) window.shadow.outdate(changed);
  if (call.kind() == Kind::kDraw) {
    if (reads_are_cheap_) refresh(writes_unlocked_ || draws_since_sync_ < kDrawsReadBack);
    draws_since_sync_ = std::min(draws_since_sync_ + 1, kDrawsReadBack);
    return;
  }
  if (gpu_.state().board.has(Extension::kGlide211) && (flushed_ || call.kind() == Kind::kLfb))
    follow_lfb_state(call, outcome);
  if (call.kind() == Kind::kState && flushed_) follow_write_state();
  if (!is_sync_point(call)) {
    if (flushed_ && reads_are_cheap_) refresh(false);
    return;
  }
  if (call.role() == Role::kOpens && answer.result != 0) follow_new_screen();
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
  const ColorBits bits = machine.buffers.format().bits;
  LfbView view{lock.buffer,
               lock.origin,
               LfbFormat::for_reading(bits, lock.buffer),
               {buffer_size(machine, lock.buffer), lfb_stride(machine, type, lock)}};
  if (type == LockType::kRead) return view;
  if (const LfbFormat format(lock.mode, bits, machine.state.lfb_control()); !format.is_native()) view.format = format;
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
  grant(type, {lock_named_by(call), lock, view, &window});
  info = {info.size, window.shadow.pointer(), view.layout.stride, uint32_t(lock.mode), uint32_t(lock.origin)};
}

void LfbTracker::follow_lfb_state(const Call& call, Outcome& outcome) {
  for (const LockType type : {LockType::kWrite, LockType::kRead}) {
    const std::optional<Lock> lock = lock_in_state(gpu_.state(), type);
    if (!lock) continue;
    const bool writes = type == LockType::kWrite;
    LfbWindow& window = windows_[writes ? 0 : 1];
    if (!last(type) || last(type)->lock != *lock) grant(type, {*lock, *lock, view_for(type, *lock), &window});
    if (function_of(call) == (writes ? Function::grLfbGetWritePtr : Function::grLfbGetReadPtr) && outcome.returned != 0)
      outcome.returned = to_slot(window.shadow.pointer());
  }
}

void LfbTracker::grant(LockType type, const Grant& given) {
  const auto& [asked, lock, view, own] = given;
  LfbWindow& window = *own;
  LfbWindow& other = &window == windows_.data() ? windows_[1] : windows_[0];
  const bool takes_stores = type == LockType::kWrite || !last(LockType::kWrite);
  // In a burst each window keeps its own target, and stores to another buffer stay where they are.
  const bool leaves_other = stores_can_wait(lock, view) && !(other.unscanned && other.target.buffer == lock.buffer);
  const bool disturbs_own = window.shadow.view() != view || (takes_stores && window.target != lock);
  const bool disturbs_other = other.unscanned || (other.shadow.view() && takes_stores && other.target != lock);
  if (!flushed_ && (disturbs_own || (disturbs_other && !leaves_other))) flush_to(write_);
  const Grant& storing = takes_stores ? given : *last(LockType::kWrite);
  if (takes_stores || !window.shadow.view()) aim_stores(window, storing.lock, storing.view.layout);
  if (takes_stores && !leaves_other) aim_stores(other, storing.lock, storing.view.layout);
  if (window.shadow.view() != view) show(window, type, lock, view);
  if (is_in_texture(lock.buffer)) window.shadow.outdate(kAnywhere);  // It may be another, or have had a download.
  last(type) = given;
  last_given_ = &window;
}

void LfbTracker::show(LfbWindow& window, LockType type, const Lock& lock, const LfbView& view) {
  window.shown_for = {type, lock};
  window.shadow.show(view, device_);
}

void LfbTracker::aim_stores(LfbWindow& window, const Lock& lock, const LfbLayout& layout) {
  // What was stored beside the screen may lie on it when pixels are laid out otherwise, and is dropped.
  if (window.shadow.view() &&
      (pixel_size(lock.mode) != pixel_size(window.target.mode) || layout != window.target_layout))
    window.shadow.take_changes(kAnywhere, lock, layout, runs_);
  window.target = lock;
  window.target_layout = layout;
}

// The state says what the bits of a pixel mean, and what the pipeline does with it.
void LfbTracker::follow_write_state() {
  std::optional<Grant>& write = last(LockType::kWrite);
  if (!write || write->window->shadow.view() != write->view || locked_window(LockType::kRead) == write->window) return;
  LfbView view = view_for(LockType::kWrite, write->lock);
  view.only_marks |= write->view.only_marks;      // Titles turn blending on and off all the time.
  if (view.layout != write->view.layout) return;  // Its texture has given way, and the title has yet to lock the next.
  if (std::exchange(write->view, view) != view) show(*write->window, LockType::kWrite, write->lock, view);
}

void LfbTracker::follow_new_screen() {
  for (LfbWindow& window : windows_) {
    if (!window.shadow.view()) continue;
    auto [type, lock] = window.shown_for;
    if (type == LockType::kRead) lock.mode = own_mode(gpu_.state().buffers.format().bits, lock.buffer);
    const LfbView view = view_for(type, lock);
    for (std::optional<Grant>& given : grants_) {
      if (given && given->window == &window && given->view == window.shadow.view()) given->view = view;
    }
    show(window, type, lock, view);
    window.target_layout = view_for(last(LockType::kWrite) ? LockType::kWrite : LockType::kRead, window.target).layout;
  }
  follow_write_state();
}

}  // namespace glidetrace
