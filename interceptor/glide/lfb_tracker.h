// Keeps what a title does through LFB pointers in order with its calls.
//
// On the chip every lock gives the same address: reads there follow the last read lock, and writes the last write lock.
// So does the first window here, which shows what the latest lock needs. The second goes only to a lock that cannot
// share it. Glide 2.11's titles keep their pointers, so there the first is for writes and the second for reads.
#pragma once

#include <array>

#include "backend/glide/glide_gpu.h"
#include "backend/glide/recreate.h"
#include "interceptor/glide/device.h"
#include "interceptor/glide/lfb_shadow.h"

namespace glidetrace {

class LfbTracker {
 public:
  // `write` is given an lfbWrite for what the title has stored. `reads_are_cheap` says that the device can be read back
  // after single draws.
  LfbTracker(GlideGpu& gpu, Device& device, bool reads_are_cheap, CallSink write)
      : gpu_(gpu), device_(device), reads_are_cheap_(reads_are_cheap), write_(std::move(write)) {}

  // Whether the title has ever had an LFB pointer.
  bool in_use() const { return last_given_ != nullptr; }
  // Passes on the stores that have to come before this call.
  void before(const Call& call);
  // Brings the shadows up to date with what the call did, and answers a call for a pointer with one.
  void after(const Call& call, const Slots& slots, Outcome& outcome);

  // Passes all stores to `write` in place of the usual sink.
  void flush_to(const CallSink& write);

 private:
  struct LfbWindow {
    LfbShadow shadow;
    std::pair<LockType, Lock> shown_for;
    LfbLayout target_layout;
    Lock target;             // of stores: the last write lock or, until there is one, the last read lock
    bool unscanned = false;  // a write lock on it has ended, and we have not looked since
  };
  // The last lock of one type.
  struct Grant {
    Lock asked;
    Lock lock;
    LfbView view;
    LfbWindow* window;
  };

  const std::optional<Lock>& held(LockType type) const { return gpu_.state().locks[static_cast<size_t>(type)]; }
  std::optional<Grant>& last(LockType type) { return grants_[static_cast<size_t>(type)]; }
  const LfbWindow* locked_window(LockType type) { return held(type) && last(type) ? last(type)->window : nullptr; }
  bool has_unscanned() const { return windows_[0].unscanned || windows_[1].unscanned; }
  bool is_in_burst() const;
  bool stores_can_wait(const Lock& lock, const LfbView& view) const;

  bool needs_flush(const Call& call);
  bool needs_flush_before_unlock(LockType type);
  bool may_get_stores(const LfbWindow& window) const;
  void flush(const Rect& area, const CallSink& write);
  void refresh(bool even_if_unlocked);

  LfbView view_for(LockType type, const Lock& lock);
  LfbWindow& window_for(LockType type, const LfbView& view);
  void grant_lock(const Call& call, GrLfbInfo& info);
  void follow_lfb_state(const Call& call, Outcome& outcome);
  void grant(LockType type, const Grant& given);
  void show(LfbWindow& window, LockType type, const Lock& lock, const LfbView& view);
  void aim_stores(LfbWindow& window, const Lock& lock, const LfbLayout& layout);
  void follow_write_state();
  void follow_new_screen();

  GlideGpu& gpu_;
  Device& device_;
  bool reads_are_cheap_;
  CallSink write_;
  std::array<LfbWindow, 2> windows_;
  std::array<std::optional<Grant>, 2> grants_;  // by LockType
  const LfbWindow* last_given_ = nullptr;
  Buffer runs_;
  Rect changed_;          // by the call under way
  bool flushed_ = false;  // all of the screen, for that call

  // What the title has been seen to do.
  bool writes_unlocked_ = false;
  bool keeps_first_pointer_ = false;

  uint64_t write_locks_in_frame_ = 0;
  uint64_t switches_in_frame_ = 0;
  int draws_since_sync_ = 0;
  uint32_t queries_ = 0;
};

}  // namespace glidetrace
