#include "replayer/iris/lint_draws.h"

#include "backend/iris/calls/context.h"
#include "replayer/iris/state_slots.h"
#include "replayer/iris/words.h"

namespace glidetrace::iris {
namespace {

constexpr LintRule kCallInPrimitive{
    "call-in-primitive",
    "Between a bgn and its end, call only v, n, t, c, color, cpack, RGBcolor and lmcolor, "
    "and lmbind and lmdef for materials."};
constexpr LintRule kOddStrip{"odd-qstrip", "Give a strip of quadrilaterals its vertices in pairs."};
constexpr LintRule kConcave{"concave-polygon", "Call concave(TRUE) first, or cut the polygon into convex ones."};
constexpr LintRule kZdrawConflict{"zdraw-with-zbuffer", "Call zbuffer(FALSE) while zdraw is TRUE."};
constexpr LintRule kNormalLength{"normal-length", "Give normals a length of 1, or call nmode(NNORMALIZE)."};
constexpr LintRule kSingleSwap{"swap-with-one-buffer", "Call doublebuffer and then gconfig."};
constexpr LintRule kSmoothing{"smooth-without-setup",
                              "Anti-aliasing needs subpixel(TRUE) and, in RGB mode, a blendfunction such as "
                              "(BF_SA, BF_MSA)."};
constexpr LintRule kScreenmask{"scrmask-outside-viewport",
                               "Keep the screenmask within the viewport, and set it second."};

// Whether it turns clearly against the sense of the whole at some corner.
bool is_concave(std::vector<Vector3> corners) {
  constexpr float kLeastSine = 0.05F;  // Rounding bends a straight side a little.
  const auto is_same_place = [](const Vector3& a, const Vector3& b) {
    return dot(minus(a, b), minus(a, b)) <= 1e-10F * dot(a, a);
  };
  corners.erase(std::unique(corners.begin(), corners.end(), is_same_place), corners.end());
  if (corners.size() > 1 && is_same_place(corners.front(), corners.back())) corners.pop_back();
  const size_t count = corners.size();
  if (count < 4) return false;
  Vector3 normal{};
  for (size_t i = 1; i + 1 < count; ++i)
    normal = plus(normal, cross(minus(corners[i], corners[0]), minus(corners[i + 1], corners[0])));
  normal = normalized(normal);
  const auto side = [&](size_t i) { return normalized(minus(corners[(i + 1) % count], corners[i % count])); };
  for (size_t i = 0; i < count; ++i) {
    if (dot(cross(side(i), side(i + 1)), normal) < -kLeastSine) return true;
  }
  return false;
}

void check_convexity(const Machine& machine, const Call& call, FindingList& findings) {
  std::vector<Vector3> corners;
  const auto add = [&](const Vector4& object) { corners.push_back(scaled(first_three(object), 1 / object[3])); };
  const Function function = base_of(call);
  if (function == Function::endpolygon || function == Function::pclos) {
    for (const Vertex& each : machine.primitive.vertices) add(each.object);
  } else {
    for (size_t i = 0; i < call.vertices.count; ++i) add(object_coordinates(call.vertices, i));
  }
  const size_t count = corners.size();
  if (is_concave(std::move(corners)))
    findings.add(kConcave, "a polygon of {} vertices is not convex, and concave is FALSE", count);
}

void check_smoothing(const Window& window, Shape shape, FindingList& findings) {
  const WindowSettings& settings = window.modes.settings;
  const std::string_view setter =
      shape == Shape::kPoint && settings.pntsmooth.mode != PointSmoothing::kSMP_OFF         ? "pntsmooth"
      : shape == Shape::kLine && settings.linesmooth.mode != LineSmoothing::kSML_OFF        ? "linesmooth"
      : shape == Shape::kPolygon && settings.polysmooth.mode != PolygonSmoothing::kPYSM_OFF ? "polysmooth"
                                                                                            : "";
  if (setter.empty()) return;
  if (window.draws_rgb() && !blends(settings)) findings.add(kSmoothing, "{} is on, and blending is off", setter);
  if (settings.subpixel.enable == 0) findings.add(kSmoothing, "{} is on, and subpixel is FALSE", setter);
}

void check_shape(const Machine& machine, const Call& call, Shape shape, FindingList& findings) {
  const Window& window = window_of(machine);
  const WindowSettings& settings = window.modes.settings;
  if (settings.zdraw.enable != 0 && settings.zbuffer.enable != 0)
    findings.add(kZdrawConflict, "zdraw and zbuffer are both TRUE, so both would write the z-buffer");
  check_smoothing(window, shape, findings);
  if (function_of(call) == Function::endqstrip && machine.primitive.count % 2 != 0)
    findings.add(kOddStrip, "the strip has {} vertices", machine.primitive.count);
  if (shape == Shape::kPolygon && settings.concave.enable == 0 && settings.polymode.mode == PolygonMode::kPYM_FILL)
    check_convexity(machine, call, findings);
}

void check_normal(const Modes& modes, const Call& call, FindingList& findings) {
  constexpr float kTolerance = 0.05F;  // Tables of normals have few digits.
  if (!modes.lighting.is_on()) return;
  const Vector3 normal{real(call, 0), real(call, 1), real(call, 2)};
  const float length = std::sqrt(dot(normal, normal));
  if (modes.settings.nmode.mode == NormalMode::kNAUTO && !(std::fabs(length - 1) <= kTolerance))
    findings.add(kNormalLength, "the normal {} has a length of {:.3g}", numbers_text(normal), length);
}

void check_screenmask(const Modes& modes, const Call& call, FindingList& findings) {
  const auto [left, right, bottom, top] = modes.settings.viewport;
  if (whole(call, 0) < std::min(left, right) || whole(call, 1) > std::max(left, right) ||
      whole(call, 2) < std::min(bottom, top) || whole(call, 3) > std::max(bottom, top)) {
    findings.add(kScreenmask, "the screenmask goes from {},{} to {},{}, and the viewport from {},{} to {},{}",
                 whole(call, 0), whole(call, 2), whole(call, 1), whole(call, 3), left, bottom, right, top);
  }
}

// Or else a matter of the Gpu's own checks, such as a second bgn.
bool may_be_within_primitive(const Call& call) {
  const Function function = base_of(call);
  switch (function) {
    case Function::lmbind: return whole(call, 0) < int32_t(LightingTarget::kLIGHT0);
    case Function::lmdef: return whole(call, 0) == int32_t(Definition::kDEFMATERIAL);
    case Function::lmcolor: return true;
    case Function::cmov: return false;
    default: break;
  }
  return (function >= Function::bgnpoint && function <= Function::v3f) || call.role() == Role::kSetsVertexValue ||
         call.kind() == Kind::kQuery || call.kind() == Kind::kUtility || call.kind() == Kind::kIgnored ||
         facts_of(function).where == Where::kInternal;
}

}  // namespace

Shape shape_drawn_by(const Call& call) {
  using enum Function;
  if (call.kind() != Kind::kDraw) return Shape::kNone;
  switch (base_of(call)) {
    case endpoint:
    case pnt: return Shape::kPoint;
    case endline:
    case endclosedline:
    case rect:
    case circ:
    case arc:
    case draw:
    case rdr:
    case poly:
    case crv:
    case curveit:
    case patch: return Shape::kLine;
    case endpolygon:
    case endtmesh:
    case endqstrip:
    case rectf:
    case circf:
    case arcf:
    case pclos:
    case polf:
    case splf:
    case endsurface: return Shape::kPolygon;
    case charstr: return Shape::kOther;
    default: return Shape::kNone;
  }
}

void check_against_state(const Machine& machine, const Call& call, FindingList& findings) {
  const Window& window = window_of(machine);
  if (const Shape shape = shape_drawn_by(call); shape != Shape::kNone) check_shape(machine, call, shape, findings);
  const size_t layer = window.modes.layer_number();
  switch (base_of(call)) {
    case Function::n3f: return check_normal(window.modes, call, findings);
    case Function::scrmask: return check_screenmask(window.modes, call, findings);
    case Function::swapbuffers:
      if (!window.configuration.is_double[layer] && !window.wanted.is_double[layer])
        findings.add(kSingleSwap, "the planes have one buffer, so it does nothing");
      return;
    default: return;
  }
}

void check_within_primitive(Function began_with, const Call& call, FindingList& findings) {
  if (began_with >= Function::bgnpoint && began_with <= Function::bgnqstrip && !may_be_within_primitive(call))
    findings.add(kCallInPrimitive, "it comes after a {} that is not ended yet", signature_of(began_with).name);
}

}  // namespace glidetrace::iris
