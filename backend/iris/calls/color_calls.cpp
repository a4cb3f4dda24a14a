// The current colour, writemasks and the colour maps.
#include "backend/iris/calls/context.h"

namespace glidetrace::iris {
namespace {

uint32_t packed_color(const Call& call, size_t first) {
  return to_abgr(
      {clamp_byte(whole(call, first)), clamp_byte(whole(call, first + 1)), clamp_byte(whole(call, first + 2)), 255});
}

// A program may choose its first colour before the gconfig that it belongs to.
void require_color_mode(const Context& context, bool is_rgb) {
  const Window& window = context.window();
  if (window.draws_rgb() == is_rgb || (window.wanted.is_rgb == is_rgb && window.modes.layer() == Layer::kNormal))
    return;
  context.misuses.add(Misuse::kWrongColorMode, "it has no effect in {} mode", is_rgb ? "colour map" : "RGB");
}

// From 0 to 1, if it is within range.
Vector4 color_of(const Call& call) {
  if (function_of(call) == Function::cpack) {
    const Color color = from_abgr(call.arguments[0]);
    return scaled(Vector4{float(color.r), float(color.g), float(color.b), float(color.a)}, 1.0F / 255);
  }
  const float full = facts_of(function_of(call)).floats != 0 ? 1 : 255;
  return scaled(Vector4{real(call, 0), real(call, 1), real(call, 2), real(call, 3, full)}, 1 / full);
}

uint32_t largest_index(const Window& window) {
  return std::min(window.configuration.bits_of(window.modes.layer()), ColorMaps::kEntries - 1);
}

void start_blinking(const Context& context, const Call& call) {
  std::vector<ColorMaps::Blink>& blinks = context.machine.maps.blinks;
  const int rate = whole(call, 0);
  if (rate < 0) return blinks.clear();
  const Layer layer = context.modes().layer();
  const uint32_t entry = map_entry(context.machine, context.window(), layer, call.arguments[1]);
  std::erase_if(blinks, [&](const ColorMaps::Blink& each) { return each.layer == layer && each.entry == entry; });
  if (rate == 0) return;
  if (blinks.size() == ColorMaps::kMaxBlinks)
    return context.misuses.add(Misuse::kBeyondLimit, "at most {} colours can blink", ColorMaps::kMaxBlinks);
  blinks.push_back({layer, entry, rate, packed_color(call, 2)});
}

bool require_small_maps(const Context& context, std::span<const uint32_t> numbers) {
  if (std::ranges::all_of(numbers, [](uint32_t each) { return each < ColorMaps::kSmallMaps; })) return true;
  context.misuses.add(Misuse::kBadValue, "the small maps are numbered from 0 to {}", ColorMaps::kSmallMaps - 1);
  return false;
}

void load_gamma(const Context& context, const Call& call) {
  GammaTable table;
  for (size_t channel = 0; channel < table.size(); ++channel) {
    if (!context.require_bytes(call, channel, 256 * sizeof(int16_t))) return;
    for (size_t i = 0; i < 256; ++i) table[channel][i] = uint8_t(clamp_byte(load<int16_t>(&call.data[channel][2 * i])));
  }
  context.machine.maps.gamma = table;
}

}  // namespace

void run_vertex_value_call(const Context& context, const Call& call) {
  Modes& modes = context.modes();
  const Vector4 values{real(call, 0), real(call, 1), real(call, 2), real(call, 3, 1)};
  switch (base_of(call)) {
    case Function::n3f:
      if (modes.lighting.is_on() && modes.transforms.is_single())
        context.misuses.add(Misuse::kWrongMatrixMode, "nothing is lit in MSINGLE");
      modes.next.normal = first_three(values), modes.next.normal_is_newer = true;
      break;
    case Function::t2f: modes.next.texture_place = values; break;
    case Function::cmov: modes.character_position = context.geometry.place_characters(values); break;
    case Function::color:
      require_color_mode(context, false);
      modes.pen().index = within(values[0], 0.0F, float(largest_index(context.window())));
      if (!context.window().draws_rgb()) modes.next.normal_is_newer = false;
      break;
    default: require_color_mode(context, true), set_color(modes, color_of(call));
  }
}

bool run_color_call(const Context& context, const Call& call) {
  ColorMaps& maps = context.machine.maps;
  Pen& pen = context.modes().pen();
  const Layer layer = context.modes().layer();
  switch (function_of(call)) {
    case Function::writemask:
      require_color_mode(context, false);
      pen.index_mask = call.arguments[0] % ColorMaps::kEntries;
      break;
    case Function::RGBwritemask:
    case Function::wmpack:
      require_color_mode(context, true);
      pen.rgba_mask = function_of(call) == Function::wmpack
                          ? call.arguments[0]
                          : to_abgr({whole(call, 0) & 255, whole(call, 1) & 255, whole(call, 2) & 255, 255});
      break;
    case Function::mapcolor:
      if (call.arguments[0] < ColorMaps::size_of(layer)) {
        maps.entry(layer, map_entry(context.machine, context.window(), layer, call.arguments[0])) =
            packed_color(call, 1);
      } else {
        context.misuses.add(Misuse::kBadValue, "this map has only {} entries", ColorMaps::size_of(layer));
      }
      break;
    case Function::blink: start_blinking(context, call); break;
    case Function::setmap:
      if (require_small_maps(context, {call.arguments.data(), 1}))
        maps.small_map = whole(call, 0), maps.small_map_age = 0;
      break;
    case Function::cyclemap:
      if (!require_small_maps(context, {&call.arguments[1], 2})) break;
      maps.cycles[call.arguments[1]] = {std::max(whole(call, 0), 0), whole(call, 2)};
      if (whole(call, 1) == maps.small_map) maps.small_map_age = 0;
      break;
    case Function::gammaramp: load_gamma(context, call); break;
    default: return false;
  }
  return true;
}

}  // namespace glidetrace::iris
