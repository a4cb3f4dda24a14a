#include "replayer/iris/textures.h"

#include "backend/iris/recreate.h"

namespace glidetrace::iris {
namespace {

StoredTexture as_stored(int32_t index, const Texture& texture) {
  StoredTexture stored{.format = uint32_t(texture.sampling.components)};
  for (TextureLevel& level : as_sampled(texture).levels) {
    level.address = uint32_t(index);
    const auto bytes = uint32_t(level.size.width * level.size.height * texture.sampling.components);
    const uint64_t looks = texture.hash + stored.levels.size();
    stored.levels.push_back({std::move(level), texture.serial, looks, {{0, bytes}}});
  }
  return stored;
}

TexelLevel as_texels(const TextureImage& image, int components) {
  TexelLevel level{image.size};
  for (int t = image.size.height - 1; t >= 0; --t) {
    for (int s = 0; s < image.size.width; ++s) {
      Color color = image.at(s, t);
      if (components <= 2) color.r = color.g = color.b = (color.r + color.g + color.b + 1) / 3;
      if (components % 2 == 1) color.a = 255;
      level.texels.push_back(to_abgr(color));
    }
  }
  return level;
}

}  // namespace

std::vector<StoredTexture> resident_textures(const Machine& machine) {
  std::vector<StoredTexture> textures;
  textures.reserve(machine.definitions.textures.size());
  for (const auto& [index, texture] : machine.definitions.textures) textures.push_back(as_stored(index, texture));
  return textures;
}

std::vector<StoredTexture> bound_textures(const Machine& machine) {
  const Texture* texture = machine.texture_in_use();
  if (texture == nullptr) return {};
  return {as_stored(machine.window()->modes.texturing.texture, *texture)};
}

// IRIS GL makes the smaller levels itself, so only a picture of the largest counts.
void define_replacement(const Machine& original, const Machine& copy, TextureReplacements& replacements,
                        const CallSink& sink) {
  const Texture* texture = original.texture_in_use();
  const Texture* copied = copy.texture_in_use();
  if (texture == nullptr || copied == nullptr || copied->hash != texture->hash || copy.primitive.began_with) return;
  const auto found = replacements.find(as_sampled(*texture).fingerprint());
  if (found == replacements.end() || found->second.images[0].size != texture->levels->front().size) return;

  Texture changed = *texture;
  changed.levels = std::make_shared<const std::vector<TexelLevel>>(
      1, as_texels(found->second.images[0], texture->sampling.components));
  if (changed.levels->front().texels == texture->levels->front().texels) return;
  const int32_t index = original.window()->modes.texturing.texture;
  recreate_texture(index, changed, sink);
  Call bind = make_call(Function::texbind, {TextureTarget::kTX_TEXTURE_0, index});
  bind.synthetic = true;
  sink(bind);
  found->second.is_used = true;
}

}  // namespace glidetrace::iris
