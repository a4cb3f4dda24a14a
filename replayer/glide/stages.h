// A pixel's way through the pipeline, in words.
#pragma once

#include <string>
#include <vector>

#include "replayer/analysis/history.h"

namespace glidetrace {

struct Stage {
  std::string name;
  std::string text;
  std::optional<Color> color;  // what came out of it
};

// Those that ran and had a say, up to the one that rejected the pixel.
std::vector<Stage> stages(const PixelEvent& event);

// "written", or the test: "stipple", "depth", "chroma" or "alpha".
std::string_view verdict_name(Verdict verdict);

std::string to_string(Color color);

}  // namespace glidetrace
