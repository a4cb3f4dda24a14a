// Chapter 18.
#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {
namespace {

class Textures : public RgbScene {
 protected:
  Textures() {
    use_two_matrices();
    gl(subpixel, {true});
    environment({kTV_MODULATE});
    gl(tevbind, {0, 1});
  }

  void environment(std::initializer_list<Argument> items) { gl(tevdef, {1, 0, property_list(items)}); }
  void define(int components, Size size, const Words& image,
              std::initializer_list<Argument> items = {kTX_MAGFILTER, kTX_POINT, kTX_MINFILTER, kTX_POINT}) {
    gl(texdef2d, {1, components, size.width, size.height, image, 0, property_list(items)});
    gl(texbind, {0, 1});
  }
  // On whole pixels in the lower left corner, with s and t from 0 to `reach`.
  void square(int side, float reach = 1) {
    gl(bgnpolygon);
    for (const auto& [s, t] : {std::pair{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
      gl(t2f, {reach * float(s), reach * float(t)});
      gl(v2f, {side * s - 0.5, side * t - 0.5});
    }
    gl(endpolygon);
  }
  uint32_t textured(int components, uint32_t texel) {
    define(components, {1, 1}, {texel});
    gl(c4i, {200, 100, 50, 128});
    square(2);
    return stored(0, 0);
  }

  const Words four_{0x01020000, 0x03040000};
};

TEST_F(Textures, TheImageStartsAtTheLowerLeftAndEachRowAtANewWord) {
  define(1, {2, 2}, four_);
  square(4);
  EXPECT_EQ(sketch(5, 4), (Rows{"3344.", "3344.", "1122.", "1122."}));
}

TEST_F(Textures, ItTakesBothATextureAndAnEnvironment) {
  define(1, {2, 2}, four_);
  gl(tevbind, {0, 0});
  square(2);
  EXPECT_EQ(seen(0, 0), 0xFFFFFF);
}

TEST_F(Textures, EachAxisRepeatsOrIsClamped) {
  define(1, {2, 2}, four_, {kTX_MAGFILTER, kTX_POINT, kTX_MINFILTER, kTX_POINT, kTX_WRAP_T, kTX_CLAMP});
  square(4, 2);
  EXPECT_EQ(sketch(4, 4), (Rows{"3434", "3434", "3434", "1212"}));
}

TEST_F(Textures, ModulatingMultipliesByTheComponentsThatThereAre) {
  EXPECT_EQ(textured(1, 0x33000000), 0x800A1428);
  EXPECT_EQ(textured(2, 0x66330000), 0x330A1428);
  EXPECT_EQ(textured(3, 0xFF663300), 0x80322828);
  EXPECT_EQ(textured(4, 0x66FF6633), 0x33322828);
}

TEST_F(Textures, BlendingMovesTowardTheEnvironmentsColour) {
  environment({kTV_BLEND, kTV_COLOR, 0, 1, 0, 1});
  EXPECT_EQ(textured(1, 0x33000000), 0x802883A0);
  EXPECT_EQ(textured(2, 0x66330000), 0x332883A0);
}

TEST_F(Textures, ADecalReplacesTheColourAsFarAsItsAlphaSays) {
  environment({kTV_DECAL});
  EXPECT_EQ(textured(3, 0x01020300), 0x80010203);
  EXPECT_EQ(textured(4, 0x3300FF00), 0x802883A0);
}

TEST_F(Textures, BilinearWeighsTheNearestTexels) {
  define(1, {2, 1}, {0x00FF0000}, {kTX_MAGFILTER, kTX_BILINEAR, kTX_WRAP, kTX_REPEAT});
  square(4);
  EXPECT_THAT((Words{seen(0, 0), seen(1, 0), seen(2, 0), seen(3, 0)}),
              ElementsAre(is_gray(0.25), is_gray(0.25), is_gray(0.75), is_gray(0.75)));
}

TEST_F(Textures, AMipmapAveragesWhatAPixelCovers) {
  const Words one_in_four{0xFF00FF00, 0, 0xFF00FF00, 0};
  for (const TextureFilter filter : {kTX_MIPMAP_POINT, kTX_MIPMAP_LINEAR, kTX_MIPMAP_BILINEAR}) {
    define(1, {4, 4}, one_in_four, {kTX_MINFILTER, filter});
    square(8, 4);
    EXPECT_THAT(seen(3, 3), is_gray(0.25));
  }
  define(1, {4, 4}, one_in_four);
  square(8, 6);
  EXPECT_THAT(seen(3, 3), testing::AnyOf(0, 0xFFFFFF));
}

TEST_F(Textures, AnImageOfAnySizeSpansTheUnitSquare) {
  define(1, {3, 1}, {0x10101000});
  square(6);
  EXPECT_THAT((Words{seen(0, 0), seen(5, 5)}), Each(0x101010));
}

TEST_F(Textures, TheTextureMatrixMovesTheCoordinates) {
  define(1, {2, 2}, four_);
  gl(mmode, {kMTEXTURE});
  gl(translate, {0.5, 0, 0});
  square(2);
  EXPECT_EQ(sketch(2, 2), (Rows{"43", "21"}));
}

TEST_F(Textures, LinearCoordinatesMoveWithTheObjectAndContoursStay) {
  define(1, {4, 1}, {0x01020304});
  for (const auto& [mode, row] : {std::pair{kTG_LINEAR, ".1234"}, {kTG_CONTOUR, ".2341"}}) {
    gl(texgen, {kTX_S, mode, Floats{0.25, 0, 0, 0.125}});
    gl(texgen, {kTX_S, kTG_ON});
    gl(pushmatrix);
    gl(translate, {1, 0, 0});
    square(4, 0);
    gl(popmatrix);
    EXPECT_EQ(sketch(5, 1), Rows{row});
  }
}

TEST_F(Textures, CoordinatesAreInterpolatedInTheEyesSpace) {
  define(1, {2, 1}, {0x01020000});
  gl(perspective, {900, 1, 0.5, 9});
  gl(bgnpolygon);
  for (const auto& [s, y] : {std::pair{0, -1}, {1, -3}, {1, 3}, {0, 1}}) {
    gl(t2f, {s, 0});
    gl(v3f, {4 * s - 1, y, -1 - 2 * s});
  }
  gl(endpolygon);
  // Its middle is at x = 1 and z = -2, three quarters of the way across.
  EXPECT_THAT((Words{seen(23, 16), seen(24, 16)}), ElementsAre(0x010101, 0x020202));
}

TEST_F(Textures, LinesAndTextAreTexturedToo) {
  define(1, {2, 2}, four_);
  gl(t2f, {0.75, 0.75});
  primitive(bgnline, {0, 20, 9, 20});
  gl(cmov2i, {0, 0});
  gl(charstr, {"L"});
  EXPECT_THAT((Words{seen(4, 20), seen(4, 0)}), ElementsAre(0x040404, 0x010101));
}

}  // namespace
}  // namespace glidetrace::iris::guide
