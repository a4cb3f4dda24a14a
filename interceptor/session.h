// The way of a call from the title: captured, journalled, run on the device, answered.
#pragma once

#include <optional>

#include "backend/voodoo.h"
#include "format/base/float_mode.h"
#include "interceptor/argument_capture.h"
#include "interceptor/call_lock.h"
#include "interceptor/forwarding_device.h"
#include "interceptor/frame_clock.h"
#include "interceptor/lfb_tracker.h"
#include "interceptor/live_view.h"
#include "interceptor/recorder.h"
#include "interceptor/settings.h"
#include "interceptor/software_device.h"

namespace glidetrace {

class Session {
 public:
  explicit Session(Api api);

  // From any thread. Never throws. A call from a signal handler that has interrupted another is not recorded.
  Slot intercept(Function function, const Slots& slots) noexcept;

  // When the process ends. Windows has killed its other threads by then.
  enum class Threads : uint8_t { kAlive, kKilled };
  void end(Threads threads) noexcept;

  void before_fork();
  void after_fork_in_parent();
  void after_fork_in_child();

 private:
  Session(Api api, const DefaultFloatMode& meanwhile);

  void load_driver();
  bool is_inside_driver() const { return forwarding_ && forwarding_->is_inside_driver(); }
  Device& device();
  Slot run(Function function, const Slots& slots);
  Slot forward_draw(const Signature& signature, const Slots& slots);
  Outcome perform(Call& call, const Slots& slots);
  void end_frame();
  Machine snapshot();
  bool record_another_triangle(const Slots& slots);
  void continue_in_child();
  void finish(Threads threads);

  std::optional<CallLock> lock_;
  bool after_triangle_ = false;  // the last call was one that forward_draw() recorded
  bool serves_as_driver_;
  Settings settings_;
  Voodoo voodoo_;
  ArgumentCapture capture_;
  SoftwareDevice software_;
  std::optional<ForwardingDevice> forwarding_;
  std::optional<LfbTracker> lfb_;
  Call draw_;  // kept, since clearing a call takes as long as recording one
  FrameClock clock_;
  std::optional<Recorder> recorder_;
  std::optional<LiveView> view_;
  bool in_new_child_ = false;
};

}  // namespace glidetrace
