// What the modes make of each pixel of a primitive, with all that is switched off left out.
#pragma once

#include <optional>

#include "backend/iris/state/machine.h"

namespace glidetrace::iris {

// Each takes other stages.
enum class Use : uint8_t {
  kPolygon,
  kLine,  // points and text too
  kBox,   // of sboxf
  kPixels,
  kDepthPixels,  // with PM_ZDATA
  kClear,
  kPlain,  // only the writemask
};
constexpr size_t kUseCount = 7;

struct Pipeline {
  struct Target {
    ColorPlane* plane = nullptr;
    uint32_t* pixels = nullptr;  // null if the Gpu draws nothing
    size_t buffer = 0;
  };

  Rect clip;
  int stride = 0;
  Layer layer = Layer::kNormal;
  bool is_rgb = false;

  std::optional<Pattern> pattern;  // by the columns and the rows of the planes
  const Texture* texture = nullptr;
  TextureEnvironment environment;
  std::optional<Fog> fog;
  decltype(WindowSettings::afunction) alpha_test;

  std::optional<decltype(WindowSettings::stencil)> stencil;
  uint32_t stencil_bits = 0;  // that there are
  uint32_t stencil_writemask = 0;
  std::optional<ZFunction> depth_test;
  bool compares_colors = false;  // ZSRC_COLOR
  uint32_t depth_writemask = 0;
  bool draws_color_as_depth = false;  // zdraw
  DepthPlane* depth_plane = nullptr;  // if any of these needs it
  uint32_t* depths = nullptr;

  std::optional<decltype(WindowSettings::blendfunction)> blend;
  LogicOperation logic = LogicOperation::kLO_SRC;
  uint32_t writemask = 0;
  uint32_t color_bits = 0;  // that there are
  std::array<Target, 2> targets{};
  size_t target_count = 0;

  bool reads_destination() const { return blend || logic != LogicOperation::kLO_SRC || compares_colors; }
};

// For the current window, whose planes it points at. It gives them memory if `draws`.
Pipeline derive_pipeline(Machine& machine, Use use, bool draws);

}  // namespace glidetrace::iris
