// Chapters 3 and 12 of the Glide 3 guide: boards, resolutions, grGet and the counters.
#include <gmock/gmock.h>

#include "format/base/error.h"
#include "format/glide/symbols.h"
#include "tests/backend/rig.h"

namespace glidetrace {
namespace {

using enum Function;
using enum Selector;
using testing::ElementsAre;

// Table 12.1.
TEST(Get, AnswersEachSelectorWithItsNumberOfBytes) {
  const std::map<Selector, uint32_t> sizes = {
      {kBitsRgba, 16},   {kFifoFullness, 8}, {kSwapHistory, 32}, {kVideoPosition, 8}, {kViewport, 16},
      {kWDepthRange, 8}, {kZDepthRange, 8},  {kPixels, 0},       {kTriangles, 0},     {kVertexParameter, 0}};
  Rig rig;
  for (const Symbol& symbol : symbols(Api::kGlide3, Type::kSelector)) {
    const auto listed = sizes.find(static_cast<Selector>(symbol.value));
    const uint32_t size = listed == sizes.end() ? 4 : listed->second;
    EXPECT_EQ(rig.call(grGet, {symbol.value, size}), size) << symbol.name;
    EXPECT_EQ(rig.ask(grGet, {symbol.value, size}).size(), size) << symbol.name;
    EXPECT_EQ(rig.call(grGet, {symbol.value, size + 4}), 0U) << symbol.name;
  }
  EXPECT_EQ(rig.call(grGet, {0x99, 4}), 0U);
}

TEST(Get, GivesTheLimitsThatTheGuideNames) {
  Rig rig;
  EXPECT_EQ(rig.get(kBitsDepth), 16U);
  EXPECT_EQ(rig.get(kFogTableEntries), 64U);
  EXPECT_EQ(rig.get(kMaxTextureSize), 256U);
  EXPECT_EQ(rig.get(kMaxTextureAspect), 3U);
  EXPECT_EQ(rig.get(kMemoryUma), 0U);
  EXPECT_THAT(rig.ask_words(grGet, {kBitsRgba, 16}), ElementsAre(5, 6, 5, 0));
  EXPECT_THAT(rig.ask_words(grGet, {kViewport, 16}), ElementsAre(0, 0, 320, 200));
}

TEST(Get, CountsTheBoardsBeforeGlideHasStarted) {
  GlideGpu gpu(Api::kGlide3, {}, kNoDrawing);
  EXPECT_TRUE(same_bytes(gpu.execute(make_call(Api::kGlide3, grGet, {kBoards, 4})).output, bytes_of(uint32_t{1})));
}

TEST(Get, BeamReachesTheRetraceWithinAFrame) {
  Rig rig;
  std::set<uint32_t> lines;
  for (int i = 0; i < 400; ++i) lines.insert(rig.ask_words(grGet, {kVideoPosition, 8}).at(0));
  EXPECT_THAT(lines, testing::IsSupersetOf({0U, 199U}));
}

TEST(Counters, AccountForEveryPixelAsTheGuidesEquationSays) {
  Rig rig;
  rig.buffer_depth(DepthMode::kZ, Compare::kLess);
  rig.call(grClipWindow, {0, 0, 100, 50});
  rig.clear(0, 0, 1000);
  rig.call(grChromakeyMode, {true});
  rig.call(grAlphaTestFunction, {Compare::kGreater});
  rig.call(grAlphaCombine, {CombineFunction::kLocal, 0, CombineLocal::kIterated, CombineOther::kConstant, false});
  rig.fill({0, 0, 10, 10}, {.z = 2000});
  rig.fill({0, 0, 10, 20}, {.r = 0, .g = 0, .b = 0});
  rig.fill({0, 0, 10, 30}, {.a = 0});
  rig.fill({0, 0, 10, 40});
  rig.call(grLfbWriteRegion, {BufferName::kBack, 0, 0, LfbMode::k565, 7, 1, false, 14}, bytes_in(Texels(7)));
  EXPECT_EQ(rig.get(kPixelsIn), 1000U);
  EXPECT_EQ(rig.get(kDepthFails), 100U);
  EXPECT_EQ(rig.get(kChromaFails), 200U);
  EXPECT_EQ(rig.get(kAlphaFails), 300U);
  EXPECT_EQ(rig.get(kPixelsOut), 7 + 100 * 50 + 400U);
}

TEST(Counters, OfPixelsHaveTwentyFourBits) {
  Rig rig;
  for (int i = 0; i < 263; ++i) rig.clear();
  EXPECT_EQ(rig.get(kPixelsOut), 263 * 320 * 200 - (1U << 24));
}

// Table 12.3.
TEST(Counters, AreResetOneKindAtATime) {
  Rig rig;
  rig.call(grCullMode, {CullMode::kNegative});
  rig.draw(Primitive::kTriangles, {{0, 0}, {9, 0}, {0, 9}, {0, 0}, {0, 9}, {9, 0}});
  rig.draw(grDrawLine, {{0, 0}, {9, 0}});
  rig.draw(grDrawPoint, {{0, 0}});
  const auto counts = [&] {
    return Words{rig.get(kTrianglesIn), rig.get(kTrianglesOut), rig.get(kLines), rig.get(kPoints)};
  };
  rig.call(grReset, {kPixels});
  EXPECT_EQ(rig.get(kPixelsIn), 0U);
  EXPECT_THAT(counts(), ElementsAre(2, 1, 1, 1));
  rig.call(grReset, {kTriangles});
  EXPECT_THAT(counts(), ElementsAre(0, 0, 1, 1));
  rig.call(grReset, {kLines});
  EXPECT_THAT(counts(), ElementsAre(0, 0, 0, 1));
  rig.call(grReset, {kPoints});
  EXPECT_THAT(counts(), ElementsAre(0, 0, 0, 0));
}

TEST(Resolutions, EachOpensAtTheSizeInItsName) {
  for (const Symbol& symbol : symbols(Api::kGlide3, Type::kResolution)) {
    if (symbol.name.ends_with("NONE")) continue;
    Rig rig({.resolution = symbol.value});
    const auto [width, height] = rig.buffer().size();
    EXPECT_EQ(symbol.name, fmt::format("GR_RESOLUTION_{}x{}", width, height));
    rig.draw(grDrawPoint, {{static_cast<float>(width - 2), static_cast<float>(height - 2)}});
    EXPECT_EQ(rig.pixel(width - 2, height - 2), kWhite565) << symbol.name;
  }
}

// With 2 MB, 800x600 leaves no room for a depth buffer.
TEST(Resolutions, AreListedIfTheirBuffersFitTheBoard) {
  const auto listed = [](std::string_view board, uint32_t resolution) {
    Rig rig({.board = Board::parse(board)});
    return rig.ask_words(grQueryResolutions, {}, bytes_of(GrResolution{resolution, 0, 2, kQueryAny}));
  };
  EXPECT_THAT(listed("voodoo1", k640x480), ElementsAre(k640x480, 0, 2, 0, k640x480, 0, 2, 1));
  EXPECT_THAT(listed("voodoo1", k800x600), ElementsAre(k800x600, 0, 2, 0));
  EXPECT_THAT(listed("voodoo1,fb-mb=4", k800x600), ElementsAre(k800x600, 0, 2, 0, k800x600, 0, 2, 1));
  EXPECT_THAT(listed("voodoo2", k1600x1200), ElementsAre());
}

TEST(Resolutions, UnknownOneDoesNotOpen) { EXPECT_FALSE(Rig({.resolution = 99}).gpu().state().open); }

// Tables 12.2 and 13.1.
TEST(Boards, OnlyTheVoodoo2HasTheExtensions) {
  const auto text = [](std::string_view board, StringName name) {
    return std::string(as_text(Rig({.board = Board::parse(board)}).ask(grGetString, {name})));
  };
  EXPECT_EQ(text("voodoo1", StringName::kHardware), "Voodoo Graphics");
  EXPECT_EQ(text("voodoo1", StringName::kExtension), " ");
  EXPECT_EQ(text("voodoo2", StringName::kHardware), "Voodoo2");
  for (const char* extension : {"CHROMARANGE", "TEXCHROMA", "FOGCOORD", "PALETTE6666", "TEXMIRROR"})
    EXPECT_THAT(text("voodoo2", StringName::kExtension), testing::HasSubstr(extension));
}

TEST(Boards, DefaultIsAVoodoo2WithTwoTmus) {
  EXPECT_EQ(Board().to_string(), "voodoo2,tmus=2,tmu-mb=4,fb-mb=4");
  EXPECT_EQ(Board::parse("Voodoo1").to_string(), "voodoo1,tmus=1,tmu-mb=2,fb-mb=2");
}

TEST(Boards, BadDescriptionsAreRefused) {
  for (const char* text : {"", "rush", "voodoo3,dither=8x8", "voodoo2,tmus=0", "voodoo2,tmus=4", "voodoo2,tmu-mb=4096",
                           "voodoo2,fb-mb=x", "voodoo2,sli=1"})
    EXPECT_THROW(Board::parse(text), Error) << text;
}

TEST(Boards, WrapperWithSixteenMegabytesKeepsTexturesApartAt1600x1200) {
  Rig rig({.board = Board::parse("voodoo2,tmus=3,tmu-mb=16,fb-mb=16"), .resolution = k1600x1200});
  EXPECT_EQ(rig.get(kTmus), 3U);
  EXPECT_EQ(rig.get(kMemoryTmu), 16 * kMebibyte);
  const TextureShape texel{.format = TexFormat::kRgb565};
  rig.show_texture();
  rig.load(0, {12 * kMebibyte, LevelMask::kBoth, texel}, bytes_of(kRed565));
  for (const uint32_t megabytes : {0, 4, 8})
    rig.download(0, {megabytes << 20, LevelMask::kBoth, texel}, bytes_of(kBlue565));
  rig.fill({1590, 1190, 1600, 1200});
  EXPECT_EQ(rig.pixel(1599, 1199), kRed565);
  EXPECT_THAT(rig.gpu().diagnostics().warnings(), testing::IsEmpty());
}

}  // namespace
}  // namespace glidetrace
