// From a place in a texture to its colour.
#pragma once

#include "backend/verite/machine.h"

namespace glidetrace::redline {

constexpr int kTexelFractionBits = 8, kOneTexel = 1 << kTexelFractionBits;
constexpr float kFarthestTexel = 1 << 22;

struct Axis {
  int mask = UINT16_MAX;
  bool clamps = true;
  float offset = 0;  // in texels

  int wrap(int texel) const { return clamps ? std::clamp(texel, 0, mask) : texel & mask; }
};

struct ChromaKey {
  uint32_t color = 0;
  uint32_t mask = 0;

  bool takes(uint32_t texel) const { return ((texel ^ color) & mask) == 0; }
};

struct Source {
  Bytes memory;  // with its padding. What lies beyond it reads as that
  uint32_t base = 0;
  uint32_t stride = 0;
  Format format = Format::k565;
  FormatFacts facts;
  Channels channels;
  bool converts_yuv = false;
  std::array<uint32_t, Registers::kPaletteSize> palette{};
  std::array<Axis, 2> axes;
  bool is_bilinear = false;
  std::optional<ChromaKey> key;

  // In the layout of its format, after the palette. The place has been wrapped.
  uint32_t texel(Pixel at) const;
  Color color(uint32_t texel) const;
  // Holds all that it can read.
  ByteRange range() const;
  // One that reads these, which are as texel() gives them and have one more at their end, as they are.
  Source over(std::span<const uint32_t> texels, int width) const;
};

Source source_of(const Machine& machine);
// With a texture's own format, and the rest as the registers have it.
Source source_of(const Machine& machine, const Plane& texture);

struct Sample {
  std::array<float, 2> place{};  // in texels
  Pixel nearest;
  uint32_t texel = 0;  // that one
  Color color;
};

// The place lacks the offsets.
Sample sample(const Source& source, float s, float t);

// As large as its masks, or as what was written there if that is less.
Size size_of(const Source& source, const Machine& machine);
SampledTexture as_sampled(const Source& source, const Machine& machine);
TextureLevel as_level(const Source& source, Size size);
uint64_t fingerprint_of(const Source& source, Size size);

}  // namespace glidetrace::redline
