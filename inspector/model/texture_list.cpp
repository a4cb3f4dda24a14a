#include "inspector/model/texture_list.h"

#include "inspector/model/texture_pairs.h"

namespace glidetrace::inspector {
namespace {

int64_t sort_key(const ListedTexture& each, TextureOrder order) {
  const Size size = each.texture.levels[0].size;
  const std::array<int64_t, kTextureOrderNames.size()> keys{0, -int64_t{size.width} * size.height, each.texture.format,
                                                            -int64_t(each.download), -std::ssize(each.users)};
  return keys[size_t(order)];
}

bool is_one_channel(const TextureLook& look) { return std::ranges::count(look.channels, true) == 1; }

}  // namespace

std::string ListedTexture::title() const {
  return fmt::format("{}: {}{}{}", place, shape, is_bound ? ", bound" : "",
                     texture.partly_overwritten ? ", partly overwritten" : "");
}

std::vector<ListedTexture> list_textures(const FrameView& view) {
  const GpuState& state = *view.after.state;
  const Explainer& words = explainer(state.api);
  const std::vector<TextureUnitFacts> units = words.texture_units(state);
  std::vector<ListedTexture> all;
  for (const bool is_bound : {true, false}) {
    for (const StoredTexture& texture : is_bound ? words.bound_textures(state) : words.resident_textures(state)) {
      const StoredTexture::Level& top = texture.levels[0];
      all.push_back({texture, is_bound, shape_text(state.api, texture),
                     words.vocabulary().has_texture_addresses ? units[texture.unit].name + address_text(state.api, top)
                                                              : fmt::format("Texture {}", int32_t(top.address)),
                     view.request.frame->draws_using(texture),
                     top.serial != 0 ? view.after.provenance.download_call(texture.memory(), top.serial) : 0});
    }
  }
  return all;
}

std::vector<const ListedTexture*> filtered(std::span<const ListedTexture> textures, const TextureFilter& filter) {
  const std::string words = lower_case(filter.words);
  std::vector<const ListedTexture*> kept;
  for (const ListedTexture& each : textures) {
    const std::string title = lower_case(each.title());
    const auto is_in_title = [&](std::string_view word) { return title.find(word) != std::string::npos; };
    if (std::ranges::all_of(split(words, " "), is_in_title) && !(filter.only_used && each.users.empty()))
      kept.push_back(&each);
  }
  std::ranges::stable_sort(
      kept, {}, [&](const ListedTexture* each) { return std::pair(!each->is_bound, sort_key(*each, filter.order)); });
  return kept;
}

TextureImage looked_at(const TextureImage& image, const TextureLook& look) {
  const auto only = static_cast<size_t>(std::ranges::find(look.channels, true) - look.channels.begin());
  const bool is_grey = is_one_channel(look);
  TextureImage shown = image;
  for (size_t i = 0; i < image.rgba.size(); ++i) {
    const size_t channel = i % 4, source = is_grey ? only : channel;
    if (channel == 3) {
      shown.rgba[i] = look.channels[3] && !is_grey ? image.rgba[i] : std::byte{255};
    } else {
      shown.rgba[i] =
          std::byte(look.channels[source] ? stretched(int(image.rgba[i - channel + source]), look.range) : 0);
    }
  }
  return shown;
}

ValueRange automatic_range(const TextureImage& image, const TextureLook& look) {
  const bool takes_alpha = is_one_channel(look);
  Buffer values;
  for (size_t i = 0; i < image.rgba.size(); ++i) {
    if (look.channels[i % 4] && (i % 4 < 3 || takes_alpha)) values.push_back(image.rgba[i]);
  }
  return automatic_color_range(values);
}

}  // namespace glidetrace::inspector
