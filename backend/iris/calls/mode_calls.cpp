// The setters and their older forms, the stack of attributes, and the definitions that setters choose from.
#include "backend/iris/calls/context.h"

namespace glidetrace::iris {
namespace {

constexpr int kOldZUnit = 256;  // the oldest calls have 16 bits of z

// An index that is not defined gives the default.
void store_setting(const Context& context, const Setter& setter, const Call& call) {
  const Definitions& defined = context.machine.definitions;
  WindowSettings& settings = context.settings();
  const MutableBytes held = setter.in(settings);
  std::memcpy(held.data(), call.arguments.data(), held.size());
  const auto check = [&](const auto& definitions, int32_t& index, std::string_view what) {
    if (!context.require_defined(definitions, index, what)) index = 0;
  };
  switch (setter.function) {
    case Function::viewport: return set_viewport(settings, settings.viewport);
    case Function::setlinestyle: return check(defined.line_styles, settings.setlinestyle.index, "line style");
    case Function::setpattern: return check(defined.patterns, settings.setpattern.index, "pattern");
    case Function::font: return check(defined.fonts, settings.font.index, "font");
    default: return;
  }
}

void pop_attributes(const Context& context) {
  const std::optional<SavedAttributes> saved = context.pop(context.modes().attributes);
  if (!saved) return;
  context.modes().pens = saved->pens;
  for (const Function function : kAttributeSetters)
    std::ranges::copy(find_setter(function)->in(saved->settings),
                      find_setter(function)->in(context.settings()).begin());
}

void set_pixel_mode(const Context& context, PixelMode mode, int32_t value) {
  constexpr std::array kSizes{1, 4, 8, 12, 16, 24, 32};
  constexpr int32_t kLongestStride = 1 << 20;
  const bool is_valid = mode == PixelMode::kPM_SIZE    ? std::ranges::count(kSizes, value) > 0
                        : mode == PixelMode::kPM_SHIFT ? value > -32 && value < 32
                        : mode == PixelMode::kPM_OFFSET
                            ? value >= 0 && value < 32
                            : mode != PixelMode::kPM_STRIDE || (value >= 0 && value <= kLongestStride);
  if (!is_valid) return context.misuses.add(Misuse::kBadValue, "mode {} cannot be {}", int(mode), value);
  context.modes().pixel_modes.values[size_t(mode)] = value;
}

void define_pattern(const Context& context, const Call& call) {
  const int size = whole(call, 1);
  if (size != 16 && size != 32 && size != 64)
    return context.misuses.add(Misuse::kBadValue, "a pattern has 16, 32 or 64 rows");
  if (!context.require_own_index(whole(call, 0)) || !context.require_bytes(call, 0, uint64_t(size * size / 8))) return;
  Pattern& pattern = context.machine.definitions.patterns[whole(call, 0)] = {size};
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 64; ++x) {
      const auto word = load<uint16_t>(&call.data[0][2 * size_t((y % size * size + x % size) / 16)]);
      pattern.rows[size_t(y)] |= uint64_t(word >> (15 - x % 16) & 1) << x;
    }
  }
}

// With no glyphs, it deletes the font.
void define_font(const Context& context, const Call& call) {
  constexpr size_t kMaxFonts = 256;
  std::map<int32_t, Font>& fonts = context.machine.definitions.fonts;
  // Fonts have more words than a short can count.
  const size_t count = uint16_t(call.arguments[2]), words = uint16_t(call.arguments[3]);
  if (!context.require_own_index(whole(call, 0)) || !context.require_bytes(call, 0, count * sizeof(Glyph))) return;
  fonts.erase(whole(call, 0));
  for (Window& window : context.machine.windows) {
    if (count == 0 && window.modes.settings.font.index == whole(call, 0)) window.modes.settings.font.index = 0;
  }
  if (count == 0) return;
  if (fonts.size() == kMaxFonts)
    return context.misuses.add(Misuse::kBeyondLimit, "there can be at most {} fonts", kMaxFonts);
  Font& font = fonts[whole(call, 0)] = {whole(call, 1)};
  for (size_t i = 0; i < count; ++i) font.glyphs.push_back(load<Glyph>(&call.data[0][i * sizeof(Glyph)]));
  for (size_t i = 0; i < std::min(words, call.data[1].size() / 2); ++i)
    font.raster.push_back(load<uint16_t>(&call.data[1][2 * i]));
}

}  // namespace

bool run_mode_call(const Context& context, const Call& call) {
  if (const Setter* setter = find_setter(base_of(call))) return store_setting(context, *setter, call), true;
  Definitions& defined = context.machine.definitions;
  const auto number = [&](size_t argument) { return whole(call, argument); };
  const auto old_z = [&](size_t argument) { return number(argument) * kOldZUnit; };
  switch (function_of(call)) {
    case Function::pupmode: context.settings().drawmode.mode = DrawMode::kPUPDRAW; break;
    case Function::endpupmode: context.settings().drawmode.mode = DrawMode::kNORMALDRAW; break;
    case Function::setdepth: context.settings().lsetdepth = {old_z(0), old_z(1)}; break;
    case Function::shaderange: context.settings().lshaderange = {number(0), number(1), old_z(2), old_z(3)}; break;
    case Function::RGBrange:
      context.settings().lRGBrange = {number(0), number(1), number(2), number(3),
                                      number(4), number(5), old_z(6),  old_z(7)};
      break;
    case Function::pushattributes:
      context.push(context.modes().attributes, SavedAttributes{context.settings(), context.modes().pens});
      break;
    case Function::popattributes: pop_attributes(context); break;
    case Function::pixmode: set_pixel_mode(context, static_cast<PixelMode>(number(0)), number(1)); break;
    case Function::setnurbsproperty: context.modes().nurbs[call.arguments[0]] = real(call, 1); break;
    case Function::glcompat:
      if (number(0) == int32_t(Compatibility::kGLC_ZRANGEMAP)) context.machine.maps_z_range = number(1) != 0;
      if (number(0) == int32_t(Compatibility::kGLC_OLDPOLYGON) && context.machine.open)
        context.modes().outlines_old_polygons = number(1) != 0;
      break;
    case Function::deflinestyle:
      if (context.require_own_index(number(0))) defined.line_styles[number(0)] = uint16_t(number(1));
      break;
    case Function::defpattern: define_pattern(context, call); break;
    case Function::defrasterfont: define_font(context, call); break;
    case Function::defbasis:
      if (context.require_bytes(call, 0, sizeof(Transform)))
        defined.bases[number(0)] = load<Transform>(call.data[0].data());
      break;
    default: return false;
  }
  return true;
}

}  // namespace glidetrace::iris
