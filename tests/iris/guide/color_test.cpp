// Chapters 4, 6 and 11: colours, maps, buffers and layers.
#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {
namespace {

using Colors = RgbScene;
using Indices = Scene;

TEST_F(Colors, EachFormSetsTheSameChannels) {
  const auto drawn = [&](Function function, std::initializer_list<Argument> arguments) {
    gl(function, arguments);
    gl(clear);
    return stored(0, 0);
  };
  EXPECT_EQ(drawn(cpack, {0x01020304}), 0x01020304);
  EXPECT_EQ(drawn(RGBcolor, {0, 100, 200}), 0xFFC86400);
  EXPECT_EQ(drawn(c4s, {1, 2, 3, 4}), 0x04030201);
  EXPECT_EQ(drawn(c3i, {5, 6, 7}), 0xFF070605);
  EXPECT_EQ(drawn(c4f, {0.2, 1.5, -1, 0.4}), 0x6600FF33);
  EXPECT_THAT(gl(gRGBcolor).as<int32_t>(), ElementsAre(0x33, 255, 0));
}

TEST_F(Colors, AShadedLineHasTheGuidesSteps) {
  gl(bgnline);
  gl(RGBcolor, {0, 20, 100});
  gl(v2i, {0, 0});
  gl(RGBcolor, {75, 60, 50});
  gl(v2i, {5, 0});
  gl(endline);
  for (int x = 0; x <= 5; ++x) EXPECT_THAT(seen(x, 0), is_about(15 * x, 20 + 8 * x, 100 - 10 * x, 0));
}

TEST_F(Colors, AShadedTriangleHasTheColoursOfFigure4_1) {
  gl(bgnpolygon);
  for (const auto& [abgr, x, y] : {std::array{0x641400, 0, 5}, {0x323C4B, 0, 0}, {0, 5, 0}}) {
    gl(cpack, {abgr});
    gl(v2i, {x, y});
  }
  gl(endpolygon);
  EXPECT_THAT(seen(1, 1), is_about(45, 40, 50, 0));
  EXPECT_THAT(seen(1, 3), is_about(15, 24, 70, 0));
  EXPECT_THAT(seen(3, 1), is_about(15, 16, 30, 0));
}

TEST_F(Colors, AWritemaskProtectsBitsOfEachChannel) {
  gl(clear);
  gl(wmpack, {0xFF804020});
  EXPECT_THAT(gl(gRGBmask).as<int32_t>(), ElementsAre(0x20, 0x40, 0x80));
  gl(cpack, {0});
  cover();
  EXPECT_EQ(stored(1, 1), 0x007FBFDF);
  gl(RGBwritemask, {255, 0, 0});
  gl(clear);
  EXPECT_EQ(seen(1, 1), 0x7FBF00);
}

TEST_F(Colors, TheGammaRampLeavesThePlanesAlone) {
  gl(clear);
  gl(gammaramp, {Shorts(256, 1), Shorts(256, 2), Shorts(256, 3)});
  EXPECT_EQ(stored(0, 0), 0xFFFFFFFF);
  EXPECT_NE(gpu_.state().gamma_table(), IrisGpu(Board(), {}).state().gamma_table());
}

TEST_F(Indices, TheFirstEightAreThePrimariesAndTheirSums) {
  for (int index = 0; index < 8; ++index) {
    gl(color, {index});
    gl(clear);
    EXPECT_THAT(seen(0, 0), is_about(255 * (index & 1), 255 * (index >> 1 & 1), 255 * (index >> 2), 0));
  }
}

TEST_F(Indices, AChangeOfTheMapChangesWhatIsAlreadyDrawn) {
  gl(color, {4000});
  gl(clear);
  gl(mapcolor, {4000, 1, 2, 3});
  EXPECT_EQ(seen(0, 0), 0x030201);
  EXPECT_THAT(gl(getmcolor, {4000}).as<int32_t>(), ElementsAre(1, 2, 3));
}

TEST_F(Indices, OneThatIsTooLargeIsClampedAndAFloatIsRounded) {
  gl(color, {5000});
  gl(clear);
  EXPECT_EQ(stored(0, 0), 4095);
  gl(colorf, {6.6});
  cover();
  EXPECT_EQ(stored(0, 0), 7);
}

TEST_F(Indices, ShadingRunsThroughTheIndicesBetween) {
  gl(bgnline);
  gl(v2i, {0, 0});
  gl(color, {6});
  gl(v2i, {5, 0});
  gl(endline);
  EXPECT_EQ(sketch(7, 1), Rows{"123456."});
}

TEST_F(Indices, AWritemaskProtectsPlanes) {
  gl(color, {0b10101011});
  gl(clear);
  gl(writemask, {15});
  gl(color, {68});
  cover();
  EXPECT_EQ(stored(0, 0), 0b10100100);
  EXPECT_EQ(ask(getwritemask), 15);
}

TEST_F(Indices, AnEntryBlinksAtItsRateUntilItIsStopped) {
  gl(clear);
  gl(blink, {3, 1, 0, 0, 9});
  Words shown;
  for (int retrace = 0; retrace < 12; ++retrace) {
    shown.push_back(seen(0, 0));
    gl(gsync);
  }
  EXPECT_THAT((Words{shown[0], shown[3]}), testing::UnorderedElementsAre(0xFF, 0x090000));
  for (int retrace = 0; retrace < 12; ++retrace) EXPECT_EQ(shown[retrace], shown[retrace / 3 % 2 * 3]);
  for (const int rate : {0, -1}) {
    gl(blink, {3, 1, 0, 0, 9});
    gl(passRetraces, {4});
    gl(blink, {rate, 1});
    EXPECT_EQ(seen(0, 0), 0xFF);
    EXPECT_FALSE(gpu_.state().maps.changes_with_time());
  }
}

TEST_F(Indices, AtMostTwentyEntriesBlink) {
  for (int index = 0; index < 20; ++index) gl(blink, {1, index});
  EXPECT_THAT(misuses_of(blink, {2, 19}), IsEmpty());
  EXPECT_EQ(misuses_of(blink, {1, 20}), Kinds{kBeyondLimit});
}

TEST_F(Indices, MultimapHasSmallMapsThatCanBeCycled) {
  EXPECT_TRUE(ask(getcmmode));
  configure({multimap});
  EXPECT_FALSE(ask(getcmmode));
  gl(clear);
  for (const int map : {3, 1}) {
    gl(setmap, {map});
    gl(mapcolor, {1, map, 0, 0});
  }
  EXPECT_EQ(ask(getmap), 1);
  gl(cyclemap, {10, 1, 3});
  gl(cyclemap, {5, 3, 1});
  for (const auto& [retraces, red] : {std::pair{9, 1}, {1, 3}, {4, 3}, {1, 1}, {1510, 3}}) {
    gl(passRetraces, {retraces});
    EXPECT_EQ(seen(0, 0), red);
  }
}

using Buffers = Scene;

TEST_F(Buffers, AModeWaitsForGconfigWhichResetsTheColour) {
  EXPECT_EQ(ask(getdisplaymode), int(kDMSINGLE));
  gl(doublebuffer);
  EXPECT_EQ(ask(getdisplaymode), int(kDMSINGLE));
  gl(gconfig);
  EXPECT_THAT((std::array{ask(getdisplaymode), ask(getcolor), ask(getplanes)}), ElementsAre(2, 0, 12));
  configure({RGBmode});
  EXPECT_EQ(ask(getdisplaymode), 5);
  configure({singlebuffer});
  EXPECT_EQ(ask(getdisplaymode), 0);
}

TEST_F(Buffers, TheBackOneIsSeenAfterASwap) {
  configure({doublebuffer});
  gl(clear);
  EXPECT_EQ(seen(0, 0), 0);
  gl(swapbuffers);
  EXPECT_EQ(seen(0, 0), 0xFF);
  EXPECT_EQ(stored(0, 0), 0);
  gl(readsource, {kSRC_FRONT});
  EXPECT_EQ(stored(0, 0), 1);
}

TEST_F(Buffers, ASwapWithOneBufferChangesNothing) {
  gl(clear);
  gl(swapbuffers);
  EXPECT_EQ(seen(0, 0), 0xFF);
  EXPECT_EQ(ask(getbuffer), 0);
  take_misuses();
}

TEST_F(Buffers, DrawsGoToThoseThatAreEnabled) {
  configure({doublebuffer});
  for (int enabled = 0; enabled < 4; ++enabled) {
    gl(backbuffer, {enabled & 1});
    gl(frontbuffer, {enabled >> 1});
    EXPECT_EQ(ask(getbuffer), enabled);
    gl(pnt2i, {enabled, 0});
  }
  EXPECT_EQ(sketch(4, 1), Rows{".1.1"});
  gl(readsource, {kSRC_FRONT});
  EXPECT_EQ(sketch(4, 1), Rows{"..11"});
}

class Layers : public Scene {
 protected:
  void paint(DrawMode mode, int index, int red, int first_x) {
    gl(drawmode, {mode});
    gl(mapcolor, {index, red, 0, 0});
    gl(color, {index});
    box(float(first_x), 0, kSide, 1);
  }
};

TEST_F(Layers, EachHidesThoseBelowWhereItIsNotZero) {
  gl(underlay, {2});
  gl(gconfig);
  paint(kPUPDRAW, 1, 50, 4);
  paint(kOVERDRAW, 1, 40, 3);
  paint(kNORMALDRAW, 1, 30, 2);
  paint(kUNDERDRAW, 1, 20, 1);
  gl(mapcolor, {0, 10, 0, 0});
  for (int x = 0; x < 5; ++x) EXPECT_EQ(seen(x, 0), 10 + 10 * x);
}

TEST_F(Layers, EachHasItsOwnColourAndWritemask) {
  gl(writemask, {6});
  gl(drawmode, {kOVERDRAW});
  gl(color, {2});
  EXPECT_THAT((std::array{ask(getdrawmode), ask(getcolor), ask(getwritemask), ask(getplanes)}),
              ElementsAre(int(kOVERDRAW), 2, 3, 2));
  gl(drawmode, {kNORMALDRAW});
  EXPECT_THAT((std::array{ask(getcolor), ask(getwritemask)}), ElementsAre(1, 6));
}

TEST_F(Layers, ClearingTheOverlayOfAnRgbWindowShowsWhatWasBelow) {
  configure({RGBmode});
  gl(clear);
  paint(kOVERDRAW, 3, 7, 0);
  EXPECT_EQ(seen(0, 0), 7);
  gl(color, {0});
  gl(clear);
  EXPECT_EQ(seen(0, 0), 0xFFFFFF);
}

TEST_F(Layers, AnOverlayCanHaveTwoBuffersOfItsOwn) {
  gl(overlay, {8});
  gl(drawmode, {kOVERDRAW});
  configure({doublebuffer});
  paint(kOVERDRAW, 200, 7, 0);
  gl(mswapbuffers, {kNORMALDRAW});
  EXPECT_EQ(seen(0, 0), 0);
  gl(mswapbuffers, {int(kNORMALDRAW) | int(kOVERDRAW)});
  EXPECT_EQ(seen(0, 0), 7);
}

TEST_F(Layers, PopattributesRestoresWhatWasPushed) {
  gl(linewidth, {2});
  gl(pushattributes);
  gl(color, {5});
  gl(writemask, {1});
  gl(linewidth, {4});
  gl(shademodel, {kFLAT});
  gl(drawmode, {kOVERDRAW});
  gl(popattributes);
  EXPECT_THAT((std::array{ask(getcolor), ask(getwritemask), ask(getlwidth), ask(getsm), ask(getdrawmode)}),
              ElementsAre(1, 4095, 2, int(kGOURAUD), int(kNORMALDRAW)));
}

}  // namespace
}  // namespace glidetrace::iris::guide
