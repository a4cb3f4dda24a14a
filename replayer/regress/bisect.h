// Finds the first frame in which two playbacks differ, and the draw that made it so.
#pragma once

#include <array>

#include "replayer/compare/compared_values.h"
#include "replayer/regress/draw_groups.h"

namespace glidetrace {

struct BisectRequest {
  // With `all`, at most so many of the chosen frames are gone through.
  static constexpr size_t kMostFramesListed = 64;

  bool has_one_trace() const { return screenshot || sources[0].trace == sources[1].trace; }

  std::array<PlaybackSource, 2> sources;
  std::optional<Path> screenshot;  // in place of the second
  Criteria criteria;
  std::optional<CallSet> frames;
  SurfaceName buffer = SurfaceName::kFront;  // that is compared at the end of a frame
  bool all = false;                          // lists the draws of the first frame that differs, or of each in `frames`
};

struct BlamedDraw {
  uint64_t call = 0;
  std::string text;
  std::vector<StateValue> state;
  std::vector<StateValue> summary;  // see summary_of_state()
  OwnedSurface before;
  OwnedSurface after;
};

struct Bisection {
  enum class Verdict : uint8_t { kSame, kFrameMissing, kSizesDiffer, kPixelsDiffer };

  std::vector<ComparedValue> origins;  // see compare_origins()
  Verdict verdict = Verdict::kSame;
  uint64_t frame = 0;                                 // the first that differs, or the one that a screenshot shows
  uint64_t frames_alike = 0;                          // before it
  std::array<std::optional<OwnedSurface>, 2> frames;  // that frame, on each side that has it
  Mismatch mismatch;

  // A side may have no draw that matches the other's. Neither has if the difference is older than the frame.
  std::array<std::optional<BlamedDraw>, 2> draws;
  // Of the draws of two traces: their arguments and state that differ, and likewise "the fog table" and other memory.
  std::vector<ComparedValue> differing_fields;
  std::vector<ComparedValue> differing_state;
  std::vector<std::string> differing_memory;

  std::vector<uint64_t> listed_frames;
  std::vector<DrawGroup> groups;
};

// Only the pixels that differ in the finished frame count, so a difference that was painted over is not blamed.
// Throws DriverFailed, DriverUnavailable or Error.
Bisection bisect(const BisectRequest& request, const Progress& progress);

struct ShownFrame {
  uint64_t frame = 0;
  OwnedSurface picture;  // the screenshot, at the frame's size if it is a multiple of that
};

// The frame that a screenshot is most like. Throws Error.
ShownFrame find_shown_frame(const PlaybackSource& source, const Path& screenshot, const std::optional<CallSet>& frames,
                            const Progress& progress);

}  // namespace glidetrace
