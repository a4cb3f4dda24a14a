// What grGlideGetState saves, in Glide's terms and with the defaults of the first grSstWinOpen. Most of it is declared
// by the SETTER lines of entry_points.def.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "backend/glide/state/vertex_layout.h"
#include "backend/voodoo/memory/lfb_format.h"
#include "backend/voodoo/memory/texture_source.h"
#include "format/glide/setters.h"

namespace glidetrace {

template <class Arguments>
bool names_source(const Arguments& formula, CombineSource source) {
  return formula.a == source || formula.b == source || formula.c == source || formula.d == source;
}

struct TmuState : TmuSetters {
  TextureSource source;
  std::array<uint32_t, 3> lower_bases{};  // as TextureSource::base(), for levels 1, 2, and 3 on
  bool second_ncc = false;
  uint32_t mipmap_id = kNoMipmap;
  bool extends_rgb = false;  // whether COMBINE's call came after grTexCombine
  bool extends_alpha = false;
};

struct GlideState : Setters {
  VertexLayout layout;
  uint8_t stw_hints = 0;
  bool antialiasing = false;
  std::array<TmuState, kMaxTmus> tmus;
  bool allow_mipmap_dither = false;
  bool flat_iterated_color = false;  // Glide 2's DELTA0 modes, which take the colour of grConstantColorValue4
  bool extends_combine = false;      // whether the last of the four calls for the two combine units was COMBINE's
  bool stencil = false;
  bool texture_uma = false;

  // Whether the driver sends the chip the colour and the alpha of vertices. It goes by the combine units' arguments
  // alone, whether or not their functions use them.
  bool sends_rgb() const {
    const auto needs_it = [](const TmuState& tmu) {
      return tmu.extends_rgb && names_source(tmu.grTexColorCombineExt, CombineSource::kIterated);
    };
    return (extends_combine ? names_source(grColorCombineExt, CombineSource::kIterated)
                            : names_iterated(grColorCombine) && !flat_iterated_color) ||
           std::ranges::any_of(tmus, needs_it);
  }
  bool sends_alpha() const { return !extends_combine && names_iterated(grAlphaCombine); }

  LfbControl lfb_control() const {
    return {grLfbWriteColorFormat.color_format, grLfbWriteColorSwizzle.swizzle_bytes,
            grLfbWriteColorSwizzle.swap_words,  grLfbConstantAlpha.alpha,
            grLfbConstantDepth.depth,           grLfbConstantStencilExt.stencil};
  }

 private:
  template <class Combine>
  static bool names_iterated(const Combine& unit) {
    return unit.local == CombineLocal::kIterated || unit.other == CombineOther::kIterated;
  }
};

}  // namespace glidetrace
