// What sees primitives and fragments as a Gpu draws them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "backend/rect.h"
#include "backend/texture.h"

namespace glidetrace {

struct ScreenPosition {
  float x = 0;
  float y = 0;  // from the top
};

// What a Gpu interpolates over a triangle. Only it knows their meaning, but they are linear in the title's eye space.
using Attributes = std::array<float, 16>;

struct MovedCorner {
  ScreenPosition position;
  float nearness = 1;  // a multiple of 1/w, from 0 to 1
  Attributes attributes{};
};

// Before the projection: x runs right, y up, and z toward the viewer.
struct EyePlace {
  std::array<float, 3> position{};
  // The sides of the view at a distance of 1: left, right, bottom and top.
  std::array<float, 4> frustum{};
};

// A triangle that was not culled, before it is drawn. Corners count from 0 to 2. An API that does not make triangles of
// its lines and points repeats their last corner.
class WatchedTriangle {
 public:
  struct Material {
    bool blends = false;
    bool tests_alpha = false;
  };
  struct Outcome {
    enum class Fate : uint8_t { kWritten, kRejectedBeforeDepth, kRejectedByDepth, kRejectedAfterDepth };

    Fate fate = Fate::kWritten;
    uint32_t texture_side = 0;  // the longer one of the level that a written pixel took, or 0
  };

  // Or else to the screen. Positions are then on the texture.
  virtual bool goes_to_texture() const = 0;
  virtual ScreenPosition position(size_t corner) const = 0;
  // From the title's camera, as far as the state tells.
  virtual float distance(size_t corner) const = 0;
  // If the API knows the title's matrices.
  virtual std::optional<EyePlace> eye_place(size_t /*corner*/) const { return std::nullopt; }
  // Red, green, blue and alpha before any texture, from 0 to 255 unless the title has gone beyond that.
  virtual std::array<float, 4> color(size_t corner) const = 0;
  virtual Material material() const = 0;
  virtual std::vector<SampledTexture> textures() const = 0;
  // From 0 to 1 across the texture of this unit.
  virtual std::array<float, 2> texture_position(int unit, size_t corner) const = 0;

  // Each calls `visit` for the pixels of `area` that it covers. The second waits for all earlier drawing.
  virtual void for_each_pixel(const Rect& area, const std::function<void(Pixel)>& visit) const = 0;
  virtual void for_each_outcome(const Rect& area, const std::function<void(Pixel, Outcome)>& visit) const = 0;

  // After Gpu::divert(): draws a convex polygon on the sheet with this triangle's textures and blending, and no fog.
  virtual Attributes attributes(size_t corner) const = 0;
  virtual void draw_on_sheet(std::span<const MovedCorner> polygon) const = 0;

 protected:
  ~WatchedTriangle() = default;
};

// What a colour buffer holds at a pixel, and the buffer of depth or alpha.
struct PixelValue {
  uint32_t color = 0;
  uint32_t aux = 0;

  bool operator==(const PixelValue&) const = default;
};

// One touch of a pixel. Each Gpu derives its own, with what its Explainer needs.
struct Fragment {
  // With the last, no stored value changes, but the colour that it stands for does.
  enum class Source : uint8_t { kClear, kLfb, kTriangle, kLine, kPoint, kText, kColorMap };

  Source source = Source::kTriangle;
  SurfaceId surface = SurfaceId::kNone;  // of its colour
  SurfaceId aux_surface = SurfaceId::kNone;
  PixelValue before;
  PixelValue after;
};

class Watcher {
 public:
  virtual ~Watcher() = default;

  // The triangles between these two have one state.
  virtual void start_batch() {}
  virtual void end_batch() {}
  virtual void see(const WatchedTriangle& /*triangle*/) {}
  // Those of the pixel that the Gpu has in focus.
  virtual void see_fragment(const Fragment& /*fragment*/) {}
};

}  // namespace glidetrace
