// Chapters 2 to 4 of the Glide 3 guide: coordinates, buffers and primitives.
#include <gmock/gmock.h>

#include <random>

#include "tests/backend/rig.h"

namespace glidetrace {
namespace {

using enum Function;
using enum Primitive;
using testing::ElementsAre;

const std::vector<Vertex> kZigzag = {{0, 0}, {0, 10}, {10, 0}, {10, 10}, {20, 0}, {20, 10}};
const std::vector<Vertex> kCornerTriangle = {{10, 10}, {50, 10}, {10, 50}};

// Figure 4.2.
TEST(Triangles, EightAroundAPixelCentreDrawEachPixelOnce) {
  for (const Origin origin : {Origin::kUpperLeft, Origin::kLowerLeft}) {
    Rig rig({.origin = origin});
    std::vector<Vertex> fan = {{10, 10}, {6, 6},   {10, 6}, {14, 6}, {14, 10},
                               {14, 14}, {10, 14}, {6, 14}, {6, 10}, {6, 6}};
    for (Vertex& vertex : fan) vertex = {vertex.x + 0.5F, vertex.y + 0.5F};
    rig.draw(kTriangleFan, fan);
    EXPECT_EQ(rig.get(Selector::kPixelsIn), 64U);
    EXPECT_EQ(rig.lit_count(), 64);
    // The left edge and the one with the smaller y are in.
    const int top = origin == Origin::kUpperLeft ? 6 : 200 - 14;
    EXPECT_THAT(rig.lit_box(), ElementsAre(6, top, 14, top + 8));
  }
}

// Table 4.2.
TEST(Triangles, ClockwiseIsPositiveOnlyWithTheOriginAtTheTop) {
  for (const Origin origin : {Origin::kUpperLeft, Origin::kLowerLeft}) {
    const bool upper = origin == Origin::kUpperLeft;
    const float top = upper ? 0 : 200;
    const float below = upper ? 10 : 190;
    for (const CullMode mode : {CullMode::kPositive, CullMode::kNegative}) {
      Rig rig({.origin = origin});
      rig.call(grCullMode, {mode});
      rig.draw(grDrawTriangle, {{0, top}, {10, top}, {0, below}});
      EXPECT_EQ(rig.lit_count() == 0, upper == (mode == CullMode::kPositive));
    }
  }
}

TEST(Triangles, SnapBiasVanishes) {
  Rig rig;
  constexpr int kBias = 3 << 18;
  rig.fill({kBias + 5, kBias + 6, kBias + 15, kBias + 26});
  EXPECT_THAT(rig.lit_box(), ElementsAre(5, 6, 15, 26));
}

// Example 4.2. Culling shows that every other triangle is still turned round after the break.
TEST(Strips, ContinueFromTheLastTwoVertices) {
  Rig rig;
  rig.call(grCullMode, {CullMode::kPositive});
  rig.draw(kTriangleStrip, {kZigzag.begin(), kZigzag.begin() + 3});
  for (size_t i = 3; i < kZigzag.size(); ++i) rig.draw(kTriangleStripContinue, {kZigzag[i]});
  EXPECT_EQ(rig.lit_count(), 20 * 10);
  EXPECT_EQ(rig.get(Selector::kTrianglesOut), 4U);
}

TEST(Fans, ContinueFromTheFirstAndTheLastVertex) {
  Rig rig;
  rig.draw(kTriangleFan, {{0, 0}, {10, 0}, {10, 10}});
  rig.draw(kTriangleFanContinue, {{0, 10}});
  EXPECT_EQ(rig.lit_count(), 10 * 10);
}

TEST(LongStripsAndFans, DrawAndGoOnAsTheirVerticesDoOneAtATime) {
  constexpr std::array kModes{std::pair(kTriangleStrip, kTriangleStripContinue),
                              std::pair(kTriangleFan, kTriangleFanContinue)};
  std::mt19937 random(1);
  for (uint32_t round = 0; round < 48; ++round) {
    const auto [start, go_on] = kModes[round % 2];
    const bool is_projected = round / 2 % 2 == 1;
    const auto coordinate = [&] { return is_projected ? float(random() % 200) / 100 - 1 : float(random() % 200); };
    std::vector<Vertex> vertices(8 + random() % 90);
    for (Vertex& each : vertices)
      each = {.x = coordinate(),
              .y = coordinate(),
              .r = float(random() % 256) / (is_projected ? 255.0F : 1.0F),
              .g = 1,
              .b = 0};
    Rig whole, in_pieces;
    for (Rig* rig : {&whole, &in_pieces}) {
      rig->call(grCullMode, {round / 4 % 3});
      if (is_projected) rig->call(grCoordinateSpace, {CoordinateSpace::kClip});
    }
    whole.draw(start, {vertices.begin(), vertices.end() - 2});
    whole.draw(go_on, {vertices.end() - 2, vertices.end()});
    for (const Vertex& each : vertices) in_pieces.draw(&each == vertices.data() ? start : go_on, {each});
    ASSERT_GT(in_pieces.lit_count(), 0) << round;
    ASSERT_TRUE(whole.buffer() == in_pieces.buffer()) << round;
    ASSERT_EQ(whole.gpu().finished().counters, in_pieces.gpu().finished().counters) << round;
  }
}

TEST(Points, LightThePixelThatTheyAreIn) {
  for (const Api api : {Api::kGlide2, Api::kGlide3}) {
    Rig rig({.api = api});
    rig.draw(grDrawPoint, {{3.2F, 4.9F}});
    EXPECT_THAT(rig.lit_box(), ElementsAre(3, 4, 4, 5));
  }
}

TEST(Lines, AreOnePixelWideAndIgnoreCulling) {
  Rig rig;
  rig.call(grCullMode, {CullMode::kNegative});
  rig.draw(grDrawLine, {{2, 5.5F}, {42, 15.5F}});
  EXPECT_EQ(rig.lit_count(), 40);
  rig.clear();
  rig.draw(grDrawLine, {{20.5F, 60}, {10.5F, 30}});
  EXPECT_EQ(rig.lit_count(), 30);
}

// Figure 4.3.
TEST(VertexArrays, ModeSaysHowManyPrimitivesSixVerticesMake) {
  const std::vector<std::tuple<Primitive, Selector, uint32_t>> cases = {{kPoints, Selector::kPoints, 6},
                                                                        {kLines, Selector::kLines, 3},
                                                                        {kLineStrip, Selector::kLines, 5},
                                                                        {kTriangles, Selector::kTrianglesIn, 2},
                                                                        {kTriangleStrip, Selector::kTrianglesIn, 4},
                                                                        {kTriangleFan, Selector::kTrianglesIn, 4},
                                                                        {kPolygon, Selector::kTrianglesIn, 4}};
  for (const auto& [mode, counter, count] : cases) {
    Rig rig;
    rig.draw(mode, kZigzag);
    EXPECT_EQ(rig.get(counter), count) << int(mode);
  }
}

TEST(Antialiasing, LineBetweenTwoRowsCoversHalfOfEach) {
  Rig rig;
  rig.buffer_alpha();
  rig.call(grEnable, {Capability::kAntialiasing});
  rig.draw(grDrawLine, {{0, 10}, {40, 10}});
  EXPECT_THAT(rig.lit_box(), ElementsAre(0, 9, 40, 11));
  EXPECT_NEAR(rig.aux(20, 9), 127.5, 1);
  EXPECT_NEAR(rig.aux(20, 10), 127.5, 1);
}

TEST(Antialiasing, CoverageIsMultipliedByTheAlphaOfAPoint) {
  Rig rig;
  rig.buffer_alpha();
  rig.call(grEnable, {Capability::kAntialiasing});
  rig.draw(grDrawPoint, {{.x = 10, .y = 10.5F, .a = 100}});
  EXPECT_NEAR(rig.aux(9, 10), 50, 1);
  EXPECT_NEAR(rig.aux(10, 10), 50, 1);
}

TEST(Antialiasing, OnlyTheChosenEdgesGetAFringe) {
  Rig rig;
  rig.buffer_alpha();
  rig.draw(grAADrawTriangle, kCornerTriangle, {true, false, false});
  EXPECT_NEAR(rig.aux(20, 9), 127.5, 1);
  EXPECT_EQ(rig.aux(20, 10), 255);
  EXPECT_EQ(rig.pixel(9, 20), kBlack565);
}

TEST(Antialiasing, FringesStayOutOfTheDepthBuffer) {
  Rig rig;
  rig.buffer_depth(DepthMode::kZ, Compare::kAlways);
  rig.clear(0, 0, 500);
  rig.draw(grAADrawTriangle, kCornerTriangle, {true, true, true});
  EXPECT_EQ(rig.pixel(20, 9), kWhite565);
  EXPECT_EQ(rig.aux(20, 9), 500);
  EXPECT_EQ(rig.aux(20, 10), 0);
}

// Table 12.4.
TEST(Antialiasing, AppliesToTrianglesButNotToStripsAndFans) {
  for (const Primitive mode : {kTriangles, kTriangleStrip, kTriangleFan}) {
    Rig rig;
    rig.call(grEnable, {Capability::kAntialiasing});
    rig.draw(mode, kCornerTriangle);
    EXPECT_EQ(rig.pixel(20, 9), mode == kTriangles ? kWhite565 : kBlack565);
  }
}

TEST(ClipCoordinates, GoThroughTheViewportAndTheDepthRange) {
  Rig rig;
  rig.call(grCoordinateSpace, {CoordinateSpace::kClip});
  rig.call(grViewport, {100, 50, 40, 20});
  rig.call(grDepthRange, {0.25F, 0.75F});
  rig.buffer_depth(DepthMode::kZ, Compare::kAlways);
  rig.fill({-2, -2, 2, 2}, {.z = 1, .w = 2, .r = 1, .g = 0.5F, .b = 0});
  EXPECT_THAT(rig.lit_box(), ElementsAre(100, 50, 140, 70));
  EXPECT_EQ(rig.pixel(110, 60), rgb565(255, 127, 0));
  EXPECT_NEAR(rig.aux(110, 60), 0.625 * 65535, 1);
}

TEST(ClipCoordinates, TextureRunsFromZeroToOneOnBothSides) {
  Rig rig;
  rig.call(grCoordinateSpace, {CoordinateSpace::kClip});
  rig.show_texture();
  rig.load(0, {.shape = {6, 6, 1, TexFormat::kRgb565}}, bytes_in(Texels{1, 2, 3, 4, 5, 6, 7, 8}));
  rig.fill({-3, -3, 3, 3}, {.w = 3, .tmu0 = {0.6F, 0.75F}});
  EXPECT_EQ(rig.pixel(10, 10), 7);
}

// Table 3.2.
TEST(ColorFormats, OrderTheBytesOfEveryPackedColor) {
  const std::vector<std::pair<ColorFormat, uint32_t>> cases = {{ColorFormat::kArgb, 0x11C08040},
                                                               {ColorFormat::kAbgr, 0x114080C0},
                                                               {ColorFormat::kRgba, 0xC0804011},
                                                               {ColorFormat::kBgra, 0x4080C011}};
  for (const auto& [format, color] : cases) {
    Rig rig({.color_format = format});
    rig.clear(color);
    EXPECT_EQ(rig.pixel(0, 0), rgb565(0xC0, 0x80, 0x40));
    rig.clear();
    rig.call(grConstantColorValue, {color});
    rig.call(grColorCombine, {CombineFunction::kLocal, 0, CombineLocal::kConstant, CombineOther::kConstant, false});
    rig.buffer_alpha(CombineOther::kConstant);
    EXPECT_EQ(rig.shade(), rgb565(0xC0, 0x80, 0x40));
    EXPECT_EQ(rig.aux(0, 0), 0x11);
  }
}

TEST(Clears, FillTheClipWindowWhichFollowsTheOrigin) {
  Rig rig;
  rig.call(grSstOrigin, {Origin::kLowerLeft});
  rig.call(grClipWindow, {10, 20, 30, 50});
  rig.clear(0xFFFFFF);
  EXPECT_THAT(rig.lit_box(), ElementsAre(10, 150, 30, 180));
}

TEST(Clears, LeaveMaskedBuffersAlone) {
  Rig rig;
  rig.buffer_depth(DepthMode::kZ, Compare::kNever);
  rig.call(grColorMask, {false, false});
  rig.clear(0xFFFFFF, 0, 77);
  EXPECT_EQ(rig.pixel(5, 5), kBlack565);
  rig.call(grColorMask, {true, false});
  rig.call(grDepthMask, {false});
  rig.clear(0xFFFFFF, 0, 99);
  EXPECT_EQ(rig.pixel(5, 5), kWhite565);
  EXPECT_EQ(rig.aux(5, 5), 77);
}

TEST(TripleBuffering, APictureIsTheBackBufferAgainAfterThreeSwaps) {
  Rig rig({.color_buffers = 3});
  rig.clear(0xFF0000);
  std::vector<std::pair<uint16_t, uint16_t>> front_and_back;
  for (int i = 0; i < 3; ++i) {
    rig.call(grBufferSwap, {1});
    front_and_back.emplace_back(rig.pixel(0, 0, BufferName::kFront), rig.pixel(0, 0));
  }
  EXPECT_THAT(front_and_back, ElementsAre(std::pair(kRed565, 0), std::pair(0, 0), std::pair(0, kRed565)));
}

TEST(VertexLayout, IsSavedAndRestoredApartFromTheState) {
  Rig rig;
  const Buffer saved = rig.ask(grGlideGetVertexLayout);
  EXPECT_EQ(saved.size(), rig.get(Selector::kVertexLayoutSize));
  const Vertex red_or_blue{.g = 0, .b = 0, .argb = 0xFF0000FF};
  rig.enable(VertexParameter::kPackedArgb);
  EXPECT_EQ(rig.shade(red_or_blue), kBlue565);
  rig.call(grGlideSetVertexLayout, {}, saved);
  EXPECT_EQ(rig.shade(red_or_blue), kRed565);
}

}  // namespace
}  // namespace glidetrace
