#include "backend/iris/pixel/iterators.h"
#include "backend/iris/recreate.h"

namespace glidetrace::iris {
namespace {

// For lmdef, texdef2d and tevdef.
class PropertyList {
 public:
  template <class Name>
  PropertyList& add(Name name, std::span<const float> values) {
    floats_.back() = float(name);
    floats_.insert(floats_.end(), values.begin(), values.end());
    floats_.push_back(0);
    return *this;
  }
  template <class Name, class... Values>
  PropertyList& add_numbers(Name name, Values... values) {
    return add(name, std::array<float, sizeof...(Values)>{float(values)...});
  }
  Bytes bytes() const { return std::as_bytes(std::span(floats_)); }

 private:
  std::vector<float> floats_{0};
};

void recreate_lighting(const Definitions& definitions, const Script& script) {
  using enum LightingProperty;
  for (const auto& [index, material] : definitions.materials) {
    PropertyList list;
    list.add(kEMISSION, material.emission).add(kAMBIENT, material.ambient).add(kDIFFUSE, material.diffuse);
    list.add(kSPECULAR, material.specular).add_numbers(kSHININESS, material.shininess);
    list.add_numbers(kALPHA, material.alpha).add(kCOLORINDEXES, material.indices);
    script(Function::lmdef, {Definition::kDEFMATERIAL, index, 0}, {list.bytes()});
  }
  for (const auto& [index, light] : definitions.lights) {
    PropertyList list;
    list.add(kAMBIENT, light.ambient).add(kLCOLOR, light.color).add(kPOSITION, light.position);
    list.add(kSPOTDIRECTION, light.spot_direction).add_numbers(kSPOTLIGHT, light.spot_exponent, light.spot_degrees);
    script(Function::lmdef, {Definition::kDEFLIGHT, index, 0}, {list.bytes()});
  }
  for (const auto& [index, model] : definitions.models) {
    PropertyList list;
    list.add(kAMBIENT, model.ambient).add_numbers(kLOCALVIEWER, model.has_local_viewer);
    list.add_numbers(kTWOSIDE, model.is_two_sided)
        .add_numbers(kATTENUATION, model.attenuation[0], model.attenuation[1]);
    script(Function::lmdef, {Definition::kDEFLMODEL, index, 0},
           {list.add_numbers(kATTENUATION2, model.attenuation[2]).bytes()});
  }
}

void recreate_pattern(int32_t index, const Pattern& pattern, const Script& script) {
  std::vector<uint16_t> words(size_t(pattern.size * pattern.size / 16));
  for (int bit = 0; bit < pattern.size * pattern.size; ++bit)
    words[size_t(bit / 16)] |=
        uint16_t((pattern.rows[size_t(bit / pattern.size)] >> bit % pattern.size & 1) << (15 - bit % 16));
  script(Function::defpattern, {index, pattern.size}, {std::as_bytes(std::span(words))});
}

// Each is started as long before the end as it is old.
void recreate_timing(const ColorMaps& maps, const Script& script) {
  std::multimap<int, const ColorMaps::Blink*, std::greater<>> by_age;
  if (maps.small_map != 0 || maps.small_map_age != 0) by_age.emplace(maps.small_map_age, nullptr);
  for (const ColorMaps::Blink& blink : maps.blinks) by_age.emplace(blink.age, &blink);
  int age = by_age.empty() ? 0 : by_age.begin()->first;
  const auto wait_until = [&](int younger) {
    if (younger < age) script(Function::passRetraces, {std::exchange(age, younger) - younger});
  };
  for (const auto& [its_age, blink] : by_age) {
    wait_until(its_age);
    if (blink == nullptr) {
      script(Function::setmap, {maps.small_map});
      continue;
    }
    const Color color = from_abgr(blink->color);
    script(Function::drawmode, {kDrawModes[size_t(blink->layer)]});
    script(Function::blink, {blink->rate, blink->entry, color.r, color.g, color.b});
    script(Function::drawmode, {DrawMode::kNORMALDRAW});
  }
  wait_until(0);
  if (maps.small_map == 0 && maps.small_map_age == 0 && maps.cycles[0].duration > 0) script(Function::setmap, {0});
}

}  // namespace

void recreate_texture(int32_t index, const Texture& texture, const CallSink& sink) {
  using enum TextureProperty;
  const Texture::Sampling& sampling = texture.sampling;
  const TexelLevel& level = texture.levels->front();
  const PixelLayout layout{level.size.width, level.size.height, 8 * sampling.components};
  Buffer image(size_t(layout.bytes()));
  for (int y = 0; y < layout.height; ++y) {
    for (int x = 0; x < layout.width; ++x) {
      const uint32_t texel = level.texels[offset_in(layout.width, {x, y})];
      layout.put(MutableBytes(image).subspan(size_t(y) * layout.row_bytes()), x,
                 sampling.components == 2 ? texel >> 16 : texel);
    }
  }
  PropertyList list;
  list.add_numbers(kTX_MINFILTER, sampling.minify).add_numbers(kTX_MAGFILTER, sampling.magnify);
  list.add_numbers(kTX_WRAP_S, sampling.edges[0]).add_numbers(kTX_WRAP_T, sampling.edges[1]);
  const Script script(sink);
  script(Function::texdef2d, {index, sampling.components, layout.width, layout.height, 0}, {image, list.bytes()});
}

void recreate_definitions(const Definitions& definitions, const Script& script) {
  for (const auto& [index, style] : definitions.line_styles) script(Function::deflinestyle, {index, style});
  for (const auto& [index, pattern] : definitions.patterns) recreate_pattern(index, pattern, script);
  for (const auto& [index, font] : definitions.fonts) {
    script(Function::defrasterfont, {index, font.height, int16_t(font.glyphs.size()), int16_t(font.raster.size())},
           {std::as_bytes(std::span(font.glyphs)), std::as_bytes(std::span(font.raster))});
  }
  for (const auto& [index, basis] : definitions.bases) script(Function::defbasis, {index}, {bytes_of(basis)});
  recreate_lighting(definitions, script);
  for (const auto& [index, texture] : definitions.textures) recreate_texture(index, texture, script.sink());
  for (const auto& [index, environment] : definitions.environments) {
    script(Function::tevdef, {index, 0},
           {PropertyList()
                .add_numbers(environment.function)
                .add(EnvironmentProperty::kTV_COLOR, environment.color)
                .bytes()});
  }
}

void recreate_maps(const ColorMaps& maps, const Script& script) {
  const auto fresh = std::make_unique<const ColorMaps>();
  Layer drawn = Layer::kNormal;
  const auto draw_in = [&](Layer layer) {
    if (std::exchange(drawn, layer) != layer) script(Function::drawmode, {kDrawModes[size_t(layer)]});
  };
  for (size_t number = 0; number < kDrawModes.size(); ++number) {
    const auto layer = static_cast<Layer>(number);
    for (uint32_t index = 0; index < ColorMaps::size_of(layer); ++index) {
      if (maps.entry(layer, index) == fresh->entry(layer, index)) continue;
      const Color color = from_abgr(maps.entry(layer, index));
      draw_in(layer);
      script(Function::mapcolor, {index, color.r, color.g, color.b});
    }
  }
  draw_in(Layer::kNormal);
  for (size_t map = 0; map < maps.cycles.size(); ++map) {
    if (maps.cycles[map].duration > 0)
      script(Function::cyclemap, {maps.cycles[map].duration, map, maps.cycles[map].next});
  }
  recreate_timing(maps, script);
  if (maps.gamma == fresh->gamma) return;
  std::array<std::array<int16_t, 256>, 3> ramps{};
  for (size_t channel = 0; channel < ramps.size(); ++channel)
    std::ranges::copy(maps.gamma[channel], ramps[channel].begin());
  script(Function::gammaramp, {}, {bytes_of(ramps[0]), bytes_of(ramps[1]), bytes_of(ramps[2])});
}

}  // namespace glidetrace::iris
