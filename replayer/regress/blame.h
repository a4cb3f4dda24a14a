// Which draws of a frame are to blame for the pixels in which it differs.
#pragma once

#include "replayer/regress/draw_pairs.h"
#include "replayer/regress/frame_walk.h"

namespace glidetrace {

using DrawPair = std::array<std::optional<uint64_t>, 2>;  // call numbers

struct Culprit {
  DrawPair calls;
  uint64_t draws_before = 0;  // in its frame, on side A
  uint64_t pixels = 0;        // whose difference goes back to it
};

// The first of them is the one to look at. A pixel's difference goes back to the draw since which it has lasted. Where
// walks tell of blending, it also goes back to the last draw that covered the pixel or made it much worse. `steps` may
// be empty for one trace.
std::vector<Culprit> blame(FrameWalk& a, FrameWalk& b, std::span<const DrawStep> steps, const Mismatch& pixels,
                           int tolerance, bool is_noisy);

// Some steps of a long frame, and the pixels whose differences have lasted since them.
struct DrawStretch {
  std::span<const DrawStep> before;
  std::span<const DrawStep> steps;
  Mismatch pixels;
};

// The first of those, by looking at the frame only a few times.
std::optional<DrawStretch> first_faulty_stretch(FrameWalk& a, FrameWalk& b, std::span<const DrawStep> steps,
                                                const Mismatch& pixels, int tolerance);
void pass_steps(FrameWalk& a, FrameWalk& b, std::span<const DrawStep> steps);

// Against a picture, whose making is not known: the draws that last changed the pixels, from the one with most of them.
std::vector<Culprit> blame_last_writers(FrameWalk& walk, const Mismatch& pixels);

}  // namespace glidetrace
