// Matrices, viewports and clipping planes.
#include <numbers>

#include "backend/iris/calls/context.h"

namespace glidetrace::iris {
namespace {

constexpr size_t kX = 0, kY = 1, kZ = 2;

double degrees_in(const Call& call, size_t argument) { return whole(call, argument) / 10.0; }

Transform look_at(const Call& call) {
  const double x = real(call, 3) - real(call, 0), y = real(call, 4) - real(call, 1), z = real(call, 5) - real(call, 2);
  constexpr double kDegrees = 180 / std::numbers::pi;
  const double level = std::hypot(x, z);
  return Transform::translation(-real(call, 0), -real(call, 1), -real(call, 2)) *
         Transform::rotation(level > 0 ? std::atan2(x, -z) * kDegrees : 0, kY) *
         Transform::rotation(-std::atan2(y, level) * kDegrees, kX) * Transform::rotation(-degrees_in(call, 6), kZ);
}

Transform polar_view(const Call& call) {
  return Transform::rotation(-degrees_in(call, 1), kZ) * Transform::rotation(-degrees_in(call, 2), kX) *
         Transform::rotation(-degrees_in(call, 3), kZ) * Transform::translation(0, 0, -real(call, 0));
}

// None if its volume is flat.
std::optional<Transform> projection_of(const Call& call) {
  const Function function = function_of(call);
  double left = real(call, 0), right = real(call, 1), bottom = real(call, 2), top = real(call, 3);
  double front = real(call, 4, -1), back = real(call, 5, 1);
  if (function == Function::perspective) {
    const auto [cosine, sine] = cosine_and_sine(degrees_in(call, 0) / 2);
    front = real(call, 2), back = real(call, 3);
    top = sine / double{cosine}, bottom = -top, right = top * real(call, 1), left = -right;
  }
  const double width = right - left, height = top - bottom, depth = back - front;
  if (!std::isnormal(width * height * depth)) return std::nullopt;
  const auto x = float((right + left) / width), y = float((top + bottom) / height), z = float((back + front) / depth);
  if (function == Function::ortho || function == Function::ortho2)
    return Transform{
        {{{float(2 / width), 0, 0, 0}, {0, float(2 / height), 0, 0}, {0, 0, float(-2 / depth), 0}, {-x, -y, -z, 1}}}};
  const double twice = function == Function::window ? 2 * front : 2;
  return Transform{{{{float(twice / width), 0, 0, 0},
                     {0, float(twice / height), 0, 0},
                     {x, y, -z, -1},
                     {0, 0, float(-2 * back * front / depth), 0}}}};
}

bool project(Transforms& transforms, const Call& call) {
  const std::optional<Transform> matrix = projection_of(call);
  if (!matrix) return false;
  if (transforms.mode == MatrixMode::kMTEXTURE) return transforms.texture.top = *matrix, true;
  transforms.projection.top = *matrix;
  if (transforms.is_single()) transforms.view.top = *matrix;
  transforms.projected_by = function_of(call);
  std::copy_n(call.arguments.begin(), transforms.projection_arguments.size(), transforms.projection_arguments.begin());
  return true;
}

Transform rotation_of(const Context& context, const Call& call) {
  const uint32_t axis = (call.arguments[1] | ('a' - 'A')) - 'x';
  if (axis <= kZ)
    return Transform::rotation(function_of(call) == Function::rot ? real(call, 0) : degrees_in(call, 0), axis);
  context.misuses.add(Misuse::kBadValue, "the axis is none of 'x', 'y' and 'z'");
  return {};
}

void set_clip_plane(const Context& context, const Call& call) {
  Modes& modes = context.modes();
  if (call.arguments[0] >= modes.clip_planes.size())
    return context.misuses.add(Misuse::kBadValue, "the planes are numbered from 0 to {}", kMaxClipPlanes - 1);
  if (modes.transforms.is_single()) context.misuses.add(Misuse::kWrongMatrixMode, "it has no effect in MSINGLE");
  UserClipPlane& plane = modes.clip_planes[call.arguments[0]];
  if (const auto mode = static_cast<ClipMode>(call.arguments[1]); mode != ClipMode::kCP_DEFINE) {
    plane.is_on = mode == ClipMode::kCP_ON;
  } else if (context.require_bytes(call, 0, sizeof(Vector4))) {
    plane = {fix_plane(modes, call.data[0]), plane.is_on};
  }
}

bool run_viewport_call(const Context& context, const Call& call) {
  const Window& window = context.window();
  Modes& modes = context.modes();
  WindowSettings& settings = modes.settings;
  switch (function_of(call)) {
    case Function::reshapeviewport:
      set_viewport(settings, {0, window.size.width - 1, 0, window.size.height - 1});
      break;
    case Function::pushviewport:
      context.push(modes.viewports, SavedViewport{settings.viewport, settings.scrmask}, 1);
      break;
    case Function::popviewport:
      if (const auto saved = context.pop(modes.viewports))
        settings.viewport = saved->viewport, settings.scrmask = saved->scrmask;
      break;
    case Function::screenspace: {
      const auto [x, y] = window.screen_origin();
      const Size screen = context.machine.board.screen;
      fit_view_to(modes, {-x, screen.width - 1 - x, -y, screen.height - 1 - y}, screen);
      break;
    }
    case Function::scrbox:
      modes.screen_box.mode = static_cast<BoxMode>(call.arguments[0]);
      if (modes.screen_box.mode == BoxMode::kSB_RESET) modes.screen_box.touched = {};
      break;
    default: return false;
  }
  context.painter.invalidate();
  return true;
}

}  // namespace

void set_viewport(WindowSettings& settings, const decltype(WindowSettings::viewport)& viewport) {
  settings.viewport = viewport;
  settings.scrmask = {viewport.left, viewport.right, viewport.bottom, viewport.top};
}

void fit_view_to(Modes& modes, const decltype(WindowSettings::viewport)& viewport, Size size) {
  set_viewport(modes.settings, viewport);
  modes.transforms.view.top = {};
  project(modes.transforms,
          make_call(Function::ortho2, {-0.5F, float(size.width) - 0.5F, -0.5F, float(size.height) - 0.5F}));
}

FixedPlane fix_plane(const Modes& modes, Bytes given) {
  FixedPlane plane{load<Vector4>(given.data()), modes.transforms.model_view()};
  plane.in_eye = plane.given * plane.under.inverse().value_or(Transform()).transposed();
  return plane;
}

bool run_transform_call(const Context& context, const Call& call) {
  Transforms& transforms = context.modes().transforms;
  MatrixStack& stack = transforms.current();
  const auto apply = [&](const Transform& first) { stack.top = first * stack.top; };
  switch (function_of(call)) {
    case Function::loadmatrix: stack.top = std::bit_cast<Transform>(call.arguments); break;
    case Function::multmatrix: apply(std::bit_cast<Transform>(call.arguments)); break;
    case Function::translate: apply(Transform::translation(real(call, 0), real(call, 1), real(call, 2))); break;
    case Function::scale: apply(Transform::scaling(real(call, 0), real(call, 1), real(call, 2))); break;
    case Function::rot:
    case Function::rotate: apply(rotation_of(context, call)); break;
    case Function::lookat: apply(look_at(call)); break;
    case Function::polarview: apply(polar_view(call)); break;
    case Function::pushmatrix: context.push(stack.below, stack.top, 1); break;
    case Function::popmatrix: stack.top = context.pop(stack.below).value_or(stack.top); break;
    case Function::perspective:
    case Function::window:
    case Function::ortho:
    case Function::ortho2:
      if (!project(transforms, call)) context.misuses.add(Misuse::kBadValue, "its viewing volume is flat");
      break;
    case Function::mmode: {
      const auto mode = static_cast<MatrixMode>(call.arguments[0]);
      // Into MSINGLE and out of it, all matrices start anew.
      if (transforms.is_single() != (mode == MatrixMode::kMSINGLE)) transforms = {};
      transforms.mode = mode;
      break;
    }
    case Function::clipplane: set_clip_plane(context, call); break;
    default: return run_viewport_call(context, call);
  }
  return true;
}

}  // namespace glidetrace::iris
