#include "replayer/redline/textures.h"

#include <xxhash.h>

#include "backend/verite/pixel/pipeline.h"
#include "backend/verite/recreate.h"

namespace glidetrace::redline {
namespace {

bool is_textured(const Machine& machine) { return source_function_of(machine.registers) != SourceFunction::kNoTexture; }

StoredTexture as_stored(const Source& source, Size size, uint64_t serial) {
  const ByteRange range = Plane{source.base, source.stride, size, source.format}.block().range();
  const Bytes bytes =
      source.memory.subspan(range.address).first(std::min<size_t>(range.size, source.memory.size() - range.address));
  const uint64_t palette = XXH3_64bits(source.palette.data(), source.facts.is_indexed() ? sizeof source.palette : 0);
  const uint64_t looks = XXH3_64bits_withSeed(bytes.data(), bytes.size(), palette + uint64_t(source.format));
  return {.format = uint32_t(source.format),
          .levels = {{as_level(source, size), serial, looks, {{range.address, uint32_t(bytes.size())}}}}};
}

// By BT.601, with Y, Cr and Cb as green, red and blue.
Color to_yuv(Color c) {
  return {128 + ((112 * c.r - 94 * c.g - 18 * c.b + 128) >> 8), 16 + ((66 * c.r + 129 * c.g + 25 * c.b + 128) >> 8),
          128 + ((112 * c.b - 38 * c.r - 74 * c.g + 128) >> 8)};
}

uint32_t nearest_entry(const Source& source, Color color) {
  const auto distance = [&](uint32_t entry) {
    const Color own = source.color(entry);
    return std::abs(own.r - color.r) + std::abs(own.g - color.g) + std::abs(own.b - color.b) +
           std::abs(own.a - color.a);
  };
  return uint32_t(std::ranges::min_element(source.palette, {}, distance) - source.palette.begin());
}

void store_texel(const Source& source, MutableBytes row, size_t x, Color color) {
  if (source.facts.is_indexed()) {
    const int shift = x % 2 == 0 ? 4 : 0;
    row[x / 2] = (row[x / 2] & ~std::byte(15 << shift)) | std::byte(nearest_entry(source, color) << shift);
  } else if (source.facts.is_in_pairs()) {
    const Color yuv = source.converts_yuv ? to_yuv(color) : color;
    if (const size_t pair = x / 2 * 4; pair + 4 <= row.size()) {
      row[pair + (x % 2 == 0 ? 3 : 1)] = std::byte(yuv.g);
      row[pair + 2] = std::byte(yuv.r);
      row[pair] = std::byte(yuv.b);
    }
  } else {
    store_pixel(&row[x * source.facts.layout.bytes], source.facts.layout.bytes, pack(source.channels, color));
  }
}

// A texel that has its old colour keeps its bits, which a chroma key may rest on.
void paint(const Source& source, const TextureImage& image, const Block& block, MutableBytes rows) {
  for (int t = 0; t < image.size.height; ++t) {
    for (int s = 0; s < image.size.width; ++s) {
      if (image.at(s, t) == source.color(source.texel({s, t}))) continue;
      store_texel(source, rows.subspan(size_t(t) * block.stride, block.row_bytes), size_t(s), image.at(s, t));
    }
  }
}

}  // namespace

std::vector<StoredTexture> resident_textures(const Machine& machine) {
  std::vector<StoredTexture> textures;
  textures.reserve(machine.textures.all().size());
  for (const auto& [address, texture] : machine.textures.all()) {
    const auto [width, height] = texture.plane.size;
    const Size size{std::min(width, kMaxScreenSide), std::min(height, kMaxScreenSide)};
    textures.push_back(as_stored(source_of(machine, texture.plane), size, texture.serial));
  }
  return textures;
}

std::vector<StoredTexture> bound_textures(const Machine& machine) {
  if (!is_textured(machine)) return {};
  const Source source = source_of(machine);
  return {as_stored(source, size_of(source, machine), sampled_serial(machine))};
}

uint64_t sampled_serial(const Machine& machine) {
  const Texture* texture = machine.textures.around(machine.registers[Function::VL_SetSrcBase]);
  return texture != nullptr && is_textured(machine) ? texture->serial : 0;
}

void load_replacement(const Machine& original, const Machine& copy, TextureReplacements& replacements,
                      const CallSink& sink) {
  if (sampled_serial(original) == 0) return;
  const Source source = source_of(original);
  const Size size = size_of(source, original);
  const Block block = Plane{source.base, source.stride, size, source.format}.block();
  if (block != block.within(original.memory_size())) return;
  const Bytes own = bytes_in(Bytes(original.memory), block.range());
  Buffer wanted(own.begin(), own.end());
  if (const auto found = replacements.find(fingerprint_of(source, size));
      found != replacements.end() && found->second.images[0].size == size) {
    paint(source, found->second.images[0], block, wanted);
    found->second.is_used |= !same_bytes(wanted, own);
  }
  if (!same_bytes(wanted, bytes_in(Bytes(copy.memory), block.range())))
    recreate_block(Function::VL_LoadBuffer, block, wanted, sink);
}

}  // namespace glidetrace::redline
