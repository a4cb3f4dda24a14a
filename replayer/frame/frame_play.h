// A recorded frame being played again, with edits.
#pragma once

#include "replayer/analysis/history.h"
#include "replayer/frame/edited_play.h"
#include "replayer/frame/recorded_frame.h"

namespace glidetrace {

class FramePlay {
 public:
  // Brings `gpu` to the start of the frame.
  FramePlay(Gpu& gpu, const RecordedFrame& frame, const Edits& edits, const Interrupt& interrupt);

  // Plays a record, whose call is `call`: see EditedPlay.
  Call play(size_t record, const Call& call);

 private:
  const RecordedFrame& frame_;
  const Interrupt& interrupt_;
  EditedPlay edited_;
};

// The colour buffer that has the frame's picture after a record: at its end the screen, and before that the one drawn
// to.
SurfaceName frame_buffer_after(const RecordedFrame& frame, size_t record, const GpuState& state);

// Throws Error if the frame has no such pixel.
// With `in_texture_of`, it is up to that record, and of the texture that draws go to then.
PixelHistory pixel_history(const RecordedFrame& frame, const Edits& edits, Pixel pixel,
                           std::optional<size_t> in_texture_of, const Interrupt& interrupt);

}  // namespace glidetrace
