#include "backend/iris/pixel/pipeline.h"

namespace glidetrace::iris {
namespace {

// A pattern is tied to the screen.
std::optional<Pattern> pattern_in(const Machine& machine, const Window& window) {
  const Pattern* given = find_in(machine.definitions.patterns, window.modes.settings.setpattern.index);
  if (given == nullptr) return std::nullopt;
  Pattern own{given->size};
  for (size_t row = 0; row < own.rows.size(); ++row)
    own.rows[row] = std::rotr(given->rows[(size_t(window.y + window.size.height - 1) - row) % 64], window.x & 63);
  return own;
}

void add_targets(Pipeline& pipeline, Window& window, bool draws) {
  const Pen& pen = window.modes.pen();
  LayerPlanes& planes = window.layers[window.modes.layer_number()];
  const auto add = [&](size_t buffer) {
    ColorPlane& plane = planes.buffers[buffer];
    pipeline.targets[pipeline.target_count++] = {&plane, draws ? plane.writable(window.size) : nullptr, buffer};
  };
  const bool is_double = window.configuration.is_double[window.modes.layer_number()];
  if (is_double && pen.draws_back) add(planes.front ^ 1);
  if (pen.draws_front || (!is_double && !pipeline.draws_color_as_depth)) add(planes.front);
  pipeline.color_bits = window.configuration.bits_of(pipeline.layer);
  pipeline.writemask = (pipeline.is_rgb ? pen.rgba_mask : pen.index_mask) & pipeline.color_bits;
}

void add_tests(Pipeline& pipeline, const Window& window, Use use) {
  const WindowSettings& settings = window.modes.settings;
  if (settings.stencil.enable != 0 && window.configuration.stencil_planes > 0) {
    pipeline.stencil = settings.stencil;
    pipeline.stencil_bits = (1U << window.configuration.stencil_planes) - 1;
    pipeline.stencil_writemask = settings.swritemask.mask & pipeline.stencil_bits;
  }
  if (settings.zbuffer.enable != 0 && use != Use::kBox && use != Use::kPixels) {
    pipeline.compares_colors = settings.zsource.source == ZSource::kZSRC_COLOR && pipeline.target_count > 0;
    pipeline.depth_test = settings.zfunction.function;
  }
  if (pipeline.is_rgb) pipeline.alpha_test = {clamp_byte(settings.afunction.reference), settings.afunction.function};
}

}  // namespace

Pipeline derive_pipeline(Machine& machine, Use use, bool draws) {
  Window& window = *machine.window();
  const Modes& modes = window.modes;
  const WindowSettings& settings = modes.settings;
  Pipeline pipeline{.stride = window.size.width, .layer = modes.layer(), .is_rgb = window.draws_rgb()};
  if (pipeline.layer == Layer::kCursor || window.configuration.planes_of(pipeline.layer) == 0) return pipeline;
  const bool is_normal = pipeline.layer == Layer::kNormal, is_geometry = use == Use::kPolygon || use == Use::kLine;

  pipeline.clip = window.area_of(settings.scrmask);
  pipeline.draws_color_as_depth = is_normal && settings.zdraw.enable != 0 && use != Use::kDepthPixels;
  add_targets(pipeline, window, draws);
  if (use == Use::kPolygon || use == Use::kBox || use == Use::kClear) pipeline.pattern = pattern_in(machine, window);
  if (is_geometry) pipeline.texture = machine.texture_in_use();
  if (pipeline.texture != nullptr)
    pipeline.environment = machine.definitions.environments.at(modes.texturing.environment);
  if (is_geometry && pipeline.is_rgb && modes.fog.is_on) pipeline.fog = modes.fog;

  if (use != Use::kClear && use != Use::kPlain) {
    if (is_normal) add_tests(pipeline, window, use);
    pipeline.logic = settings.logicop.operation;
    const auto& blend = settings.blendfunction;
    if (pipeline.is_rgb && pipeline.logic == LogicOperation::kLO_SRC &&
        (blend.source != SourceFactor::kBF_ONE || blend.destination != DestinationFactor::kBF_ZERO))
      pipeline.blend = blend;
  }
  const bool writes_depth = pipeline.draws_color_as_depth || (pipeline.depth_test && !pipeline.compares_colors) ||
                            (is_normal && use == Use::kDepthPixels);
  if (writes_depth) pipeline.depth_writemask = settings.zwritemask.mask & kDepthBits;
  if (writes_depth || pipeline.depth_test || pipeline.stencil) {
    pipeline.depth_plane = &window.depth;
    if (draws) pipeline.depths = window.depth.writable(window.size);
  }
  return pipeline;
}

}  // namespace glidetrace::iris
