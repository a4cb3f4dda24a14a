// Chapter 7: matrices, viewports and clipping. Also windows.
#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {
namespace {

class Transforming : public Scene {
 protected:
  Transforming() { use_two_matrices(); }

  Floats matrix() { return gl(getmatrix).as<float>(); }
  Floats projection() {
    gl(mmode, {kMPROJECTION});
    return matrix();
  }
  Floats in_eye(float x, float y, float z) {
    const Floats m = matrix();
    return {x * m[0] + y * m[4] + z * m[8] + m[12], x * m[1] + y * m[5] + z * m[9] + m[13],
            x * m[2] + y * m[6] + z * m[10] + m[14]};
  }
};

TEST_F(Transforming, PerspectiveReplacesTheProjectionInAnyMode) {
  gl(perspective, {900, 2, 1, 3});
  EXPECT_THAT(in_eye(1, 2, 3), are_near({1, 2, 3}));
  EXPECT_THAT(projection(), are_near({0.5, 0, 0, 0, 0, 1, 0, 0, 0, 0, -2, -1, 0, 0, -3, 0}));
}

TEST_F(Transforming, WindowMayBeLopsided) {
  gl(window, {0, 2, -1, 3, 1, 3});
  EXPECT_THAT(projection(), are_near({1, 0, 0, 0, 0, 0.5, 0, 0, 1, 0.5, -2, -1, 0, 0, -3, 0}));
}

TEST_F(Transforming, Ortho2TakesZFromMinusOneToOne) {
  gl(ortho2, {0, 4, 2, 10});
  EXPECT_THAT(projection(), are_near({0.5, 0, 0, 0, 0, 0.25, 0, 0, 0, 0, -1, 0, -1, -1.5, 0, 1}));
}

TEST_F(Transforming, TheLastTransformationIsAppliedFirst) {
  gl(translate, {10, 0, 0});
  gl(rotate, {900, 'z'});
  gl(scale, {2, 3, -1});
  EXPECT_THAT(in_eye(1, 1, 1), are_near({7, 2, -1}));
  gl(multmatrix, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 1, 1, 1});
  EXPECT_THAT(in_eye(0, 0, 0), are_near({7, 2, -1}));
}

TEST_F(Transforming, RotationsFollowTheRightHandRule) {
  gl(pushmatrix);
  gl(rot, {90, 'X'});
  EXPECT_THAT(in_eye(0, 1, 0), are_near({0, 0, 1}));
  gl(popmatrix);
  gl(rotate, {300, 'y'});
  EXPECT_THAT(in_eye(0, 0, 2), are_near({1, 0, std::sqrt(3.0F)}));
}

TEST_F(Transforming, LookatPutsTheEyeAtTheOriginWithYUp) {
  gl(lookat, {4, 1, 0, 0, 1, 0, 0});
  EXPECT_THAT(in_eye(0, 1, 0), are_near({0, 0, -4}));
  EXPECT_THAT(in_eye(4, 2, -3), are_near({3, 1, 0}));
}

TEST_F(Transforming, ATwistTurnsTheEyeAndSoThePictureTheOtherWay) {
  gl(lookat, {0, 0, 5, 0, 0, 0, 900});
  EXPECT_THAT(in_eye(1, 0, 0), are_near({0, -1, -5}));
}

TEST_F(Transforming, LookatMayLookStraightDown) {
  gl(lookat, {0, 5, 0, 0, 0, 0, 0});
  EXPECT_THAT(in_eye(0, 0, 0), are_near({0, 0, -5}));
}

// The matrix of appendix C: about z by -azimuth, about x by -incidence, about z by -twist, and back by the distance.
TEST_F(Transforming, PolarviewTurnsByAzimuthAndThenIncidence) {
  gl(polarview, {10, 900, 900, 0});
  EXPECT_THAT(in_eye(1, 2, 3), are_near({2, 3, -9}));
}

TEST_F(Transforming, TheSingleMatrixIsReplacedByAProjection) {
  gl(mmode, {kMSINGLE});
  gl(translate, {5, 5, 0});
  gl(ortho2, {-1, 1, -1, 1});
  gl(translate, {1, 0, 0});
  EXPECT_THAT(in_eye(0, 0, 1), are_near({1, 0, -1}));
}

TEST_F(Transforming, TheViewportTakesTheUnitSquareAndSetsTheScreenmask) {
  gl(viewport, {2, 5, 1, 2});
  gl(ortho2, {0, 1, 0, 1});
  gl(clear);
  gl(color, {2});
  gl(subpixel, {true});
  box(0.5, -9, 9, 0.5);
  EXPECT_EQ(sketch(7, 4), (Rows{".......", "..1111.", "..1122.", "......."}));
  EXPECT_THAT(gl(getscrmask).as<int32_t>(), ElementsAre(2, 5, 1, 2));
}

TEST_F(Transforming, APolygonThatIsClippedFillsTheWholeViewport) {
  box(-100, -100, 100, 100);
  EXPECT_EQ(count_drawn(), kSide * kSide);
  erase();
  primitive(bgnline, {-100, 3, 100, 3});
  EXPECT_EQ(count_drawn(), kSide);
}

TEST_F(Transforming, PopviewportRestoresTheScreenmaskToo) {
  gl(scrmask, {1, 2, 3, 4});
  gl(pushviewport);
  gl(viewport, {5, 6, 7, 8});
  gl(popviewport);
  EXPECT_THAT(gl(getviewport).as<int32_t>(), ElementsAre(0, 31, 0, 31));
  cover();
  EXPECT_EQ(count_drawn(), 4);
}

TEST_F(Transforming, TheNearAndFarPlanesClip) {
  gl(ortho, {-0.5, 31.5, -0.5, 31.5, 2, 6});
  gl(bgnline);
  gl(v3f, {0, 0, 0});
  gl(v3f, {8, 0, -8});
  gl(endline);
  EXPECT_EQ(sketch(9, 1), Rows{"..11111.."});
}

TEST_F(Transforming, AFloorThatPassesTheEyeEndsAtTheHorizon) {
  gl(perspective, {900, 1, 0.5, 1000});
  gl(subpixel, {true});
  gl(rotate, {-900, 'x'});
  box(-900, -900, 900, 900, -1);
  EXPECT_EQ(count_drawn(), kSide * kSide / 2);
  EXPECT_EQ(stored(0, 15), 1);
}

TEST_F(Transforming, AClippingPlaneStaysWhereItWasDefined) {
  gl(pushmatrix);
  gl(translate, {2, 0, 0});
  gl(clipplane, {5, kCP_DEFINE, Floats{1, 0, 0, 0}});
  gl(popmatrix);
  box(0, 0, 4, 1);
  gl(clipplane, {5, kCP_ON});
  box(0, 1, 4, 2);
  primitive(bgnpoint, {1, 2, 2, 2});
  gl(clipplane, {5, kCP_OFF});
  box(0, 3, 4, 4);
  EXPECT_EQ(sketch(4, 4), (Rows{"1111", "..1.", "..11", "1111"}));
}

TEST_F(Transforming, TheScreenBoxBoundsWhatIsDrawnWhileItTracks) {
  const std::vector<int32_t> reset = gl(getscrbox).as<int32_t>();
  EXPECT_GT(reset.at(0), reset.at(1));
  gl(scrbox, {kSB_TRACK});
  primitive(bgnline, {3, 4, 9, 6});
  gl(scrbox, {kSB_HOLD});
  cover();
  using testing::AnyOf;  // It may exceed what was drawn.
  EXPECT_THAT(gl(getscrbox).as<int32_t>(), ElementsAre(AnyOf(2, 3), AnyOf(9, 10), AnyOf(3, 4), AnyOf(6, 7)));
}

using Windows = Scene;

TEST_F(Windows, OneIsWhereItWasAskedFor) {
  EXPECT_THAT(gl(getorigin).as<int32_t>(), ElementsAre(kLeft, kBottom));
  EXPECT_THAT(gl(getsize).as<int32_t>(), ElementsAre(kSide, kSide));
  EXPECT_EQ(gpu_.state().screen(), (Size{kSide, kSide}));
  EXPECT_THAT((std::array{ask(getgdesc, {kGD_XPMAX}), ask(getgdesc, {kGD_YPMAX}), ask(getgdesc, {kGD_ZMAX})}),
              ElementsAre(1280, 1024, 0x7FFFFF));
}

TEST_F(Windows, ConstraintsHoldForTheNextOneOnly) {
  gl(prefsize, {20, 10});
  gl(winopen, {"sized"});
  EXPECT_THAT(gl(getsize).as<int32_t>(), ElementsAre(20, 10));
  gl(keepaspect, {1, 2});
  gl(winopen, {"tall"});
  EXPECT_THAT(gl(getsize).as<int32_t>(), ElementsAre(240, 480));
}

TEST_F(Windows, EachHasItsOwnModesAndTheTopOneIsSeen) {
  gl(clear);
  gl(prefposition, {kLeft + 30, kLeft + 39, kBottom, kBottom + 9});
  const int32_t second = ask(winopen, {"second"});
  configure({RGBmode});
  gl(clear);
  EXPECT_EQ(ask(winget), second);
  EXPECT_EQ(gpu_.state().screen(), (Size{40, kSide}));
  EXPECT_THAT((Words{seen(29, 0), seen(30, 0)}), ElementsAre(0xFF, 0xFFFFFF));
  gl(winset, {first_window_});
  EXPECT_THAT((std::array{ask(getcolor), ask(getdisplaymode), ask(windepth, {second})}), ElementsAre(1, 1, 1));
  gl(winpop);
  EXPECT_THAT((Words{seen(31, 0), seen(32, 0)}), ElementsAre(0xFF, 0xFFFFFF));
  gl(winclose, {second});
  EXPECT_EQ(gpu_.state().screen(), (Size{kSide, kSide}));
}

TEST_F(Windows, TheViewportFollowsANewSizeAtReshapeviewport) {
  gl(winposition, {0, 9, 0, 19});
  gl(reshapeviewport);
  EXPECT_THAT(gl(getviewport).as<int32_t>(), ElementsAre(0, 9, 0, 19));
}

TEST_F(Windows, ScreenspaceTakesScreenCoordinates) {
  gl(screenspace);
  gl(pnt2i, {kLeft + 2, kBottom + 1});
  EXPECT_EQ(sketch(3, 2), (Rows{"..1", "..."}));
}

}  // namespace
}  // namespace glidetrace::iris::guide
