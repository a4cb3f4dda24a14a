#include "backend/verite/pixel/texture_unit.h"

#include <xxhash.h>

#include <cmath>

namespace glidetrace::redline {
namespace {

// With these, no sum of a base, rows and columns passes 31 bits.
constexpr uint32_t kStrideBits = 0x3FFF, kMaskBits = UINT16_MAX;

// By BT.601, from its video range.
Color from_yuv(Color yuv) {
  const int luma = 298 * (yuv.g - 16) + 128, cr = yuv.r - 128, cb = yuv.b - 128;
  return {clamp_byte((luma + 409 * cr) >> 8), clamp_byte((luma - 100 * cb - 208 * cr) >> 8),
          clamp_byte((luma + 516 * cb) >> 8), 255};
}

void set_format(Source& source, Format format, const Registers& registers) {
  using enum Function;
  source.format = facts_of(format).bits > 0 ? format : Format::k565;
  source.facts = facts_of(source.format);
  const bool is_yuv = source.facts.is_in_pairs();
  source.channels =
      channels_of(source.facts.layout, registers.is_on(VL_SetSrcBGR) && !is_yuv, !registers.is_on(VL_SetSrcColorNoPad));
  source.converts_yuv = is_yuv && registers.is_on(VL_SetYUV2RGB);
}

// Fields are weighed as they are stored, and widened after that.
Color filter(const Source& source, const std::array<uint32_t, 4>& texels, int across, int down) {
  const auto level = [&](const Channel& channel) {
    if (channel.field.bits == 0) return 255;
    const auto row = [&](size_t left) {
      return int(channel.field.of(texels[left])) * (kOneTexel - across) +
             int(channel.field.of(texels[left + 1])) * across;
    };
    return (row(0) * (kOneTexel - down) + row(2) * down) * channel.scale >> (2 * kTexelFractionBits + 4);
  };
  const Channels& all = source.channels;
  const Color color{level(all[0]), level(all[1]), level(all[2]), level(all[3])};
  return source.converts_yuv ? from_yuv(color) : color;
}

}  // namespace

uint32_t Source::texel(Pixel at) const {
  const uint32_t column = uint32_t(facts.is_in_pairs() ? at.x & ~1 : at.x) * uint32_t(facts.bits) / 8;
  const auto word =
      load<uint32_t>(&memory[std::min<size_t>(base + at.y * stride + column, memory.size() - kMemoryPadding)]);
  const bool is_first = at.x % 2 == 0;
  if (facts.is_indexed()) return palette[word >> (is_first ? 4 : 0) & 15];
  // From the top, the bytes of a pair are Y0, Cr, Y1 and Cb.
  if (facts.is_in_pairs()) return (word >> (is_first ? 24 : 8) & 255) << 16 | (word >> 8 & 0xFF00) | (word & 255);
  return word & BitField{0, uint8_t(facts.bits)}.most();
}

Color Source::color(uint32_t texel) const { return filter(*this, {texel}, 0, 0); }

ByteRange Source::range() const {
  const uint64_t size = uint64_t(axes[1].mask) * stride +
                        round_up<uint64_t>(facts.row_bytes(axes[0].mask + 1), facts.is_in_pairs() ? 4 : 1);
  return {base, uint32_t(std::min<uint64_t>(size, memory.size() - kMemoryPadding - base))};
}

Source Source::over(std::span<const uint32_t> texels, int width) const {
  Source plain = *this;
  plain.memory = std::as_bytes(texels);
  plain.base = 0;
  plain.stride = uint32_t(width) * sizeof(uint32_t);
  plain.facts.bits = 32;
  plain.axes = {};
  plain.is_bilinear = false;
  return plain;
}

Source source_of(const Machine& machine) {
  using enum Function;
  const Registers& registers = machine.registers;
  const auto axis = [&](Function mask, Function clamps, Function offset) {
    return Axis{int(registers[mask] & kMaskBits), registers.is_on(clamps), registers.real(offset)};
  };
  Source source{
      .memory = machine.memory,
      .base = std::min(registers[VL_SetSrcBase], machine.memory_size()),
      .stride = registers[VL_SetSrcStride] & kStrideBits,
      .palette = registers.palette,
      .axes = {axis(VL_SetUMask, VL_SetUClamp, VL_SetSOffset), axis(VL_SetVMask, VL_SetVClamp, VL_SetTOffset)},
      .is_bilinear = registers.is_on(VL_SetSrcFilter)};
  const auto format = Format{registers[VL_SetSrcFmt]};
  set_format(source, format == Format::kAsDestination ? Format{registers[VL_SetDstFmt]} : format, registers);
  const uint32_t texel_bits = BitField{0, uint8_t(8 * source.facts.layout.bytes)}.most();
  if (registers.is_on(VL_SetChromaKey))
    source.key = {registers[VL_SetChromaColor], registers[VL_SetChromaMask] & texel_bits};
  return source;
}

Source source_of(const Machine& machine, const Plane& texture) {
  Source source{
      .memory = machine.memory, .base = texture.base, .stride = texture.stride, .palette = machine.registers.palette};
  Registers plain;
  plain.set(Function::VL_SetYUV2RGB, 1);
  set_format(source, texture.format, plain);
  source.axes[0].mask = texture.size.width - 1;
  source.axes[1].mask = texture.size.height - 1;
  return source;
}

Sample sample(const Source& source, float s, float t) {
  Sample taken{.place = {s + source.axes[0].offset, t + source.axes[1].offset}};
  std::array<int, 2> fixed{};
  for (size_t i = 0; i < 2; ++i)
    fixed[i] = int(std::floor(std::clamp(taken.place[i], -kFarthestTexel, kFarthestTexel) * kOneTexel + 0.5F));
  const auto place = [&](int right, int down) {
    return Pixel{source.axes[0].wrap((fixed[0] + right) >> kTexelFractionBits),
                 source.axes[1].wrap((fixed[1] + down) >> kTexelFractionBits)};
  };
  const int to_nearest = source.is_bilinear ? kOneTexel / 2 : 0;
  taken.nearest = place(to_nearest, to_nearest);
  taken.texel = source.texel(taken.nearest);
  if (!source.is_bilinear) return taken.color = source.color(taken.texel), taken;
  const std::array four{source.texel(place(0, 0)), source.texel(place(kOneTexel, 0)), source.texel(place(0, kOneTexel)),
                        source.texel(place(kOneTexel, kOneTexel))};
  taken.color = filter(source, four, fixed[0] & (kOneTexel - 1), fixed[1] & (kOneTexel - 1));
  return taken;
}

Size size_of(const Source& source, const Machine& machine) {
  Size size{std::min(source.axes[0].mask + 1, kMaxScreenSide), std::min(source.axes[1].mask + 1, kMaxScreenSide)};
  const Texture* written = machine.textures.around(source.base);
  if (written == nullptr || written->plane.base != source.base || written->plane.stride != source.stride ||
      written->plane.format != source.format)
    return size;
  return {std::min(size.width, written->plane.size.width), std::min(size.height, written->plane.size.height)};
}

TextureLevel as_level(const Source& source, Size size) {
  return {size, source.base, [source](int s, int t) { return source.color(source.texel({s, t})); }};
}

uint64_t fingerprint_of(const Source& source, Size size) {
  const TextureImage image = as_level(source, size).image();
  return XXH3_64bits_withSeed(image.rgba.data(), image.rgba.size(), uint64_t(size.width));
}

SampledTexture as_sampled(const Source& source, const Machine& machine) {
  const auto wrap = [&](size_t axis) { return source.axes[axis].clamps ? TextureWrap::kClamp : TextureWrap::kRepeat; };
  const Size size = size_of(source, machine);
  return {.format = uint32_t(source.format),
          .levels = {as_level(source, size)},
          .wrap = {wrap(0), wrap(1)},
          .magnifies_smoothly = source.is_bilinear,
          .fingerprint = [source, size] { return fingerprint_of(source, size); }};
}

}  // namespace glidetrace::redline
