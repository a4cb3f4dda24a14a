// Chapters 2 and 3: primitives, line styles, patterns and text.
#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {
namespace {

using Drawing = Scene;

TEST_F(Drawing, ARectangleOnPixelCentresHasItsLeftAndBottomSidesOnly) {
  box(2, 1, 5, 4);
  gl(color, {2});
  box(2, 4, 5, 6);
  EXPECT_EQ(sketch(6, 7), (Rows{"......", "..222.", "..222.", "..111.", "..111.", "..111.", "......"}));
}

TEST_F(Drawing, AThinTriangleHasOnlyThePixelsWhoseCentresAreInside) {
  primitive(bgnpolygon, {1, 1, 2, 3, 12, 7});
  for (const auto& [x, y] : {std::pair{2, 2}, {3, 3}, {4, 3}, {5, 4}, {6, 4}, {8, 5}, {10, 6}})
    EXPECT_EQ(stored(x, y), 1);
  for (const auto& [x, y] : {std::pair{3, 2}, {5, 3}, {7, 4}, {9, 5}, {9, 6}, {11, 6}}) EXPECT_EQ(stored(x, y), 0);
}

TEST_F(Drawing, TrianglesThatShareEdgesFillEachPixelOnce) {
  gl(logicop, {kLO_XOR});
  const Floats rim{2, 2, 13, 2, 22, 2, 22, 9, 22, 22, 7, 22, 2, 22, 2, 12, 2, 2};
  for (const bool is_exact : {false, true}) {
    erase();
    gl(subpixel, {is_exact});
    for (size_t i = 0; i + 2 < rim.size(); i += 2)
      primitive(bgnpolygon, {12.3F, 11.6F, rim[i], rim[i + 1], rim[i + 2], rim[i + 3]});
    EXPECT_EQ(count_drawn(), 400);
  }
}

TEST_F(Drawing, VerticesSnapToPixelCentresUnlessSubpixelIsOn) {
  box(0.4F, 0, 2.4F, 1);
  gl(subpixel, {true});
  box(0.4F, 1, 2.4F, 2);
  EXPECT_EQ(sketch(4, 2), (Rows{".11.", "11.."}));
}

TEST_F(Drawing, AConcavePolygonKeepsItsNotch) {
  gl(concave, {true});
  primitive(bgnpolygon, {0, 0, 5, 0, 5, 3, 4, 3, 4, 1, 1, 1, 1, 3, 0, 3});
  EXPECT_EQ(sketch(6, 4), (Rows{"......", "1...1.", "1...1.", "11111."}));
}

TEST_F(Drawing, ALineHasBothItsEnds) {
  primitive(bgnline, {0, 0, 0, 2});
  primitive(bgnline, {5, 1, 2, 0});
  EXPECT_EQ(sketch(7, 3), (Rows{"1......", "1...11.", "1.11..."}));
}

TEST_F(Drawing, ASubpixelLineLacksItsRightOrTopPixelWhicheverWayItRuns) {
  gl(subpixel, {true});
  for (const Floats& ends : {Floats{0, 0, 0, 2}, {1, 2, 1, 0}, {3, 0, 5, 0}, {5, 1, 3, 1}}) primitive(bgnline, ends);
  EXPECT_EQ(sketch(6, 3), (Rows{"......", "11.11.", "11.11."}));
}

TEST_F(Drawing, JoinedLinesBothDrawThePixelThatTheyShare) {
  gl(logicop, {kLO_XOR});
  primitive(bgnline, {0, 0, 2, 0, 4, 0});
  gl(subpixel, {true});
  primitive(bgnline, {0, 1, 2, 1, 4, 1});
  EXPECT_EQ(sketch(6, 2), (Rows{"1111..", "11.11."}));
}

TEST_F(Drawing, AClosedLineReturnsToItsStartAndPointsTakeTheNearestPixel) {
  primitive(bgnclosedline, {0, 0, 3, 0, 3, 3});
  primitive(bgnpoint, {5.4F, 0.6F, 4.6F, 3.2F});
  EXPECT_EQ(sketch(6, 4), (Rows{"...1.1", "..11..", ".1.1.1", "1111.."}));
}

TEST_F(Drawing, AFourthCoordinateDividesTheOthers) {
  gl(bgnpoint);
  gl(v4f, {8, 4, 0, 4});
  gl(endpoint);
  EXPECT_EQ(sketch(3, 2), (Rows{"..1", "..."}));
}

TEST_F(Drawing, AFlatMeshTakesEachColourFromTheLastVertexAndFacesOneWay) {
  gl(shademodel, {kFLAT});
  gl(backface, {true});
  gl(bgntmesh);
  for (int i = 0; i < 6; ++i) {
    gl(color, {i});
    gl(v2i, {i / 2 * 8, i % 2 == 0 ? 8 : 0});
  }
  gl(endtmesh);
  EXPECT_THAT((Words{stored(1, 2), stored(7, 6), stored(9, 2), stored(15, 6)}), ElementsAre(2, 3, 4, 5));
}

TEST_F(Drawing, SwaptmeshMakesAFanThatFacesOneWay) {
  gl(backface, {true});
  gl(bgntmesh);
  for (const auto& [x, y] : {std::pair{8, 0}, {8, 8}, {0, 8}}) gl(v2i, {x, y});
  for (const auto& [x, y] : {std::pair{8, 16}, {16, 8}, {8, 0}}) {
    gl(swaptmesh);
    gl(v2i, {x, y});
  }
  gl(endtmesh);
  EXPECT_EQ(count_drawn(), 128);
}

TEST_F(Drawing, AQuadrilateralStripFacesAsItsVertices0132Do) {
  gl(backface, {true});
  primitive(bgnqstrip, {0, 1, 0, 0, 2, 1, 2, 0, 4, 1, 4, 0});
  primitive(bgnqstrip, {0, 1, 0, 2, 2, 1, 2, 2});
  EXPECT_EQ(sketch(5, 2), (Rows{".....", "1111."}));
}

TEST_F(Drawing, FrontfaceRemovesCounterclockwisePolygons) {
  gl(frontface, {true});
  box(0, 0, 2, 1);
  box(4, 0, 2, 1);
  EXPECT_EQ(sketch(5, 1), Rows{"..11."});
}

TEST_F(Drawing, PolymodeDrawsCornersOutlinesOrTheInnerRim) {
  float left = 0;
  for (const PolygonMode mode : {kPYM_POINT, kPYM_LINE, kPYM_HOLLOW}) {
    gl(polymode, {mode});
    box(left, 0, left + 4, 3);
    left += 6;
  }
  EXPECT_EQ(sketch(17, 4), (Rows{"1...1.11111......", "......1...1.1111.", "......1...1.1..1.", "1...1.11111.1111."}));
}

TEST_F(Drawing, AnOutlinedPolygonIsClosedAlongAClippingPlane) {
  use_two_matrices();
  gl(clipplane, {0, kCP_DEFINE, Floats{-1, 0, 0, 3}});
  gl(clipplane, {0, kCP_ON});
  gl(polymode, {kPYM_LINE});
  box(0, 0, 9, 2);
  EXPECT_EQ(sketch(5, 3), (Rows{"1111.", "1..1.", "1111."}));
}

TEST_F(Drawing, OldPolygonsHaveAnOutlineUntilGlcompatEndsThat) {
  gl(rectfi, {0, 0, 2, 1});
  gl(polf2, {4, Floats{4, 0, 6, 0, 6, 1, 4, 1}});
  gl(glcompat, {kGLC_OLDPOLYGON, 0});
  gl(rectf, {8, 0, 10, 1});
  EXPECT_EQ(sketch(11, 2), (Rows{"111.111....", "111.111.11."}));
}

TEST_F(Drawing, AnOldPolygonDrawsEachPixelOnce) {
  gl(logicop, {kLO_XOR});
  gl(rectfi, {0, 0, 3, 2});
  EXPECT_EQ(sketch(4, 3), Rows(3, "1111"));
}

TEST_F(Drawing, RectanglesAndScreenBoxesHaveBothCorners) {
  gl(rects, {0, 0, 2, 2});
  gl(sboxi, {6, 2, 4, 0});
  gl(sboxf, {8, 0, 10, 2});
  EXPECT_EQ(sketch(12, 3), (Rows{"111.111.111.", "1.1.1.1.111.", "111.111.111."}));
}

TEST_F(Drawing, AScreenBoxStaysAlignedWithTheScreen) {
  gl(translate, {4, 0, 0});
  gl(rotate, {450, 'z'});
  gl(sboxf, {0, 0, 3 * std::sqrt(2), -std::sqrt(2)});  // to (4, 2) from there
  EXPECT_EQ(sketch(10, 4), (Rows{"..........", "....11111.", "....11111.", "....11111."}));
}

TEST_F(Drawing, ACircleHasTheAreaOfItsRadius) {
  gl(glcompat, {kGLC_OLDPOLYGON, 0});
  gl(subpixel, {true});
  gl(circf, {15.3, 15.6, 12});
  EXPECT_NEAR(count_drawn(), 452, 5);
}

TEST_F(Drawing, AnArcRunsCounterclockwiseFromItsStart) {
  gl(arcf, {16, 16, 10, 900, 0});
  EXPECT_THAT((Words{stored(20, 20), stored(12, 20), stored(12, 12), stored(20, 12)}), ElementsAre(0, 1, 1, 1));
  erase();
  gl(arci, {16, 16, 10, -900, 0});
  EXPECT_THAT((Words{stored(16, 6), stored(23, 9), stored(26, 16), stored(16, 16), stored(16, 26)}),
              ElementsAre(1, 1, 1, 0, 0));
}

TEST_F(Drawing, RelativeCallsGoOnFromTheGraphicsPosition) {
  gl(pnt2i, {0, 2});
  gl(rmv2, {0, -2});
  gl(rdr2s, {2, 0});
  gl(rpmv2, {2, 0});
  for (const auto& [x, y] : {std::pair{2, 0}, {0, 1}, {-2, 0}}) gl(rpdr2i, {x, y});
  gl(pclos);
  EXPECT_EQ(sketch(8, 3), (Rows{"1.......", "....111.", "111.111."}));
}

TEST_F(Drawing, GetgposIsInClipCoordinates) {
  gl(ortho, {0, 10, 0, 20, -4, 4});
  gl(move, {10, 5, 2});
  EXPECT_THAT(gl(getgpos).as<float>(), are_near({1, -0.5, -0.5, 1}));
}

TEST_F(Drawing, SplfShadesBetweenItsIndices) {
  gl(splf2, {4, Floats{0, 0, 4, 0, 4, 2, 0, 2}, Shorts{1, 5, 5, 1}});
  EXPECT_EQ(sketch(4, 2), Rows(2, "1234"));
}

TEST_F(Drawing, ALineStyleStartsAtItsLowestBitAndIsStretchedByLsrepeat) {
  gl(deflinestyle, {1, 0x000D});
  gl(setlinestyle, {1});
  primitive(bgnline, {0, 0, 19, 0});
  gl(lsrepeat, {3});
  primitive(bgnline, {0, 1, 19, 1});
  EXPECT_EQ(sketch(20, 2), (Rows{"111...111111........", "1.11............1.11"}));
  EXPECT_THAT((std::array{ask(getlstyle), ask(getlsrepeat), ask(getlwidth)}), ElementsAre(1, 3, 1));
}

TEST_F(Drawing, ALinesWidthIsMeasuredAlongItsShorterAxis) {
  gl(linewidth, {3});
  primitive(bgnline, {0, 1, 3, 2});
  primitive(bgnline, {7, 0, 7, 1});
  EXPECT_EQ(sketch(10, 4), (Rows{"..11......", "1111......", "1111..111.", "11....111."}));
}

TEST_F(Drawing, APatternHasItsBottomRowFirstAndIsAlignedToTheScreen) {
  Shorts rows(16);
  rows[1] = 0x6001;
  gl(defpattern, {1, 16, rows});
  gl(setpattern, {1});
  cover();
  EXPECT_EQ(sketch(19, 2), (Rows{".11............1.11", "..................."}));
  gl(winmove, {kLeft + 1, kBottom + 1});
  gl(setpattern, {0});
  erase();
  gl(setpattern, {1});
  cover();
  EXPECT_EQ(sketch(4, 2), (Rows{"....", "11.."}));
}

TEST_F(Drawing, AWidePatternHasTheLeftHalfOfARowFirstAndSparesLines) {
  Shorts rows(64);
  rows[1] = 0x4000;
  gl(defpattern, {2, 32, rows});
  gl(setpattern, {2});
  cover();
  EXPECT_EQ(count_drawn(), 1);
  EXPECT_EQ(stored(17, 0), 1);
  primitive(bgnline, {0, 5, 9, 5});
  EXPECT_EQ(count_drawn(), 11);
}

class Lettering : public Scene {
 protected:
  // An L that hangs a pixel below the line, and a bar that is wider than a word.
  Lettering() {
    std::vector<Glyph> glyphs(3);
    glyphs[1] = {.offset = 0, .width = 2, .height = 3, .left = 1, .bottom = -1, .advance = 4};
    glyphs[2] = {.offset = 3, .width = 18, .height = 1, .left = 0, .bottom = 0, .advance = 19};
    gl(defrasterfont, {1, 3, 3, glyphs, 5, std::vector<uint16_t>{0xC000, 0x8000, 0x8000, 0x8001, 0x4000}});
    gl(font, {1});
  }
};

TEST_F(Lettering, GlyphsLieAtTheirOffsetsAndAdvanceThePosition) {
  gl(cmov2i, {0, 1});
  gl(charstr, {"\1z"});
  gl(charstr, {"\1\2"});
  EXPECT_EQ(sketch(27, 3),
            (Rows{".1...1.....................", ".1...1..1..............1.1.", ".11..11...................."}));
  EXPECT_THAT(gl(getcpos).as<int32_t>(), ElementsAre(kLeft + 27, kBottom + 1));
}

TEST_F(Lettering, QueriesDescribeTheCurrentFont) {
  EXPECT_THAT((std::array{ask(getfont), ask(getheight), ask(getdescender), ask(strwidth, {"\1\2z"})}),
              ElementsAre(1, 3, 1, 23));
}

TEST_F(Lettering, AStringThatStartsOutsideTheViewportIsNotDrawn) {
  gl(cmov2, {-2, 1});
  gl(charstr, {"\1\1\1"});
  EXPECT_EQ(count_drawn(), 0);
}

TEST_F(Lettering, TheScreenmaskTrimsSingleCharacters) {
  gl(scrmask, {2, 31, 0, 31});
  gl(cmov2, {0, 1});
  gl(charstr, {"\1\1"});
  EXPECT_EQ(sketch(7, 3), (Rows{".....1.", ".....1.", "..1..11"}));
}

TEST_F(Lettering, OnlyThePositionIsTransformedAndItHasADepth) {
  gl(zbuffer, {true});
  erase();
  gl(color, {2});
  box(0, 0, 9, 1, 0.5);
  gl(color, {1});
  gl(rotate, {900, 'z'});
  gl(cmov, {1, -2, 0});
  gl(charstr, {"\1"});
  EXPECT_EQ(sketch(5, 3), (Rows{"...1.", "...1.", "22222"}));
}

TEST_F(Drawing, Font0HasADifferentGlyphForEachCharacter) {
  EXPECT_EQ(ask(strwidth, {"Wil .\t"}), 54);
  EXPECT_EQ(ask(getheight), 15);
  const int descender = ask(getdescender);
  std::set<Rows> shapes;
  for (char code = ' '; code <= '~'; ++code) {
    erase();
    gl(cmov2i, {0, descender});
    gl(charstr, {std::string(1, code).c_str()});
    shapes.insert(sketch(9, 15));
  }
  EXPECT_EQ(shapes.size(), 95);
}

}  // namespace
}  // namespace glidetrace::iris::guide
