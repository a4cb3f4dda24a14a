// A pipeline as the vector kernels take it: the choice of a loop for each stage, and constants packed for it.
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

  // What it comes to. Alpha may be anything unless `with_alpha`.
  enum class Kind : uint8_t { kFirst, kSecond, kBoth, kMasked };
  Kind kind(bool with_alpha) const;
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

// How a TMU finds the level of each pixel. Only kGeneral mirrors, or has two filters.
enum class Sampling : uint8_t { kOneLevel, kNearestLevel, kByLod, kGeneral };

// What a TMU makes of its texel and of what the next TMU gives it.
enum class Mixing : uint8_t { kTexel, kUpstream, kMultiply, kProduct, kLodBlend, kGeneral };

// The blends that titles use most have a loop of their own.
constexpr auto kUsualBlends = [] {
  using enum BlendFactor;
  return std::to_array<Blend>({{kOne, kZero},
                               {kSourceAlpha, kOneMinusSourceAlpha},
                               {kOne, kOne},
                               {kSourceAlpha, kOne},
                               {kOne, kOneMinusSourceAlpha},
                               {kOtherColor, kZero},
                               {kZero, kOtherColor},
                               {kOtherColor, kOtherColor}});
}();

struct TextureStage {
  Sampling sampling = Sampling::kGeneral;
  Mixing mixing = Mixing::kGeneral;
  bool needs_step = false;  // it, or the TMU that takes its coordinates over
  bool needs_lod = false;
  // From the TMU that feeds it, which has just been run.
  bool takes_over_w = false;
  bool takes_over_coordinates = false;
  bool takes_over_lod = false;

  std::shared_ptr<const DecodedTexture> texture;
  CombineMasks masks;
  Product product;
  std::array<uint8_t, 16> level_for_lod{};
  // Of a squared step. Below the second, the LOD is the lowest that is allowed.
  int32_t bits_of_level_0 = 0;
  int32_t bits_of_lowest_lod = 0;
  bool passes_on_at_lowest_lod = false;  // its own texel then has no weight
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

// What is done with depth before any colour is known. If it is written late, it is tested again then.
enum class EarlyDepth : uint8_t { kNothing, kTest, kTestAndWrite };

struct DrawState {
  DrawState(const Pipeline& from, std::array<std::shared_ptr<const DecodedTexture>, kMaxTmus> textures, Target target);

  Pipeline pipeline;
  Pixels color;
  Pixels aux;

  std::array<TextureStage, kMaxTmus> tmus;
  CombineMasks masks;
  std::optional<Product> product;  // of the texture and the iterated colour, if the combine is one
  Product::Kind product_kind = Product::Kind::kMasked;
  PackedFormulas formulas;
  std::array<uint16_t, kFogTableSize> fog_table{};  // each entry, and above it the step to the next
  std::optional<size_t> usual_blend;                // its place in kUsualBlends

  bool may_pack = false;     // more than one TMU samples, and none needs to know where its pixels are
  bool keys_out = false;     // by chroma, here or in a TMU
  bool tests_color = false;  // by that or by alpha
  bool needs_alpha = false;
  EarlyDepth early_depth = EarlyDepth::kNothing;
  bool sifts_depth = false;  // the first stage does that

  bool writes_depth_late() const { return pipeline.aux_write == AuxWrite::kDepth && tests_color && !pipeline.stencil; }
};

// A triangle, or else a clear.
struct alignas(kCacheLine) TriangleJob {
  const DrawState* state = nullptr;
  const Clear* clear = nullptr;
  Triangle triangle;
};
constexpr size_t kJobsAhead = 10;  // how early a job is prefetched
constexpr size_t kJobLines = 3;    // the rest is seldom used

}  // namespace glidetrace
