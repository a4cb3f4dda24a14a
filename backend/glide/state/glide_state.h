// What grGlideGetState saves, in Glide's terms and with the defaults of the first grSstWinOpen. Colours are as the
// title gave them.
#pragma once

#include <array>
#include <cstdint>

#include "backend/glide/state/vertex_layout.h"
#include "format/glide/constants.h"
#include "format/glide/texture_shape.h"

namespace glidetrace {

struct Combine {
  CombineFunction function = CombineFunction::kScaleOther;
  CombineFactor factor = CombineFactor::kOne;
  CombineLocal local = CombineLocal::kIterated;
  CombineOther other = CombineOther::kIterated;
  bool invert = false;
};

struct TexCombine {
  CombineFunction function = CombineFunction::kZero;
  CombineFactor factor = CombineFactor::kZero;
  bool invert = false;
};

struct TextureSource {
  uint32_t address = 0;
  LevelMask levels = LevelMask::kBoth;
  TextureShape shape;

  uint32_t offset(int level, TexturePacking packing) const {
    return shape.memory_offset(shape.stored_level(level, levels, packing), levels, packing);
  }
  // Where level 0 would be. A Voodoo's register counts in units of 8 bytes.
  uint32_t base(TexturePacking packing) const {
    return (address - offset(shape.large, packing)) & (packing == TexturePacking::kPadded ? ~7U : ~0U);
  }
  uint32_t level_address(int level, TexturePacking packing) const { return base(packing) + offset(level, packing); }
};

struct TmuState {
  TextureSource source;
  bool multibase = false;
  std::array<uint32_t, 3> lower_bases{};  // as TextureSource::base(), for levels 1, 2, and 3 on
  ClampMode clamp_s = ClampMode::kClamp;
  ClampMode clamp_t = ClampMode::kClamp;
  Filter minify = Filter::kPoint;
  Filter magnify = Filter::kPoint;
  MipmapMode mipmap_mode = MipmapMode::kDisable;
  bool lod_blend = false;
  float lod_bias = 0;
  int32_t detail_bias = 0;
  uint8_t detail_scale = 1;
  float detail_max = 1;
  TexCombine rgb;
  TexCombine alpha;
  bool second_ncc = false;
  bool chroma = false;
  std::array<uint32_t, 2> chroma_colors{};
  uint32_t chroma_match = 0;
  uint32_t mipmap_id = kNoMipmap;
};

struct GlideState {
  VertexLayout layout;
  uint8_t stw_hints = 0;
  CoordinateSpace space = CoordinateSpace::kWindow;
  std::array<int32_t, 4> viewport{};  // x, y, width, height
  std::array<float, 2> depth_range{0, 1};
  CullMode cull = CullMode::kDisable;
  bool antialiasing = false;

  std::array<TmuState, kMaxTmus> tmus;
  bool allow_mipmap_dither = false;

  Combine color_combine;
  Combine alpha_combine{.local = CombineLocal::kConstant, .other = CombineOther::kConstant};
  bool alpha_controls_lighting = false;
  uint32_t constant_color = 0xFFFFFFFF;
  bool flat_iterated_color = false;   // Glide 2's DELTA0 modes, which take `flat_color`
  std::array<float, 4> flat_color{};  // a, r, g, b

  bool chroma_key = false;
  bool chroma_range = false;
  std::array<uint32_t, 2> chroma_colors{};  // the first is also the key
  uint32_t chroma_match = 0;
  Compare alpha_test = Compare::kAlways;
  uint8_t alpha_reference = 0;
  StippleMode stipple_mode = StippleMode::kDisable;
  uint32_t stipple_pattern = 0;

  DepthMode depth_mode = DepthMode::kDisable;
  Compare depth_test = Compare::kLess;
  int16_t depth_bias = 0;

  uint16_t fog_mode = 0;
  uint32_t fog_color = 0;

  // Source and destination, for RGB and then for alpha.
  std::array<BlendFactor, 4> blend{BlendFactor::kOne, BlendFactor::kZero, BlendFactor::kOne, BlendFactor::kZero};
  DitherMode dither = DitherMode::k4x4;

  bool color_mask = true;
  bool alpha_mask = false;
  bool depth_mask = false;
  BufferName render_buffer = BufferName::kBack;
  Origin origin = Origin::kUpperLeft;
  std::array<uint32_t, 4> clip{};  // min x, min y, max x, max y

  uint8_t lfb_alpha = 0xFF;
  uint16_t lfb_depth = 0;
  ColorFormat lfb_color_format = ColorFormat::kArgb;  // 3dfx's drivers do not take it from grSstWinOpen
  bool lfb_swizzle_bytes = false;
  bool lfb_swap_words = false;

  // Whether the driver sends the chip the colour and the alpha of vertices. It goes by the combine units' arguments
  // alone, whether or not their functions use them.
  bool sends_rgb() const { return names_iterated(color_combine) && !flat_iterated_color; }
  bool sends_alpha() const { return names_iterated(alpha_combine); }

 private:
  static bool names_iterated(const Combine& unit) {
    return unit.local == CombineLocal::kIterated || unit.other == CombineOther::kIterated;
  }
};

}  // namespace glidetrace
