// Chapters 8, 13 and 15: z, stencil, depth cue, fog, blending and anti-aliasing.
#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {
namespace {

// For a value that is less than, equal to and greater than the one it meets, by the number of the function.
bool passes(int function, int difference) { return (function >> (difference + 1) & 1) != 0; }

class Depth : public Scene {
 protected:
  // A pixel's z is then 100 less its z in the eye.
  Depth() {
    use_two_matrices();
    gl(lsetdepth, {0, 200});
    gl(zbuffer, {true});
    gl(zclear);
  }
};

TEST_F(Depth, ZclearGivesTheFarthestValueAndCzclearItsOwn) {
  EXPECT_EQ(z_at(0, 0), 0x7FFFFF);
  gl(czclear, {5, -77});
  EXPECT_EQ(z_at(0, 0), -77);
  EXPECT_EQ(stored(0, 0), 5);
}

TEST_F(Depth, TheNearerSurfaceIsSeenInEitherOrder) {
  box(0, 0, 2, 1, 10);
  gl(color, {2});
  box(1, 0, 4, 1, 0);
  gl(color, {3});
  box(3, 0, 5, 1, 10);
  EXPECT_EQ(sketch(5, 1), Rows{"11233"});
  EXPECT_EQ(z_at(0, 0), 90);
}

TEST_F(Depth, ZIsSignedAndMayRunBackwards) {
  gl(lsetdepth, {1000, -1000});
  cover(-50);
  EXPECT_EQ(z_at(0, 0), -500);
}

TEST_F(Depth, EachFunctionComparesTheNewValueWithTheOld) {
  for (int function = 0; function < 8; ++function) {
    gl(zfunction, {function});
    for (const int difference : {-1, 0, 1}) {
      gl(czclear, {0, 100 - difference});
      cover();
      EXPECT_EQ(stored(1, 1), passes(function, difference)) << function << " " << difference;
    }
  }
}

TEST_F(Depth, ItIsNotWrittenWhileItIsOffOrMasked) {
  gl(zwritemask, {0});
  cover();
  gl(zwritemask, {0xFFFFFF});
  gl(zbuffer, {false});
  cover();
  EXPECT_EQ(z_at(0, 0), 0x7FFFFF);
  EXPECT_EQ(stored(0, 0), 1);
}

TEST_F(Depth, ZdrawWritesTheColourAsADepth) {
  configure({RGBmode});
  gl(zbuffer, {false});
  gl(zdraw, {true});
  gl(frontbuffer, {false});
  gl(cpack, {0x123456});
  cover();
  EXPECT_EQ(z_at(0, 0), 0x123456);
  EXPECT_EQ(seen(0, 0), 0);
  gl(zdraw, {false});
  cover();
  EXPECT_EQ(seen(0, 0), 0x123456);
}

TEST_F(Depth, ZsourceCanCompareColours) {
  gl(czclear, {4, 0});
  gl(zsource, {kZSRC_COLOR});
  gl(zfunction, {kZF_GREATER});
  for (const int index : {3, 6, 5}) {
    gl(color, {index});
    cover();
  }
  EXPECT_EQ(stored(0, 0), 6);
}

TEST_F(Depth, CueingRunsFromTheHighIndexNearToTheLowOneFar) {
  gl(depthcue, {true});
  gl(lshaderange, {2, 12, 50, 150});
  for (const auto& [z, index] : {std::pair{-80, 2}, {-30, 4}, {0, 7}, {80, 12}}) {
    gl(pnt, {0, 0, z});
    EXPECT_EQ(stored(0, 0), index);
  }
}

TEST_F(Depth, CueingInRgbModeRunsBetweenTwoColours) {
  configure({RGBmode});
  gl(depthcue, {true});
  gl(lRGBrange, {0, 100, 40, 200, 200, 40, 0, 200});
  cover(50);
  EXPECT_THAT(seen(1, 1), is_about(150, 175, 40));
}

class Stencil : public Depth {
 protected:
  Stencil() {
    gl(stensize, {4});
    configure({});
    erase();
  }

  int value() {
    return int(gpu_.finished()
                   .surface(SurfaceName::kStencil)
                   .format()
                   .value.of(gpu_.finished().surface(SurfaceName::kStencil).at(1, 1)));
  }
};

TEST_F(Stencil, EachFunctionComparesTheReferenceWithThePlanesUnderTheMask) {
  gl(sclear, {8 + 2});
  for (int function = 0; function < 8; ++function) {
    for (const int difference : {-1, 0, 1}) {
      erase();
      gl(stencil, {true, 2 + difference, function, 7, kST_KEEP, kST_KEEP, kST_KEEP});
      cover();
      EXPECT_EQ(stored(1, 1), passes(function, difference)) << function << " " << difference;
    }
  }
}

TEST_F(Stencil, EachActionStaysWithinThePlanes) {
  for (const auto& [action, before, after] : {std::tuple{kST_KEEP, 5, 5},
                                              {kST_ZERO, 5, 0},
                                              {kST_REPLACE, 5, 9},
                                              {kST_INCR, 5, 6},
                                              {kST_INCR, 15, 15},
                                              {kST_DECR, 5, 4},
                                              {kST_DECR, 0, 0},
                                              {kST_INVERT, 5, 10}}) {
    gl(sclear, {before});
    gl(stencil, {true, 9, kSF_NEVER, 15, action, kST_KEEP, kST_KEEP});
    cover();
    EXPECT_EQ(value(), after) << int(action);
  }
}

TEST_F(Stencil, TheZTestChoosesBetweenPassAndZpassAndWithoutItPassHolds) {
  gl(sclear, {5});
  gl(stencil, {true, 9, kSF_ALWAYS, 15, kST_ZERO, kST_INCR, kST_REPLACE});
  cover(0);
  EXPECT_EQ(value(), 9);
  cover(-10);
  EXPECT_EQ(value(), 10);
  gl(zbuffer, {false});
  cover(10);
  EXPECT_EQ(value(), 11);
}

TEST_F(Stencil, ItsWritemaskHoldsForClearsAndZclearLeavesItAlone) {
  gl(swritemask, {6});
  gl(sclear, {15});
  gl(zclear);
  EXPECT_EQ(value(), 6);
}

using Blending = RgbScene;

TEST_F(Blending, AfunctionDropsPixelsByTheirAlpha) {
  gl(afunction, {0, kAF_NOTEQUAL});
  for (const int alpha : {0, 1}) {
    gl(c4i, {255, 0, 0, alpha});
    cover();
    EXPECT_EQ(seen(0, 0), 255 * alpha);
  }
}

TEST_F(Blending, EachPairOfFactorsWeighsBothColours) {
  constexpr std::array kNew{200.0, 100.0, 50.0, 64.0}, kOld{30.0, 120.0, 240.0, 160.0};
  const auto weight = [&](int factor, double other) {
    return std::array{0.0, 255.0, other, 255 - other, kNew[3], 255 - kNew[3], kOld[3], 255 - kOld[3]}[factor] / 255;
  };
  for (int pair = 0; pair < 64; ++pair) {
    gl(czclear, {0xA0F0781E, 0});
    gl(c4i, {kNew[0], kNew[1], kNew[2], kNew[3]});
    gl(blendfunction, {pair / 8, pair % 8});
    box(0, 0, 1, 1);
    for (size_t i = 0; i < 4; ++i) {
      const double sum = kNew[i] * weight(pair / 8, kOld[i]) + kOld[i] * weight(pair % 8, kNew[i]);
      EXPECT_NEAR(stored(0, 0) >> 8 * i & 255, std::min(sum, 255.0), 1.01) << pair << " " << i;
    }
  }
}

TEST_F(Blending, TheCorrelatedFunctionStopsWhenAPixelIsFull) {
  gl(blendfunction, {kBF_MIN_SA_MDA, kBF_ONE});
  for (const uint32_t abgr : {0x990000FFU, 0x9900FF00U, 0xFFFF0000U}) {
    gl(cpack, {abgr});
    cover();
  }
  EXPECT_THAT(seen(0, 0), is_about(153, 102, 0));
}

TEST_F(Blending, EachLogicalOperationHasItsTruthTable) {
  // The source's bits are 0011 and the destination's 0101.
  for (const auto& [operation, bits] : {std::pair{kLO_ZERO, 0},
                                        {kLO_AND, 1},
                                        {kLO_ANDR, 2},
                                        {kLO_SRC, 3},
                                        {kLO_ANDI, 4},
                                        {kLO_DST, 5},
                                        {kLO_XOR, 6},
                                        {kLO_OR, 7},
                                        {kLO_NOR, 8},
                                        {kLO_XNOR, 9},
                                        {kLO_NDST, 10},
                                        {kLO_ORR, 11},
                                        {kLO_NSRC, 12},
                                        {kLO_ORI, 13},
                                        {kLO_NAND, 14},
                                        {kLO_ONE, 15}}) {
    gl(czclear, {0x555555, 0});
    gl(cpack, {0x333333});
    gl(logicop, {operation});
    box(0, 0, 1, 1);
    EXPECT_EQ(seen(0, 0), bits * 0x111111);
  }
}

class Fogging : public RgbScene {
 protected:
  Fogging() { use_two_matrices(); }

  uint32_t seen_at(float distance) {
    cover(-distance);
    return seen(1, 1);
  }
};

TEST_F(Fogging, ItIsOffUntilItIsTurnedOn) {
  gl(fogvertex, {kFG_DEFINE, Floats{1, 0, 0, 1}});
  EXPECT_EQ(seen_at(2), 0xFFFFFF);
  gl(fogvertex, {kFG_ON});
  EXPECT_EQ(seen_at(0), 0xFFFFFF);
  EXPECT_THAT(seen_at(1), is_about(0, 0, 255));
}

// The 1992 edition gives the constant, 5.5, and the other formulas.
TEST_F(Fogging, EachFormulaWeighsTheTrueColour) {
  gl(fogvertex, {kFG_ON});
  take_misuses();
  for (const FogMode mode : {kFG_VTX_EXP, kFG_PIX_EXP}) {
    gl(fogvertex, {mode, Floats{0.01F, 0, 0, 0}});
    EXPECT_THAT(seen_at(20), is_gray(std::exp(-5.5 * 0.2)));
  }
  for (const FogMode mode : {kFG_VTX_EXP2, kFG_PIX_EXP2}) {
    gl(fogvertex, {mode, Floats{0.01F, 0, 0, 0}});
    EXPECT_THAT(seen_at(40), is_gray(std::exp(-5.5 * 0.4 * 0.4)));
  }
  for (const FogMode mode : {kFG_VTX_LIN, kFG_PIX_LIN}) {
    gl(fogvertex, {mode, Floats{10, 50, 0, 0, 0}});
    EXPECT_THAT((Words{seen_at(5), seen_at(20), seen_at(60)}), ElementsAre(is_gray(1), is_gray(0.75), is_gray(0)));
  }
}

class Smoothing : public RgbScene {
 protected:
  Smoothing() {
    gl(subpixel, {true});
    gl(blendfunction, {kBF_SA, kBF_ONE});
  }
};

TEST_F(Smoothing, APointBetweenPixelsIsSharedOutEvenly) {
  gl(pntsmooth, {kSMP_ON});
  primitive(bgnpoint, {4.5, 4.5});
  EXPECT_EQ(count_drawn(), 4);
  EXPECT_THAT((Words{seen(5, 4), seen(4, 5), seen(5, 5)}), Each(seen(4, 4)));
  EXPECT_THAT(seen(4, 4), is_about(57, 57, 57, 8));  // a quarter of a circle, or of a whole pixel
}

TEST_F(Smoothing, ALineCoversAStripOnePixelWide) {
  gl(linesmooth, {kSML_ON});
  primitive(bgnline, {2, 4.25, 20, 4.25});
  EXPECT_THAT((Words{seen(9, 3), seen(9, 4), seen(9, 5), seen(9, 6)}), ElementsAre(0, is_gray(0.75), is_gray(0.25), 0));
}

TEST_F(Smoothing, InColourMapModeCoverageReplacesTheLowestFourBits) {
  gl(blendfunction, {kBF_ONE, kBF_ZERO});
  configure({cmode});
  gl(linesmooth, {kSML_ON});
  gl(color, {64 + 3});
  primitive(bgnline, {2, 4.25, 20, 4.25});
  primitive(bgnline, {2, 9, 20, 9});
  EXPECT_NEAR(stored(9, 4), 64 + 11.5, 0.5);
  EXPECT_NEAR(stored(9, 5), 64 + 3.5, 0.5);
  EXPECT_EQ(stored(9, 9), 64 + 15);
}

TEST_F(Smoothing, APolygonsEdgesHaveTheirShareAndNeighboursAddUp) {
  gl(polysmooth, {kPYSM_ON});
  gl(blendfunction, {kBF_MIN_SA_MDA, kBF_ONE});
  primitive(bgnpolygon, {2.25, 2, 12, 2, 2.25, 12});
  primitive(bgnpolygon, {12, 2, 12, 12, 2.25, 12});
  EXPECT_THAT((Words{seen(2, 6), seen(6, 2), seen(1, 6)}), ElementsAre(is_gray(0.25), is_gray(0.5), 0));
  for (int x = 3; x < 12; ++x) EXPECT_THAT(seen(x, 7), is_gray(1));
}

class Accumulating : public RgbScene {
 protected:
  Accumulating() {
    gl(acsize, {16});
    gl(gconfig);
  }

  void add(Accumulation operation, uint32_t abgr, float weight) {
    gl(czclear, {abgr, 0});
    gl(acbuf, {operation, weight});
  }
};

TEST_F(Accumulating, PicturesAreWeighedAndReturnedWithoutBlending) {
  gl(acbuf, {kAC_CLEAR, 10});
  add(kAC_ACCUMULATE, 0x0000C8, 3);
  add(kAC_ACCUMULATE, 0x006400, 1);
  gl(blendfunction, {kBF_ONE, kBF_ONE});
  gl(acbuf, {kAC_RETURN, 0.25});
  EXPECT_THAT(seen(0, 0), is_about(152, 27, 2));
}

TEST_F(Accumulating, ValuesAreSignedAndClampedOnlyOnTheirReturn) {
  add(kAC_CLEAR_ACCUMULATE, 0x6464C8, 2);
  add(kAC_ACCUMULATE, 0xFF3200, -1);
  gl(acbuf, {kAC_RETURN, 1});
  EXPECT_EQ(seen(0, 0), 0x0096FF);
  gl(acbuf, {kAC_MULT, 0.5});
  gl(acbuf, {kAC_ADD, 40});
  gl(acbuf, {kAC_RETURN, 1});
  EXPECT_THAT(seen(0, 0), is_about(240, 115, 12));
}

TEST_F(Accumulating, ItIsLimitedToTheScreenmask) {
  gl(acbuf, {kAC_CLEAR, 255});
  gl(scrmask, {1, 2, 1, 3});
  gl(acbuf, {kAC_RETURN, 1});
  EXPECT_EQ(count_drawn(), 6);
}

}  // namespace
}  // namespace glidetrace::iris::guide
