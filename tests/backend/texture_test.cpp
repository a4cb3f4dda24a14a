// Chapters 9, 10 and 13 of the Glide 3 guide: sampling, combining, texture memory and the tables.
#include <gmock/gmock.h>

#include <cmath>

#include "tests/backend/rig.h"

namespace glidetrace {
namespace {

using enum Function;

constexpr TextureShape kWholeMipmap{0, 8, 0, TexFormat::kRgb565};
constexpr TextureShape kOneTexel{8, 8, 0, TexFormat::kRgb565};
constexpr TextureShape kFourByOne{6, 6, 2, TexFormat::kRgb565};

uint16_t level_plus_one(int level) { return static_cast<uint16_t>(level + 1); }

class TextureTest : public testing::Test {
 protected:
  TextureTest() { rig_.show_texture(); }

  void load_numbered_levels(MipmapMode mode = MipmapMode::kNearest) {
    rig_.load(0, {.shape = kWholeMipmap}, bytes_in(plain_levels(kWholeMipmap, level_plus_one)));
    rig_.call(grTexMipMapMode, {0, mode, false});
  }
  int level_at(float texels_per_pixel) { return rig_.shade({}, texels_per_pixel) - 1; }
  void load_color(int tmu, uint16_t color) { rig_.load(tmu, {.shape = kOneTexel}, bytes_of(color)); }
  // One texel of an 8-bit or a 16-bit format.
  void load_texel(TexFormat format, uint16_t texel) { rig_.load(0, {.shape = {8, 8, 0, format}}, bytes_of(texel)); }

  Rig rig_{{.board = {.tmu_count = 3}}};
};

// Figure 10.2.
TEST_F(TextureTest, MemoryRequiredIsThatOfTheGuidesExample) {
  const auto required = [&](LevelMask levels) {
    return rig_.call(grTexTextureMemRequired, {levels, 3, 7, 1, TexFormat::kRgb332});
  };
  EXPECT_EQ(required(LevelMask::kBoth), 10912U);
  EXPECT_EQ(required(LevelMask::kOdd), 8736U);
  EXPECT_EQ(required(LevelMask::kEven), 2176U);
  EXPECT_EQ(rig_.call(grTexCalcMemRequired, {3, 7, -1, TexFormat::kArgb1555}), 2 * 10912U);
}

TEST_F(TextureTest, OnlyTheSmallestTextureFitsAtTheHighestAddress) {
  const uint32_t size = rig_.call(grTexCalcMemRequired, {0, 0, 0, TexFormat::kRgb565});
  const uint32_t last = rig_.call(grTexMaxAddress, {0});
  EXPECT_EQ(size, rig_.get(Selector::kTextureAlign));
  EXPECT_EQ(last + size, rig_.get(Selector::kMemoryTmu));
  rig_.load(0, {last, LevelMask::kBoth, kOneTexel}, bytes_of(kRed565));
  EXPECT_EQ(rig_.shade(), kRed565);
  EXPECT_THAT(rig_.gpu().diagnostics().warnings(), testing::IsEmpty());
}

// Table 9.1, for each size of Table 9.2. Only at its very centre does a bilinear filter give a texel unmixed.
TEST_F(TextureTest, FirstAndLastTexelsHaveTheirCentresWhereTheGuideSays) {
  rig_.call(grTexFilterMode, {0, Filter::kBilinear, Filter::kBilinear});
  rig_.call(grTexClampMode, {0, ClampMode::kWrap, ClampMode::kWrap});
  for (int aspect = -3; aspect <= 3; ++aspect) {
    for (int level = 0; level < 8; ++level) {
      const int long_side = 256 >> level;
      const int short_side = std::max(long_side >> std::abs(aspect), 1);
      const auto [width, height] = aspect >= 0 ? Size{long_side, short_side} : Size{short_side, long_side};
      Texels texels(static_cast<size_t>(width * height), kBlue565);
      texels.front() = kRed565;
      texels.back() = kGreen565;
      rig_.load(0, {.shape = {uint8_t(level), uint8_t(level), int8_t(aspect), TexFormat::kRgb565}}, bytes_in(texels));
      const auto texel = static_cast<float>(1 << level);
      EXPECT_EQ(rig_.sample(texel / 2, texel / 2), kRed565) << width << 'x' << height;
      EXPECT_EQ(rig_.sample(float(width) * texel - texel / 2, float(height) * texel - texel / 2), kGreen565)
          << width << 'x' << height;
    }
  }
}

// A thirty-second of the way from black to white is 8, which four bits of weight cannot reach.
TEST(Bilinear, WeightsHaveEightBitsAndFourOnAVoodoo1) {
  for (const auto& [board, alpha] : {std::pair("voodoo2", 7), {"voodoo1", 0}}) {
    Rig rig({.board = Board::parse(board)});
    rig.show_texture();
    rig.buffer_alpha(CombineOther::kTexture);
    rig.call(grTexFilterMode, {0, Filter::kPoint, Filter::kBilinear});
    rig.load(0, {.shape = {7, 7, 1, TexFormat::kAlpha8}}, bytes_of(uint16_t{0xFF00}));
    rig.sample(64 + 128.0F / 32, 64);
    EXPECT_EQ(rig.aux(0, 0), alpha) << board;
  }
}

// Figure 13.3.
TEST_F(TextureTest, BeyondItsEdgeATextureWrapsClampsOrMirrors) {
  rig_.load(0, {.shape = kFourByOne}, bytes_in(Texels{1, 2, 3, 4}));
  const auto from_minus_two_to_five = [&](ClampMode mode) {
    rig_.call(grTexClampMode, {0, mode, mode});
    Texels seen;
    for (int s = -2; s <= 5; ++s) seen.push_back(rig_.sample(static_cast<float>(64 * s + 32), 32));
    return seen;
  };
  EXPECT_EQ(from_minus_two_to_five(ClampMode::kWrap), (Texels{3, 4, 1, 2, 3, 4, 1, 2}));
  EXPECT_EQ(from_minus_two_to_five(ClampMode::kClamp), (Texels{1, 1, 1, 2, 3, 4, 4, 4}));
  EXPECT_EQ(from_minus_two_to_five(ClampMode::kMirror), (Texels{2, 1, 1, 2, 3, 4, 4, 3}));
}

TEST_F(TextureTest, LodIsNWhereAPixelCoversTwoToTheNTexelsASide) {
  load_numbered_levels();
  for (int n = 0; n <= 8; ++n) EXPECT_EQ(level_at(std::ldexp(1.0F, n)), n);
  rig_.call(grTexMipMapMode, {0, MipmapMode::kDisable, false});
  EXPECT_EQ(level_at(16), 0);
}

// Six texels a pixel are a LOD of 2.585.
TEST_F(TextureTest, LodBiasSnapsToTheNearestQuarter) {
  load_numbered_levels();
  for (const auto& [bias, level] : {std::pair(0.36F, 2), {0.39F, 3}, {-1.0F, 1}, {3.0F, 5}, {-8.0F, 0}, {7.75F, 8}}) {
    rig_.call(grTexLodBiasValue, {0, bias});
    EXPECT_EQ(level_at(6), level) << bias;
  }
}

TEST_F(TextureTest, LodIsDitheredOnlyOnceThatIsAllowed) {
  load_numbered_levels(MipmapMode::kNearestDither);
  const auto pixels_of_level_3 = [&] {
    rig_.shade({}, std::exp2(2.52F));
    ptrdiff_t count = 0;
    for (int y = 0; y < 4; ++y) count += std::ranges::count(rig_.buffer().row(y), level_plus_one(3));
    return count;
  };
  EXPECT_EQ(pixels_of_level_3(), 0);
  rig_.call(grEnable, {Capability::kMipmapDither});
  EXPECT_EQ(pixels_of_level_3(), 8);
}

// Example 10.5, in both of its arrangements. The even levels are red and the odd ones black.
TEST_F(TextureTest, TrilinearBlendsTheLevelsOfTwoTmusByTheFractionOfTheLod) {
  const Texels texels = plain_levels(kWholeMipmap, [](int level) { return level % 2 == 0 ? kRed565 : kBlack565; });
  for (const int even_tmu : {0, 1}) {
    for (const int tmu : {0, 1}) {
      rig_.load(tmu, {0, tmu == even_tmu ? LevelMask::kEven : LevelMask::kOdd, kWholeMipmap}, bytes_in(texels));
      rig_.call(grTexMipMapMode, {tmu, MipmapMode::kNearest, true});
    }
    rig_.combine(1, CombineFunction::kLocal);
    rig_.combine(0, CombineFunction::kBlend,
                 even_tmu == 0 ? CombineFactor::kLodFraction : CombineFactor::kOneMinusLodFraction);
    for (const auto& [lod, share] : {std::pair(1.0F, 0.0), {1.25F, 0.25}, {2.0F, 1.0}, {2.25F, 0.75}, {3.5F, 0.5}})
      EXPECT_NEAR(rig_.shade({}, std::exp2(lod)) >> 11, 31 * share, 1) << "LOD " << lod << ", TMU " << even_tmu;
  }
}

// min(max, max(0, (bias - LOD) << scale) / 255) of the detail texture, which is green.
TEST_F(TextureTest, DetailFactorFollowsTheGuidesFormula) {
  rig_.load(0, {.shape = kWholeMipmap}, bytes_in(plain_levels(kWholeMipmap, [](int) { return kBlack565; })));
  rig_.call(grTexMipMapMode, {0, MipmapMode::kNearest, false});
  load_color(1, kGreen565);
  rig_.combine(1, CombineFunction::kLocal);
  rig_.combine(0, CombineFunction::kBlend, CombineFactor::kDetail);
  rig_.call(grTexDetailControl, {0, 4, 5, 0.4F});
  for (const auto& [lod, share] : {std::pair(0, 102), {1, 96}, {2, 64}, {3, 32}, {4, 0}, {6, 0}})
    EXPECT_EQ(rig_.shade({}, std::ldexp(1.0F, lod)), rgb565(0, share, 0)) << lod;
}

TEST_F(TextureTest, ProjectedTextureIsDividedByItsOwnQ) {
  rig_.load(0, {.shape = kFourByOne}, bytes_in(Texels{1, 2, 3, 4}));
  const Vertex vertex{.q = 0.5F, .tmu0 = {50, 0, 0.25F}};
  EXPECT_EQ(rig_.shade(vertex), 2);
  rig_.enable(VertexParameter::kQ0);
  EXPECT_EQ(rig_.shade(vertex), 4);
}

// Figure 9.1.
TEST_F(TextureTest, ThreeTmusCascadeEachWithItsOwnCoordinates) {
  rig_.enable(VertexParameter::kSt1);
  rig_.enable(VertexParameter::kSt2);
  rig_.load(0, {.shape = kFourByOne}, bytes_in(Texels{kRed565, 0, 0, 0}));
  rig_.load(1, {.shape = kFourByOne}, bytes_in(Texels{0, kGreen565, 0, 0}));
  rig_.load(2, {.shape = kFourByOne}, bytes_in(Texels{0, 0, kBlue565, 0}));
  rig_.combine(2, CombineFunction::kLocal);
  for (const int tmu : {0, 1}) rig_.combine(tmu, CombineFunction::kScaleOtherAddLocal, CombineFactor::kOne);
  EXPECT_EQ(rig_.shade({.tmu0 = {32}, .tmu1 = {96}, .tmu2 = {160}}), kWhite565);
}

// Figure 10.3: the odd levels of 128x64 down to 8x4 lie one after the other.
TEST_F(TextureTest, OddDownloadLeavesNoRoomForTheEvenLevels) {
  const TextureShape shape{1, 5, 1, TexFormat::kRgb565};
  rig_.download(0, {4096, LevelMask::kOdd, shape}, bytes_in(plain_levels(shape, level_plus_one)));
  for (const auto& [offset, level] : {std::pair(0U, 1), {2 * 8192U, 3}, {2 * (8192U + 512), 5}}) {
    rig_.source(0, {4096 + offset, LevelMask::kBoth, shape.only(level)});
    EXPECT_EQ(rig_.sample(0, 0), level_plus_one(level));
    EXPECT_EQ(rig_.sample(255, 127), level_plus_one(level));
  }
}

// Figures 10.4 and 10.5.
TEST_F(TextureTest, OneLevelOrSomeOfItsRowsCanBeReplaced) {
  load_numbered_levels();
  EXPECT_EQ(level_at(32), 5);
  rig_.call(grTexDownloadMipMapLevel, {0, 0, 3, 8, 0, TexFormat::kRgb565, LevelMask::kBoth},
            bytes_in(Texels(64, kRed565)));
  EXPECT_TRUE(rig_.call(grTexDownloadMipMapLevelPartial, {0, 0, 3, 8, 0, TexFormat::kRgb565, LevelMask::kBoth, 2, 3},
                        bytes_in(Texels(16, kGreen565))));
  Texels rows;
  for (int row = 1; row <= 4; ++row) rows.push_back(rig_.shade({.tmu0 = {0, static_cast<float>(32 * row + 16)}}, 32));
  EXPECT_EQ(rows, (Texels{kRed565, kGreen565, kGreen565, kRed565}));
  EXPECT_EQ(level_at(16), 4);
  EXPECT_EQ(level_at(64), 6);
}

// Example 10.6.
TEST_F(TextureTest, MultibaseFindsEachFragmentAtItsOwnAddress) {
  const std::array<uint32_t, 4> starts = {0x300000, 0x8000, 0x100000, 0x40};
  rig_.source(0, {starts[0], LevelMask::kBoth, kWholeMipmap});
  rig_.call(grTexMipMapMode, {0, MipmapMode::kNearest, false});
  rig_.call(grTexMultibase, {0, true});
  for (uint8_t level = 0; level < 4; ++level) {
    const TextureShape fragment{level, level < 3 ? level : uint8_t{8}, 0, TexFormat::kRgb565};
    rig_.call(grTexMultibaseAddress,
              {0, 3 - level, starts[level], LevelMask::kBoth, 8 - fragment.small, 8 - level, 0, fragment.format});
    rig_.download(0, {starts[level], LevelMask::kBoth, fragment}, bytes_in(plain_levels(fragment, level_plus_one)));
  }
  for (int n = 0; n <= 8; ++n) EXPECT_EQ(level_at(std::ldexp(1.0F, n)), n);
}

// Equation 3: a colour is (Y, Y, Y) plus an entry for I and one for Q.
TEST_F(TextureTest, EitherNccTableAddsYAndIAndQ) {
  GuNccTable table{};
  table.packed[1] = 100 << 8;                           // Y 5
  table.packed[4 + 2] = 60 << 18 | (-20 & 0x1FF) << 9;  // I 2
  table.packed[8 + 3] = 8 << 9 | (-200 & 0x1FF);        // Q 3
  rig_.call(grTexDownloadTable, {TableType::kNcc1}, bytes_of(table));
  rig_.call(grTexDownloadTable, {TableType::kNcc0}, bytes_of(GuNccTable{}));
  load_texel(TexFormat::kYiq422, 5 << 4 | 2 << 2 | 3);
  rig_.call(grTexNCCTable, {1});
  EXPECT_EQ(rig_.shade(), rgb565(160, 88, 0));
  rig_.call(grTexNCCTable, {0});
  EXPECT_EQ(rig_.shade(), kBlack565);
}

TEST_F(TextureTest, PartialPaletteIncludesBothEnds) {
  rig_.call(grTexDownloadTable, {TableType::kPalette}, bytes_in(Words(kPaletteSize, 0xFF0000)));
  rig_.call(grTexDownloadTablePartial, {TableType::kPalette, 10, 11}, bytes_in(Words{0x00FF00, 0x0000FF}));
  Texels seen;
  for (uint16_t index = 9; index <= 12; ++index) {
    load_texel(TexFormat::kPalette8, index);
    seen.push_back(rig_.shade());
  }
  EXPECT_EQ(seen, (Texels{kRed565, kGreen565, kBlue565, kRed565}));
}

// Figure 13.1.
TEST_F(TextureTest, OnlyA6666PaletteHasAlpha) {
  rig_.buffer_alpha(CombineOther::kTexture);
  load_texel(TexFormat::kPalette8, 1);
  for (const auto& [type, alpha] : {std::pair(TableType::kPalette6666, 0x82), {TableType::kPalette, 0xFF}}) {
    rig_.call(grTexDownloadTable, {type}, bytes_in(Words(kPaletteSize, 0x80FC0000)));
    EXPECT_EQ(rig_.shade(), kRed565);
    EXPECT_EQ(rig_.aux(0, 0), alpha);
  }
}

TEST_F(TextureTest, EntriesThatAPartialPaletteLeavesOutAreOpaque) {
  rig_.buffer_alpha(CombineOther::kTexture);
  rig_.call(grTexDownloadTablePartial, {TableType::kPalette, 0, 0}, bytes_in(Words{0}));
  load_texel(TexFormat::kPalette8, 1);
  rig_.shade();
  EXPECT_EQ(rig_.aux(0, 0), 255);
}

// An opaque red in 6666 is twelve ones and twelve zeros.
TEST_F(TextureTest, TypeOfTheLastDownloadSaysHowTheWholePaletteIsRead) {
  load_texel(TexFormat::kPalette8, 1);
  rig_.call(grTexDownloadTable, {TableType::kPalette}, bytes_in(Words(kPaletteSize, 0xFFF000)));
  rig_.call(grTexDownloadTablePartial, {TableType::kPalette6666, 0, 0}, bytes_in(Words{0}));
  EXPECT_EQ(rig_.shade(), kRed565);
}

TEST_F(TextureTest, TexelInTheChromaRangeRejectsItsPixel) {
  load_color(0, kRed565);
  rig_.clear(0x0000FF);
  rig_.call(grTexChromaRangeExt, {0, 0xFF1010, 0xF00000, 0});
  rig_.call(grTexChromaModeExt, {0, true});
  EXPECT_EQ(rig_.shade(), kBlue565);
  load_color(0, kGreen565);
  EXPECT_EQ(rig_.shade(), kGreen565);
}

TEST_F(TextureTest, AddressBeyondTextureMemoryWrapsWithAWarning) {
  rig_.download(0, {4 * kMebibyte + 64, LevelMask::kBoth, kOneTexel}, bytes_of(kRed565));
  rig_.source(0, {64, LevelMask::kBoth, kOneTexel});
  EXPECT_EQ(rig_.shade(), kRed565);
  EXPECT_THAT(rig_.gpu().diagnostics().warnings(), testing::ElementsAre(testing::HasSubstr("wraps around")));
}

}  // namespace
}  // namespace glidetrace
