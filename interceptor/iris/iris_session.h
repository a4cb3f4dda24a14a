// The way of an IRIS GL call from the title: captured, journalled, stored in an object or carried out, answered.
#pragma once

#include <vector>

#include "interceptor/iris/argument_capture.h"
#include "interceptor/iris/forwarder.h"
#include "interceptor/iris/input/desk.h"
#include "interceptor/iris/objects/playback.h"
#include "interceptor/iris/objects/viewing_object.h"
#include "interceptor/session.h"

namespace glidetrace::iris {

class IrisSession final : public Session, private Desk::Owner {
 public:
  IrisSession();

  // From any thread. The title's functions that it calls may leave it by longjmp, an exception or pthread_exit.
  // `menu_arguments` follow the text of a defpup or an addtopup.
  Slot intercept(Function function, const Slots& slots, CallFrame from, std::span<const Slot> menu_arguments = {});

 private:
  friend class Session;

  // What one call of the title's keeps while the lock is given up for a callfunc's function.
  struct Errand {
    uintptr_t frame = 0;
    std::span<const Slot> menu_arguments;
    size_t floor = 0;  // the depth at which it was made
    bool is_resumed = false;
    Slots callback;  // those of the callfunc
  };
  struct Request {
    Function function;
    Errand* errand;

    explicit operator FunctionNumber() const { return static_cast<FunctionNumber>(function); }
  };

  Slot run(Request request, const Slots& slots);
  Slot pass_through(Request request, const Slots& slots);
  bool has_callbacks() { return std::exchange(callback_is_due_, false); }

  Gpu& gpu() override { return *gpu_; }
  bool is_inside_driver() const override { return forwarder_ && forwarder_->is_inside_driver(); }
  void give_up_driver_call() override;
  void set_scene(const CallSink& sink) override { gpu_->finished().recreate(sink); }
  void replace_drawing_threads() override { desk_->continue_in_child(); }
  bool take_own_hotkey() override { return desk_->take_hotkey(); }
  void note_end_of_frame() override { desk_->note_end_of_frame(); }
  void close_own_window() override { desk_->close(); }

  bool between_calls(const std::function<void()>& work) override { return run_between_calls(work); }
  void pass_retraces(int count) override;
  void end_frame_if_screen_changed() override { end_changed_frame(); }
  [[noreturn]] void end_program() override { end_title(); }

  void load_driver();
  Playback& playback();
  Slot call_menu_functions(Slot choice);
  Slot take_call(const Signature& signature, const Slots& slots, Errand& errand);
  template <class CarryOut>
  Answer record(Call& call, CarryOut carry_out);
  void perform(Call& call);
  void perform_own(const Call& call);
  Answer answer_title(Call& call, const Slots& slots, Capture capture, const Errand& errand);
  Answer execute(const Call& call, const Errand& errand);
  Answer execute_flawed(const Call& call, const Errand& errand);
  void steer(const Call& call, std::span<const Slot> slots, Errand& errand);
  void play(Errand& errand);

  std::optional<IrisGpu> gpu_;
  std::optional<Forwarder> forwarder_;
  Settings desk_settings_;
  std::optional<Desk> desk_;
  std::optional<ArgumentCapture> capture_;
  std::optional<ObjectStore> objects_;
  std::optional<ViewingObject> viewing_;
  std::vector<Playback> playbacks_;  // by thread
  Call call_;                        // kept, since clearing a call takes as long as recording one
  bool callback_is_due_ = false;
};

}  // namespace glidetrace::iris
