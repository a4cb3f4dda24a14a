// What only Glide 2 has.
#include <gmock/gmock.h>

#include "format/glide/symbols.h"
#include "tests/backend/rig.h"

namespace glidetrace {
namespace {

using enum Function;
using testing::ElementsAre;

constexpr int kLod256 = 0, kLod4 = 6, kLod2 = 7, kLod1 = 8, kSquare = 3, kUnchanged = -1;
constexpr TextureShape kTwoByOne{7, 7, 1, TexFormat::kRgb565};
const std::vector<Vertex> kSquareCorners = {{10, 10}, {30, 10}, {30, 30}, {10, 30}};

class Glide2Test : public testing::Test {
 protected:
  uint32_t allocate(int small_lod, int large_lod, TexFormat format = TexFormat::kRgb565, int tmu = 0) {
    return rig_.call(guTexAllocateMemory, {tmu, LevelMask::kBoth, 256 >> large_lod, 256 >> large_lod, format,
                                           MipmapMode::kNearest, small_lod, large_lod, kSquare, ClampMode::kWrap,
                                           ClampMode::kWrap, Filter::kPoint, Filter::kPoint, 0.0F, false});
  }
  uint32_t plain_mipmap(uint16_t color, TexFormat format = TexFormat::kRgb565, int tmu = 0) {
    const uint32_t id = allocate(kLod1, kLod1, format, tmu);
    rig_.call(guTexDownloadMipMap, {id}, bytes_of(color));
    return id;
  }
  static uint32_t named(Type type, const std::string& name) { return symbol_value(Api::kGlide2, type, name); }

  Rig rig_{{.api = Api::kGlide2}};
};

// Each channel to within one step of five bits.
MATCHER_P3(IsAbout, r, g, b, "") {
  return std::abs((arg >> 11 << 3) - r) <= 8 && std::abs((arg >> 3 & 0xFC) - g) <= 8 &&
         std::abs((arg << 3 & 0xF8) - b) <= 8;
}

TEST_F(Glide2Test, EveryPolygonCallFillsTheSameSquare) {
  for (const Function function : {grDrawPolygon, grDrawPolygonVertexList, grDrawPlanarPolygon,
                                  grDrawPlanarPolygonVertexList, guDrawPolygonVertexListWithClip}) {
    rig_.clear();
    rig_.draw(function, kSquareCorners, {4});
    EXPECT_EQ(rig_.lit_count(), 400) << int(function);
  }
}

TEST_F(Glide2Test, SmoothPolygonHasAFringeOutsideAndNoneOnItsDiagonal) {
  rig_.buffer_alpha();
  for (const Function function : {grAADrawPolygon, grAADrawPolygonVertexList}) {
    rig_.clear();
    rig_.draw(function, kSquareCorners, {4});
    for (const auto& [x, y] : {std::pair(20, 9), {30, 20}, {20, 30}, {9, 20}}) EXPECT_NEAR(rig_.aux(x, y), 127.5, 1);
    for (int x = 10; x < 30; ++x) EXPECT_EQ(rig_.aux(x, 20), 255);
  }
}

TEST_F(Glide2Test, SmoothPointsAndLinesNeedNoMode) {
  rig_.draw(grAADrawLine, {{0, 10}, {40, 10}});
  EXPECT_THAT(rig_.lit_box(), ElementsAre(0, 9, 40, 11));
  rig_.clear();
  rig_.draw(grAADrawPoint, {{10, 10}});
  EXPECT_THAT(rig_.lit_box(), ElementsAre(9, 9, 11, 11));
}

// Unclipped, these coordinates would wrap round.
TEST_F(Glide2Test, ClippingHelpersCutAHugeTriangleAndKeepItsColors) {
  rig_.call(grClipWindow, {10, 20, 110, 70});
  for (const Function function : {guDrawTriangleWithClip, guAADrawTriangleWithClip}) {
    rig_.clear();
    rig_.draw(function, {{.x = -9000, .y = -3000, .r = 0}, {.x = 9000, .y = -3000}, {.x = 0, .y = 9000, .r = 127.5F}});
    EXPECT_EQ(rig_.lit_count(), 100 * 50);
    EXPECT_THAT(rig_.pixel(60, 40), IsAbout(128, 255, 255));
  }
}

TEST_F(Glide2Test, HintsSayWhichTmuHasCoordinatesOfItsOwn) {
  rig_.show_texture();
  rig_.load(0, {.shape = kTwoByOne}, bytes_in(Texels{kBlack565, kRed565}));
  rig_.load(1, {.shape = kTwoByOne}, bytes_in(Texels{kBlack565, kBlue565}));
  rig_.combine(1, CombineFunction::kLocal);
  rig_.combine(0, CombineFunction::kScaleOtherAddLocal, CombineFactor::kOne);
  const Vertex vertex{.tmu0 = {100, 0, 0.5F}, .tmu1 = {200, 0, 1}};
  EXPECT_EQ(rig_.shade(vertex), kBlack565);
  constexpr uint32_t kOwnW0 = 2, kOwnW1 = 8, kOwnSt1 = 16;
  rig_.call(grHints, {Hint::kStw, kOwnSt1});
  EXPECT_EQ(rig_.shade(vertex), kBlue565);
  rig_.call(grHints, {Hint::kStw, kOwnW0 | kOwnW1});
  EXPECT_EQ(rig_.shade(vertex), kRed565);
}

// The texture is (136, 136, 136) with an alpha of 68; the vertices are (128, 64, 0) with an alpha of 32.
TEST_F(Glide2Test, ColorShortcutsComputeWhatTheirNamesSay) {
  rig_.show_texture();
  rig_.call(guTexSource, {plain_mipmap(0x4888, TexFormat::kArgb4444)});
  rig_.call(guAlphaSource, {named(Type::kAlphaSource, "GR_ALPHASOURCE_ITERATED_ALPHA")});
  rig_.call(grConstantColorValue, {0xFF0080FF});
  rig_.call(grConstantColorValue4, {255.0F, 240.0F, 0.0F, 120.0F});
  const std::map<std::string, std::array<int, 3>> cases = {{"ZERO", {0, 0, 0}},
                                                           {"CCRGB", {0, 128, 255}},
                                                           {"ITRGB", {128, 64, 0}},
                                                           {"ITRGB_DELTA0", {240, 0, 120}},
                                                           {"DECAL_TEXTURE", {136, 136, 136}},
                                                           {"TEXTURE_TIMES_CCRGB", {0, 68, 136}},
                                                           {"TEXTURE_TIMES_ITRGB", {68, 34, 0}},
                                                           {"TEXTURE_TIMES_ITRGB_DELTA0", {128, 0, 64}},
                                                           {"TEXTURE_TIMES_ITRGB_ADD_ALPHA", {100, 66, 32}},
                                                           {"TEXTURE_TIMES_ALPHA", {17, 17, 17}},
                                                           {"TEXTURE_TIMES_ALPHA_ADD_ITRGB", {145, 81, 17}},
                                                           {"TEXTURE_ADD_ITRGB", {255, 200, 136}},
                                                           {"TEXTURE_SUB_ITRGB", {8, 72, 136}},
                                                           {"CCRGB_BLEND_ITRGB_ON_TEXALPHA", {34, 111, 187}},
                                                           {"DIFF_SPEC_A", {145, 81, 17}},
                                                           {"DIFF_SPEC_B", {100, 66, 32}},
                                                           {"ONE", {255, 255, 255}}};
  for (const auto& [name, rgb] : cases) {
    rig_.call(guColorCombineFunction, {named(Type::kColorCombineShortcut, "GR_COLORCOMBINE_" + name)});
    EXPECT_THAT(rig_.shade({.r = 128, .g = 64, .b = 0, .a = 32}), IsAbout(rgb[0], rgb[1], rgb[2])) << name;
  }
}

TEST_F(Glide2Test, AlphaShortcutsComputeWhatTheirNamesSay) {
  rig_.show_texture();
  rig_.buffer_alpha();
  rig_.call(guTexSource, {plain_mipmap(0x8000, TexFormat::kAlphaIntensity88)});
  rig_.call(grConstantColorValue, {200 << 24});
  for (const auto& [name, alpha] : {std::pair<std::string, int>("CC_ALPHA", 200),
                                    {"ITERATED_ALPHA", 64},
                                    {"TEXTURE_ALPHA", 128},
                                    {"TEXTURE_ALPHA_TIMES_ITERATED_ALPHA", 32}}) {
    rig_.call(guAlphaSource, {named(Type::kAlphaSource, "GR_ALPHASOURCE_" + name)});
    rig_.shade({.a = 64});
    EXPECT_EQ(rig_.aux(0, 0), alpha) << name;
  }
}

// TMU 0 has a grey of 64, and TMU 1 one of 128.
TEST_F(Glide2Test, TextureShortcutsComputeWhatTheirNamesSay) {
  rig_.show_texture();
  rig_.call(guTexSource, {plain_mipmap(64, TexFormat::kAlphaIntensity88, 0)});
  rig_.call(guTexSource, {plain_mipmap(128, TexFormat::kAlphaIntensity88, 1)});
  rig_.call(guTexCombineFunction, {1, named(Type::kTexCombineShortcut, "GR_TEXTURECOMBINE_DECAL")});
  for (const auto& [name, grey] : {std::pair<std::string, int>("ZERO", 0),
                                   {"DECAL", 64},
                                   {"OTHER", 128},
                                   {"ADD", 192},
                                   {"MULTIPLY", 32},
                                   {"SUBTRACT", 64},
                                   {"ONE", 255}}) {
    rig_.call(grTexCombineFunction, {0, named(Type::kTexCombineShortcut, "GR_TEXTURECOMBINE_" + name)});
    EXPECT_EQ(rig_.shade(), rgb565(grey, grey, grey)) << name;
  }
}

// 256x256 texels of 16 bits take 128 KiB, so sixteen fill a bank of 2 MiB.
TEST_F(Glide2Test, ManagerStepsOverTheBankBoundaryAndFailsWhenFull) {
  allocate(kLod1, kLod1);
  EXPECT_EQ(rig_.call(guTexMemQueryAvail, {0}), 4 * kMebibyte - 8);
  int count = 0;
  while (allocate(kLod256, kLod256) != kNoMipmap) ++count;
  EXPECT_EQ(count, 15 + 16);
  EXPECT_EQ(rig_.call(guTexMemQueryAvail, {1}), 4 * kMebibyte);
  rig_.call(guTexMemReset);
  EXPECT_EQ(rig_.call(guTexMemQueryAvail, {0}), 4 * kMebibyte);
}

TEST_F(Glide2Test, ManagerRemembersEachMipmapAndWhichIsCurrent) {
  rig_.show_texture();
  EXPECT_EQ(rig_.call(guTexGetCurrentMipMap, {0}), kNoMipmap);
  const uint32_t red = plain_mipmap(kRed565);
  const uint32_t two_levels = allocate(kLod1, kLod2);
  rig_.call(guTexDownloadMipMap, {two_levels}, bytes_in(Texels{1, 2, 3, 4, 5}));
  rig_.call(guTexDownloadMipMapLevel, {two_levels, kLod1}, bytes_of(kBlue565));
  rig_.call(guTexSource, {two_levels});
  EXPECT_EQ(rig_.sample(256 + 64, 192), 3);
  EXPECT_EQ(rig_.shade({}, 256), kBlue565);
  rig_.call(guTexSource, {red});
  EXPECT_EQ(rig_.shade(), kRed565);
  EXPECT_EQ(rig_.call(guTexGetCurrentMipMap, {0}), red);

  EXPECT_TRUE(rig_.call(guTexChangeAttributes,
                        {two_levels, kUnchanged, kUnchanged, kUnchanged, kUnchanged, kUnchanged, kUnchanged, kUnchanged,
                         ClampMode::kClamp, kUnchanged, kUnchanged, kUnchanged}));
  rig_.call(guTexSource, {two_levels});
  EXPECT_EQ(rig_.sample(256 + 64, 192), 4);
  const Buffer info = rig_.ask(guTexGetMipMapInfo, {two_levels});
  EXPECT_EQ(load<GrMipMapInfo::Head>(info.data()).width, 2);
  EXPECT_EQ(load<GrMipMapInfo::Tail>(&info.at(sizeof(GrMipMapInfo::Head))).clamp_s, uint32_t(ClampMode::kClamp));
  EXPECT_FALSE(rig_.call(guTexGetMipMapInfo, {77}));
}

// Three mipmaps share the TMU's two tables.
TEST_F(Glide2Test, ManagerBringsEachMipmapsNccTableWithIt) {
  rig_.show_texture();
  for (const uint32_t luminance : {64, 128, 192}) {
    const GuNccTable table{.packed = {luminance}};
    const uint8_t texel = 0;
    Call download = make_call(Api::kGlide2, guTexDownloadMipMap, {allocate(kLod1, kLod1, TexFormat::kYiq422)});
    download.data = {bytes_of(texel), bytes_of(table)};
    rig_.call(download);
  }
  for (const int id : {0, 1, 2, 0, 2, 1}) {
    rig_.call(guTexSource, {id});
    EXPECT_EQ(rig_.shade(), rgb565(64 + 64 * id, 64 + 64 * id, 64 + 64 * id));
  }
}

TEST_F(Glide2Test, MultipassCombinesTwoTexturesOnOneTmuAndFogsThemOnce) {
  rig_.show_texture();
  rig_.buffer_depth(DepthMode::kZ, Compare::kLess);
  rig_.call(grFogTable, {}, bytes_in(std::vector<uint8_t>(kFogTableSize, 127)));
  rig_.call(grFogColorValue, {0x000080});
  rig_.call(guMPInit);
  rig_.call(guMPTexSource, {0, plain_mipmap(rgb565(128, 64, 0))});
  rig_.call(guMPTexSource, {1, plain_mipmap(rgb565(64, 128, 0))});
  const auto drawn = [&](MultipassCombine mode, uint32_t fog) {
    rig_.clear(0xFFFFFF, 0, 0xFFFF);
    rig_.call(grFogMode, {fog});
    rig_.call(guMPTexCombineFunction, {mode});
    rig_.draw(guMPDrawTriangle, {{0, 0}, {9, 0}, {0, 9}});
    return rig_.pixel(0, 0);
  };
  EXPECT_THAT(drawn(MultipassCombine::kAdd, 0), IsAbout(196, 196, 0));
  EXPECT_THAT(drawn(MultipassCombine::kAdd, kFogOnQ), IsAbout(98, 98, 64));
  EXPECT_THAT(drawn(MultipassCombine::kMultiply, 0), IsAbout(33, 33, 0));
  EXPECT_THAT(drawn(MultipassCombine::kMultiply, kFogOnQ), IsAbout(16, 16, 64));
  EXPECT_EQ(rig_.gpu().state().state.grDepthBufferFunction.function, Compare::kLess);
}

TEST_F(Glide2Test, StateFitsAGrState) {
  rig_.call(grTexNCCTable, {1, 1});
  const Buffer saved = rig_.ask(grGlideGetState);
  EXPECT_EQ(saved.size(), 312U);
  rig_.call(grTexNCCTable, {1, 0});
  rig_.call(grGlideSetState, {}, saved);
  EXPECT_TRUE(rig_.gpu().state().state.tmus[1].second_ncc);
}

TEST_F(Glide2Test, RleBitmapIsCroppedAndColoredOnItsWayToTheTmu) {
  // Four bytes of header, the lengths of three rows, and the rows. 0xE3 repeats the next byte three times.
  const std::vector<uint8_t> bitmap = {0, 0, 0, 0, 3, 5, 5, 0xE5, 9, 0xE0, 1, 0xE3, 2, 3, 0xE0, 0xE2, 4, 0xE3, 5, 0xE0};
  Texels colors(kPaletteSize);
  for (size_t i = 0; i < colors.size(); ++i) colors[i] = static_cast<uint16_t>(100 + i);
  Call download = make_call(Api::kGlide2, ConvertAndDownloadRle,
                            {0, 0, kLod4, kLod4, kSquare, TexFormat::kRgb565, LevelMask::kBoth, 3, 1, 1, 4, 2, 4, 4});
  download.data = {bytes_in(bitmap), bytes_in(colors)};
  rig_.call(download);
  rig_.show_texture();
  rig_.source(0, {.shape = {kLod4, kLod4, 0, TexFormat::kRgb565}});
  Texels seen;
  for (int i = 0; i < 8; ++i) seen.push_back(rig_.sample(float(64 * (i % 4)), float(64 * (i / 4 % 2))));
  EXPECT_EQ(seen, (Texels{102, 102, 102, 103, 104, 105, 105, 105}));
}

TEST_F(Glide2Test, WaitsForTheRetraceEndAndTheBoardIsNeverBusy) {
  Words retrace;
  Words status_bit;
  for (int i = 0; i < 400; ++i) retrace.push_back(rig_.call(grSstVRetraceOn));
  for (int i = 0; i < 400; ++i) status_bit.push_back(rig_.call(grSstStatus) >> 6 & 1);
  EXPECT_THAT(retrace, testing::IsSupersetOf({0U, 1U}));
  EXPECT_THAT(status_bit, testing::IsSupersetOf({0U, 1U}));
  EXPECT_FALSE(rig_.call(grSstIsBusy));
  EXPECT_EQ(rig_.call(grBufferNumPending), 0U);
}

TEST_F(Glide2Test, StatisticsCountPixelsAndTriangles) {
  rig_.fill({0, 0, 10, 10});
  rig_.buffer_depth(DepthMode::kZ, Compare::kNever);
  rig_.fill({0, 0, 10, 2});
  EXPECT_THAT(rig_.ask_words(grSstPerfStats), ElementsAre(120, 0, 20, 0, 100));
  EXPECT_THAT(rig_.ask_words(grTriStats), ElementsAre(4, 4));
  rig_.call(grSstResetPerfStats);
  rig_.call(grResetTriStats);
  EXPECT_THAT(rig_.ask_words(grSstPerfStats), testing::Each(0));
  EXPECT_THAT(rig_.ask_words(grTriStats), testing::Each(0));
}

TEST_F(Glide2Test, HardwareIsDescribedInMegabytes) {
  const auto hardware = load<GrHwConfiguration>(rig_.ask(grSstQueryHardware).data());
  EXPECT_EQ(hardware.board_count, 1);
  EXPECT_EQ(hardware.boards[0].tmu_count, 2);
  EXPECT_EQ(hardware.boards[0].tmus[1].megabytes, 4);
  EXPECT_EQ(rig_.call(grSstScreenWidth), 320U);
  EXPECT_EQ(rig_.call(grSstScreenHeight), 200U);
}

TEST_F(Glide2Test, LogoIsNotDrawnAndSaysSoOnce) {
  for (int frame = 0; frame < 2; ++frame) rig_.call(grSplash, {0.0F, 0.0F, 320.0F, 200.0F, frame});
  EXPECT_EQ(rig_.lit_count(), 0);
  EXPECT_THAT(rig_.gpu().diagnostics().warnings(), ElementsAre("grSplash: the 3dfx logo is not drawn"));
}

}  // namespace
}  // namespace glidetrace
