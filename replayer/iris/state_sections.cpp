// IRIS GL's state, laid out as the pipeline.
#include "replayer/iris/state_slots.h"
#include "replayer/iris/state_values.h"
#include "replayer/iris/words.h"

namespace glidetrace::iris {
namespace {

enum class Part : uint8_t {
  kWindow,
  kMatrices,
  kViewport,
  kColor,
  kLighting,
  kCurves,
  kPolygons,
  kLines,
  kText,
  kPixels,
  kTexture,
  kFog,
  kStencil,
  kDepth,
  kBlending,
  kBuffers,
  kColorMap,
  kPicking,
};

Part part_of(Function function) {
  using enum Part;
  constexpr std::array kByUnit{kViewport, kLighting, kColor, kCurves,   kPolygons, kLines,  kText,
                               kPixels,   kStencil,  kDepth, kBlending, kBuffers,  kPicking};
  if (const Setter* setter = find_setter(function)) return kByUnit[size_t(setter->unit)];
  switch (function) {
    case Function::mmode:
    case Function::loadmatrix:
    case Function::pushmatrix: return kMatrices;
    case Function::clipplane:
    case Function::pushviewport: return kViewport;
    case Function::color:
    case Function::cpack: return kColor;
    case Function::n3f:
    case Function::lmbind: return kLighting;
    case Function::setnurbsproperty: return kCurves;
    case Function::cmov: return kText;
    case Function::pixmode: return kPixels;
    case Function::t2f:
    case Function::texbind:
    case Function::tevbind:
    case Function::texgen: return kTexture;
    case Function::fogvertex: return kFog;
    case Function::writemask:
    case Function::wmpack:
    case Function::frontbuffer:
    case Function::backbuffer: return kBuffers;
    case Function::gammaramp:
    case Function::setmap:
    case Function::blink:
    case Function::mapcolor: return kColorMap;
    default: return kWindow;
  }
}

std::string color_formula(const Window& window) {
  const Modes& modes = window.modes;
  if (modes.settings.depthcue.enable != 0) return window.draws_rgb() ? "lRGBrange at z" : "lshaderange at z";
  if (!modes.lighting.is_on()) return window.draws_rgb() ? "the current colour" : "the current index";
  std::string terms = window.draws_rgb() ? "emission + scene ambient" : "ambient index";
  for (size_t i = 0; i < modes.lighting.lights.size(); ++i) {
    if (modes.lighting.lights[i].index != 0) terms += fmt::format(" + LIGHT{}", i);
  }
  return terms;
}

std::string texture_formula(const Machine& machine) {
  const TextureEnvironment* own =
      find_in(machine.definitions.environments, window_of(machine).modes.texturing.environment);
  switch (own != nullptr ? own->function : EnvironmentProperty::kTV_MODULATE) {
    case EnvironmentProperty::kTV_BLEND: return "color * (1 - texel) + TV_COLOR * texel";
    case EnvironmentProperty::kTV_DECAL: return "color * (1 - texel.alpha) + texel * texel.alpha";
    default: return "color * texel";
  }
}

std::string pixel_formula(const Window& window, const std::string& source) {
  const WindowSettings& settings = window.modes.settings;
  if (settings.logicop.operation != LogicOperation::kLO_SRC)
    return fmt::format("{}({}, destination)", constant_text(Type::kLogicOperation, settings.logicop.operation), source);
  if (!window.draws_rgb() || !blends(settings)) return source;
  return fmt::format("{} * {} + destination * {}", source,
                     constant_text(Type::kSourceFactor, settings.blendfunction.source),
                     constant_text(Type::kDestinationFactor, settings.blendfunction.destination));
}

bool is_fogged(const Window& window) { return window.modes.fog.is_on && window.draws_rgb(); }

std::vector<std::pair<Part, StateValue>> placed_formulas(const Machine& machine) {
  const Window& window = window_of(machine);
  std::vector<std::pair<Part, StateValue>> all{
      {Part::kMatrices,
       {"clip", window.modes.transforms.is_single() ? "object * ModelView, which in MSINGLE has the projection in it"
                                                    : "object * ModelView * Projection"}},
      {Part::kColor, {"color", color_formula(window)}}};
  const auto add = [&](Part part, std::string name, std::string text) {
    all.emplace_back(part, StateValue{std::move(name), std::move(text)});
  };
  if (machine.texture_in_use() != nullptr) add(Part::kTexture, "textured", texture_formula(machine));
  if (is_fogged(window))
    add(Part::kFog, "fogged", fmt::format("{} * f + fog colour * (1 - f)", all.back().second.name));
  add(Part::kBlending, "pixel", pixel_formula(window, all.back().second.name));
  if (!window.draws_rgb())
    add(Part::kColorMap, "shown", fmt::format("{} map[pixel]", layer_name(window.modes.layer())));
  return all;
}

// Up to the last that is not black.
std::vector<Color> map_colors(const ColorMaps& maps, Layer layer) {
  std::vector<Color> colors;
  colors.reserve(ColorMaps::size_of(layer));
  for (uint32_t i = 0; i < ColorMaps::size_of(layer); ++i) colors.push_back(from_abgr(maps.entry(layer, i) | kOpaque));
  while (colors.size() > 1 && colors.back() == from_abgr(kOpaque)) colors.pop_back();
  return colors;
}

}  // namespace

std::vector<StateValue> formulas(const Machine& machine) {
  std::vector<StateValue> all;
  for (auto& [part, formula] : placed_formulas(machine)) all.push_back(std::move(formula));
  return all;
}

std::vector<StateSection> state_sections(const Machine& machine, const Signature& last_call) {
  const Window& window = window_of(machine);
  const WindowSettings& settings = window.modes.settings;
  // By Part.
  std::vector<StateSection> sections{{"Window"},
                                     {"Matrices"},
                                     {"Viewport and clipping"},
                                     {"Colour"},
                                     {"Lighting", window.modes.lighting.is_on()},
                                     {"Curves and surfaces"},
                                     {"Polygons"},
                                     {"Lines and points"},
                                     {"Text"},
                                     {"Pixel transfer", last_call.kind == Kind::kLfb},
                                     {"Texture", machine.texture_in_use() != nullptr},
                                     {"Fog", is_fogged(window)},
                                     {"Stencil", settings.stencil.enable != 0},
                                     {"Z-buffer", settings.zbuffer.enable != 0 || settings.zdraw.enable != 0},
                                     {"Blending"},
                                     {"Buffers"},
                                     {"Colour maps", !window.draws_rgb()},
                                     {"Picking", machine.collector.began_with.has_value()}};
  for (auto& [part, formula] : placed_formulas(machine)) sections[size_t(part)].formulas.push_back(std::move(formula));

  std::vector<StateSlot> slots;
  list_state_slots(machine, slots);
  const std::vector<StateValue> values = state_values(machine);
  for (size_t number = 0; number < slots.size(); ++number) {
    const Function setter = function_of(*slots[number].setter);
    StateSection::Entry entry{number, values[number].name, setter == Function::clipplane};
    if (setter == Function::mapcolor)
      entry.colors = map_colors(machine.maps, Layer(slots[number].arguments[0] - kFirstMapKey));
    if (setter == Function::gammaramp)
      entry.curve = {"green", {machine.maps.gamma[1].begin(), machine.maps.gamma[1].end()}};
    sections[size_t(part_of(setter))].entries.push_back(std::move(entry));
  }
  return sections;
}

}  // namespace glidetrace::iris
