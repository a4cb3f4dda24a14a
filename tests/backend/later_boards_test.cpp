// The Banshee to the Voodoo5. Expected values are from their drivers' answers, and from arithmetic done by hand.
#include <gmock/gmock.h>

#include "backend/glide/state/saved_state.h"
#include "tests/backend/rig.h"

namespace glidetrace {
namespace {

using enum Function;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr Rect kCorner{0, 0, 8, 8};

class LaterRig : public Rig {
 public:
  explicit LaterRig(int format = int(ScreenFormat::k8888), std::string_view board = "voodoo5")
      : Rig({.board = Board::parse(board)}) {
    call(grSstWinOpenExt, {0, k320x200, 0, ColorFormat::kArgb, Origin::kUpperLeft, format, 2, 1});
    call(grDitherMode, {DitherMode::kDisable});
  }

  uint32_t at(int x, int y, SurfaceName name = SurfaceName::kBack) { return gpu().finished().surface(name).at(x, y); }
  uint32_t filled(const Vertex& like = {}) {
    fill(kCorner, like);
    return at(0, 0);
  }
  void pass_iterated_alpha() { call(grAlphaCombine, {CombineFunction::kLocal, 0, CombineLocal::kIterated, 0, false}); }

  // The ARGB of each texel in the first row of a texture that is as long as that.
  Words first_row(TexFormat format, int length, const Buffer& bytes) {
    const auto level = static_cast<uint8_t>(kUsualTop - std::countr_zero(unsigned(length)));
    const TextureShape shape{level, level, int8_t(length == 8 ? 1 : 0), format};
    Buffer whole = bytes;
    whole.resize(shape.host_bytes());
    load(0, {0, LevelMask::kBoth, shape}, whole);
    show_texture();
    call(grAlphaCombine, {CombineFunction::kScaleOther, CombineFactor::kOne, 0, CombineOther::kTexture, false});
    fill(kCorner, {}, 256.0F / float(length));
    Words row;
    for (int x = 0; x < length; ++x) row.push_back(at(x, 0));
    return row;
  }
};

// Fields of so many bits each, from the lowest up.
Buffer packed(std::initializer_list<std::pair<int, uint64_t>> fields) {
  Buffer bytes(16);
  int next = 0;
  for (const auto& [count, value] : fields) {
    for (int bit = 0; bit < count; ++bit, ++next) bytes.at(next / 8) |= std::byte((value >> bit & 1) << next % 8);
  }
  return bytes;
}

TEST(LaterBoards, EachSaysWhatItIs) {
  for (const auto& [name, hardware, tmus, chips, largest, revision] :
       {std::tuple("banshee", "Voodoo Banshee (tm)", 1, 1, 256, 0x1000),
        {"voodoo3", "Voodoo3 (tm)", 2, 1, 256, 0x11100},
        {"voodoo4", "Voodoo4 (tm)", 2, 1, 2048, 0},
        {"voodoo5", "Voodoo5 5500 (tm)", 2, 2, 2048, 0}}) {
    Rig rig({.board = Board::parse(name)});
    EXPECT_EQ(as_text(rig.ask(grGetString, {StringName::kHardware})), hardware);
    const Buffer list = rig.ask(grGetString, {StringName::kExtension});
    EXPECT_THAT(as_text(list), HasSubstr(" TEXUMA "));
    EXPECT_EQ(as_text(list).find(" PIXEXT ") != std::string_view::npos, largest > 256);
    EXPECT_THAT((Words{rig.get(Selector::kTmus), rig.get(Selector::kFbChips), rig.get(Selector::kMaxTextureSize),
                       rig.get(Selector::kRevisionFb), rig.get(Selector::kTextureAlign),
                       rig.get(Selector::kGammaTableEntries)}),
                ElementsAre(tmus, chips, largest, revision, 16, 256));
    EXPECT_EQ(Board::parse(rig.gpu().state().board.to_string()), Board::decode(rig.gpu().state().board.encode()));
  }
}

TEST(LaterBoards, TheTmusShareWhatTheBuffersLeave) {
  Rig rig({.board = Board::parse("voodoo3"), .resolution = k640x480});
  constexpr uint32_t kLeft = 16 * kMebibyte - 3 * 640 * 480 * 2 - 1020 * kKibibyte;
  EXPECT_EQ(rig.call(grTexMaxAddress, {1}), kLeft / 2 - 16);
  const TextureShape one{8, 8, 0, TexFormat::kRgb565};
  rig.download(1, {0, LevelMask::kBoth, one}, bytes_of(kGreen565));
  rig.call(grEnable, {Capability::kTextureUma});
  EXPECT_EQ(rig.call(grTexMaxAddress, {1}), kLeft - 16);
  rig.source(0, {kLeft / 2, LevelMask::kBoth, one});
  rig.show_texture();
  EXPECT_EQ(rig.shade(), kGreen565);

  rig.download(0, {2 * kMebibyte - 16, LevelMask::kBoth, {4, 4, 0, TexFormat::kRgb565}}, Buffer(512));
  EXPECT_THAT(rig.gpu().diagnostics().warnings(), testing::IsEmpty());
}

TEST(LaterBoards, SmallLevelsOfDxt1TakeEightByFourTexels) {
  LaterRig rig;
  EXPECT_EQ(rig.call(grTexCalcMemRequired, {0, 3, 0, TexFormat::kDxt1}), 32 + 3 * 16);
  EXPECT_EQ(rig.call(grTexCalcMemRequired, {0, 3, 0, TexFormat::kDxt5}), 64 + 3 * 16);
  EXPECT_EQ(rig.call(grTexCalcMemRequired, {11, 11, 0, TexFormat::kArgb8888}), 16 * kMebibyte);
}

TEST(LaterBoards, AnExtensionThatTheBoardLacksGetsOneWarningAndHasNoEffect) {
  Rig rig({.board = Board::parse("voodoo3")});
  rig.gpu().diagnostics().keep_out_of_log();
  rig.call(grEnable, {Capability::kStencil});
  rig.call(grStencilFuncExt, {Compare::kNever, 0, 0});
  rig.call(grAlphaBlendFunctionExt, {0, 0, 0, 0, 0, 0});
  EXPECT_EQ(rig.shade(), kWhite565);
  EXPECT_THAT(rig.gpu().diagnostics().warnings(), ElementsAre(HasSubstr("uses PIXEXT, which this voodoo3 lacks")));
}

TEST(LaterBoards, TheStencilIsWrittenByWhichTestFailedAndNotIfAlphaDid) {
  LaterRig rig;
  rig.buffer_depth(DepthMode::kZ, Compare::kLess);
  rig.call(grEnable, {Capability::kStencil});
  rig.call(grStencilMaskExt, {0xFF});
  rig.call(grBufferClearExt, {0, 0, 0x800000, 0x10});
  rig.call(grStencilOpExt, {StencilOperation::kInvert, StencilOperation::kLower, StencilOperation::kRaise});
  const auto aux_after = [&](float z) {
    rig.fill(kCorner, {.z = z});
    return rig.at(0, 0, SurfaceName::kDepth);
  };
  EXPECT_EQ(aux_after(0x7FFFFF), 0x117FFFFF);
  EXPECT_EQ(aux_after(0x7FFFFF), 0x107FFFFF);
  rig.call(grStencilFuncExt, {Compare::kGreater, 0x1F, 0xF0});
  EXPECT_EQ(aux_after(0), 0xEF7FFFFF);
  rig.call(grAlphaTestFunction, {Compare::kNever});
  EXPECT_EQ(aux_after(0), 0xEF7FFFFF);
}

TEST(LaterBoards, AWideWHasTwentyBitsOfMantissaAndTheOlderClearFillsTheLowOnes) {
  LaterRig rig;
  rig.buffer_depth(DepthMode::kW, Compare::kLess);
  rig.clear(0, 0, 0xFFFF);
  EXPECT_EQ(rig.at(0, 0, SurfaceName::kDepth), 0xFFFFFF);
  rig.fill(kCorner, {.q = 0.375F});
  EXPECT_EQ(rig.at(0, 0, SurfaceName::kDepth), 0x180000);
}

TEST(LaterBoards, BlendingSubtractsAndTheMaskGuardsEachChannel) {
  LaterRig rig;
  rig.pass_iterated_alpha();
  rig.clear(0x406080, 0x30);
  rig.call(grAlphaBlendFunctionExt, {BlendFactor::kOne, BlendFactor::kOne, BlendOperation::kReverseSubtract,
                                     BlendFactor::kOne, BlendFactor::kOne, BlendOperation::kSubtract});
  rig.call(grColorMaskExt, {true, true, false, true});
  EXPECT_EQ(rig.filled({.r = 0x10, .g = 0x70, .b = 0x10, .a = 0x50}), 0x20300080);
  rig.blend(BlendFactor::kSameColor, BlendFactor::kZero);
  EXPECT_EQ(rig.filled({.r = 0x80, .g = 0xFF}) & 0xFFFF00, 0x40FF00);
}

TEST(LaterBoards, CombineAddsScalesShiftsAndGivesWayToTheOlderCall) {
  using enum CombineSource;
  LaterRig rig;
  rig.call(grConstantColorValue, {0x7F4080C0});
  rig.call(grAlphaCombineExt,
           {kConstantAlpha, TermMode::kAsItIs, kZero, TermMode::kZero, kZero, true, kZero, false, 0, false});
  // Twice (iterated + constant - 128) * alpha of a, which is a half.
  rig.call(grColorCombineExt,
           {kIterated, TermMode::kAsItIs, kConstant, TermMode::kMinusHalf, kAlphaOfA, false, kZero, false, 1, false});
  EXPECT_EQ(rig.filled({.r = 0x20, .g = 0x20, .b = 0x20}), 0x7F002060);
  rig.call(grColorCombine, {CombineFunction::kLocal, 0, CombineLocal::kIterated, 0, false});
  EXPECT_EQ(rig.filled({.r = 0x20, .g = 0x20, .b = 0x20}), 0x7F202020);
}

TEST(LaterBoards, APixelIsTheMeanOfTheSamplesThatTheMaskAndAnEdgeLetThrough) {
  constexpr int kFourSamplesOf565 = 9;
  LaterRig rig(kFourSamplesOf565);
  rig.fill(kCorner, {.x = 0.5F});
  EXPECT_EQ(rig.at(4, 4), 0xFFFFFFFF);
  rig.call(grTBufferWriteMaskExt, {0b0010});
  rig.clear();
  EXPECT_EQ(rig.at(4, 4), 0xFFBFBFBF);

  rig.call(grTBufferWriteMaskExt, {0b1111});
  rig.clear();
  rig.draw(Primitive::kTriangles, {{.x = 4.5F, .y = -50}, {.x = 4.5F, .y = 50}, {.x = 100}});
  EXPECT_THAT((Words{rig.at(3, 4), rig.at(4, 4), rig.at(5, 4)}), ElementsAre(0xFF000000, 0xFF808080, 0xFFFFFFFF));
}

TEST(LaterBoards, YuvIsThatOfBt601) {
  LaterRig rig;
  // White and black without colour, and then red.
  EXPECT_THAT(rig.first_row(TexFormat::kYuyv422, 4,
                            packed({{8, 235}, {8, 128}, {8, 16}, {8, 128}, {8, 81}, {8, 90}, {8, 81}, {8, 240}})),
              ElementsAre(0xFFFFFFFF, 0xFF000000, 0xFFFE0000, 0xFFFE0000));
  EXPECT_THAT(rig.first_row(TexFormat::kUyvy422, 2, packed({{8, 128}, {8, 235}, {8, 128}, {8, 16}})),
              ElementsAre(0xFFFFFFFF, 0xFF000000));
  EXPECT_THAT(rig.first_row(TexFormat::kAyuv444, 1, packed({{8, 240}, {8, 90}, {8, 81}, {8, 0x40}})),
              ElementsAre(0x40FE0000));
}

TEST(LaterBoards, DxtBlocksHaveTheirSecondModes) {
  LaterRig rig;
  constexpr uint64_t kCounting = 0b11'10'01'00;
  EXPECT_THAT(rig.first_row(TexFormat::kDxt1, 4, packed({{16, kBlack565}, {16, kRed565}, {32, kCounting}})),
              ElementsAre(0xFF000000, 0xFFFF0000, 0xFF800000, 0));
  EXPECT_THAT(
      rig.first_row(TexFormat::kDxt3, 4, packed({{64, 0xF840}, {16, kBlack565}, {16, kRed565}, {32, kCounting}})),
      ElementsAre(0, 0x44FF0000, 0x88550000, 0xFFAA0000));
  EXPECT_THAT(rig.first_row(TexFormat::kDxt5, 4, packed({{8, 50}, {8, 100}, {48, 07652}})),
              ElementsAre(60 << 24, 90 << 24, 0, 0xFF000000));
}

TEST(LaterBoards, Fxt1HasItsFourKindsOfBlock) {
  LaterRig rig;
  constexpr uint64_t kCounting = 0b11'10'01'00, kRed = 0x7C00, kBlue = 0x1F;
  const auto left_half = [&](const Buffer& block) {
    Words row = rig.first_row(TexFormat::kFxt1, 8, block);
    row.resize(4);
    return row;
  };
  EXPECT_THAT(left_half(packed({{48, 07630}, {48, 0}, {15, 0}, {15, kRed}})),
              ElementsAre(0xFF000000, 0xFF800000, 0xFFFF0000, 0));
  EXPECT_THAT(left_half(packed({{64, kCounting}, {15, kRed}, {15, kBlue}, {30, 0}, {1, 0}, {3, 2}})),
              ElementsAre(0xFFFF0000, 0xFF0000FF, 0xFF000000, 0xFF000000));
  // Mixed, with the sixth bit of green set, and then with its flag.
  EXPECT_THAT(left_half(packed({{64, kCounting}, {15, 0}, {15, kRed}, {30, 0}, {1, 0}, {3, 5}})),
              ElementsAre(0xFF000400, 0xFF550400, 0xFFAA0400, 0xFFFF0400));
  EXPECT_THAT(left_half(packed({{64, kCounting}, {15, 0}, {15, kRed}, {30, 0}, {1, 1}, {3, 4}})),
              ElementsAre(0xFF000000, 0xFF800000, 0xFFFF0000, 0));
  EXPECT_THAT(left_half(packed({{64, kCounting}, {15, kRed}, {15, kBlue}, {15, 0}, {15, 31}, {1, 1}, {3, 3}})),
              ElementsAre(0xFFFF0000, 0xAAAA0055, 0x555500AA, 0xFF));
}

TEST(LaterBoards, TheLevelsOfALargeMipmapAreChosenByItsOwnSize) {
  LaterRig rig;
  const TextureShape shape{2, 4, 3, TexFormat::kRgb565, kLargeTop};  // 1024x128 to 256x32
  rig.load(0, {0, LevelMask::kBoth, shape}, bytes_in(plain_levels(shape, [](int level) {
             return level == 2 ? kRed565 : level == 3 ? kGreen565 : kBlue565;
           })));
  rig.show_texture();
  rig.call(grTexMipMapMode, {0, MipmapMode::kNearest, false});
  for (const auto& [step, color] : {std::pair(0.3F, 0xFF0000), {0.6F, 0x00FF00}, {1.2F, 0x0000FF}}) {
    rig.fill(kCorner, {}, step);
    EXPECT_EQ(rig.at(0, 0) & 0xFFFFFF, color) << step;
  }
}

TEST(LaterBoards, ATextureThatWasDrawnToIsSampledAndTheScreenGetsItsClipWindowBack) {
  LaterRig rig;
  rig.call(grClipWindow, {0, 0, 100, 100});
  rig.call(grTextureBufferExt, {0, 0, 2, 2, 0, TexFormat::kArgb8888, LevelMask::kBoth});
  rig.call(grRenderBuffer, {BufferName::kTexture});
  rig.clear(0x0000FF);
  rig.fill({2, 0, 200, 200}, {.g = 0, .b = 0});
  rig.call(grRenderBuffer, {BufferName::kBack});
  rig.source(0, {0, LevelMask::kBoth, {6, 6, 0, TexFormat::kArgb8888}});
  rig.show_texture();
  rig.fill({0, 0, 200, 8}, {}, 64);
  EXPECT_THAT((Words{rig.at(1, 0), rig.at(2, 0), rig.at(99, 0), rig.at(100, 0)}),
              ElementsAre(0xFF0000FF, 0xFFFF0000, 0xFFFF0000, 0));
}

TEST(LaterBoards, OnlyTheColumnsThatArePartOfARowAreDownloaded) {
  LaterRig rig;
  rig.first_row(TexFormat::kArgb8888, 4, packed({{32, 1}, {32, 2}, {32, 3}, {32, 4}}));
  EXPECT_EQ(
      rig.call(grTexDownloadMipMapLevelPartialRowExt, {0, 0, 2, 2, 0, TexFormat::kArgb8888, LevelMask::kBoth, 0, 1, 2},
               packed({{32, 5}, {32, 6}, {32, 7}, {32, 8}})),
      1);
  rig.fill(kCorner, {}, 64);
  EXPECT_THAT((Words{rig.at(0, 0), rig.at(1, 0), rig.at(2, 0), rig.at(3, 0)}), ElementsAre(1, 6, 7, 4));
}

TEST(LaterBoards, ASavedStateHasRoomForTheLastOfTheirSettings) {
  const Board board = Board::with(Chip::kVoodoo5);
  GlideState state;
  state.tmus.back().grConstantColorValueExt.color = 0x12345678;
  state.grAuxBufferExt.buffer = BufferName::kTextureAux;
  state.grLfbConstantDepth.depth = 0xABCDEF;
  state.grLfbOrigin.origin = Origin::kLowerLeft;
  const GlideState three = load_state(Api::kGlide3, save_state(Api::kGlide3, board, state)).value();
  EXPECT_EQ(three.tmus.back().grConstantColorValueExt.color, 0x12345678);
  EXPECT_EQ(three.grAuxBufferExt.buffer, BufferName::kTextureAux);
  EXPECT_EQ(three.grLfbConstantDepth.depth, 0xABCDEF);
  EXPECT_EQ(load_state(Api::kGlide2, save_state(Api::kGlide2, board, state)).value().grLfbOrigin.origin,
            Origin::kLowerLeft);
}

TEST(Dither, SubtractionKeepsRepeatedBlendingFromChangingAPixel) {
  for (const auto& [board, stays] : {std::pair("voodoo2,dither=4x4", true), {"voodoo1", false}}) {
    Rig rig({.board = Board::parse(board)});
    rig.call(grDitherMode, {DitherMode::k4x4});
    rig.fill(kCorner, {.r = 44, .g = 44, .b = 44});
    const PixelBuffer first = rig.buffer();
    EXPECT_NE(first.row(0)[0], first.row(0)[1]);
    rig.blend(BlendFactor::kZero, BlendFactor::kOne);
    rig.fill(kCorner);
    EXPECT_EQ(rig.buffer() == first, stays) << board;
  }
}

TEST(Stipple, ARotatingPatternTurnsOnceForEachPixelFromRowToRowAndTriangleToTriangle) {
  Rig rig;
  rig.call(grStippleMode, {StippleMode::kRotate});
  rig.call(grStipplePattern, {0x41000001});  // the 1st, 7th and 31st pixel
  rig.call(grClipWindow, {0, 0, 5, 4});
  rig.draw(Primitive::kTriangles, {{.x = 0}, {.x = 100}, {.y = 100}});
  EXPECT_THAT((Texels{rig.pixel(0, 0), rig.pixel(1, 1)}), testing::Each(kWhite565));
  EXPECT_EQ(rig.lit_count(), 2);
  rig.clear();
  rig.draw(Primitive::kTriangles, {{.x = 0}, {.x = 100}, {.y = 100}});
  EXPECT_THAT((Texels{rig.pixel(0, 2), rig.pixel(2, 2), rig.pixel(3, 3)}), testing::Each(kWhite565));
  EXPECT_EQ(rig.lit_count(), 3);
}

}  // namespace
}  // namespace glidetrace
