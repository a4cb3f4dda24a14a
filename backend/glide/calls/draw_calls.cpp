// The calls that draw points, lines, triangles and polygons.
#include "backend/glide/calls/context.h"
#include "backend/glide/calls/multipass.h"
#include "backend/glide/geometry/clipper.h"
#include "backend/voodoo/set_up/triangle.h"

namespace glidetrace {
namespace {

constexpr size_t kFewestInLongStrip = 6;  // vertices

class Drawing {
 public:
  Drawing(const Context& context, const Vertices& vertices) : context_(context), vertices_(vertices) {
    context.renderer.vertex_fetch().expect(vertices.fields);
  }

  void array(Primitive mode, bool smooth) const;
  void smooth_triangle(size_t first, std::array<bool, 3> edges) const;
  void polygon(bool clipped, bool smooth) const;

  // Of a list, or of a strip or a fan by itself.
  template <Primitive kMode>
  void triangles() const;

 private:
  void draw_kept(Primitives& draw, Triangles kept, float double_area) const;
  void draw_long_strip(bool is_fan) const;

  Corner corner(size_t index) const {
    const VertexFetch& fetch = context_.renderer.vertex_fetch();
    Corner result;
    fetch.fetch(vertices_, index, result);
    if (fetch.rounds_colors()) round_colors(result);
    return result;
  }

  const Context& context_;
  const Vertices& vertices_;
};

// A few at a time, and of those that are culled only the positions are fetched.
template <Primitive kMode>
[[gnu::flatten]] void Drawing::triangles() const {
  constexpr bool kIsFan = kMode == Primitive::kTriangleFan;
  constexpr size_t kStep = kMode == Primitive::kTriangles ? 3 : 1;
  Primitives draw = context_.renderer.primitives();
  const VertexFetch& fetch = context_.renderer.vertex_fetch();
  const bool backwards = context_.renderer.needs_only_last_triangle();
  const size_t count = (vertices_.count + kStep - 3) / kStep;
  std::array<uint32_t, Renderer::kSpareTriangles> drawn;
  std::array<float, Renderer::kSpareTriangles> areas;
  for (size_t done = 0; done < count;) {
    size_t kept = 0;
    const size_t first = done;
    fetch.with_positions(vertices_, [&, culling = draw.culling()](auto position) {
      for (const size_t most = backwards ? 1 : drawn.size(); done < count && kept < most; ++done) {
        const size_t i = drawn[kept] = static_cast<uint32_t>(kStep * (backwards ? count - 1 - done : done));
        const float area = areas[kept] = signed_area(position(kIsFan ? 0 : i), position(i + 1), position(i + 2));
        kept += culling.keeps(kMode == Primitive::kTriangleStrip && i % 2 == 1 ? -area : area);
      }
    });
    draw.count_triangles(done - first, kept);
    float double_area = 0;
    for (const float area : std::span(areas).first(kept)) double_area += std::abs(area);
    draw_kept(draw, {fetch.format(), vertices_.words, std::span(drawn).first(kept), kIsFan, fetch.rounds_colors()},
              double_area);
    if (backwards) return;
  }
}

// Vertices that have no format are made into corners first.
[[gnu::noinline]] void Drawing::draw_kept(Primitives& draw, Triangles kept, float double_area) const {
  if (kept.format != nullptr) return draw.draw_all(kept, double_area);
  const std::span<Corner> corners = context_.renderer.spare_corners();
  std::array<uint32_t, Renderer::kSpareTriangles> firsts;
  for (size_t i = 0; i < kept.size(); ++i) {
    firsts[i] = static_cast<uint32_t>(3 * i);
    for (size_t each = 0; each < 3; ++each) corners[3 * i + each] = corner(kept.index_of(i, each));
  }
  draw.draw_all({&VertexFormat::of_corners(), std::as_bytes(corners), std::span(firsts).first(kept.size())},
                double_area);
}

// The machine gets the corners that a later call may go on from.
void Drawing::draw_long_strip(bool is_fan) const {
  const size_t count = vertices_.count;
  is_fan ? triangles<Primitive::kTriangleFan>() : triangles<Primitive::kTriangleStrip>();
  Strip& strip = context_.machine.strip;
  strip.corners = {corner(is_fan ? 0 : count - 2), corner(count - 1)};
  strip.known = 2;
  strip.odd = !is_fan && count % 2 == 1;
}

void Drawing::array(Primitive mode, bool smooth) const {
  Primitives draw = context_.renderer.primitives();
  const size_t count = vertices_.count;
  if (mode == Primitive::kPolygon || mode == Primitive::kTriangleStrip || mode == Primitive::kTriangleFan) {
    if (count >= kFewestInLongStrip) return draw_long_strip(mode != Primitive::kTriangleStrip);
    context_.machine.strip.known = 0;
    context_.machine.strip.odd = false;
  }
  switch (mode) {
    case Primitive::kPoints:
      for (size_t i = 0; i < count; ++i) smooth ? draw.smooth_point(corner(i)) : draw.point(corner(i));
      break;
    case Primitive::kLines:
    case Primitive::kLineStrip:
      for (size_t i = 0; i + 1 < count; i += mode == Primitive::kLines ? 2 : 1) {
        smooth ? draw.smooth_line(corner(i), corner(i + 1)) : draw.line(corner(i), corner(i + 1));
      }
      break;
    case Primitive::kTriangles:
      if (!smooth) return triangles<Primitive::kTriangles>();
      for (size_t i = 0; i + 2 < count; i += 3) smooth_triangle(i, {true, true, true});
      break;
    case Primitive::kTriangleStrip:
    case Primitive::kTriangleStripContinue:
      for (size_t i = 0; i < count; ++i) draw.extend_strip(corner(i));
      break;
    default:
      for (size_t i = 0; i < count; ++i) draw.extend_fan(corner(i));
  }
}

void Drawing::smooth_triangle(size_t first, std::array<bool, 3> edges) const {
  if (first + 3 > vertices_.count) return;
  Renderer& renderer = context_.renderer;
  const std::array corners{corner(first), corner(first + 1), corner(first + 2)};
  if (!renderer.primitives().triangle(corners[0], corners[1], corners[2])) return;
  // Fringes stay out of the depth buffer, or they would hide what is drawn behind them later.
  const bool depth_mask = std::exchange(context_.machine.state.grDepthMask.enable, false);
  if (depth_mask) renderer.invalidate();
  for (size_t i = 0; i < edges.size(); ++i) {
    if (edges[i]) renderer.primitives().smooth_edge(corners[i], corners[(i + 1) % 3], corners[(i + 2) % 3]);
  }
  context_.machine.state.grDepthMask.enable = depth_mask;
  if (depth_mask) renderer.invalidate();
  renderer.vertex_fetch().expect(vertices_.fields);
}

void Drawing::polygon(bool clipped, bool smooth) const {
  const VertexFetch& fetch = context_.renderer.vertex_fetch();
  std::vector<Corner> corners(vertices_.count);
  for (size_t i = 0; i < corners.size(); ++i) fetch.fetch(vertices_, i, corners[i]);
  if (clipped) clip_polygon(corners, context_.machine.state);
  if (fetch.rounds_colors()) std::for_each(corners.begin(), corners.end(), round_colors);
  Primitives draw = context_.renderer.primitives();
  for (size_t i = 1; i + 1 < corners.size(); ++i) {
    const Corner &hub = corners[0], &from = corners[i], &to = corners[i + 1];
    if (!draw.triangle(hub, from, to) || !smooth) continue;
    if (i == 1) draw.smooth_edge(hub, from, to);
    if (i + 2 == corners.size()) draw.smooth_edge(to, hub, from);
    draw.smooth_edge(from, to, hub);
  }
}

}  // namespace

void run_draw_call(const Context& context, const Call& call) {
  if (!context.require_window(call)) return;
  if (may_have_canvas(context.machine.state)) [[unlikely]]
    list_canvases(context.machine);
  if (function_of(call) == Function::guMPDrawTriangle) return draw_multipass_triangle(context, call);
  if (!context.renderer.draws()) return;
  const Drawing drawing(context, call.vertices);
  const bool smooth = context.machine.state.antialiasing;
  const auto& arguments = call.arguments;
  switch (function_of(call)) {
    case Function::grDrawTriangle: return drawing.triangles<Primitive::kTriangles>();
    case Function::grDrawLine: return drawing.array(Primitive::kLines, smooth);
    case Function::grDrawPoint: return drawing.array(Primitive::kPoints, smooth);
    case Function::grDrawVertexArray:
    case Function::grDrawVertexArrayContiguous:
      if (const auto mode = Arguments(context, call).take<Primitive>()) drawing.array(*mode, smooth);
      return;
    case Function::grAADrawTriangle:
      return drawing.smooth_triangle(0, {arguments[0] != 0, arguments[1] != 0, arguments[2] != 0});
    case Function::grAADrawLine: return drawing.array(Primitive::kLines, true);
    case Function::grAADrawPoint: return drawing.array(Primitive::kPoints, true);
    case Function::grAADrawPolygon:
    case Function::grAADrawPolygonVertexList: return drawing.polygon(false, true);
    case Function::guDrawTriangleWithClip:
    case Function::guDrawPolygonVertexListWithClip: return drawing.polygon(true, false);
    case Function::guAADrawTriangleWithClip: return drawing.polygon(true, true);
    default: return drawing.array(Primitive::kPolygon, false);
  }
}

}  // namespace glidetrace
