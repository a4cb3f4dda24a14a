// Chapter 10.
#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {
namespace {

class Pixels : public Scene {
 protected:
  void write_four() { gl(lrectwrite, {0, 0, 1, 1, Words{1, 2, 3, 4}}); }
};

TEST_F(Pixels, RectanglesRunFromTheLeftAndFromTheBottom) {
  const Shorts guides{9, 10, 11, 12, 5, 6, 7, 8, 1, 2, 3, 4};
  gl(rectwrite, {1, 0, 4, 2, guides});
  EXPECT_EQ(sketch(6, 3), (Rows{".1234.", ".5678.", ".9abc."}));
  const Reply read = gl(rectread, {1, 0, 4, 2});
  EXPECT_EQ(read.result, 12);
  EXPECT_EQ(read.as<int16_t>(), guides);
}

TEST_F(Pixels, TheyIgnoreTheMatricesButNotTheMasks) {
  gl(translate, {5, 5, 0});
  gl(scrmask, {1, 9, 0, 9});
  gl(writemask, {3});
  gl(lrectwrite, {0, 0, 2, 0, Words{7, 7, 6}});
  EXPECT_EQ(sketch(3, 1), Rows{".32"});
}

TEST_F(Pixels, ZoomRepeatsOrDropsThem) {
  gl(rectzoom, {2, 3});
  write_four();
  EXPECT_EQ(sketch(5, 7), (Rows{".....", "3344.", "3344.", "3344.", "1122.", "1122.", "1122."}));
  erase();
  gl(rectzoom, {0.5, 1});
  gl(rectwrite, {0, 0, 3, 0, Shorts{1, 1, 2, 2}});
  EXPECT_EQ(sketch(4, 1), Rows{"12.."});
}

TEST_F(Pixels, ACopyMayOverlapItsSourceAndBeZoomed) {
  write_four();
  gl(rectcopy, {0, 0, 1, 1, 1, 1});
  EXPECT_EQ(sketch(3, 3), (Rows{".34", "312", "12."}));
  gl(rectzoom, {2, 1});
  gl(rectcopy, {0, 0, 1, 0, 0, 0});
  EXPECT_EQ(sketch(5, 1), Rows{"1122."});
}

TEST_F(Pixels, TheDirectionsCanBeReversed) {
  gl(pixmode, {kPM_TTOB, 1});
  write_four();
  gl(pixmode, {kPM_TTOB, 0});
  gl(pixmode, {kPM_RTOL, 1});
  EXPECT_THAT(gl(lrectread, {0, 0, 1, 1}).as<uint32_t>(), ElementsAre(4, 3, 2, 1));
  gl(rectcopy, {0, 0, 1, 1, 2, 0});
  gl(rectwrite, {4, 0, 5, 0, Shorts{5, 6}});
  gl(pixmode, {kPM_RTOL, 0});
  EXPECT_EQ(sketch(6, 2), (Rows{"1221..", "344356"}));
}

TEST_F(Pixels, AShiftGoesLeftOnTheWayInAndRightOnTheWayOut) {
  configure({RGBmode});
  gl(pixmode, {kPM_SHIFT, 8});
  gl(lrectwrite, {0, 0, 0, 0, Words{0x04030201}});
  EXPECT_EQ(seen(0, 0), 0x020100);
  EXPECT_EQ(stored(0, 0), 0x030201);
}

TEST_F(Pixels, TheyAreUnpackedShiftedExpandedAndThenAddedTo) {
  for (const auto& [mode, value] :
       {std::pair{kPM_SIZE, 4}, {kPM_SHIFT, -1}, {kPM_EXPAND, 1}, {kPM_C0, 5}, {kPM_C1, 8}, {kPM_ADD24, -1}}) {
    gl(pixmode, {mode, value});
  }
  gl(lrectwrite, {0, 0, 3, 0, Words{0x21300000}});
  EXPECT_THAT(gl(rectread, {0, 0, 3, 0}).as<int16_t>(), ElementsAre(7, 4, 7, 4));
}

TEST_F(Pixels, PackedOnesCrossWordsAndEachRowStartsANewOne) {
  const Words packed{0x12345678, 0x90000000, 0xABCDEF01, 0x20000000};
  gl(pixmode, {kPM_SIZE, 12});
  gl(lrectwrite, {0, 0, 2, 1, packed});
  EXPECT_THAT(gl(rectread, {0, 0, 2, 1}).as<int16_t>(), ElementsAre(0x123, 0x456, 0x789, 0xABC, 0xDEF, 0x012));
  EXPECT_EQ(gl(lrectread, {0, 0, 2, 1}).as<uint32_t>(), packed);
}

TEST_F(Pixels, StrideAndOffsetPickAPartOfALargerImage) {
  for (const auto& [mode, value] : {std::pair{kPM_SIZE, 8}, {kPM_STRIDE, 3}, {kPM_OFFSET, 24}})
    gl(pixmode, {mode, value});
  gl(lrectwrite, {0, 0, 1, 1, Words{0xFFFFFF01, 0x02FFFFFF, 0xFFFFFFFF, 0xFFFFFF03, 0x04FFFFFF}});
  EXPECT_THAT(gl(rectread, {0, 0, 1, 1}).as<int16_t>(), ElementsAre(1, 2, 3, 4));
}

TEST_F(Pixels, DepthsGoThroughTheZTest) {
  gl(czclear, {0, 100});
  gl(zbuffer, {true});
  gl(pixmode, {kPM_ZDATA, 1});
  gl(lrectwrite, {0, 0, 1, 0, Words{50, 150}});
  EXPECT_THAT((std::array{z_at(0, 0), z_at(1, 0)}), ElementsAre(50, 100));
}

TEST_F(Pixels, TheyAreBlended) {
  configure({RGBmode});
  gl(czclear, {0x101010, 0});
  gl(blendfunction, {kBF_ONE, kBF_ONE});
  write_four();
  EXPECT_EQ(seen(1, 1), 0x101014);
}

TEST_F(Pixels, RowsStartAtTheCharacterPositionAndMoveItOn) {
  gl(rectzoom, {2, 2});
  gl(cmov2i, {1, 0});
  gl(writepixels, {2, Shorts{3, 4}});
  gl(writepixels, {1, Shorts{5}});
  EXPECT_EQ(sketch(5, 2), (Rows{".....", ".345."}));
  gl(cmov2i, {1, 0});
  EXPECT_EQ(ask(readpixels, {1}), 1);
  EXPECT_THAT(gl(readpixels, {2}).as<int16_t>(), ElementsAre(4, 5));
}

TEST_F(Pixels, RgbRowsHaveAnArrayForEachChannel) {
  using Levels = std::vector<uint8_t>;
  configure({RGBmode});
  gl(cmov2i, {0, 0});
  gl(writeRGB, {2, Levels{1, 2}, Levels{3, 4}, Levels{5, 6}});
  EXPECT_EQ(seen(1, 0), 0x060402);
  gl(cmov2i, {0, 0});
  EXPECT_THAT(gl(readRGB, {2}).as<uint8_t>(), ElementsAre(1, 2, 3, 4, 5, 6));
}

TEST_F(Pixels, TheyAreReadFromTheLayerThatIsDrawnTo) {
  gl(clear);
  gl(drawmode, {kOVERDRAW});
  gl(rectwrite, {0, 0, 0, 0, Shorts{2}});
  EXPECT_EQ(sketch(2, 1), Rows{"2."});
}

}  // namespace
}  // namespace glidetrace::iris::guide
