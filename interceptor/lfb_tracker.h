// Keeps what a title does through LFB pointers in order with its calls.
#pragma once

#include <array>

#include "backend/recreate.h"
#include "backend/voodoo.h"
#include "interceptor/device.h"
#include "interceptor/lfb_shadow.h"

namespace glidetrace {

class LfbTracker {
 public:
  // `write` is given an lfbWrite for what the title has stored. `reads_are_cheap` says that the device can be read back
  // after single draws.
  LfbTracker(Voodoo& voodoo, Device& device, bool reads_are_cheap, CallSink write)
      : voodoo_(voodoo), device_(device), reads_are_cheap_(reads_are_cheap), write_(std::move(write)) {}

  // Whether the title has ever had an LFB pointer.
  bool in_use() const { return in_use_; }
  // Passes on the stores that have to come before this call.
  void before(const Call& call) {
    if (in_use_) flush_for(call);
  }
  // Brings the shadows up to date with what the call did, and answers a lock with one.
  void after(const Call& call, const Slots& slots, const Answer& answer) {
    if (in_use_ || call.function() == Function::grLfbLock) refresh_for(call, slots, answer);
  }

  // Passes all stores to `write` in place of the usual sink.
  void flush_to(const CallSink& write) { flush(voodoo_.state().buffers.bounds(), write); }

 private:
  void flush_for(const Call& call);
  void refresh_for(const Call& call, const Slots& slots, const Answer& answer);
  void flush(const Rect& area, const CallSink& write);
  void refresh(const Rect& area, bool even_if_unlocked);
  void fill(LfbShadow& shadow, const Rect& area);
  void grant_lock(LockType type, GrLfbInfo& info);
  bool is_locked(const LfbShadow& shadow) const;
  bool is_watched(const LfbShadow& shadow) const;

  Voodoo& voodoo_;
  Device& device_;
  bool reads_are_cheap_;
  CallSink write_;
  std::array<LfbShadow, 2> shadows_;
  std::array<const LfbShadow*, 2> given_{};  // to the last lock of each type
  Buffer runs_;
  Rect reach_;  // of the draw under way
  bool in_use_ = false;
  bool writes_unlocked_ = false;  // the title has been seen to
  int draws_since_sync_ = 0;
  uint32_t queries_ = 0;
};

}  // namespace glidetrace
