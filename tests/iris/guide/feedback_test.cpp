// Chapters 12 and 17, and the curves and patches of chapter 14, whose lines feedback shows.
#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {
namespace {

class Picking : public Scene {
 protected:
  void start(int x, int y, int room = 50) {
    gl(placeCursor, {kLeft + x, kBottom + y});
    gl(pick, {1, room});
    gl(ortho2, {-0.5, kSide - 0.5, -0.5, kSide - 0.5});
    gl(initnames);
  }
  void point(int name, int x, int y) {
    gl(loadname, {name});
    gl(pnt2i, {x, y});
  }
};

TEST_F(Picking, WhatIsWithinFivePixelsOfTheCursorIsAHitAndNothingIsDrawn) {
  start(10, 20);
  point(1, 14, 16);
  point(2, 16, 20);
  point(3, 10, 26);
  point(4, 6, 24);
  const Reply reply = gl(endpick);
  EXPECT_EQ(reply.result, 2);
  EXPECT_THAT(reply.as<int16_t>(), ElementsAre(1, 1, 1, 4));
  EXPECT_EQ(count_drawn(), 0);
}

TEST_F(Picking, PicksizeSetsTheRegion) {
  gl(picksize, {2, 20});
  start(10, 20);
  point(1, 12, 20);
  point(2, 10, 11);
  EXPECT_THAT(gl(endpick).as<int16_t>(), ElementsAre(1, 2));
}

TEST_F(Picking, TheWholeStackIsReportedOnceForEachChange) {
  start(10, 10);
  gl(clear);
  point(2, 10, 10);
  gl(pnt2i, {11, 11});
  gl(pushname, {21});
  cover();
  gl(popname);
  gl(pushname, {22});
  primitive(bgnline, {0, 0, 30, 30});
  const Reply reply = gl(endpick);
  EXPECT_EQ(reply.result, 4);
  EXPECT_THAT(reply.as<int16_t>(), ElementsAre(0, 1, 2, 2, 2, 21, 2, 2, 22));
}

TEST_F(Picking, AStringIsHitAtItsOriginOnly) {
  start(20, 5);
  gl(loadname, {1});
  gl(cmov2i, {0, 0});
  gl(charstr, {"MMMM"});
  gl(loadname, {2});
  gl(cmov2i, {20, 5});
  EXPECT_THAT(gl(endpick).as<int16_t>(), ElementsAre(1, 2));
}

TEST_F(Picking, AFullBufferGivesTheNegatedNumberOfListsInIt) {
  start(10, 10, 5);
  for (int name = 1; name <= 3; ++name) point(name, 10, 10);
  const Reply reply = gl(endpick);
  EXPECT_EQ(reply.result, -2);
  EXPECT_LE(reply.as<int16_t>().size(), 5);
}

TEST_F(Picking, ItWorksWithTwoMatricesAndLeavesThemUsable) {
  use_two_matrices();
  gl(translate, {10, 0, 0});
  start(10, 0);
  point(1, 0, 0);
  point(2, 10, 0);
  EXPECT_THAT(gl(endpick).as<int16_t>(), ElementsAre(1, 1));
  use_two_matrices();
  point(1, 1, 0);
  EXPECT_EQ(sketch(3, 1), Rows{".1."});
}

TEST_F(Picking, SelectingTakesTheViewingVolume) {
  gl(ortho, {100, 110, 0, 10, -1, 1});
  gl(gselect, {1, 50});
  gl(initnames);
  point(1, 5, 5);
  point(2, 105, 5);
  gl(loadname, {3});
  gl(pnt, {105, 5, 2});
  gl(loadname, {4});
  gl(circ, {105, 5, 20});
  EXPECT_THAT(gl(endselect).as<int16_t>(), ElementsAre(1, 2));
}

class Feedback : public RgbScene {
 protected:
  Feedback() {
    gl(subpixel, {true});
    gl(lsetdepth, {0, 200});
  }

  void start(int room = 10000) { gl(feedback, {1, room}); }
  // The x and y in the window of each end of each line.
  Floats line_ends() {
    const Floats all = gl(endfeedback).as<float>();
    Floats ends;
    for (size_t i = 0; i < all.size(); i += 20) {
      EXPECT_EQ(all[i], float(kFB_LINE));
      ends.insert(ends.end(),
                  {all.at(i + 2) - kLeft, all.at(i + 3) - kBottom, all.at(i + 11) - kLeft, all.at(i + 12) - kBottom});
    }
    return ends;
  }
};

TEST_F(Feedback, AVertexHasItsPlaceOnTheScreenItsColourAndItsTexturePlace) {
  start();
  gl(cpack, {0x04030201});
  gl(t2f, {0.25, 0.5});
  primitive(bgnpoint, {3.5, 4}, 0.5);
  gl(passthrough, {77});
  gl(cmov2i, {1, 2});
  const Reply reply = gl(endfeedback);
  EXPECT_EQ(reply.result, 19);
  EXPECT_THAT(reply.as<float>(),
              are_near({float(kFB_POINT), 9, kLeft + 3.5, kBottom + 4, 50, 1, 2, 3, 4, 0.25, 0.5,
                        float(kFB_PASSTHROUGH), 1, 77, float(kFB_CMOV), 3, kLeft + 1, kBottom + 2, 100},
                       0.01F));
  EXPECT_EQ(count_drawn(), 0);
}

TEST_F(Feedback, PrimitivesAreClippedAndCulledFirst) {
  gl(backface, {true});
  start();
  box(4, 0, 0, 4);
  primitive(bgnpoint, {-5, 0});
  primitive(bgnline, {10, 3, 100, 3});
  EXPECT_THAT(line_ends(), are_near({10, 3, 31.5, 3}, 0.01F));
}

TEST_F(Feedback, ATriangleHas27Values) {
  start();
  primitive(bgnpolygon, {0, 0, 9, 0, 0, 9});
  const Floats all = gl(endfeedback).as<float>();
  ASSERT_EQ(all.size(), 29);
  EXPECT_THAT(std::span(all).first(2), ElementsAre(float(kFB_POLYGON), 27));
}

TEST_F(Feedback, NoMoreIsWrittenThanThereIsRoomFor) {
  start(15);
  primitive(bgnpoint, {1, 1, 2, 2});
  EXPECT_LE(gl(endfeedback).as<float>().size(), 15);
  take_misuses();
}

TEST_F(Feedback, ACircleHas80Sides) {
  start();
  gl(circ, {15, 15, 10});
  EXPECT_EQ(line_ends().size(), 4 * 80);
}

class Curves : public Feedback {
 protected:
  Curves() {
    gl(defbasis, {1, Floats{-1, 3, -3, 1, 3, -6, 3, 0, -3, 3, 0, 0, 1, 0, 0, 0}});
    gl(defbasis, {2, Floats{-0.5, 1.5, -1.5, 0.5, 1, -2.5, 2, -0.5, -0.5, 0, 0.5, 0, 0, 1, 0, 0}});
    gl(curvebasis, {1});
    gl(curveprecision, {2});
    start();
  }
};

TEST_F(Curves, ABezierCurveRunsFromItsFirstPointToItsLastInSoManyLines) {
  gl(crv, {Floats{0, 0, 0, 0, 16, 0, 16, 16, 0, 16, 0, 0}});
  EXPECT_THAT(line_ends(), are_near({0, 0, 8, 12, 8, 12, 16, 0}, 0.01F));
}

TEST_F(Curves, CrvnTakesItsPointsFourAtATime) {
  gl(curvebasis, {2});
  gl(curveprecision, {1});
  gl(crvn, {5, Floats{0, 0, 0, 1, 5, 0, 7, 2, 0, 9, 9, 0, 20, 0, 0}});
  EXPECT_THAT(line_ends(), are_near({1, 5, 7, 2, 7, 2, 9, 9}, 0.01F));
}

TEST_F(Curves, ARationalCurveIsDividedByItsFourthCoordinate) {
  // 15 times (1 - t * t, 2 * t), over 1 + t * t
  gl(rcrv, {Floats{15, 0, 0, 1, 15, 10, 0, 1, 10, 20, 0, 4.0F / 3, 0, 30, 0, 2}});
  EXPECT_THAT(line_ends(), are_near({15, 0, 9, 12, 9, 12, 0, 15}, 0.01F));
}

TEST_F(Curves, CurveitIteratesTheMatrixAsForwardDifferences) {
  gl(multmatrix, {0, 1, 0, 0, 0, 2, 0, 0, 3, 1, 0, 0, 1, 1, 0, 1});
  gl(move, {0, 0, 0});
  gl(curveit, {3});
  EXPECT_THAT(line_ends(), are_near({1, 1, 4, 2, 4, 2, 7, 5, 7, 5, 10, 11}, 0.01F));
}

TEST_F(Curves, APatchIsAWireFrameOfSoManyCurvesEachWay) {
  gl(endfeedback);
  gl(subpixel, {false});
  gl(patchbasis, {1, 1});
  gl(patchcurves, {3, 3});
  gl(patchprecision, {3, 3});
  gl(patch, {Floats{0, 0, 0, 0, 2, 2, 2, 2, 4, 4, 4, 4, 6, 6, 6, 6},
             Floats{0, 2, 4, 6, 0, 2, 4, 6, 0, 2, 4, 6, 0, 2, 4, 6}, Floats(16)});
  EXPECT_EQ(sketch(7, 7), (Rows{"fffffff", "f..f..f", "f..f..f", "fffffff", "f..f..f", "f..f..f", "fffffff"}));
}

}  // namespace
}  // namespace glidetrace::iris::guide
