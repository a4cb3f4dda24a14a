// A real driver as the title's device. A Voodoo that draws nothing follows along, to know the state, and answers for
// the functions that the driver lacks.
#pragma once

#include <deque>
#include <functional>
#include <map>

#include "backend/glide/library/glide_library.h"
#include "interceptor/glide/software_device.h"

namespace glidetrace {

class ForwardingDevice final : public Device {
 public:
  using BoardListener = std::function<void(const Board&, const std::string& identity)>;

  // Throws Error if the driver cannot be loaded.
  ForwardingDevice(const Path& driver, GlideGpu& gpu, SoftwareDevice& fallback, BoardListener on_board);

  Outcome run(const Call& call, const Slots& slots) override;
  const PixelBuffer& read(BufferName name, const Rect& area) override;

  // A driver's saved state means nothing to any other, so the call is given ours of the same moment in its place.
  void translate_saved_state(Call& call, const Slots& slots);

  bool has(Function function) { return library_.has(function); }
  // For a draw that the driver has, and that leaves the state alone.
  Slot draw(Function function, const Slots& slots);

  // Some drivers call their own exports, which the loader binds to ours, and so may a title's error callback.
  bool is_inside_driver() const { return inside_driver_; }
  // When the title has jumped out of a call, from the handler of a fault.
  void give_up_call() { inside_driver_ = false; }
  Slot pass_through(Function function, const Slots& slots) {
    return library_.has(function) ? library_.invoke(function, slots) : 0;
  }

 private:
  Slot lock(const Call& call, const Slots& slots);
  void write_runs(const Call& call);
  void outdate_mirrors(const Rect& area);
  Slot hide_what_cannot_be_recorded(const Call& call, Slot returned);
  void follow(const Call& call, const Slots& slots, Outcome& outcome);
  void remember_saved_state(const Call& call, const Slots& slots);
  uint64_t saved_state_key(bool layout, Slot pointer);

  GlideLibrary library_;
  GlideGpu& gpu_;
  SoftwareDevice& fallback_;
  BoardListener on_board_;
  bool inside_driver_ = false;
  Buffer output_;

  // What has been read of the driver's buffers, by BufferName.
  struct Mirror {
    PixelBuffer pixels;
    Rect outdated;
  };
  std::array<Mirror, kBufferNames> mirrors_;
  bool drew_unseen_ = false;  // so that all of them are outdated

  std::map<uint64_t, Buffer> saved_states_;  // by a hash of the driver's bytes
  std::deque<uint64_t> saved_order_;
};

}  // namespace glidetrace
