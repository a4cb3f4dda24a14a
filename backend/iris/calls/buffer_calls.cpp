// The configuration of the frame buffers, their swapping, and clears.
#include "backend/iris/calls/context.h"
#include "backend/iris/pixel/iterators.h"

namespace glidetrace::iris {
namespace {

// Planes that change their meaning start blank.
void configure(Window& window) {
  const Configuration before = std::exchange(window.configuration, window.wanted);
  for (size_t number = 0; number < kLayersWithPlanes; ++number) {
    const auto layer = static_cast<Layer>(number);
    LayerPlanes& planes = window.layers[number];
    const bool is_double = window.wanted.is_double[number];
    if (before.planes_of(layer) != window.wanted.planes_of(layer)) planes.buffers = {};
    if (!is_double) planes.buffers[planes.front ^ 1] = {};
    Pen& pen = window.modes.pens[number];
    pen = {.rgba = pen.rgba, .draws_front = !is_double, .draws_back = is_double};
  }
  if (before.stencil_planes > window.wanted.stencil_planes) window.depth = {};
  if (before.accumulation_planes != window.wanted.accumulation_planes) window.accumulation = {};
}

// It gets as many as there are.
void ask_for_planes(const Context& context, const Call& call, int& planes, int most) {
  if (whole(call, 0) < 0 || whole(call, 0) > most)
    context.misuses.add(Misuse::kBadValue, "there are 0 to {} such planes", most);
  planes = std::clamp(whole(call, 0), 0, most);
}

void swap_layers(const Context& context, uint32_t draw_modes) {
  constexpr std::array kByLayer{DrawMode::kNORMALDRAW, DrawMode::kOVERDRAW, DrawMode::kUNDERDRAW, DrawMode::kPUPDRAW};
  Window& window = context.window();
  for (size_t layer = 0; layer < kByLayer.size(); ++layer) {
    if ((draw_modes & uint32_t(kByLayer[layer])) != 0)
      window.layers[layer].front = window.back_of(static_cast<Layer>(layer));
  }
  context.machine.maps.pass_retraces(std::max(context.settings().swapinterval.interval, 1));
}

void clear_planes(const Context& context, const Call& call) {
  const Window& window = context.window();
  const WindowSettings& settings = context.settings();
  const Function function = function_of(call);
  if (context.machine.collector.began_with) {
    context.machine.collector.is_hit |= function == Function::clear || function == Function::czclear;
    return;
  }
  if (function == Function::clear) return context.painter.clear(window.pen_shade(), Use::kClear);
  if (function == Function::czclear) {
    const Color color = from_abgr(call.arguments[0]);
    context.painter.clear(window.draws_rgb() ? Shade{float(color.r), float(color.g), float(color.b), float(color.a)}
                                             : Shade{float(call.arguments[0] % ColorMaps::kEntries)},
                          Use::kPlain);
  }
  if (window.modes.layer() != Layer::kNormal) return;
  if (function == Function::sclear) {
    const uint32_t planes = (1U << window.configuration.stencil_planes) - 1;
    if (planes == 0)
      context.misuses.add(Misuse::kMissingPlanes, "the stencil is used, but no stensize has asked for it");
    return context.painter.clear_depth(call.arguments[0] << kStencilShift, (settings.swritemask.mask & planes)
                                                                               << kStencilShift);
  }
  const int32_t z = function == Function::czclear ? std::clamp(whole(call, 1), kNearestZ, kFarthestZ) : kFarthestZ;
  context.painter.clear_depth(uint32_t(z - kNearestZ), settings.zwritemask.mask & kDepthBits);
}

}  // namespace

bool run_buffer_call(const Context& context, const Call& call) {
  if (call.kind() == Kind::kClear) return clear_planes(context, call), true;
  Window& window = context.window();
  Configuration& wanted = window.wanted;
  const Function function = function_of(call);
  switch (function) {
    case Function::RGBmode:
    case Function::cmode: wanted.is_rgb = function == Function::RGBmode; break;
    case Function::singlebuffer:
    case Function::doublebuffer:
      wanted.is_double[window.modes.layer_number()] = function == Function::doublebuffer;
      break;
    case Function::onemap:
    case Function::multimap: wanted.is_multimap = function == Function::multimap; break;
    case Function::overlay: ask_for_planes(context, call, wanted.overlay_planes, 8); break;
    case Function::underlay: ask_for_planes(context, call, wanted.underlay_planes, 8); break;
    case Function::stensize: ask_for_planes(context, call, wanted.stencil_planes, 8); break;
    case Function::acsize: ask_for_planes(context, call, wanted.accumulation_planes, 16); break;
    case Function::gconfig: configure(window); break;
    case Function::frontbuffer: window.modes.pen().draws_front = call.arguments[0] != 0; break;
    case Function::backbuffer: window.modes.pen().draws_back = call.arguments[0] != 0; break;
    case Function::swapbuffers: swap_layers(context, uint32_t(window.modes.settings.drawmode.mode)); break;
    case Function::mswapbuffers: swap_layers(context, call.arguments[0]); break;
    case Function::greset: {
      window.modes = {}, wanted = {};
      configure(window);
      fit_view_to(window.modes, {0, window.size.width - 1, 0, window.size.height - 1}, window.size);
      context.machine.maps.reset_named_colors();
      break;
    }
    default: return false;
  }
  return true;
}

}  // namespace glidetrace::iris
