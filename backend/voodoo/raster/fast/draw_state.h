// A pipeline as the vector kernels take it: keys that choose a kernel for each stage, and constants packed for it.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "backend/voodoo/raster/fast/texture_cache.h"
#include "backend/voodoo/raster/rasterizer.h"
#include "backend/voodoo/set_up/triangle.h"
#include "format/base/prefetch.h"

namespace glidetrace {

// The kernels hold a colour as two 32-bit lanes of 16-bit channels: red above blue, and alpha above green.
struct Packed {
  uint32_t rb = 0;
  uint32_t ag = 0;

  static constexpr Packed of(Color color) {
    return {uint32_t(color.r) << 16 | uint32_t(color.b), uint32_t(color.a) << 16 | uint32_t(color.g)};
  }
  static constexpr Packed of(int rgb, int alpha) { return of({rgb, rgb, rgb, alpha}); }
  static constexpr Packed where(bool rgb, bool alpha) { return of(rgb ? 255 : 0, alpha ? 255 : 0); }

  bool operator==(const Packed&) const = default;
};

// A pair of combine units as masks that keep or drop each term, so that one run of instructions does for all.
struct CombineMasks {
  Packed other, subtract_local;
  Packed by_local, by_other_alpha, by_local_alpha, by_texture_alpha, by_texture_rgb, one_minus;
  Packed add_local, add_local_alpha, invert;
};

// What most combines come to: one input, or a constant, scaled by another.
struct Product {
  Packed keep_first, first_constant;
  Packed keep_second, second_constant;

  bool is_second() const { return first_constant == Packed::of(255, 255) && keep_second == Packed::of(255, 255); }
};

// A term of a pair of formulas, as ((input ^ flip) + offset).
struct PackedTerm {
  uint8_t rgb_input = 0;  // by Formula::Input
  uint8_t alpha_input = 0;
  bool spreads_alpha = false;
  Packed flip, offset;
};

struct PackedFormulas {
  PackedTerm a, b, c, d;
  PackedTerm keyed;  // what the chroma key sees
  Packed multiplier, invert, constant;
};

enum class Sampling : uint8_t { kOneLevel, kMipmaps, kGeneral };

// Outside kGeneral, a TMU has one filter, does not mirror, key out or blend levels, and its combine is a Product.
struct TextureKey {
  Sampling sampling = Sampling::kGeneral;
  Filter filter = Filter::kPoint;

  static constexpr size_t kCount = 5;
  constexpr size_t index() const { return 2 * size_t(sampling) + size_t(filter); }
  static constexpr TextureKey at(size_t index) { return {Sampling(index / 2), Filter(index % 2)}; }
};

enum class Blending : uint8_t { kNone, kSourceAlpha, kGeneral };

// With `product`, the combine is a Product of the texture and the iterated colour.
struct ShadeKey {
  bool product = false;
  bool textured = false;
  bool fogged = false;
  bool wide = false;
  Blending blending = Blending::kNone;

  static constexpr size_t kCount = 48;
  constexpr size_t index() const {
    return size_t(blending) * 16 + (wide ? 8 : 0) + (product ? 4 : 0) + (textured ? 2 : 0) + (fogged ? 1 : 0);
  }
  static constexpr ShadeKey at(size_t index) {
    return {(index & 4) != 0, (index & 2) != 0, (index & 1) != 0, (index & 8) != 0, Blending(index / 16)};
  }
};

struct TextureStage {
  TextureKey key;
  std::shared_ptr<const DecodedTexture> texture;
  CombineMasks masks;
  Product product;
  std::array<uint8_t, 16> level_for_lod{};
  int32_t bits_of_level_0 = 0;
  PackedFormulas formulas;
};

// Where a buffer starts. Only the pointer of its pixels' size is set.
struct Pixels {
  uint16_t* narrow = nullptr;
  uint32_t* wide = nullptr;
  int stride = 0;

  template <bool kWide>
  auto* at(int x, int y) const {
    if constexpr (kWide) {
      return wide + ptrdiff_t{y} * stride + x;
    } else {
      return narrow + ptrdiff_t{y} * stride + x;
    }
  }
};

struct DrawState {
  DrawState(const Pipeline& from, std::array<std::shared_ptr<const DecodedTexture>, kMaxTmus> textures, Target target);

  Pipeline pipeline;
  Pixels color;
  Pixels aux;

  std::array<TextureStage, kMaxTmus> tmus;
  ShadeKey key;
  CombineMasks masks;
  Product product;
  PackedFormulas formulas;
  bool tests_color;  // pixels may be rejected for their colour
  // Colours are combined and tested in a stage of their own, and the last takes them as it would a texture.
  bool combines_early = false;

  bool tests_depth_late() const { return pipeline.stencil && tests_color; }
};

// A triangle, or else a clear.
struct alignas(kCacheLine) Job {
  const DrawState* state = nullptr;
  const Clear* clear = nullptr;
  Triangle triangle;
};
constexpr size_t kJobsAhead = 10;  // how early a job is prefetched
constexpr size_t kJobLines = sizeof(Job) / kCacheLine;

}  // namespace glidetrace
