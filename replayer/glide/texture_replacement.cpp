#include "replayer/glide/texture_replacement.h"

#include "backend/glide/derive_pipeline.h"
#include "backend/glide/memory_map.h"
#include "backend/voodoo/watch/sampled_textures.h"
#include "replayer/glide/texel_encoder.h"

namespace glidetrace {
namespace {

Buffer level_texels(const Machine& machine, const TextureUnit& unit, int level) {
  Buffer texels(unit.shape.level_bytes(level));
  machine.tmus[unit.bank].memory.read(unit.level_address[level], texels);
  return texels;
}

bool was_drawn_to(const Machine& machine, const TextureUnit& unit, int level) {
  const TextureContents& contents = machine.tmus[unit.bank].contents;
  return std::ranges::any_of(contents.pieces_in({unit.level_address[level], unit.shape.level_bytes(level)}),
                             [&](const TextureContents::Piece& piece) {
                               const auto its_level = contents.levels().find(piece.level);
                               return its_level != contents.levels().end() && its_level->second.was_drawn;
                             });
}

// As a level of the mipmap that is bound, by which wrappers know it, unless it has a base address of its own.
Call level_download_call(const Machine& machine, int tmu, const TextureUnit& unit, int level, Bytes texels) {
  TextureSource texture = machine.state.tmus[tmu].source;
  const uint32_t address = unit.level_address[level] - texture_origin(machine, machine.state, tmu);
  if (texture.level_address(level, machine.board.packing) != address)
    texture = {address, LevelMask::kBoth, unit.shape.only(level)};
  texture.shape.small = static_cast<uint8_t>(level);
  const auto [lod, large, aspect, format] = texture.shape.to_api(machine.api);
  Call call = make_call(machine.api, Function::grTexDownloadMipMapLevel,
                        {tmu, texture.address, lod, large, aspect, format, texture.levels}, texels);
  call.synthetic = true;
  return call;
}

// Converts it at its first use. A level without a picture of its own is made from the nearest larger one, if any.
void replace_texels(TextureReplacement& replacement, const TextureUnit& unit, int level, const ColorTable& table,
                    Buffer& texels) {
  const Size size{int(unit.shape.width(level)), int(unit.shape.height(level))};
  const TextureImage* nearest = nullptr;
  for (const TextureImage& image : replacement.images) {
    if (image.size.width >= size.width && image.size.height >= size.height) nearest = &image;
  }
  if (nearest == nullptr) return;
  const auto [converted, is_new] = replacement.texels.try_emplace(level, texels);
  if (is_new) encode_level(resized(*nearest, size), unit.shape, level, table, converted->second);
  texels = converted->second;
  replacement.is_used = true;
}

}  // namespace

void download_replacements(const Machine& original, const Machine& copy, TextureReplacements& replacements,
                           const CallSink& sink) {
  const Pipeline pipeline = derive_pipeline(original, original.state);
  for (const SampledTexture& texture : textures_sampled_by(pipeline, original.tmus)) {
    const TextureUnit& unit = pipeline.tmus[texture.unit];
    const auto replacement = replacements.find(texture.fingerprint());
    for (const int level : held_levels(unit)) {
      if (was_drawn_to(original, unit, level)) continue;
      Buffer texels = level_texels(original, unit, level);
      if (replacement != replacements.end())
        replace_texels(replacement->second, unit, level, texels_for(unit, original.tmus, texture.unit).table, texels);
      if (!same_bytes(texels, level_texels(copy, unit, level)))
        sink(level_download_call(original, texture.unit, unit, level, texels));
    }
  }
}

}  // namespace glidetrace
