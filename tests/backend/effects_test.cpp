// Chapters 5 to 8 of the Glide 3 guide: gamma, dither, alpha, depth, fog and chroma keys.
#include <gmock/gmock.h>

#include <cmath>

#include "backend/picture.h"
#include "tests/backend/rig.h"

namespace glidetrace {
namespace {

using enum Function;
using enum BlendFactor;

Vertex red(float value) { return {.r = value, .g = 0, .b = 0}; }

double fog_distance(int index) { return std::pow(2.0, 3.0 + (index >> 2)) / (8 - (index & 3)); }

// Half fog at every distance, in a blue of 128.
void half_fog(Rig& rig) {
  rig.call(grFogTable, {}, bytes_in(std::vector<uint8_t>(kFogTableSize, 127)));
  rig.call(grFogColorValue, {0x000080});
}

// Fog whose density at entry i is 4i. Over black, the green of a pixel is then the entry that it took.
void fog_that_shows_its_index(Rig& rig, uint32_t mode) {
  std::vector<uint8_t> table(kFogTableSize);
  for (size_t i = 0; i < table.size(); ++i) table[i] = static_cast<uint8_t>(4 * i);
  rig.call(grFogTable, {}, bytes_in(table));
  rig.call(grFogColorValue, {0x00FF00});
  rig.call(grFogMode, {mode});
}

Rgb on_screen(Rig& rig) { return to_picture(rig.buffer().as_surface(), rig.gpu().finished().gamma_table()).pixels[0]; }

TEST(Gamma, IsLinearAtFirstAndThenFollowsTheFormulaForEachChannel) {
  Rig rig;
  rig.clear(0x404040);
  EXPECT_EQ(on_screen(rig), (Rgb{66, 65, 66}));
  rig.call(guGammaCorrectionRGB, {2.0F, 1.3F, 0.5F});
  EXPECT_NEAR(on_screen(rig).r, std::pow(66 / 255.0, 1 / 2.0) * 255, 1.5);
  EXPECT_NEAR(on_screen(rig).g, std::pow(65 / 255.0, 1 / 1.3) * 255, 1.5);
  EXPECT_NEAR(on_screen(rig).b, std::pow(66 / 255.0, 1 / 0.5) * 255, 1.5);
  EXPECT_EQ(rig.pixel(0, 0), rgb565(64, 64, 64));
}

TEST(Gamma, ShortTableReplacesOnlyTheFirstEntries) {
  Rig rig;
  const Words entries = {5, 5};
  Call load = make_call(Api::kGlide3, grLoadGammaTable, {entries.size()});
  load.data.fill(bytes_in(entries));
  rig.call(load);
  rig.clear(0x00FF80);
  EXPECT_EQ(on_screen(rig), (Rgb{5, 255, 132}));
}

// A red of 2 is a quarter of the first step of five bits, and a red of 1 is an eighth.
TEST(Dither, OnlyTheVoodoo1HasAFourByFourPattern) {
  const auto lit_of_16 = [](std::string_view board, DitherMode mode, float value) {
    Rig rig({.board = Board::parse(board)});
    rig.call(grDitherMode, {mode});
    rig.shade(red(value));
    return rig.lit_count();
  };
  EXPECT_EQ(lit_of_16("voodoo1", DitherMode::k4x4, 1), 2);
  EXPECT_EQ(lit_of_16("voodoo1", DitherMode::k2x2, 2), 4);
  EXPECT_EQ(lit_of_16("voodoo2", DitherMode::k4x4, 1) % 4, 0);
  EXPECT_EQ(lit_of_16("voodoo2", DitherMode::k4x4, 2), 4);
  EXPECT_EQ(lit_of_16("voodoo2", DitherMode::kDisable, 7), 0);
}

// Table 5.4.
TEST(Lighting, TopBitOfTextureAlphaPicksTheConstantColor) {
  Rig rig;
  rig.show_texture();
  rig.load(0, {.shape = {7, 7, 1, TexFormat::kArgb1555}}, bytes_in(Texels{0x7FFF, 0xFFFF}));
  rig.call(grColorCombine, {CombineFunction::kScaleOther, CombineFactor::kLocal, CombineLocal::kIterated,
                            CombineOther::kTexture, false});
  rig.call(grConstantColorValue, {0x0000FF});
  rig.call(grAlphaControlsITRGBLighting, {true});
  EXPECT_EQ(rig.shade({.g = 0, .b = 0, .tmu0 = {64, 64}}), kRed565);
  EXPECT_EQ(rig.shade({.g = 0, .b = 0, .tmu0 = {192, 64}}), kBlue565);
}

// Example 6.3.
TEST(AlphaBuffer, CropsALaterScene) {
  Rig rig;
  rig.buffer_alpha();
  rig.clear(0x0000FF, 0);
  rig.fill({0, 0, 2, 4}, {.r = 0, .g = 0, .b = 0, .a = 255});
  rig.call(grAlphaBlendFunction, {kDestinationAlpha, kOneMinusDestinationAlpha, kZero, kOne});
  rig.shade({.g = 0, .b = 0, .a = 77});
  EXPECT_EQ(rig.pixel(1, 1), kRed565);
  EXPECT_EQ(rig.pixel(2, 1), kBlue565);
  EXPECT_EQ(rig.aux(1, 1), 255);
  EXPECT_EQ(rig.aux(2, 1), 0);
}

// Table 6.4.
TEST(AlphaBuffer, SaturateTakesNoMoreThanIsLeft) {
  Rig rig;
  rig.buffer_alpha();
  rig.clear(0, 192);
  rig.call(grAlphaBlendFunction, {kSaturateOrPrefog, kOne, kOne, kOne});
  EXPECT_EQ(rig.shade({.r = 128, .g = 0, .b = 0, .a = 128}), rgb565(32, 0, 0));
  EXPECT_EQ(rig.aux(0, 0), 255);
}

// Table 11.1: W is 1.mantissa times 2 to the exponent.
TEST(Depth, WBufferHasItsExponentInTheTopFourBits) {
  Rig rig;
  rig.buffer_depth(DepthMode::kW, Compare::kAlways);
  for (int exponent = 0; exponent < 16; ++exponent) {
    rig.shade({.q = std::ldexp(1.0F, -exponent)});
    EXPECT_EQ(rig.aux(0, 0), exponent << 12);
  }
  rig.shade({.q = 1e-6F});
  EXPECT_EQ(rig.aux(0, 0), 0xFFFF);
}

// Example 7.3.
TEST(Depth, BiasLetsACoplanarTriangleWin) {
  Rig rig;
  rig.buffer_depth(DepthMode::kZ, Compare::kLess);
  rig.clear(0, 0, 1000);
  EXPECT_EQ(rig.shade({.z = 1000}), kBlack565);
  rig.call(grDepthBiasLevel, {-1});
  EXPECT_EQ(rig.shade({.z = 1000}), kWhite565);
  EXPECT_EQ(rig.aux(0, 0), 999);
}

TEST(Depth, CompareToBiasClearsAroundACockpit) {
  Rig rig;
  rig.buffer_depth(DepthMode::kZ, Compare::kAlways);
  rig.clear(0, 0, 4000);
  rig.fill({0, 0, 2, 4}, red(255));
  rig.buffer_depth(DepthMode::kZCompareToBias, Compare::kNotEqual);
  EXPECT_EQ(rig.shade({.z = 4000}), kRed565);
  EXPECT_EQ(rig.pixel(2, 0), kWhite565);
  EXPECT_EQ(rig.aux(0, 0), 0);
  EXPECT_EQ(rig.aux(2, 0), 4000);
}

TEST(Fog, EachEntryOfTheTableIsAtTheDistanceThatTheGuideGives) {
  Rig rig;
  fog_that_shows_its_index(rig, kFogOnQ);
  for (int i = 0; i < int{kFogTableSize}; ++i) {
    EXPECT_FLOAT_EQ(std::bit_cast<float>(rig.call(guFogTableIndexToW, {i})), static_cast<float>(fog_distance(i)));
    EXPECT_EQ(rig.shade({.q = static_cast<float>(1 / fog_distance(i)), .r = 0, .g = 0, .b = 0}) >> 5, i);
  }
}

TEST(Fog, CoordinateTakesThePlaceOfQ) {
  Rig rig;
  rig.enable(VertexParameter::kFog);
  fog_that_shows_its_index(rig, kFogOnCoordinate);
  EXPECT_EQ(rig.shade({.q = 0.5F, .fog = 1.0F / 32, .r = 0, .g = 0, .b = 0}) >> 5, 20);
}

// Example 8.4: (64 + 128) / 2 of red, and the fog's blue once.
TEST(Fog, AddedPassesAreFoggedOnce) {
  Rig rig;
  half_fog(rig);
  rig.call(grFogMode, {kFogOnQ});
  rig.shade(red(64));
  rig.call(grFogMode, {kFogOnQ | kFogAdd2});
  rig.blend(kOne, kOne);
  EXPECT_EQ(rig.shade(red(128)), rgb565(96, 0, 64));
}

// Example 8.5: 192 * 1/2 * 1/2 of red, halved by the fog.
TEST(Fog, MultipliedPassesAreFoggedOnce) {
  Rig rig;
  half_fog(rig);
  rig.call(grFogMode, {kFogOnQ | kFogAdd2});
  rig.shade(red(192));
  rig.call(grFogMode, {0});
  rig.blend(kOtherColor, kZero);
  rig.shade(red(128));
  rig.call(grFogMode, {kFogOnQ | kFogMult2});
  rig.blend(kOne, kSaturateOrPrefog);
  EXPECT_EQ(rig.shade(red(128)), rgb565(24, 0, 64));
}

TEST(Fog, GeneratedTablesFollowTheirFormulas) {
  Rig rig;
  const Buffer linear = rig.ask(guFogGenerateLinear, {10.0F, 1000.0F});
  const Buffer exp = rig.ask(guFogGenerateExp, {0.00002F});
  const Buffer exp2 = rig.ask(guFogGenerateExp2, {0.00002F});
  for (int i = 0; i < int{kFogTableSize}; ++i) {
    const double w = fog_distance(i);
    const auto normalised = [&](int power) {
      return (1 - std::exp(-std::pow(0.00002 * w, power))) /
             (1 - std::exp(-std::pow(0.00002 * fog_distance(63), power)));
    };
    EXPECT_NEAR(int(linear.at(i)), 255 * std::clamp((w - 10) / 990, 0.0, 1.0), 1);
    EXPECT_NEAR(int(exp.at(i)), 255 * normalised(1), 1);
    EXPECT_NEAR(int(exp2.at(i)), 255 * normalised(2), 1);
  }
}

// Whatever rounding the density brings.
TEST(Fog, ExponentialTablesEndInFullFog) {
  Rig rig;
  for (int i = 1; i <= 200; ++i) {
    for (const Function generate : {guFogGenerateExp, guFogGenerateExp2})
      EXPECT_EQ(int(rig.ask(generate, {static_cast<float>(i) * 1e-6F}).back()), 255) << i;
  }
}

// The guide's own pair of colours, from chapter 13.
TEST(ChromaRange, IsInclusiveAndTakesItsEndsInAnyOrder) {
  Rig rig;
  rig.call(grChromakeyMode, {true});
  rig.call(grChromaRangeModeExt, {true});
  rig.call(grChromaRangeExt, {150 << 16 | 36 << 8 | 92, 130 << 16 | 38 << 8 | 87, 0});
  const auto is_drawn = [&](float r, float g, float b) {
    rig.clear();
    return rig.shade({.r = r, .g = g, .b = b}) != kBlack565;
  };
  EXPECT_FALSE(is_drawn(130, 36, 87));
  EXPECT_FALSE(is_drawn(150, 38, 92));
  EXPECT_TRUE(is_drawn(129, 37, 90));
  EXPECT_TRUE(is_drawn(140, 39, 90));
  EXPECT_TRUE(is_drawn(140, 37, 93));
  rig.call(grChromakeyMode, {false});
  EXPECT_TRUE(is_drawn(140, 37, 90));
}

TEST(Effects, CanAllBeDisabledAndComeBackWithTheSavedState) {
  Rig rig;
  half_fog(rig);
  rig.call(grFogMode, {kFogOnQ});
  rig.blend(kOne, kOne);
  const Buffer saved = rig.ask(grGlideGetState);
  EXPECT_EQ(saved.size(), rig.get(Selector::kStateSize));
  rig.call(grAlphaTestFunction, {Compare::kNever});
  rig.buffer_depth(DepthMode::kZ, Compare::kNever);
  rig.call(grChromakeyValue, {0x400000});
  rig.call(grChromakeyMode, {true});
  rig.call(grDisableAllEffects);
  rig.clear(0x00FF00);
  EXPECT_EQ(rig.shade(red(64)), rgb565(64, 0, 0));
  rig.call(grGlideSetState, {}, saved);
  EXPECT_EQ(rig.shade(red(64)), rgb565(96, 0, 64));
}

}  // namespace
}  // namespace glidetrace
