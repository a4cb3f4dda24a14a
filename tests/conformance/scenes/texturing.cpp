#include "tests/conformance/scenes/texturing.h"

#include <algorithm>
#include <deque>

namespace title {

Texture::Texture(GrTextureFormat_t format, int large_log2, int small_log2, int aspect_log2, int blocks_across)
    : shape_{api_lod(small_log2), api_lod(large_log2), api_aspect(aspect_log2), format} {
  const int texel_size = format >= GR_TEXFMT_16BIT ? 2 : 1;
  for (int lod = large_log2; lod >= small_log2; --lod) {
    const int width = 1 << std::clamp(lod + aspect_log2, 0, lod);
    const int height = 1 << std::clamp(lod - aspect_log2, 0, lod);
    std::vector<uint32_t> colors(blocks_across * blocks_across);
    for (uint32_t& color : colors) color = rng.bits() >> 8;
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        const uint32_t color = colors[y * blocks_across / height * blocks_across + x * blocks_across / width];
        for (int byte = 0; byte < texel_size; ++byte) bytes_.push_back(uint8_t(color >> 8 * byte));
      }
    }
  }
  bytes_.resize(bytes_.size() + 8);  // A driver may read whole words of the smallest level.
}

GrTexInfo Texture::info() {
  GrTexInfo whole = shape_;
  whole.data = bytes_.data();
  return whole;
}

FxU32 Texture::bind(GrChipID_t tmu, FxU32 levels) {
  constexpr FxU32 kLimit = 0x1F0000;  // A texture may not cross a boundary of 2 MB.
  static std::array<FxU32, 2> next{};
  GrTexInfo whole = info();
  const FxU32 size = grTexTextureMemRequired(levels, &whole);
  const FxU32 address = next[tmu] + size > kLimit ? 0 : next[tmu];
  next[tmu] = address + size;
  grTexDownloadMipMap(tmu, address, levels, &whole);
  grTexSource(tmu, address, levels, &whole);
  return address;
}

void random_palette(GrTexTable_t type) {
  GuTexPalette palette;
  for (FxU32& entry : palette.data) entry = rng.bits() >> (type == GR_TEXTABLE_PALETTE ? 8 : 0);
  download_table(type, &palette);
}

void random_ncc(GrNCCTable_t table) {
  static std::deque<GuNccTable> all;  // 3dfx's drivers skip a table whose address they have just seen.
  GuNccTable& ncc = all.emplace_back();
  for (int i = 0; i < 16; ++i) {
    ncc.yRGB[i] = FxU8(i * 15 + rng.below(15));
    ncc.packed_data[i / 4] |= FxU32{ncc.yRGB[i]} << i % 4 * 8;
  }
  for (int i = 0; i < 8; ++i) {
    for (int channel = 0; channel < 3; ++channel) {
      const int value = rng.below(160) - 80;
      (i < 4 ? ncc.iRGB : ncc.qRGB)[i % 4][channel] = FxI16(value);
      ncc.packed_data[4 + i] |= FxU32(value & 0x1FF) << (18 - 9 * channel);
    }
  }
  download_table(table, &ncc);
  select_ncc(table);
}

void filter(GrTextureFilterMode_t mode) {
  for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) grTexFilterMode(tmu, mode, mode);
}

void decal() {
  shade_textured(Light::kNone);
  for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) {
    combine_tmu(tmu, GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE);
    grTexMipMapMode(tmu, GR_MIPMAP_DISABLE, FXFALSE);
    grTexClampMode(tmu, GR_TEXTURECLAMP_WRAP, GR_TEXTURECLAMP_WRAP);
  }
  filter(GR_TEXTUREFILTER_POINT_SAMPLED);
}

void shape_cells(std::initializer_list<GrTextureClampMode_t> clamp_modes,
                 std::array<GrTextureFilterMode_t, 2> filters) {
  decal();
  for (const Cell cell : kCells) {
    const int side_log2 = 2 + rng.below(7);
    Texture(rng.pick({GR_TEXFMT_INTENSITY_8, GR_TEXFMT_RGB_565}), side_log2, side_log2, cell.index % 7 - 3, 4).bind();
    const GrTextureClampMode_t s_mode = rng.pick(clamp_modes);
    grTexClampMode(GR_TMU0, s_mode, rng.pick(clamp_modes));
    filter(filters[cell.index % 2]);
    Quad(cell).map(-100, 460).draw();
  }
}

}  // namespace title
