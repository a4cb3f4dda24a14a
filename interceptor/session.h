// What a library does for a title whatever its API: it takes calls one at a time, records them, shows the frames, and
// follows the process through forks to its end. Each API derives the rest.
#pragma once

#include <bit>
#include <functional>
#include <mutex>
#include <optional>

#include "backend/gpu.h"
#include "format/api/slot.h"
#include "interceptor/call_lock.h"
#include "interceptor/call_stack.h"
#include "interceptor/caller_finder.h"
#include "interceptor/frame_clock.h"
#include "interceptor/live_view.h"
#include "interceptor/process.h"
#include "interceptor/recorder.h"
#include "interceptor/settings.h"

namespace glidetrace {

class Session {
 public:
  // When the process ends.
  void end() noexcept;
  // When a thread that has made calls ends. If it is the last such, our threads end too, so that they cannot keep the
  // process alive, and this returns true. They come back with the next call.
  bool thread_ends() noexcept;

  void before_fork();
  void after_fork_in_parent();
  void after_fork_in_child();

 protected:
  Session();
  ~Session() = default;

  struct Served {
    Slot returned = 0;
    bool calls_back = false;  // there is something to tell one of the title's callbacks, now that the lock is free
  };

  // From any thread. It calls, with no virtual call, the run() and has_callbacks() of `Derived` under the lock, or its
  // pass_through() where a call cannot be recorded: from a driver, or a signal handler, in the middle of another.
  // `from` is the frame of the exported function.
  template <class Derived, class Function>
  Served serve(Function function, const Slots& slots, CallFrame from);
  // Runs `work` as a call is run, but for the record. The thread may be one of ours. False, with nothing run, if it is
  // in the middle of a call.
  bool run_between_calls(const std::function<void()>& work);
  // False if a thread was killed while it held the lock.
  bool lock() { return lock_->lock(this_thread.number()); }
  void unlock() { lock_->unlock(this_thread.number()); }

  // These two are for the constructor of `Derived`. A library that serves as another's driver records nothing.
  void show_live();
  void start_recording(Api api, std::string board, bool forwards);

  // Around the running of a call. `written` is the area of the screen that it writes to through the LFB.
  void begin_call(const Call& call, const Rect& written, size_t output_size);
  void end_call(const Call& call, const Rect& written, const Answer& answer, const LiveView::Wishes& wishes);
  // Before and after all that one call of the title's comes to.
  void follow_fork() {
    if (in_new_child_) continue_in_child();
  }
  void after_title_call(const Signature& signature);
  // Ends the frame, unless nothing has been put on the screen in it.
  void end_changed_frame();
  // As the title's own exit(0) would.
  [[noreturn]] void end_title();

  // Of the call that is being served.
  const Caller& caller() const { return *caller_; }
  const Settings& settings() const { return settings_; }
  std::optional<Recorder>& recorder() { return recorder_; }

 private:
  struct Thread {
    volatile uintptr_t call_began_at;  // where on its stack, or 0 between calls
    volatile uintptr_t call_returns_to;
    uint32_t ordinal;  // from 1, once it has made a call
    bool is_counted;
    bool is_main;

    uintptr_t number() const { return std::bit_cast<uintptr_t>(this); }
  };
  [[gnu::tls_model("initial-exec")]] static constinit thread_local Thread this_thread;

  virtual Gpu& gpu() = 0;
  virtual bool is_inside_driver() const = 0;
  // The title has jumped out of the driver.
  virtual void give_up_driver_call() = 0;
  // For a trace that starts in mid-run, with the buffers as they are on the device.
  virtual void set_scene(const CallSink& sink) = 0;
  // As the process ends: what the title did that no call has told of. The driver may be gone by now.
  virtual void record_remains() {}
  // In a forked child, whose drawing threads stayed with the parent.
  virtual void replace_drawing_threads() = 0;
  // The next call must not take a way round follow_fork() and after_title_call().
  virtual void end_shortcuts() {}
  // These three are for an API that has a window of its own, and does not call show_live().
  virtual bool take_own_hotkey() { return false; }
  virtual void note_end_of_frame() {}
  virtual void close_own_window() {}

  template <class Derived, class Function>
  Served serve_uncancelled(Function function, const Slots& slots, CallFrame from) noexcept;
  void count_this_thread();
  bool interrupts_call(uintptr_t here);
  void give_up_call();
  void end_frame();
  void continue_in_child();
  void finish();

  std::optional<CallLock> lock_;
  bool serves_as_driver_;
  Settings settings_;
  CallerFinder caller_finder_{settings_.backtrace};
  const Caller* caller_ = nullptr;
  uint32_t threads_seen_ = 0;
  FrameClock clock_;
  std::optional<Recorder> recorder_;
  std::optional<LiveView> view_;
  bool in_new_child_ = false;
  bool has_ended_ = false;
  bool is_ending_title_ = false;
  CallStack call_stack_;
  std::optional<std::mutex> callers_mutex_{std::in_place};
  int callers_ = 0;  // the threads that have made calls and are still there
};

// A thread can be cancelled at any instruction of this, so it has no destructor and no handler.
template <class Derived, class Function>
Session::Served Session::serve(Function function, const Slots& slots, CallFrame from) {
  // The main thread, which titles do not cancel, is spared the cost. Where we wait, it is guarded all the same.
  const bool could_be_cancelled = kThreadsCanBeCancelled && !this_thread.is_main && suspend_cancellation();
  const Served served = serve_uncancelled<Derived>(function, slots, from);
  if (could_be_cancelled) resume_cancellation();
  return served;
}

template <class Derived, class Function>
[[gnu::noinline]] Session::Served Session::serve_uncancelled(Function function, const Slots& slots,
                                                             CallFrame from) noexcept {
  auto& self = static_cast<Derived&>(*this);
  const SavedErrorCodes saved;
  const Slot here = to_slot(__builtin_frame_address(0));
  Thread& thread = this_thread;  // On Windows each look-up is a call.
  if (!thread.is_counted) count_this_thread();
  if (thread.call_began_at != 0) {
    if (interrupts_call(here)) return {is_inside_driver() ? self.pass_through(function, slots) : 0};
    give_up_call();
  }
  Served served;
  thread.call_returns_to = to_slot(__builtin_return_address(0));
  thread.call_began_at = here;
  if (lock_->lock(thread.number())) {
    try {
      if (thread.ordinal == 0) thread.ordinal = ++threads_seen_;
      caller_ = &caller_finder_.find(static_cast<FunctionNumber>(function), from, thread.ordinal);
      served.returned = self.run(function, slots);
    } catch (const std::exception& error) {
      gpu().diagnostics().warn("a call failed: {}", error.what());
    }
    served.calls_back = self.has_callbacks();
    lock_->unlock(thread.number());
  } else {
    served.returned = self.pass_through(function, slots);  // A thread was killed in the middle of our work.
  }
  thread.call_began_at = 0;
  return served;
}

}  // namespace glidetrace
