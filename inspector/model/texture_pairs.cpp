#include "inspector/model/texture_pairs.h"

#include <fmt/core.h>

#include <map>

#include "format/base/text.h"
#include "replayer/analysis/state_arguments.h"

namespace glidetrace::inspector {
namespace {

void compare_levels(const StoredTexture& a, const StoredTexture& b, TexturePair& pair) {
  constexpr Rgb kMark{255, 0, 0}, kUnmarked{40, 40, 40};
  if (a.levels[0].size != b.levels[0].size || a.levels.size() != b.levels.size()) {
    pair.difference = "their sizes or their levels differ";
    return;
  }
  for (size_t level = 0; level < a.levels.size() && pair.difference.empty(); ++level) {
    const Size size = a.levels[level].size;
    Picture marks{size};
    for (int i = 0; i < size.width * size.height; ++i) {
      const int s = i % size.width, t = i / size.width;
      marks.pixels.push_back(a.levels[level].texel(s, t) == b.levels[level].texel(s, t) ? kUnmarked : kMark);
    }
    const auto count = static_cast<uint64_t>(std::ranges::count(marks.pixels, kMark));
    if (count == 0) continue;
    pair.difference = fmt::format("the level of {}x{} differs in {}", size.width, size.height, counted(count, "texel"));
    pair.marks = std::move(marks);
  }
}

}  // namespace

std::string shape_text(Api api, const StoredTexture& texture) {
  const Size size = texture.levels[0].size;
  return fmt::format("{}x{} {}", size.width, size.height,
                     short_argument_text(api, explainer(api).vocabulary().texture_format, texture.format));
}

std::string address_text(Api api, const TextureLevel& level) {
  return explainer(api).vocabulary().has_texture_addresses ? fmt::format(" at {:#x}", level.address) : "";
}

std::vector<TexturePair> pair_bound_textures(const GpuState& a, const GpuState& b) {
  const std::array bound{explainer(a.api).bound_textures(a), explainer(b.api).bound_textures(b)};
  std::map<int, std::array<const StoredTexture*, 2>> by_unit;
  for (const size_t side : {0, 1}) {
    for (const StoredTexture& texture : bound[side]) by_unit[texture.unit][side] = &texture;
  }
  std::vector<TexturePair> pairs;
  for (const auto& [unit, textures] : by_unit) {
    TexturePair& pair = pairs.emplace_back();
    for (const size_t side : {0, 1}) {
      if (textures[side] == nullptr) continue;
      const GpuState& state = side == 0 ? a : b;
      const StoredTexture::Level& largest = textures[side]->levels[0];
      pair.unit = explainer(state.api).texture_units(state)[unit].name;
      pair.sides[side] = {shape_text(state.api, *textures[side]) + address_text(state.api, largest), largest.image()};
    }
    if (pair.sides[0] && pair.sides[1]) {
      compare_levels(*textures[0], *textures[1], pair);
    } else {
      pair.difference = fmt::format("only {} has one bound", pair.sides[0] ? 'A' : 'B');
    }
  }
  return pairs;
}

}  // namespace glidetrace::inspector
