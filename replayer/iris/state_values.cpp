#include "replayer/iris/state_values.h"

#include <numeric>

#include "backend/iris/geometry/lighting.h"
#include "format/base/text.h"
#include "replayer/analysis/state_arguments.h"
#include "replayer/iris/state_slots.h"
#include "replayer/iris/textures.h"
#include "replayer/iris/words.h"
#include "replayer/output/call_text.h"

namespace glidetrace::iris {
namespace {

using Lines = std::vector<std::string>;

StateValue with_lines(std::string name, Lines lines) {
  return {std::move(name), fmt::to_string(fmt::join(lines, ", ")), std::move(lines)};
}

std::string property_text(std::string_view name, std::span<const float> values) {
  return fmt::format("{} {}", name, numbers_text(values));
}

std::string window_text(const Machine& machine) {
  const Window* window = machine.window();
  if (window == nullptr) return "none is open";
  return fmt::format("id {}, {}x{}, with its lower left corner at {},{}{}", window->id, window->size.width,
                     window->size.height, window->x, window->y,
                     window->parent != 0 ? fmt::format(", in window {}", window->parent) : "");
}

std::string configuration_text(const Configuration& own) {
  std::string text = fmt::format("{}, {}",
                                 own.is_rgb        ? "RGBmode"
                                 : own.is_multimap ? "cmode, multimap"
                                                   : "cmode",
                                 own.is_double[size_t(Layer::kNormal)] ? "doublebuffer" : "singlebuffer");
  for (const auto& [name, planes] : {std::pair{"overlay", own.overlay_planes},
                                     {"underlay", own.underlay_planes},
                                     {"stensize", own.stencil_planes},
                                     {"acsize", own.accumulation_planes}}) {
    if (planes > 0) text += fmt::format(", {} {}", name, planes);
  }
  for (const Layer layer : {Layer::kOverlay, Layer::kUnderlay, Layer::kPopUp}) {
    if (own.is_double[size_t(layer)]) text += fmt::format(", two {} buffers", layer_name(layer));
  }
  return text;
}

std::string_view matrix_name(MatrixMode key) {
  return key == MatrixMode::kMVIEWING ? "ModelView" : key == MatrixMode::kMPROJECTION ? "Projection" : "Texture";
}

std::string matrix_text(const Transform& matrix) {
  if (matrix == Transform()) return "identity";
  Lines rows;
  for (const Vector4& row : matrix.rows) rows.push_back(numbers_text(row));
  return fmt::format("[{}]", fmt::join(rows, "; "));
}

// Each column is as wide as it has to be.
void add_matrix_lines(const Transform& matrix, std::string_view indent, Lines& lines) {
  std::array<std::string, 4> rows;
  for (size_t column = 0; column < 4; ++column) {
    std::array<std::string, 4> cells;
    for (size_t row = 0; row < 4; ++row)
      cells[row] = fmt::format("{:.5g}", matrix.rows[row][column] == 0 ? 0 : matrix.rows[row][column]);
    const size_t width = std::ranges::max(cells, {}, &std::string::size).size();
    for (size_t row = 0; row < 4; ++row)
      rows[row] += fmt::format("{}{:>{}}", column > 0 ? "  " : indent, cells[row], width);
  }
  lines.insert(lines.end(), rows.begin(), rows.end());
}

StateValue matrix_value(const Transforms& transforms, MatrixMode key) {
  StateValue value{fmt::format("{} matrix", matrix_name(key)), "none in MSINGLE"};
  if (transforms.is_single() && key != MatrixMode::kMVIEWING) return value;
  const Transform& top = stack_of(transforms, key).top;
  value.text = matrix_text(top);
  if (top != Transform()) add_matrix_lines(top, "", value.lines);
  return value;
}

StateValue stack_value(const Transforms& transforms, MatrixMode key) {
  StateValue value{fmt::format("{} stack", matrix_name(key))};
  const std::span<const Transform> below = stack_of(transforms, key).below.items();
  value.text = below.empty() ? "nothing is pushed" : fmt::format("{} pushed", below.size());
  for (size_t depth = 1; depth <= below.size(); ++depth) {
    const Transform& matrix = below[below.size() - depth];
    value.text += ", " + matrix_text(matrix);
    value.lines.push_back(fmt::format("{} below the top{}", depth, matrix == Transform() ? ": identity" : ""));
    if (matrix != Transform()) add_matrix_lines(matrix, "  ", value.lines);
  }
  return value;
}

Lines properties_of(const Material& own, bool is_rgb) {
  const std::string shininess = property_text("SHININESS", {&own.shininess, 1});
  if (!is_rgb) return {property_text("COLORINDEXES", own.indices), shininess};
  return {property_text("EMISSION", own.emission),
          property_text("AMBIENT", own.ambient),
          property_text("DIFFUSE", own.diffuse),
          property_text("SPECULAR", own.specular),
          shininess,
          property_text("ALPHA", {&own.alpha, 1})};
}

Lines properties_of(const Light& own, const Transform& under) {
  const Light placed = in_eye(own, under);
  Lines lines{property_text("LCOLOR", own.color), property_text("AMBIENT", own.ambient),
              property_text("POSITION", own.position)};
  if (placed.position != own.position) lines.push_back(property_text("in eye coordinates", placed.position));
  if (own.spot_degrees == Light().spot_degrees) return lines;
  lines.push_back(property_text("SPOTLIGHT", std::array{own.spot_exponent, own.spot_degrees}));
  lines.push_back(property_text("SPOTDIRECTION", own.spot_direction));
  if (placed.spot_direction != own.spot_direction)
    lines.push_back(property_text("in eye coordinates", placed.spot_direction));
  return lines;
}

Lines properties_of(const LightingModel& own) {
  return {property_text("AMBIENT", own.ambient), property_text("ATTENUATION", std::span(own.attenuation).first(2)),
          property_text("ATTENUATION2", std::span(own.attenuation).last(1)),
          fmt::format("LOCALVIEWER {:d}", own.has_local_viewer), fmt::format("TWOSIDE {:d}", own.is_two_sided)};
}

// Empty if there is no such definition.
Lines bound_properties(const Machine& machine, LightingTarget target, int32_t index) {
  const Window& window = window_of(machine);
  const Definitions& defined = machine.definitions;
  if (target == LightingTarget::kMATERIAL)
    return properties_of(window.modes.lighting.material, window.configuration.is_rgb);
  if (target == LightingTarget::kBACKMATERIAL) {
    const Material* material = find_in(defined.materials, index);
    return material != nullptr ? properties_of(*material, window.configuration.is_rgb) : Lines();
  }
  if (target == LightingTarget::kLMODEL) {
    const LightingModel* model = find_in(defined.models, index);
    return model != nullptr ? properties_of(*model) : Lines();
  }
  const Light* light = find_in(defined.lights, index);
  const Transform& under = window.modes.lighting.lights[size_t(target) - size_t(LightingTarget::kLIGHT0)].under;
  return light != nullptr ? properties_of(*light, under) : Lines();
}

StateValue binding_value(std::string name, int32_t index, Lines properties) {
  if (index == 0) return {std::move(name), "none"};
  if (properties.empty()) return {std::move(name), fmt::format("index {}, which is not defined", index)};
  properties.insert(properties.begin(), fmt::format("index {}", index));
  return with_lines(std::move(name), std::move(properties));
}

Lines properties_of(const Texture* texture) {
  if (texture == nullptr) return {};
  const Texture::Sampling& own = texture->sampling;
  const Size size = texture->levels->front().size;
  return {fmt::format("{}x{} {}, hash {:08x}", size.width, size.height,
                      scalar_text(Api::kIris, kTextureFormat, uint32_t(own.components)), uint32_t(texture->hash)),
          "TX_MINFILTER " + constant_text(Type::kTextureFilter, own.minify),
          "TX_MAGFILTER " + constant_text(Type::kTextureFilter, own.magnify),
          "TX_WRAP_S " + constant_text(Type::kTextureEdge, own.edges[0]),
          "TX_WRAP_T " + constant_text(Type::kTextureEdge, own.edges[1])};
}

Lines properties_of(const TextureEnvironment* environment) {
  if (environment == nullptr) return {};
  Lines lines{constant_text(Type::kEnvironmentProperty, environment->function)};
  if (environment->function == EnvironmentProperty::kTV_BLEND)
    lines.push_back(property_text("TV_COLOR", environment->color));
  return lines;
}

std::string plane_text(const FixedPlane& plane, bool holds_in_eye) {
  return numbers_text(plane.given) +
         (holds_in_eye && plane.in_eye != plane.given ? ", " + property_text("in eye coordinates", plane.in_eye) : "");
}

std::string generator_text(const Texturing::Generator& own) {
  if (!own.is_on) return "TG_OFF";
  const std::string formula = constant_text(Type::kGeneration, own.formula);
  return own.formula == Generation::kTG_SPHEREMAP
             ? formula
             : fmt::format("{} {}", formula, plane_text(own, own.formula == Generation::kTG_CONTOUR));
}

std::string fog_text(const Fog& fog) {
  if (!fog.is_on) return "FG_OFF";
  return fmt::format("{}, {}, {}",
                     fog.formula == FogMode::kFG_VTX_EXP ? "FG_VTX_EXP" : constant_text(Type::kFogMode, fog.formula),
                     fog.is_linear() ? fmt::format("from {:.6g} to {:.6g}", fog.start, fog.end)
                                     : fmt::format("density {:.6g}", fog.density),
                     property_text("colour", fog.color));
}

// Those of a table by an enumeration that are not as they start.
template <class Values>
std::string changed_items_text(Type names, const Values& values, const Values& defaults) {
  Lines items;
  for (size_t i = 0; i < values.size(); ++i) {
    if (values[i] != defaults[i]) items.push_back(fmt::format("{} {}", constant_text(names, i), values[i]));
  }
  return items.empty() ? "the defaults" : fmt::to_string(fmt::join(items, ", "));
}

std::string gamma_text(const GammaTable& table) {
  std::array<uint8_t, 256> ramp{};
  std::iota(ramp.begin(), ramp.end(), uint8_t{0});
  if (table == GammaTable{ramp, ramp, ramp}) return "linear";
  return fmt::format("128 becomes {} {} {}, hash {:08x}", table[0][128], table[1][128], table[2][128],
                     content_hash(bytes_of(table)));
}

StateValue blink_value(const ColorMaps& maps) {
  Lines lines;
  for (const ColorMaps::Blink& each : maps.blinks) {
    const Color color = from_abgr(each.color);
    lines.push_back(fmt::format("entry {} of the {} map to {} {} {} every {}", each.entry, layer_name(each.layer),
                                color.r, color.g, color.b, counted(uint64_t(each.rate), "retrace")));
  }
  return lines.empty() ? StateValue{"blink", "none"} : with_lines("blink", lines);
}

std::string character_position_text(const CharacterPosition& at) {
  return at.is_valid ? fmt::format("{},{} in the window, z {}", at.x, at.y, at.z) : "invalid, so no text is drawn";
}

StateValue slot_value(const Machine& machine, const StateSlot& slot, CallText& writer) {
  const Window& window = window_of(machine);
  const Modes& modes = window.modes;
  const uint32_t key = slot.arguments[0];
  const std::string name(slot.setter->name);
  switch (function_of(*slot.setter)) {
    case Function::winopen: return {"window", window_text(machine)};
    case Function::gconfig: return {name, configuration_text(window.configuration)};
    case Function::getdisplaymode:
      return {"next gconfig", window.wanted == window.configuration ? "the same" : configuration_text(window.wanted)};
    case Function::n3f: return {"normal", numbers_text(modes.next.normal)};
    case Function::t2f: return {"texture coordinates", numbers_text(modes.next.texture_place)};
    case Function::cmov: return {"character position", character_position_text(modes.character_position)};
    case Function::loadmatrix: return matrix_value(modes.transforms, MatrixMode(key));
    case Function::pushmatrix: return stack_value(modes.transforms, MatrixMode(key));
    case Function::clipplane:
      return {fmt::format("clipplane({})", key),
              modes.clip_planes[key].is_on ? plane_text(modes.clip_planes[key], true) : "CP_OFF"};
    case Function::lmbind: {
      const auto index = int32_t(slot.arguments[1]);
      return binding_value(fmt::format("lmbind({})", constant_text(Type::kLightingTarget, key)), index,
                           bound_properties(machine, LightingTarget(key), index));
    }
    case Function::fogvertex: return {name, fog_text(modes.fog)};
    case Function::texbind:
      return binding_value(name, int32_t(key), properties_of(find_in(machine.definitions.textures, int32_t(key))));
    case Function::tevbind:
      return binding_value(name, int32_t(key), properties_of(find_in(machine.definitions.environments, int32_t(key))));
    case Function::texgen:
      return {fmt::format("texgen({})", constant_text(Type::kTextureAxis, key)),
              generator_text(modes.texturing.generators[key])};
    case Function::pixmode:
      return {name, changed_items_text(Type::kPixelMode, modes.pixel_modes.values, PixelModes().values)};
    case Function::setnurbsproperty:
      return {name, changed_items_text(Type::kNurbsProperty, modes.nurbs, Modes().nurbs)};
    case Function::pushviewport:
    case Function::pushattributes: return {name, key == 0 ? "nothing is pushed" : fmt::format("{} pushed", key)};
    case Function::gammaramp: return {name, gamma_text(machine.maps.gamma)};
    case Function::blink: return blink_value(machine.maps);
    case Function::mapcolor: return color_map_value(machine.maps, Layer(key - kFirstMapKey));
    default: return {name, slot_arguments_text(*slot.setter, slot, writer)};
  }
}

}  // namespace

std::vector<StateValue> state_values(const Machine& machine) {
  std::vector<StateSlot> slots;
  list_state_slots(machine, slots);
  CallText writer(Api::kIris, false);
  std::vector<StateValue> values;
  values.reserve(slots.size());
  for (const StateSlot& slot : slots) values.push_back(slot_value(machine, slot, writer));
  return values;
}

}  // namespace glidetrace::iris
