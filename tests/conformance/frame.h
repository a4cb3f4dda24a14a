// Pictures as the Voodoo stores them, and the rule by which one agrees with its reference.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "format/base/text.h"

namespace glidetrace::conformance {

constexpr int kWidth = 640, kHeight = 480;

// RGB 565, in rows from the top.
using Frame = std::vector<uint16_t>;

// Each throws Error unless the picture is kWidth by kHeight.
Frame read_frame(const Path& png);
Frame read_raw_frame(const Path& file);
// Of those that `glidetrace dump-images` wrote there.
Frame read_last_frame(const Path& folder);

// A pixel is close if no channel is more than one step of 565 from the reference's.
struct Agreement {
  double identical_share = 0;
  double close_share = 0;
  std::vector<std::string> faults;  // none if the frame passes
};

Agreement judge(const Frame& frame, const Frame& reference);

// Side by side: the frame, the reference, and their difference, in green where it is close and in yellow where not.
void write_comparison(const Path& png, const Frame& frame, const Frame& reference);

}  // namespace glidetrace::conformance
