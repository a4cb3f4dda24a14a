// Somebody else's libgl as the title's device. A Gpu that draws nothing follows along, and has the trace's view of it.
#pragma once

#include <atomic>
#include <vector>

#include "backend/iris/iris_gpu.h"
#include "backend/iris/library/call_slots.h"
#include "backend/iris/library/iris_library.h"

namespace glidetrace::iris {

class Forwarder {
 public:
  // Throws Error if the driver cannot be loaded. It only looks at `gpu`: the session executes the calls on that.
  Forwarder(const Path& driver, IrisGpu& gpu);

  // Before and after each call of the title's that is not stored. `record` gets calls that tell our Gpu where the
  // driver has its window and its cursor. They are to be recorded and executed, and not forwarded.
  void prepare(const Call& call, const CallSink& record);
  void follow_up(const Call& call, const CallSink& record);

  // For each call of the title's, stored or not. Its outputs are in the title's memory afterwards, and the answer's
  // last until the next call. Nothing, and a warning, if the driver lacks the function: then the answer has to be ours.
  std::optional<Answer> run(const Call& call, const Slots& slots);
  // For each call that our own objects play, before the Gpu executes it. As a rule the driver has played its own.
  void play(const Call& call);

  // The %f and %F functions that the last dopup chose, which the driver has not been let to call, so that their calls
  // can be recorded. The first takes dopup's result, each other that of the one before, and the title gets the last's.
  std::vector<Slot> take_menu_functions();

  // A driver may call its own exports, which the loader binds to ours.
  bool is_inside_driver() const { return inside_driver_; }
  // When the title has jumped out of a call, from the handler of a fault.
  void give_up_call() { inside_driver_ = false; }
  Slot pass_through(Function function, const Slots& slots);
  // It may also do so as it is loaded, when there is no session yet.
  static bool is_loading() { return loading.load(std::memory_order_relaxed) != nullptr && is_loading_thread(); }
  static Slot pass_while_loading(Function function, const Slots& slots);

 private:
  struct Loading;
  static std::atomic<Loading*> loading;
  static bool is_loading_thread();
  static IrisLibrary load(const Path& driver, Diagnostics& diagnostics);

  void follow_window(bool is_new, const CallSink& record);
  void collect_array(const Call& call, size_t parameter, const std::byte* array, int32_t result);

  IrisGpu& gpu_;
  IrisLibrary library_;
  SlotBuilder builder_;
  bool inside_driver_ = false;
  bool plays_objects_ = true;  // the driver does
  Buffer output_;
};

}  // namespace glidetrace::iris
