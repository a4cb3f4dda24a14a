// What the software Verite draws, by the guide's tables and by arithmetic done by hand.
#include <array>
#include <map>

#include "tests/redline/board.h"

namespace glidetrace::redline {
namespace {

using testing::ElementsAre;
using Drawing = OnABoard;
using Bytes8 = std::vector<v_u8>;
using Shorts = std::vector<v_u16>;

TEST_F(Drawing, EachFormatGivesItsChannels) {
  VL_SetSrcFunc(&commands, V_SRCFUNC_REPLACE);
  const auto drawn = [&](v_surface* source) { return VL_InstallTextureMap(&commands, source), drawn_in_32_bits(2); };
  EXPECT_THAT(drawn(texture(V_PIXFMT_332, 2, 1, Bytes8{0xE0, 0x09})), ElementsAre(0xFFFF0000, 0xFF004955));
  EXPECT_THAT(drawn(texture(V_PIXFMT_8I, 2, 1, Bytes8{0x12, 0xFE})), ElementsAre(0xFF121212, 0xFFFEFEFE));
  EXPECT_THAT(drawn(texture(V_PIXFMT_8A, 2, 1, Bytes8{0x12, 0})), ElementsAre(0x12FFFFFF, 0x00FFFFFF));
  EXPECT_THAT(drawn(texture(V_PIXFMT_565, 2, 1, Shorts{0x8410, kGreen})), ElementsAre(0xFF848284, 0xFF00FF00));
  EXPECT_THAT(drawn(texture(V_PIXFMT_4444, 2, 1, Shorts{0x1234, 0xF00F})), ElementsAre(0x11223344, 0xFF0000FF));
  EXPECT_THAT(drawn(texture(V_PIXFMT_1555, 2, 1, Shorts{0x7C00, 0x8210})), ElementsAre(0x00FF0000, 0xFF008484));
  EXPECT_THAT(drawn(texture(V_PIXFMT_8888, 2, 1, Row{0x01020304, 0xFFEEDDCC})), ElementsAre(0x01020304, 0xFFEEDDCC));
  EXPECT_THAT(drawn(texture(V_PIXFMT_Y0CRY1CB, 2, 1, Row{0xEB801080})), ElementsAre(0xFFFFFFFF, 0xFF000000));
  EXPECT_THAT(drawn(texture(V_PIXFMT_Y0CRY1CB, 2, 1, Row{0x52F0525A})), testing::Each(0xFFFF0100));

  const auto indexed = [&](v_u32 format, Row palette) {
    v_surface* source = texture(format, 2, 1, Bytes8{0x54});
    VL_SetSurfaceTexturePalette(source, 4, 2, palette.data());
    return drawn(source);
  };
  EXPECT_THAT(indexed(V_PIXFMT_4I_565, {kRed, kBlue}), ElementsAre(0xFF0000FF, 0xFFFF0000));
  EXPECT_THAT(indexed(V_PIXFMT_4I_4444, {0x1234, 0xF0F0}), ElementsAre(0xFF00FF00, 0x11223344));
  EXPECT_THAT(indexed(V_PIXFMT_4I_1555, {0x7C00, 0x801F}), ElementsAre(0xFF0000FF, 0x00FF0000));
  EXPECT_THAT(indexed(V_PIXFMT_4I_4444, {0x11223344, 0xFF00FF00}), ElementsAre(0xFF00FF00, 0x11223344));
}

TEST_F(Drawing, ASurfaceMayBeBgrOrUnpadded) {
  v_surface* source = texture(V_PIXFMT_565, 1, 1, Shorts{kRed});
  VL_SetSurfaceBGR(source, TRUE);
  VL_SetSurfaceColorPad(source, FALSE);
  VL_InstallTextureMap(&commands, source);
  VL_SetSrcFunc(&commands, V_SRCFUNC_REPLACE);
  EXPECT_THAT(drawn_in_32_bits(1), ElementsAre(0xFF0000F8));
}

TEST_F(Drawing, EveryBlendFactorIsAsTheGuideHasIt) {
  constexpr v_u32 kSource = 0x66FF8000, kDestination = 0xCC00FF33;  // Their alphas are 0.4 and 0.8.
  ink(kSource);
  VL_SetBlendEnable(&commands, V_BLEND_ENABLE);
  const auto blended = [&](v_u32 source, v_u32 destination) {
    VL_SetBlendSrcFunc(&commands, source);
    VL_SetBlendDstFunc(&commands, destination);
    return drawn_in_32_bits(1, kDestination)[0];
  };
  const Row of_source{0x52008000, 0x14FF0000, 0x29663300, 0x3D994D00, 0x52CC6600,
                      0x14331A00, 0,          kSource,    0x14331A00, 0x52CC6600};
  const Row of_destination{0x52008000, 0x7A007F33, 0x52006614, 0x7A00991F, 0xA300CC29, 0x2900330A, 0, kDestination};
  for (v_u32 factor = 0; factor < of_source.size(); ++factor)
    EXPECT_EQ(blended(factor, V_BLEND0), of_source[factor]) << factor;
  for (v_u32 factor = 0; factor < of_destination.size(); ++factor)
    EXPECT_EQ(blended(V_BLEND0, factor), of_destination[factor]) << factor;
  EXPECT_EQ(blended(V_BLEND1, V_BLEND1), 0xFFFFFF33);

  // The guide's highlight for a V1000.
  VL_SetDstRdDisable(&commands, V_DSTRD_DISABLE);
  VL_SetDstColorABGR(&commands, 0x00FF0000);
  EXPECT_EQ(blended(V_BLEND1, V_BLENDSRCALPHA), 0x66FF8066);
}

TEST_F(Drawing, SpecularIsAddedBeforeFogAndAlphaCanReject) {
  ink(0x80102030);
  reinterpret_cast<VL_SetSpecularEnable_Type>(VL_GetExtensionFunction("VL_SetSpecularEnable"))(&commands,
                                                                                               V_SPECULAR_ENABLE);
  reinterpret_cast<VL_SetSpecularEnable_Type>(VL_GetExtensionFunction("VL_SetSpecularColorBGR"))(&commands, 0x0010FF);
  EXPECT_THAT(drawn_in_32_bits(1), ElementsAre(0x80FF3030));
  VL_SetFogEnable(&commands, V_FOG_ENABLE);
  VL_SetFogColorBGR(&commands, 0xFF0000);
  VL_SetF(&commands, fixed(51));
  EXPECT_THAT(drawn_in_32_bits(1), ElementsAre(0x80330AD6));
  VL_SetTranspReject(&commands, V_TRANSPREJECT_ENABLE);
  VL_SetAlphaThreshold(&commands, 0x7F);
  EXPECT_THAT(drawn_in_32_bits(1, 7), ElementsAre(0x80330AD6));
  VL_SetAlphaThreshold(&commands, 0x80);
  EXPECT_THAT(drawn_in_32_bits(1, 7), ElementsAre(7));
}

// Each letter of a type has a value that shows, and the defaults have others.
TEST_F(Drawing, EveryVertexTypeHasItsWordsInTheOrderOfItsLetters) {
#define TYPE(letters) std::pair<v_u32, std::string_view>(V_FIFO_##letters, #letters)
  constexpr std::array kTypes{TYPE(XY),         TYPE(XYUV),       TYPE(XYUVQ),       TYPE(IXYUVQ),    TYPE(FXYUVQ),
                              TYPE(XYZUVQ),     TYPE(RGBFXY),     TYPE(RGBXYZ),      TYPE(IFXYUVQ),   TYPE(IXYZUVQ),
                              TYPE(RGBAFXYUVQ), TYPE(RGBAXYZUVQ), TYPE(KFXY),        TYPE(KXYZ),      TYPE(KAFXYUVQ),
                              TYPE(KAXYZUVQ),   TYPE(IXYZUV),     TYPE(RGBAFXYZUVQ), TYPE(KAFXYZUVQ), TYPE(KXYUVQ),
                              TYPE(IFXYZUVQ),   TYPE(AXY),        TYPE(KXY),         TYPE(KFXYZ),     TYPE(FXYZ),
                              TYPE(XYZ),        TYPE(KaSFXYZUVQ), TYPE(KSXYUVQ),     TYPE(KSXYZUVQ)};
  const std::map<char, v_u32> words{{'X', fixed(0.5)},  {'Y', fixed(0.5)}, {'Z', fixed(777)}, {'U', fixed(0.75)},
                                    {'V', fixed(0.25)}, {'Q', 1 << 22},    {'R', fixed(10)},  {'G', fixed(20)},
                                    {'B', fixed(30)},   {'A', fixed(40)},  {'I', fixed(50)},  {'F', fixed(0)},
                                    {'K', 0x280A141E},  {'S', 0x00010203}};
  v_surface* target = surface(V_PIXFMT_8888, 1, 1);
  VL_InstallTextureMap(&commands, texture(V_PIXFMT_8888, 2, 2, Row{0xFFFFFFFF, 0xFFFFFF00, 0, 0}));
  VL_InstallDstBuffer(&commands, target);
  VL_InstallZBuffer(&commands, screen);
  VL_SetZBufWrMode(&commands, V_ZBUFWRMODE_ENABLE);
  VL_SetSrcFunc(&commands, V_SRCFUNC_MODULATE);
  VL_SetFogEnable(&commands, V_FOG_ENABLE);
  VL_SetFogColorRGB(&commands, 0x445566);
  reinterpret_cast<VL_SetSpecularEnable_Type>(VL_GetExtensionFunction("VL_SetSpecularEnable"))(&commands, TRUE);
  ink(0x99646464);
  for (const auto& [type, letters] : kTypes) {
    const auto has = [&, letters = letters](std::string_view any) {
      return letters.find_first_of(any) != std::string_view::npos;
    };
    Row vertex;
    for (const char letter : has("a") ? "KSXYZUVQ" : letters) vertex.push_back(words.at(letter));
    ASSERT_EQ(VL_VertexSize(type), 4 * vertex.size()) << letters;
    VL_Dot(&commands, type, vertex.data());
    const v_u32 color = ((has("KR")  ? 0x0A141E
                          : has("I") ? 0x323232
                                     : 0x646464) &
                         (has("U") ? 0xFFFF00 : 0xFFFFFF)) +
                        (has("S") ? 0x010203 : 0);
    EXPECT_EQ(row(0, 0, 1, target)[0], (has("Aa") ? 0x28000000 : 0x99000000) | (has("F") ? 0x445566 : color))
        << letters;
    v_u32 depth = 0;
    V_ReadBuffer(verite, screen->buffer_group, 2, 0, 0, 1, 1, 0, &depth);
    EXPECT_EQ(depth, has("Z") ? 777 : 0) << letters;
  }
}

TEST_F(Drawing, TexturesWrapByTheirMaskOrClampAndFollowQ) {
  v_surface* source = texture(V_PIXFMT_565, 4, 1, Shorts{1, 2, 3, 4});
  VL_SetSrcFunc(&commands, V_SRCFUNC_REPLACE);
  const auto band = [&](double first_u, double last_u, v_u32 last_q) {
    VL_InstallTextureMap(&commands, source);
    std::array<v_u32, 20> strip{0, 0,        fixed(first_u), 0, 1 << 23, fixed(12), 0,        fixed(last_u), 0, last_q,
                                0, fixed(1), fixed(first_u), 0, 1 << 23, fixed(12), fixed(1), fixed(last_u), 0, last_q};
    VL_Tristrip(&commands, V_FIFO_XYUVQ, 2, strip.data());
    return row(0, 0, 12);
  };
  EXPECT_THAT(band(-1, 2, 1 << 23), ElementsAre(1, 2, 3, 4, 1, 2, 3, 4, 1, 2, 3, 4));
  // The far end is three times as far: u = x / (36 - 2x).
  EXPECT_THAT(band(0, 1, (1 << 23) / 3), ElementsAre(1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4));
  VL_SetSurfaceClamp(source, TRUE, FALSE);
  EXPECT_THAT(band(-1, 2, 1 << 23), ElementsAre(1, 1, 1, 1, 1, 2, 3, 4, 4, 4, 4, 4));
}

TEST_F(Drawing, EachZModeHasItsComparison) {
  VL_InstallZBuffer(&commands, screen);
  VL_FillBuffer(&commands, screen, 2, 0, 0, kWidth, kHeight, 100);
  constexpr std::array kPassing{"<=>", "<", "=", "<=", ">", "<>", "=>"};
  for (v_u32 mode = 0; mode < kPassing.size(); ++mode) {
    VL_SetZBufMode(&commands, mode);
    std::string passed;
    for (v_u32 i = 0; i < 3; ++i) {
      VL_SetZ(&commands, fixed(99.9 + i));
      rectangle(i, mode, 1, 1);
      if (pixel(i, mode) == kWhite) passed += "<=>"[i];
    }
    EXPECT_EQ(passed, kPassing[mode]);
  }
}

TEST_F(Drawing, TrianglesThatShareAnEdgeCoverEachPixelOnceFromTheTopLeft) {
  VL_SetALUMode(&commands, V_ALUMODE_SRC_XOR_DST);
  std::array fan{fixed(9.5),  fixed(7.5),  fixed(2.5), fixed(3.5),  fixed(22.5), fixed(3.5),
                 fixed(22.5), fixed(13.5), fixed(2.5), fixed(13.5), fixed(2.5),  fixed(3.5)};
  VL_Trifan(&commands, V_FIFO_XY, 6, fan.data());
  EXPECT_EQ(count(kWhite), 20 * 10);
  EXPECT_EQ(pixel(2, 3), kWhite);
  EXPECT_EQ(pixel(21, 12), kWhite);
}

TEST_F(Drawing, TheScissorLeavesOutItsRightAndBottom) {
  VL_SetScissorX(&commands, V_SCISSORX(5, 15));
  VL_SetScissorY(&commands, V_SCISSORY(2, 5));
  VL_TriangleFill(&commands, fixed(-100), fixed(-100), fixed(900), fixed(-100), fixed(-100), fixed(900));
  EXPECT_EQ(count(kWhite), 10 * 3);
  EXPECT_THAT(row(4, 2, 2), ElementsAre(0, kWhite));
}

TEST_F(Drawing, DitherKeepsTheMeanAndExactColours) {
  VL_SetDitherEnable(&commands, V_DITHER_ENABLE);
  ink(0xFF000002);
  rectangle(0, 0, 16, 16);
  EXPECT_EQ(count(1), 16 * 16 / 4);
  ink(0xFF848284);
  rectangle(0, 0, 16, 16);
  EXPECT_EQ(count(0x8410), 16 * 16);
}

TEST_F(Drawing, LinesLeaveOutTheirLastPixelUnlessAsked) {
  VL_Polyline(&commands, V_FIFO_XY, 2, std::array{fixed(1), fixed(1), fixed(4), fixed(1), fixed(4), fixed(3)}.data());
  EXPECT_THAT(row(0, 1, 6), ElementsAre(0, kWhite, kWhite, kWhite, kWhite, 0));
  EXPECT_EQ(count(kWhite), 5);
  VL_IntLine(&commands, V_FIFO_LAST_PIXEL_DRAW, 10, 10, 14, 14);
  VL_IntPolyline(&commands, V_FIFO_LAST_PIXEL_OMIT, 1,
                 std::array{V_FIFO_PACK_XY(20, 20), V_FIFO_PACK_XY(20, 24)}.data());
  EXPECT_EQ(count(kWhite), 5 + 5 + 4);
  EXPECT_EQ(pixel(14, 14), kWhite);
}

TEST_F(Drawing, ASmoothLineAndAnEdgeShareOutTheirPixels) {
  ink(0xFF00FF00);
  VL_AALine(&commands, V_FIFO_XY, std::array{fixed(0), fixed(5.75)}.data(), std::array{fixed(9), fixed(5.75)}.data());
  EXPECT_EQ(pixel(4, 5), 47 << 5);
  EXPECT_EQ(pixel(4, 6), 16 << 5);
  rectangle(0, 20, 10, 4.25);
  VL_AAEdge(&commands, V_FIFO_XY, std::array{fixed(0), fixed(24.25)}.data(),
            std::array{fixed(10), fixed(24.25)}.data());
  EXPECT_EQ(pixel(4, 23), kGreen);
  EXPECT_EQ(pixel(4, 24), 16 << 5);
}

TEST_F(Drawing, SquaresParticlesAndAffineRectanglesHaveTheirSizes) {
  VL_Square(&commands, V_FIFO_XY, fixed(3), std::array{fixed(2), fixed(2)}.data());
  EXPECT_EQ(count(kWhite), 9);
  VL_Particles(&commands, 2,
               memory_of(Row{V_FIFO_PACK_XY(10, 10), V_FIFO_PACK_XY(3, 2), 0, 0xFF0000, V_FIFO_PACK_XY(-1, 20),
                             V_FIFO_PACK_XY(2, 1), 0, 0xFF}));
  EXPECT_EQ(count(kRed), 6);
  EXPECT_THAT(row(0, 20, 2), ElementsAre(kBlue, 0));
  VL_InstallTextureMap(&commands, texture(V_PIXFMT_565, 2, 2, Shorts{1, 2, 3, 4}));
  VL_SetSrcFunc(&commands, V_SRCFUNC_REPLACE);
  VL_Affine(&commands, 0, fixed(30), 0, 0, fixed(4), fixed(1), 0, fixed(0.25 * 256), 0, 0);
  EXPECT_THAT(row(0, 30, 5), ElementsAre(1, 1, 3, 3, 0));
}

TEST_F(Drawing, BlitsCopyKeyAndMayOverlap) {
  v_surface* sprite = texture(V_PIXFMT_565, 4, 1, Shorts{1, 2, 3, 4});
  VL_SetSurfaceChromaColor(sprite, 3);
  VL_SetSurfaceChromaKey(sprite, TRUE);
  VL_InstallTextureMap(&commands, sprite);
  clear(9);
  VL_Bitblt(&commands, 1, 2, 3, 1, 1, 0);
  EXPECT_THAT(row(0, 2, 5), ElementsAre(9, 2, 9, 4, 9));
  VL_CopyBuffer(&commands, screen, 1, V_ALUMODE_SRC, 2, 2, 4, 1, 1, 2);
  EXPECT_THAT(row(0, 2, 6), ElementsAre(9, 2, 2, 9, 4, 9));
  VL_BitbltMem(&commands, 0, 3, 2, 1, V_SHORT_FIFO_PORT, memory_of(Shorts{5, 3, 7, 8}), nullptr);
  EXPECT_THAT(row(0, 3, 5), ElementsAre(5, 9, 7, 8, 9));
}

TEST_F(Drawing, ALookupAndAWarpDrawTheTexelsThatTheyName) {
  VL_InstallTextureMapBasic(&commands, texture(V_PIXFMT_565, 4, 1, Shorts{kRed, kGreen, kBlue, kWhite}));
  VL_SetSrcFunc(&commands, V_SRCFUNC_REPLACE);
  VL_Lookup(&commands, 1, 1, 3, 2, memory_of(Bytes8{2, 1, 0, 0, 3, 3, 1, 0}), nullptr);
  EXPECT_THAT(row(1, 1, 4), ElementsAre(kBlue, kGreen, kRed, 0));
  EXPECT_THAT(row(1, 2, 3), ElementsAre(kWhite, kWhite, kGreen));
  VL_Warp(&commands, 0, 5, 2, 1, fixed(0.25), 0, memory_of(Row{fixed(0.3), 0, fixed(0.8), 0}));
  EXPECT_THAT(row(0, 5, 2), ElementsAre(kBlue, kRed));
}

TEST_F(Drawing, FillsFollowTheirPatternTheAluAndThePlaneMask) {
  VL_BitfillPatTransparent(&commands, screen, 1, 0xFF0000, 0b011, 3, 0, 0, 0, 6, 1);
  EXPECT_THAT(row(0, 0, 7), ElementsAre(kRed, kRed, 0, kRed, kRed, 0, 0));
  VL_BitfillPatOpaque(&commands, screen, 1, 0xFF0000, 0x0000FF, 0b01, 2, 1, 0, 1, 2, 1);
  EXPECT_THAT(row(0, 1, 2), ElementsAre(kBlue, kRed));
  VL_SetALUMode(&commands, V_ALUMODE_NOT_DST);
  VL_SetPMask(&commands, kRed | kGreen);
  VL_BitfillNoPat(&commands, screen, 1, 0, 0, 1, 2, 1);
  EXPECT_THAT(row(0, 1, 2), ElementsAre(kWhite, kGreen));
}

TEST_F(Drawing, MemoryWritesTakeRowsOfAnyLengthAndSpacing) {
  const v_foreignAddress back = V_GetBufferAddress(screen->buffer_group, 1);
  Shorts rows(5 * 100);
  for (size_t i = 0; i < rows.size(); ++i) rows[i] = v_u16(i);
  V_SetCmdBufferCallBack(commands,
                         [](v_handle board, v_cmdbuffer full) { return V_IssueCmdBuffer(board, full), full; });
  v_surface* tall = surface(V_PIXFMT_565, 3, 100);
  EXPECT_EQ(VL_LoadBuffer(&commands, tall, 0, 10, 3, 100, memory_of(rows), nullptr), VL_SUCCESS);
  EXPECT_THAT(row(0, 99, 3, tall), ElementsAre(495, 496, 497));
  VL_MemFill(&commands, back + 2, 7, V_PIXFMT_565, 4);
  VL_MemWrite(&commands, back + 4, memory_of(Shorts{5}), nullptr, V_PIXFMT_565, 1);
  EXPECT_THAT(row(0, 0, 6), ElementsAre(0, 7, 5, 7, 7, 0));
}

}  // namespace
}  // namespace glidetrace::redline
