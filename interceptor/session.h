// The way of a call from the title: captured, journalled, run on the device, answered.
#pragma once

#include <mutex>
#include <optional>

#include "backend/glide/glide_gpu.h"
#include "format/base/float_mode.h"
#include "interceptor/call_lock.h"
#include "interceptor/call_stack.h"
#include "interceptor/frame_clock.h"
#include "interceptor/glide/argument_capture.h"
#include "interceptor/glide/forwarding_device.h"
#include "interceptor/glide/lfb_tracker.h"
#include "interceptor/glide/software_device.h"
#include "interceptor/live_view.h"
#include "interceptor/recorder.h"
#include "interceptor/settings.h"

namespace glidetrace {

class Session {
 public:
  explicit Session(Api api);

  // From any thread. A call from a signal handler that has interrupted another is not recorded. The title's error
  // callback may leave it by longjmp, an exception or pthread_exit; it throws nothing of its own.
  Slot intercept(Function function, const Slots& slots);

  // When the process ends.
  void end() noexcept;
  // When a thread that has made calls ends. If it is the last such, our threads end too, so that they cannot keep the
  // process alive, and this returns true. They come back with the next call.
  bool thread_ends() noexcept;

  void before_fork();
  void after_fork_in_parent();
  void after_fork_in_child();

 private:
  Session(Api api, const DefaultFloatMode& meanwhile);

  struct Served {
    Slot returned = 0;
    bool has_errors = false;
  };

  void count_this_thread();
  bool interrupts_call(uintptr_t here);
  void give_up_call();
  Served serve(Function function, const Slots& slots) noexcept;
  void report_errors();
  void load_driver();
  bool is_inside_driver() const { return forwarding_ && forwarding_->is_inside_driver(); }
  Device& device();
  Slot run(Function function, const Slots& slots);
  bool may_be_last_call(const Signature& signature) const;
  Slot forward_draw(const Signature& signature, const Slots& slots);
  Outcome perform(Call& call, const Slots& slots);
  void end_frame();
  Machine snapshot();
  bool record_another_triangle(const Slots& slots);
  void continue_in_child();
  void finish();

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
  bool has_ended_ = false;
  CallStack call_stack_;
  std::optional<std::mutex> callers_mutex_{std::in_place};
  int callers_ = 0;  // the threads that have made calls and are still there
};

}  // namespace glidetrace
