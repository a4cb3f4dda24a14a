// Finds the first frame in which two playbacks differ, and the draw that made it so.
#pragma once

#include <array>

#include "replayer/explainer.h"
#include "replayer/playback/playback.h"
#include "replayer/regress/pixel_mismatch.h"

namespace glidetrace {

struct BlamedDraw {
  uint64_t call = 0;
  std::string text;
  std::vector<StateValue> state;
  std::vector<StateValue> summary;  // the formulas, and the state that is not as the window opened with it
  OwnedSurface before;
  OwnedSurface after;
};

struct Bisection {
  enum class Verdict : uint8_t { kSame, kFrameMissing, kSizesDiffer, kPixelsDiffer };

  Verdict verdict = Verdict::kSame;
  uint64_t frame = 0;                                 // the first that differs, or how many there are
  std::array<std::optional<OwnedSurface>, 2> frames;  // that frame, on each side that has it
  Mismatch mismatch;

  // A side may have no draw that matches the other's. Neither has if the difference is older than the frame.
  std::array<std::optional<BlamedDraw>, 2> draws;
  // Of "texture memory" and the like, those that differ at two traces' draws.
  std::vector<std::string> differing_memory;
};

// Only the pixels that differ in the finished frame count, so a difference that was painted over is not blamed.
// `tolerance` is for one trace on two devices. Throws DriverFailed, DriverUnavailable or Error.
Bisection bisect(const std::array<PlaybackSource, 2>& sources, int tolerance, const Progress& progress);

}  // namespace glidetrace
