// Cubic curves, wire-frame patches and NURBS surfaces.
#include "backend/iris/calls/context.h"

namespace glidetrace::iris {
namespace {

constexpr int kMaxSegments = 1024;  // of one curve
constexpr int kMaxPatchCurves = 256;
constexpr size_t kMaxCurvePoints = 1024;

int limited(const Context& context, int wanted, int least, int most, std::string_view what) {
  if (wanted > most) context.misuses.add(Misuse::kBeyondLimit, "it draws at most {} {}", most, what);
  return std::clamp(wanted, least, most);
}

const Transform* basis_numbered(const Context& context, int32_t index) {
  const Transform* basis = find_in(context.machine.definitions.bases, index);
  if (basis == nullptr) context.misuses.add(Misuse::kUndefined, "basis {} is not defined", index);
  return basis;
}

Vector4 powers_of(float t) { return {t * t * t, t * t, t, 1}; }

// The rows of `cubic` are the coefficients of t cubed, t squared, t and 1.
void draw_cubic(const Context& context, const Transform& cubic, int segments) {
  for (int i = 0; i <= segments; ++i) go_to(context, powers_of(float(i) / float(segments)) * cubic, i > 0);
}

void draw_curves(const Context& context, const Call& call) {
  const Transform* basis = basis_numbered(context, context.settings().curvebasis.index);
  const int segments =
      limited(context, context.settings().curveprecision.segments, 1, kMaxSegments, "segments a curve");
  const auto points = size_t(limited(context, int(call.vertices.count), 0, kMaxCurvePoints, "control points"));
  for (size_t first = 0; basis != nullptr && first + 4 <= points; ++first) {
    Transform geometry;
    for (size_t i = 0; i < 4; ++i) geometry.rows[i] = object_coordinates(call.vertices, first + i);
    draw_cubic(context, *basis * geometry, segments);
  }
}

// The current matrix holds forward differences, with the point itself in its last row.
void iterate_curve(const Context& context, int count) {
  std::array<Vector4, 4>& rows = context.modes().transforms.current().top.rows;
  for (int i = 0; i < count; ++i) {
    for (size_t row = 3; row > 0; --row) rows[row] = plus(rows[row], rows[row - 1]);
    context.geometry.invalidate();
    go_to(context, {0, 0, 0, 1}, true);
  }
}

void draw_patch(const Context& context, const Call& call) {
  const WindowSettings& settings = context.settings();
  const Transform *u_basis = basis_numbered(context, settings.patchbasis.u),
                  *v_basis = basis_numbered(context, settings.patchbasis.v);
  if (u_basis == nullptr || v_basis == nullptr) return;
  // For x, y, z and w: the coefficients, with the powers of u down the rows.
  std::array<Transform, 4> cubics{{{}, {}, {}, Transform::scaling(0, 0, 0)}};
  for (size_t i = 0; i < (function_of(call) == Function::rpatch ? 4U : 3U); ++i) {
    if (i < 3 && !context.require_bytes(call, i, sizeof(Transform))) return;
    const auto geometry = i < 3 ? load<Transform>(call.data[i].data()) : std::bit_cast<Transform>(call.arguments);
    cubics[i] = *u_basis * geometry * v_basis->transposed();
  }
  const std::array curves{limited(context, settings.patchcurves.u, 2, kMaxPatchCurves, "curves each way"),
                          limited(context, settings.patchcurves.v, 2, kMaxPatchCurves, "curves each way")};
  for (const size_t fixed : {0, 1}) {
    // Each curve has a vertex wherever it crosses another.
    const int precision = limited(context, fixed == 0 ? settings.patchprecision.v : settings.patchprecision.u, 1,
                                  kMaxSegments, "segments a curve");
    const int segments = round_up(precision, curves[1 - fixed] - 1);
    for (int curve = 0; curve < curves[fixed]; ++curve) {
      Transform coordinates;
      for (size_t i = 0; i < 4; ++i)
        coordinates.rows[i] = powers_of(float(curve) / float(curves[fixed] - 1)) * cubics[i];
      draw_cubic(context, coordinates.transposed(), segments);
    }
    for (Transform& cubic : cubics) cubic = cubic.transposed();
  }
}

// It leaves the current colour, normal and texture coordinates as they were.
void describe_surface(const Context& context, const Call& call) {
  Modes& modes = context.modes();
  const VertexValues next = modes.next;
  const Pen pen = modes.pen();
  const auto draw = [&](std::span<const SurfacePoint> points) {
    context.scratch.clear();
    for (const SurfacePoint& point : points) {
      if (point.color) set_color(modes, *point.color);
      if (point.texture_place) modes.next.texture_place = {(*point.texture_place)[0], (*point.texture_place)[1], 0, 1};
      modes.next.normal = point.normal, modes.next.normal_is_newer = true;
      context.scratch.push_back(context.geometry.vertex(point.position));
    }
    points.size() == 2 ? context.geometry.line(context.scratch[0], context.scratch[1])
                       : context.geometry.polygon(context.scratch, Style::kPointSampled);
  };
  const auto& viewport = modes.settings.viewport;
  const Size size{std::abs(viewport.right - viewport.left) + 1, std::abs(viewport.top - viewport.bottom) + 1};
  context.machine.nurbs_surface.take(call, {modes.transforms.to_clip(), size, modes.nurbs}, context.misuses, draw);
  modes.next = next, modes.pen() = pen;
}

}  // namespace

bool run_curve_call(const Context& context, const Call& call) {
  switch (base_of(call)) {
    using enum Function;
    case crv: draw_curves(context, call); break;
    case curveit: iterate_curve(context, whole(call, 0)); break;
    case patch: draw_patch(context, call); break;
    case bgnsurface:
    case nurbssurface:
    case bgntrim:
    case nurbscurve:
    case pwlcurve:
    case endtrim:
    case endsurface: describe_surface(context, call); break;
    default: return false;
  }
  return true;
}

}  // namespace glidetrace::iris
