// The way of a Glide call from the title: captured, journalled, run on the device, answered.
#pragma once

#include <optional>

#include "backend/glide/glide_gpu.h"
#include "interceptor/glide/argument_capture.h"
#include "interceptor/glide/forwarding_device.h"
#include "interceptor/glide/lfb_tracker.h"
#include "interceptor/glide/software_device.h"
#include "interceptor/session.h"

namespace glidetrace {

class GlideSession final : public Session {
 public:
  GlideSession(Api api, bool is_211);

  // From any thread. The title's error callback may leave it by longjmp, an exception or pthread_exit; it throws
  // nothing of its own.
  Slot intercept(Function function, const Slots& slots, CallFrame from);

 private:
  friend class Session;

  Slot run(Function function, const Slots& slots);
  Slot pass_through(Function function, const Slots& slots);
  bool has_callbacks() const { return software_.has_errors(); }

  Gpu& gpu() override { return gpu_; }
  bool is_inside_driver() const override { return forwarding_ && forwarding_->is_inside_driver(); }
  void give_up_driver_call() override;
  void set_scene(const CallSink& sink) override;
  void record_remains() override;
  void replace_drawing_threads() override;
  void end_shortcuts() override { last_triangle_.reset(); }

  void load_driver();
  Device& device();
  void report_errors();
  bool record_another_triangle(Function function, const Slots& slots);
  Slot capture_and_perform(Function function, const Slots& slots);
  Slot forward_draw(const Signature& signature, const Slots& slots);
  Outcome perform(Call& call, const Slots& slots);

  std::optional<Function> last_triangle_;  // if the last call was one that forward_draw() recorded
  GlideGpu gpu_;
  ArgumentCapture capture_;
  SoftwareDevice software_;
  std::optional<ForwardingDevice> forwarding_;
  std::optional<LfbTracker> lfb_;
  // Clearing a call takes as long as recording one, so the first is kept and the second is copied.
  Call draw_;
  Call blank_call_;
};

}  // namespace glidetrace
