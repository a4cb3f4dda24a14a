// All that happened on the way to one pixel, for a history.
#pragma once

#include <optional>
#include <vector>

#include "backend/iris/pixel/pipeline.h"
#include "backend/watcher.h"

namespace glidetrace::iris {

// From 0 to 1. In colour map mode only the first of each counts, as an intensity.
struct LightShare {
  int light = 0;  // 0 for LIGHT0
  Vector3 ambient{};
  Vector3 diffuse{};
  Vector3 specular{};
  float reach = 1;  // what attenuation and the spot's cone leave, which those three have in them
};

struct LightingStory {
  Vector3 emission{};
  Vector3 scene_ambient{};
  std::vector<LightShare> lights;
};

struct VertexStory {
  size_t number = 0;  // within its polygon or line
  Vertex vertex;
  bool has_eye = false;
  std::optional<Vector3> window;  // unless it is behind the eye
  // Under the state as the primitive is drawn, and so with the last material if that changed between its vertices.
  std::optional<LightingStory> lighting;
};

enum class Rejection : uint8_t { kNone, kPattern, kAlpha, kStencil, kDepth };

// Colours are 0xAABBGGRR, or indices. A stage that did not run has nothing.
struct PixelStory {
  struct Texel {
    uint32_t color = 0;  // filtered
    Size level;
    Pixel nearest;  // in that level, from its top
    std::array<float, 2> place{};
  };

  uint32_t iterated = 0;
  int32_t z = 0;
  std::optional<Texel> texel;
  std::optional<uint32_t> textured;
  std::optional<float> fog_factor;  // the share of its own colour that is left
  std::optional<uint32_t> fogged;
  std::optional<float> coverage;
  uint32_t source = 0;  // after all those
  std::optional<uint32_t> stencil_before, stencil_after;
  std::optional<int32_t> compared_with;  // the stored z, or with ZSRC_COLOR the stored colour
  Rejection rejection = Rejection::kNone;
  // In each of the pipeline's targets: what was there, what blending or the logical operation made, and what is there.
  std::array<uint32_t, 2> destination{}, combined{}, stored{};
};

// Its colours are those that the buffer would show, through the maps and under the overlays.
struct IrisFragment : Fragment {
  // None of these three for Source::kColorMap. A fragment of sclear, zclear or czclear has only the pipeline.
  const Pipeline* pipeline = nullptr;
  const PixelStory* story = nullptr;
  size_t target = 0;  // within those of the story

  // Those of the primitive before clipping: at most the four nearest to the pixel.
  std::span<const VertexStory> vertices;
  bool is_back_face = false;
  bool is_outline = false;  // of a filled polygon in the old style
  bool is_depth_cued = false;

  // What is seen afterwards: the layer, and its index unless it holds colours.
  Layer shown_layer = Layer::kNormal;
  std::optional<uint32_t> shown_index;
};

}  // namespace glidetrace::iris
