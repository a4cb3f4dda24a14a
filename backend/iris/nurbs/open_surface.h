// What a program describes between bgnsurface and endsurface, and the triangles that it comes to.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "backend/iris/misuse.h"
#include "backend/iris/nurbs/spline.h"
#include "backend/iris/state/modes.h"

namespace glidetrace::iris {

struct SurfacePoint {
  Vector4 position;
  Vector3 normal;
  std::optional<Vector4> color;  // from 0 to 1
  std::optional<std::array<float, 2>> texture_place;
};

struct SurfaceView {
  Transform to_clip;
  Size viewport;
  NurbsProperties properties;
};

// Two points are a line, and more a convex polygon that is counterclockwise as seen from where its normals point.
using SurfaceSink = std::function<void(std::span<const SurfacePoint>)>;

class OpenSurface {
 public:
  // For bgnsurface, nurbssurface, bgntrim, nurbscurve, pwlcurve, endtrim and endsurface, which draws.
  void take(const Call& call, const SurfaceView& view, Misuses& misuses, const SurfaceSink& sink);
  void archive(Archive& archive) { archive(stage_, is_spoiled_, surface_); }

 private:
  enum class Stage : uint8_t { kClosed, kInSurface, kInLoop };

  void add_surface(const Call& call, Misuses& misuses);
  void add_curve(const Call& call, Misuses& misuses);

  Stage stage_ = Stage::kClosed;
  bool is_spoiled_ = false;  // by a part that was refused, so that it is not drawn
  TrimmedSurface surface_;
};

}  // namespace glidetrace::iris
