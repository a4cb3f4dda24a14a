// Section 14.1.
#include <map>
#include <numbers>

#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {
namespace {

const Doubles kStraightKnots{0, 0, 1, 1};
const Doubles kCircleKnots{0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1, 1};

// The nine points of a unit circle, counterclockwise, as x, y and weight.
std::vector<std::array<double, 3>> circle_points() {
  std::vector<std::array<double, 3>> points;
  for (const auto& [x, y] : {std::pair{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}, {1, 0}}) {
    points.push_back({double(x), double(y), x * y == 0 ? 1 : std::sqrt(0.5)});
  }
  return points;
}

class Nurbs : public RgbScene {
 protected:
  Nurbs() {
    use_two_matrices();
    gl(subpixel, {true});
  }

  void surface(const Doubles& s_knots, int s_order, const Doubles& t_knots, int t_order, const Doubles& points,
               PointType type) {
    gl(nurbssurface, {s_knots.size(), s_knots, t_knots.size(), t_knots, 0, 0, points, s_order, t_order, type});
  }
  // Of 20 by 20 whole pixels.
  void begin_square() {
    gl(bgnsurface);
    surface(kStraightKnots, 2, kStraightKnots, 2, {-0.5, -0.5, 0, -0.5, 19.5, 0, 19.5, -0.5, 0, 19.5, 19.5, 0}, kN_V3D);
  }
  void polyline(const Doubles& points) { gl(pwlcurve, {points.size() / 2, points, 16, kN_P2D}); }
  void loop(const Doubles& points) {
    gl(bgntrim);
    polyline(points);
    gl(endtrim);
  }
  void square_loop(double from, double to, bool is_hole = false) {
    loop(is_hole ? Doubles{from, from, from, to, to, to, to, from, from, from}
                 : Doubles{from, from, to, from, to, to, from, to, from, from});
  }
  void circle_loop(double radius, int direction) {
    Doubles points;
    for (const auto& [x, y, w] : circle_points())
      points.insert(points.end(), {w * (0.5 + radius * x), w * (0.5 + direction * radius * y), w});
    gl(bgntrim);
    gl(nurbscurve, {12, kCircleKnots, 24, points, 3, kN_P2DR});
    gl(endtrim);
  }
  // Of radius 12 about the middle of the window, with s around the z axis and t from the far pole to the near one.
  void begin_sphere() {
    Doubles points;
    const std::vector ring = circle_points();
    for (const auto& [x, y, around] : ring) {
      for (const auto& [z, radius, along] : std::span(ring).first(5)) {
        const double w = around * along;
        points.insert(points.end(), {w * (16 + 12 * radius * x), w * (16 + 12 * radius * y), w * -12 * z, w});
      }
    }
    gl(bgnsurface);
    surface(kCircleKnots, 3, {0, 0, 0, 0.5, 0.5, 1, 1, 1}, 3, points, kN_V3DR);
  }
  void light_from_the_viewer() {
    gl(lmdef, {kDEFMATERIAL, 1, 0, property_list({kAMBIENT, 0, 0, 0, kDIFFUSE, 1, 1, 1})});
    for (const Definition kind : {kDEFLIGHT, kDEFLMODEL}) gl(lmdef, {kind, 1, 0, Floats{0}});
    for (const LightingTarget target : {kMATERIAL, kLIGHT0, kLMODEL}) gl(lmbind, {target, 1});
  }

  // Ends the surface. Its corners are in the window.
  std::vector<std::array<Vector3, 3>> triangles() {
    gl(feedback, {1, 1 << 20});
    gl(endsurface);
    const Floats all = gl(endfeedback).as<float>();
    std::vector<std::array<Vector3, 3>> found(all.size() / 29);
    for (size_t i = 0; i < 3 * found.size(); ++i) {
      const std::span corner = std::span(all).subspan(i / 3 * 29 + 2 + i % 3 * 9);
      found[i / 3][i % 3] = {corner[0] - kLeft, corner[1] - kBottom, corner[2]};
    }
    return found;
  }
};

TEST_F(Nurbs, AnUntrimmedSurfaceIsWholeAndDrawsEachPixelOnce) {
  gl(logicop, {kLO_XOR});
  gl(backface, {true});
  gl(setnurbsproperty, {kN_PIXEL_TOLERANCE, 7});
  begin_square();
  gl(endsurface);
  EXPECT_EQ(count_drawn(), 400);
  EXPECT_THAT(gl(getnurbsproperty, {kN_PIXEL_TOLERANCE}).as<float>(), ElementsAre(7));
}

TEST_F(Nurbs, AUniformCubicSpansItsInnerKnots) {
  Doubles points;
  for (const double x : {-6.5, -0.5, 5.5, 11.5}) points.insert(points.end(), {x, -0.5, 0, x, 1.5, 0});
  gl(bgnsurface);
  surface({0, 1, 2, 3, 4, 5, 6, 7}, 4, kStraightKnots, 2, points, kN_V3D);
  gl(endsurface);
  EXPECT_EQ(sketch(8, 3), (Rows{"........", "ffffff..", "ffffff.."}));
}

TEST_F(Nurbs, TheEighthOrderIsTheHighest) {
  for (const int order : {8, 9}) {
    Doubles knots(2 * order, 1), points;
    std::fill_n(knots.begin(), order, 0);
    for (int i = 0; i < order; ++i) points.insert(points.end(), {i - 0.5, -0.5, 0, i - 0.5, 0.5, 0});
    gl(bgnsurface);
    surface(knots, order, kStraightKnots, 2, points, kN_V3D);
    gl(endsurface);
    EXPECT_EQ(count_drawn(), 7);
  }
  EXPECT_EQ(take_misuses(), Kinds{kBeyondLimit});
  EXPECT_EQ(ask(getgdesc, {kGD_NURBS_ORDER}), 8);
}

TEST_F(Nurbs, ARationalSphereIsRoundAndLitByItsOwnNormals) {
  light_from_the_viewer();
  gl(backface, {true});
  gl(setnurbsproperty, {kN_PIXEL_TOLERANCE, 3});
  begin_sphere();
  gl(endsurface);
  EXPECT_EQ(count_drawn(), 437);  // the pixels that are less than 12 from the middle
  EXPECT_THAT(seen(16, 16), is_gray(1));
  EXPECT_THAT(seen(22, 16), is_about(221, 221, 221, 2));
}

TEST_F(Nurbs, EachSideOfACreaseHasItsOwnNormal) {
  light_from_the_viewer();
  gl(bgnsurface);
  surface({0, 0, 1, 2, 2}, 2, kStraightKnots, 2, {0, 0, 0, 0, 9, 0, 8, 0, 0, 8, 9, 0, 16, 0, 6, 16, 9, 6}, kN_V3D);
  gl(endsurface);
  EXPECT_THAT((Words{seen(7, 4), seen(9, 4)}), ElementsAre(is_gray(1), is_gray(0.8)));
}

TEST_F(Nurbs, ColoursHaveKnotsOfTheirOwn) {
  begin_square();
  surface({0, 0, 0.5, 1, 1}, 2, {0, 1}, 1, {0, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1}, kN_C4D);
  gl(endsurface);
  EXPECT_THAT((Words{seen(0, 3), seen(19, 3)}), Each(is_about(13, 0, 0)));
}

TEST_F(Nurbs, TexturePlacesComeFromTheirOwnSurface) {
  gl(texdef2d, {1, 1, 2, 2, Words{0x01020000, 0x03040000}, 0, property_list({kTX_MAGFILTER, kTX_POINT})});
  gl(tevdef, {1, 0, Floats{0}});
  for (const Function bind : {texbind, tevbind}) gl(bind, {0, 1});
  begin_square();
  surface(kStraightKnots, 2, kStraightKnots, 2, {0, 0, 2, 2, 0, 2, 0, 2, 2, 2, 2, 2}, kN_T2DR);
  gl(endsurface);
  EXPECT_THAT((Words{seen(2, 2), seen(2, 17), seen(17, 2)}), ElementsAre(0x010101, 0x020202, 0x030303));
}

TEST_F(Nurbs, LoopsMakeHolesAndIslands) {
  gl(logicop, {kLO_XOR});
  begin_square();
  square_loop(0.4, 0.6);
  square_loop(0, 1);
  square_loop(0.25, 0.75, true);
  gl(endsurface);
  EXPECT_EQ(count_drawn(), 400 - 100 + 16);
}

TEST_F(Nurbs, ALoopMayReachBeyondTheDomain) {
  begin_square();
  loop({-3, -1, 0.5, -2, 0.5, 4, -3, -1});
  gl(endsurface);
  EXPECT_EQ(count_drawn(), 200);
}

TEST_F(Nurbs, ALoopMayJoinCurvesOfBothKinds) {
  begin_square();
  gl(bgntrim);
  polyline({0, 0, 1, 0});
  gl(nurbscurve, {6, Doubles{0, 0, 0, 1, 1, 1}, 16, Doubles{1, 0, 0.5, 1.5, 0, 0}, 3, kN_P2D});
  gl(endtrim);
  gl(endsurface);
  EXPECT_NEAR(count_drawn(), 2.0 / 3 * 20 * 15, 6);  // under a parabola
}

TEST_F(Nurbs, ATrimmedSurfaceHasNoCracksAndNoEdgeBeyondTheTolerance) {
  gl(setnurbsproperty, {kN_PIXEL_TOLERANCE, 4});
  begin_square();
  square_loop(0, 1);
  circle_loop(0.3, -1);
  std::map<std::pair<Vector3, Vector3>, int> edges;
  double area = 0;
  for (const auto& corners : triangles()) {
    area += cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]))[2] / 2;
    for (size_t i = 0; i < 3; ++i) ++edges[{corners[i], corners[(i + 1) % 3]}];
  }
  EXPECT_NEAR(area, 400 - 36 * std::numbers::pi, 1);
  double unshared = 0;
  for (const auto& [ends, count] : edges) {
    const double length = std::hypot(ends.first[0] - ends.second[0], ends.first[1] - ends.second[1]);
    EXPECT_LE(length, 4);
    if (!edges.contains({ends.second, ends.first})) unshared += length;
  }
  EXPECT_NEAR(unshared, 80 + 12 * std::numbers::pi, 0.2);
}

TEST_F(Nurbs, ATinyToleranceMeetsALimit) {
  gl(setnurbsproperty, {kN_PIXEL_TOLERANCE, 1e-9});
  take_misuses();
  begin_square();
  EXPECT_LE(triangles().size(), 2 * 256 * 256);
}

TEST_F(Nurbs, OutlinesShowPatchesAndLoopsOrEveryPolygon) {
  gl(subpixel, {false});
  gl(translate, {0.5, 0.5, 0});
  for (const NurbsDisplay display : {kN_OUTLINE_PATCH, kN_OUTLINE_POLY}) {
    gl(setnurbsproperty, {kN_DISPLAY, display});
    begin_square();
    square_loop(0, 1);
    square_loop(0.25, 0.75, true);
    gl(endsurface);
    EXPECT_THAT(count_drawn(), display == kN_OUTLINE_PATCH ? testing::Matcher<int>(80 + 40)
                                                           : testing::AllOf(testing::Gt(120), testing::Lt(360)));
  }
}

TEST_F(Nurbs, CullingChangesNoPixel) {
  gl(translate, {20, 0, 0});
  std::set<Rows> pictures;
  for (const bool culls : {false, true}) {
    erase();
    gl(setnurbsproperty, {kN_CULLING, culls});
    begin_sphere();
    gl(endsurface);
    pictures.insert(sketch(kSide, kSide));
  }
  EXPECT_GT(count_drawn(), 100);
  EXPECT_EQ(pictures.size(), 1);
}

TEST_F(Nurbs, FaultyLoopsGetAWarningAndWithErrorCheckingNoPicture) {
  for (const bool checks : {false, true}) {
    gl(setnurbsproperty, {kN_ERRORCHECKING, checks});
    for (const auto& [points, area] : {std::pair{Doubles{0, 0, 1, 0, 1, 0.5, 0, 0.5}, 200},
                                       {{0.25, 0.25, 0.25, 0.75, 0.75, 0.75, 0.75, 0.25, 0.25, 0.25}, 300}}) {
      erase();
      begin_square();
      loop(points);
      EXPECT_EQ(misuses_of(endsurface), Kinds{kBadSurface});
      EXPECT_EQ(count_drawn(), checks ? 0 : area);
    }
  }
}

TEST_F(Nurbs, BadKnotsOrPointsGetOneWarningAndNoPicture) {
  const Doubles good{0, 0, 0, 0, 9, 0, 9, 0, 0, 9, 9, 0};
  for (const auto& [knots, points] : {std::pair{Doubles{0, 1, 0.5, 2}, good},
                                      {{1, 1, 1, 1}, good},
                                      {{0, 0, NAN, 1}, good},
                                      {{0, 1, 2}, good},
                                      {kStraightKnots, Doubles(11)},
                                      {kStraightKnots, Doubles(12, INFINITY)}}) {
    gl(bgnsurface);
    surface(knots, 2, kStraightKnots, 2, points, kN_V3D);
    EXPECT_EQ(misuses_of(endsurface), Kinds{kBadSurface});
  }
  EXPECT_EQ(count_drawn(), 0);
}

TEST_F(Nurbs, CallsOutOfOrderGetAWarning) {
  for (const Function function : {endsurface, bgntrim, endtrim}) {
    EXPECT_EQ(misuses_of(function), Kinds{kUnbalancedPrimitive}) << signature_of(function).name;
  }
  surface(kStraightKnots, 2, kStraightKnots, 2, Doubles(12), kN_V3D);
  gl(bgnsurface);
  polyline({0, 0, 1, 1});
  EXPECT_EQ(take_misuses(), Kinds(2, kUnbalancedPrimitive));
  EXPECT_EQ(misuses_of(bgnsurface), Kinds{kUnbalancedPrimitive});
  EXPECT_EQ(misuses_of(endsurface), Kinds{kBadSurface});
}

TEST_F(Nurbs, TheLoopsOfASurfaceHaveALimit) {
  begin_square();
  loop(Doubles(2 * 4097));
  EXPECT_EQ(misuses_of(endsurface), Kinds{kBeyondLimit});

  Doubles zigzag;
  for (int i = 0; i < 4000; ++i) zigzag.insert(zigzag.end(), {i / 4000.0, i % 2 - i / (i % 2 == 0 ? -9000.0 : 9000.0)});
  begin_square();
  loop(zigzag);
  EXPECT_EQ(misuses_of(endsurface), Kinds{kBeyondLimit});
}

TEST_F(Nurbs, ASurfaceThatIsOpenSurvivesArchiving) {
  begin_square();
  square_loop(0.25, 0.75);
  Buffer bytes;
  Archive saving = Archive::saving_to(bytes);
  gpu_.finished().copy()->archive(saving);
  Machine loaded{Board()};
  Archive loading = Archive::loading_from(bytes);
  loaded.archive(loading);
  gpu_.restore(loaded);
  gl(endsurface);
  EXPECT_EQ(count_drawn(), 100);
}

}  // namespace
}  // namespace glidetrace::iris::guide
