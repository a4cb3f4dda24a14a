// The textures that two states have bound, side by side.
#pragma once

#include <optional>

#include "replayer/explainer.h"

namespace glidetrace::inspector {

struct TexturePair {
  struct Side {
    std::string title;  // "256x256 RGB_565 at 0x2000"
    TextureImage largest;
  };

  std::string unit;
  std::array<std::optional<Side>, 2> sides;
  std::string difference;  // empty if all their texels are the same
  Picture marks;           // of the first level that differs, if the two have one shape
};

std::vector<TexturePair> pair_bound_textures(const GpuState& a, const GpuState& b);

// "256x256 RGB_565"
std::string shape_text(Api api, const StoredTexture& texture);
// " at 0x2000", or nothing if the API has no addresses.
std::string address_text(Api api, const TextureLevel& level);

}  // namespace glidetrace::inspector
