#include "backend/iris/recreate.h"

#include "backend/iris/calls/context.h"

namespace glidetrace::iris {
namespace {

constexpr Vector4 kZeros{};

uint32_t packed_shade(const Shade& rgba) { return to_abgr({int(rgba[0]), int(rgba[1]), int(rgba[2]), int(rgba[3])}); }

void open_again(const Machine& machine, const Window& window, const Script& script) {
  const Window* parent = machine.find_window(window.parent);
  const int x = window.x - (parent != nullptr ? parent->x : 0), y = window.y - (parent != nullptr ? parent->y : 0);
  script(Function::prefposition, {x, x + window.size.width - 1, y, y + window.size.height - 1});
  if (!window.is_visible) script(Function::noport);
  Call open = parent != nullptr ? make_call(Function::swinopen, {parent->id})
                                : make_call(Function::winopen, {}, {text_bytes("glidetrace")});
  open.answer = Answer{uint32_t(window.id)};
  script(open);
}

void ask_for(const Configuration& from, const Configuration& to, const Script& script) {
  if (from.is_rgb != to.is_rgb) script(to.is_rgb ? Function::RGBmode : Function::cmode);
  if (from.is_multimap != to.is_multimap) script(to.is_multimap ? Function::multimap : Function::onemap);
  if (from.overlay_planes != to.overlay_planes) script(Function::overlay, {to.overlay_planes});
  if (from.underlay_planes != to.underlay_planes) script(Function::underlay, {to.underlay_planes});
  if (from.stencil_planes != to.stencil_planes) script(Function::stensize, {to.stencil_planes});
  if (from.accumulation_planes != to.accumulation_planes) script(Function::acsize, {to.accumulation_planes});
  for (size_t layer = 0; layer < kLayersWithPlanes; ++layer) {
    if (from.is_double[layer] == to.is_double[layer]) continue;
    if (layer > 0) script(Function::drawmode, {kDrawModes[layer]});
    script(to.is_double[layer] ? Function::doublebuffer : Function::singlebuffer);
    if (layer > 0) script(Function::drawmode, {DrawMode::kNORMALDRAW});
  }
}

// Each under a matrix, a viewport and a depth range that put it just there. `now` follows the settings.
void recreate_positions(const Modes& modes, SavedAttributes& now, const Script& script) {
  if (const Vertex& position = modes.graphics_position; !same_bytes(bytes_of(position.clip), bytes_of(Vertex().clip))) {
    script(Function::mmode, {MatrixMode::kMPROJECTION});
    script.load({{{{}, {}, {}, scaled(position.clip, 1 / position.eye[3])}}});
    script(Function::mmode, {MatrixMode::kMVIEWING});
    script.load({{{{}, {}, {}, position.eye}}});
    script(Function::t2f, {position.texture_place[0], position.texture_place[1]});
    script(Function::move, {position.object[0], position.object[1], position.object[2]});
    script(Function::t2f, {0.0F, 0.0F});
    script(Function::mmode, {MatrixMode::kMSINGLE});
  }
  const CharacterPosition& position = modes.character_position;
  if (!position.is_valid) return;
  SavedAttributes there = now;
  set_viewport(there.settings, {position.x, position.x, position.y, position.y});
  there.settings.lsetdepth = {position.z, position.z};
  recreate_settings(std::exchange(now, there), there, script.sink());
  script.load({});
  script(Function::cmov2i, {0, 0});
}

// What holds the ModelView matrix of the time when it was given.
void recreate_placed(const Modes& modes, const Script& script) {
  for (size_t i = 0; i < modes.lighting.lights.size(); ++i) {
    if (modes.lighting.lights[i].index == 0) continue;
    script.load(modes.lighting.lights[i].under);
    script(Function::lmbind, {size_t(LightingTarget::kLIGHT0) + i, modes.lighting.lights[i].index});
  }
  for (size_t i = 0; i < modes.clip_planes.size(); ++i) {
    const UserClipPlane& plane = modes.clip_planes[i];
    if (plane.given != kZeros)
      script.load(plane.under), script(Function::clipplane, {i, ClipMode::kCP_DEFINE}, {bytes_of(plane.given)});
    if (plane.is_on) script(Function::clipplane, {i, ClipMode::kCP_ON});
  }
  for (size_t axis = 0; axis < modes.texturing.generators.size(); ++axis) {
    const Texturing::Generator& generator = modes.texturing.generators[axis];
    if (generator.given != kZeros || generator.formula != Generation::kTG_LINEAR)
      script.load(generator.under), script(Function::texgen, {axis, generator.formula}, {bytes_of(generator.given)});
    if (generator.is_on) script(Function::texgen, {axis, Generation::kTG_ON});
  }
}

void recreate_material(const Machine& machine, const Modes& modes, const Script& script) {
  const Lighting& lighting = modes.lighting;
  if (lighting.model_index != 0) script(Function::lmbind, {LightingTarget::kLMODEL, lighting.model_index});
  if (lighting.back_material_index != 0)
    script(Function::lmbind, {LightingTarget::kBACKMATERIAL, lighting.back_material_index});
  if (lighting.material_index != 0) script(Function::lmbind, {LightingTarget::kMATERIAL, lighting.material_index});
  if (!lighting.is_on() || lighting.material == machine.definitions.materials.at(lighting.material_index)) return;
  const auto set = [&](ColorTarget target, const Vector3& color) {
    script(Function::lmcolor, {target});
    script(Function::c4f, {color[0], color[1], color[2], lighting.material.alpha});
  };
  set(ColorTarget::kLMC_EMISSION, lighting.material.emission),
      set(ColorTarget::kLMC_AMBIENT, lighting.material.ambient);
  set(ColorTarget::kLMC_DIFFUSE, lighting.material.diffuse),
      set(ColorTarget::kLMC_SPECULAR, lighting.material.specular);
  script(Function::lmcolor, {modes.settings.lmcolor.mode});
}

// It starts in MVIEWING.
void recreate_matrices(const Transforms& transforms, const Script& script) {
  const auto fill = [&](const MatrixStack& stack) {
    for (const Transform& each : stack.below.items()) script.load(each), script(Function::pushmatrix);
    script.load(stack.top);
  };
  if (transforms.is_single()) script(Function::mmode, {MatrixMode::kMSINGLE});
  Call projection = make_call(transforms.projected_by);
  std::ranges::copy(transforms.projection_arguments, projection.arguments.begin());
  script(projection);
  fill(transforms.view);
  if (transforms.is_single()) return;
  script(Function::mmode, {MatrixMode::kMPROJECTION}), fill(transforms.projection);
  if (transforms.texture.top != Transform() || !transforms.texture.below.items().empty())
    script(Function::mmode, {MatrixMode::kMTEXTURE}), fill(transforms.texture);
  script(Function::mmode, {transforms.mode});
}

void recreate_effects(const Modes& modes, const Script& script) {
  const auto fresh = std::make_unique<const Modes>();
  const Fog& fog = modes.fog;
  const auto [red, green, blue] = fog.color;
  const std::array values = fog.is_linear() ? std::array{fog.start, fog.end, red, green, blue}
                                            : std::array{fog.density, red, green, blue, 0.0F};
  if (fog.is_on || std::ranges::count(values, 0.0F) < std::ssize(values) || fog.formula != fresh->fog.formula)
    script(Function::fogvertex, {fog.formula}, {bytes_of(values).first(sizeof(float) * (fog.is_linear() ? 5 : 4))});
  if (fog.is_on) script(Function::fogvertex, {FogMode::kFG_ON});
  if (modes.texturing.texture != 0) script(Function::texbind, {TextureTarget::kTX_TEXTURE_0, modes.texturing.texture});
  if (modes.texturing.environment != 0)
    script(Function::tevbind, {EnvironmentTarget::kTV_ENV0, modes.texturing.environment});
  for (size_t i = 0; i < modes.pixel_modes.values.size(); ++i) {
    if (modes.pixel_modes.values[i] != fresh->pixel_modes.values[i])
      script(Function::pixmode, {i, modes.pixel_modes.values[i]});
  }
  for (size_t i = 0; i < modes.nurbs.size(); ++i) {
    if (modes.nurbs[i] != fresh->nurbs[i]) script(Function::setnurbsproperty, {i, modes.nurbs[i]});
  }
  if (!modes.outlines_old_polygons) script(Function::glcompat, {Compatibility::kGLC_OLDPOLYGON, 0});
  if (modes.screen_box.mode != BoxMode::kSB_RESET) script(Function::scrbox, {modes.screen_box.mode});
  if (const auto [s, t, r, q] = modes.next.texture_place; modes.next.texture_place != fresh->next.texture_place)
    script(Function::t4f, {s, t, r, q});
}

void recreate_window(const Machine& machine, const Window& window, const Script& script) {
  const Modes& modes = window.modes;
  ask_for({}, window.configuration, script);
  script(Function::gconfig);
  recreate_planes(window, script);
  ask_for(window.configuration, window.wanted, script);

  SavedAttributes now;
  const Size size = modes.is_full_screen ? machine.board.screen : window.size;
  if (modes.is_full_screen) script(Function::fullscrn);
  set_viewport(now.settings, {0, size.width - 1, 0, size.height - 1});
  for (size_t layer = 0; layer < kLayersWithPlanes; ++layer)
    now.pens[layer].draws_front = !(now.pens[layer].draws_back = window.configuration.is_double[layer]);
  const auto go_on_to = [&](const SavedAttributes& next) {
    recreate_settings(std::exchange(now, next), next, script.sink());
  };
  recreate_positions(modes, now, script);
  for (const SavedViewport& saved : modes.viewports.items()) {
    SavedAttributes next = now;
    next.settings.viewport = saved.viewport, next.settings.scrmask = saved.scrmask;
    go_on_to(next), script(Function::pushviewport);
  }
  for (const SavedAttributes& saved : modes.attributes.items()) go_on_to(saved), script(Function::pushattributes);
  go_on_to({modes.settings, modes.pens});

  const auto [x, y, z] = modes.next.normal;
  if (modes.next.normal_is_newer || modes.next.normal != VertexValues().normal) {
    script(Function::n3f, {x, y, z});
    const Pen& pen = modes.pen();
    if (!modes.next.normal_is_newer)
      window.draws_rgb() ? script(Function::cpack, {packed_shade(pen.rgba)}) : script(Function::colorf, {pen.index});
  }
  script(Function::mmode, {MatrixMode::kMVIEWING});
  recreate_placed(modes, script);
  recreate_material(machine, modes, script);
  recreate_matrices(modes.transforms, script);
  recreate_effects(modes, script);
}

void recreate_constraints(const Constraints& constraints, const Script& script) {
  const Constraints fresh;
  const auto ask = [&](Function function, Size Constraints::*size) {
    if (constraints.*size != fresh.*size) script(function, {(constraints.*size).width, (constraints.*size).height});
  };
  if (const auto& place = constraints.position)
    script(Function::prefposition, {(*place)[0], (*place)[0], (*place)[1], (*place)[1]});
  if (constraints.size) script(Function::prefsize, {constraints.size->width, constraints.size->height});
  ask(Function::minsize, &Constraints::least), ask(Function::maxsize, &Constraints::most);
  ask(Function::keepaspect, &Constraints::aspect), ask(Function::stepunit, &Constraints::step);
  ask(Function::fudge, &Constraints::fudge);
  if (!constraints.has_port) script(Function::noport);
  if (constraints.is_background) script(Function::imakebackground);
}

// Its vertices get the matrices and the colour that there are now. A closed line goes on from its last.
void recreate_primitive(const OpenPrimitive& primitive, const Script& script) {
  if (!primitive.began_with) return;
  const bool is_old = primitive.began_with == Function::pmv;
  if (!is_old) script(*primitive.began_with);
  std::span vertices = primitive.vertices;
  if (primitive.began_with == Function::bgnclosedline && vertices.size() > 1) vertices = vertices.last(1);
  for (const Vertex& each : vertices) {
    Call call = make_call(!is_old                    ? Function::v4f
                          : &each == vertices.data() ? Function::pmv
                                                     : Function::pdr,
                          {each.object[0], each.object[1], each.object[2]});
    if (!is_old) call.arguments = {}, call.vertices = {coordinate_fields(4), 1, bytes_of(each.object)};
    script(call);
  }
  if (primitive.older != 0) script(Function::swaptmesh);
}

}  // namespace

void recreate_settings(const SavedAttributes& from, const SavedAttributes& to, const CallSink& sink) {
  const Script script(sink);
  WindowSettings now = from.settings;
  for (size_t layer = 0; layer < kLayersWithPlanes; ++layer) {
    const Pen &before = from.pens[layer], &pen = to.pens[layer];
    if (before == pen) continue;
    if (std::exchange(now.drawmode.mode, kDrawModes[layer]) != kDrawModes[layer])
      script(Function::drawmode, {kDrawModes[layer]});
    if (before.index != pen.index) script(Function::colorf, {pen.index});
    if (before.rgba != pen.rgba) script(Function::cpack, {packed_shade(pen.rgba)});
    if (before.index_mask != pen.index_mask) script(Function::writemask, {pen.index_mask});
    if (before.rgba_mask != pen.rgba_mask) script(Function::wmpack, {pen.rgba_mask});
    if (before.draws_front != pen.draws_front) script(Function::frontbuffer, {pen.draws_front});
    if (before.draws_back != pen.draws_back) script(Function::backbuffer, {pen.draws_back});
  }
  for (const Setter& setter : kSetters) {
    if (same_bytes(setter.in(now), setter.in(to.settings))) continue;
    script(setter.call_for(to.settings));
    if (setter.function == Function::viewport) set_viewport(now, to.settings.viewport);
  }
}

void Machine::recreate(const CallSink& sink) const {
  const Script script(sink);
  for (const Window& each : open ? std::span(windows) : std::span<const Window>()) open_again(*this, each, script);
  recreate_definitions(definitions, script);
  if (open) {
    recreate_maps(maps, script);
    for (const Window& each : windows) {
      if (windows.size() > 1) script(Function::winset, {each.id});
      recreate_window(*this, each, script);
    }
    if (windows.size() > 1) script(Function::winset, {window()->id});
    if (collector.began_with == Function::pick) script(Function::placeCursor, {cursor[0], cursor[1]});
    if (collector.began_with) script(*collector.began_with, {1, collector.room});
    for (const int16_t name : window()->modes.names.items()) script(Function::pushname, {name});
    recreate_primitive(primitive, script);
  }
  if (maps_z_range) script(Function::glcompat, {Compatibility::kGLC_ZRANGEMAP, 1});
  recreate_constraints(constraints, script);
}

}  // namespace glidetrace::iris
