// The session of verite.dll and libverite.so.
#pragma once

#include "interceptor/redline/between_libraries.h"
#include "interceptor/redline/command_buffer.h"
#include "interceptor/redline/video_memory.h"
#include "interceptor/session.h"

namespace glidetrace::redline {

class RedlineSession final : public Session {
 public:
  using Work = std::function<void(RedlineSession&)>;

  RedlineSession();

  // Does the work of a call under the lock. If that throws Refusal, the title's error handler is told afterwards.
  static Status take(Origin origin, const Work& work);
  // The same for work that needs room in a command buffer, which may take the title's callback to get.
  static Status take_with_room(Origin origin, v_cmdbuffer* buffer, uint32_t words, uint32_t dma_entries,
                               const std::function<void(RedlineSession&, CommandBuffer&)>& work);
  static void speak_for(CallFrame& frame);

  // The rest is for that work.
  v_handle open(uintptr_t window);
  void close();
  // Throws Refusal if it is not open.
  const Machine& board() const;
  const Board& kind_of_board() const { return gpu_.state().board; }
  void perform(Call call);
  void issue(Function how, v_cmdbuffer buffer);
  void note_failure(Routine routine, Status error);
  void warn(std::string_view message) { gpu_.diagnostics().warn("{}", message); }
  SharedCaller shared_caller() const { return share(&caller()); }
  static bool is_for_helper();

  Handles<v_cmdbuffer, CommandBuffer> buffers;
  Handles<v_memory, MemoryObject> memories;
  ErrorLog errors{.error = Status::kNoError};
  uint32_t user_private = 0;
  VideoMemory& video() { return board(), video_; }

 private:
  friend class Session;

  struct Request {
    Routine routine;
    FunctionNumber backtraced;
    const Work* work;
    Status* status;

    explicit operator FunctionNumber() const { return backtraced; }
  };

  Slot run(Request request, const Slots& slots);
  static Slot pass_through(Request /*request*/, const Slots& /*slots*/) { return 0; }
  static bool has_callbacks() { return false; }

  Gpu& gpu() override { return gpu_; }
  bool is_inside_driver() const override { return false; }
  void give_up_driver_call() override {}
  void set_scene(const CallSink& sink) override { gpu_.finished().recreate(sink); }
  void record_remains() override { video_.take_locked_writes(); }
  void replace_drawing_threads() override { gpu_.replace_threads(); }

  VeriteGpu gpu_;
  VideoMemory video_{gpu_, [this](const Call& call) { perform(call); }};
  Fifo fifo_;
  FunctionNumber backtraced_ = 0;
  uint32_t openings_ = 0;
  uintptr_t window_ = 0;
  bool is_in_call_ = false;
};

}  // namespace glidetrace::redline
