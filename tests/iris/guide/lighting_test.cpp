// Chapter 9.
#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {
namespace {

// A material that reflects only what a test adds, a white light from the viewer, and no ambient light.
class Lights : public RgbScene {
 protected:
  Lights() {
    use_two_matrices();
    material({kAMBIENT, 0, 0, 0, kDIFFUSE, 0, 0, 0});
    light({});
    model({kAMBIENT, 0, 0, 0});
    for (const LightingTarget target : {kMATERIAL, kLIGHT0, kLMODEL}) gl(lmbind, {target, 1});
  }

  void material(std::initializer_list<Argument> items, int index = 1) {
    gl(lmdef, {kDEFMATERIAL, index, 0, property_list(items)});
  }
  void light(std::initializer_list<Argument> items, int index = 1) {
    gl(lmdef, {kDEFLIGHT, index, 0, property_list(items)});
  }
  void model(std::initializer_list<Argument> items) { gl(lmdef, {kDEFLMODEL, 1, 0, property_list(items)}); }
  void white_with_light(std::initializer_list<Argument> items) {
    material({kDIFFUSE, 1, 1, 1});
    light(items);
    gl(lmbind, {kLIGHT0, 1});
  }

  // A point on the bottom row.
  uint32_t lit(const Vector3& facing = {0, 0, 1}, int x = 0, float z = 0) {
    gl(bgnpoint);
    gl(n3f, {facing[0], facing[1], facing[2]});
    gl(v3f, {x, 0, z});
    gl(endpoint);
    return stored(x, 0);
  }
};

TEST_F(Lights, TheDefaultsGiveAmbientPlusDiffuse) {
  for (const Definition kind : {kDEFMATERIAL, kDEFLIGHT, kDEFLMODEL}) gl(lmdef, {kind, 2, 0, Floats{}});
  for (const LightingTarget target : {kMATERIAL, kLIGHT0, kLMODEL}) gl(lmbind, {target, 2});
  EXPECT_THAT(lit(), is_gray(0.2 * 0.2 + 0.8));
}

TEST_F(Lights, ItNeedsAMaterialAndAModelButNoLight) {
  material({kEMISSION, 0.2, 0.2, 0.2});
  gl(lmbind, {kLIGHT0, 0});
  EXPECT_THAT(lit(), is_gray(0.2));
  gl(lmbind, {kLMODEL, 0});
  gl(cpack, {0xFFFFFF});
  EXPECT_THAT(lit(), is_gray(1));
}

TEST_F(Lights, DiffuseLightFollowsTheCosine) {
  material({kDIFFUSE, 1, 0.5, 1, kALPHA, 0.4});
  light({kLCOLOR, 1, 1, 0.25});
  EXPECT_THAT(lit({0.6F, 0, 0.8F}), is_about(204, 102, 51));
  EXPECT_EQ(lit({0, 0, -1}), 0x66000000);
}

TEST_F(Lights, EmissionAndEachAmbientLightAddUp) {
  material({kEMISSION, 0.1, 0.1, 0.1, kAMBIENT, 0.5, 0.5, 0.5});
  model({kAMBIENT, 0.4, 0.4, 0.4});
  light({kAMBIENT, 0.2, 0.2, 0.2});
  EXPECT_THAT(lit({0, 0, -1}), is_gray(0.1 + 0.2 + 0.1));
}

TEST_F(Lights, EightAddUpAndTheSumIsClamped) {
  material({kDIFFUSE, 0.1, 0.2, 0});
  for (int index = 2; index <= 8; ++index) {
    light({}, index);
    gl(lmbind, {int(kLIGHT0) + index - 1, index});
  }
  EXPECT_THAT(lit(), is_about(204, 255, 0));
}

TEST_F(Lights, AHighlightFollowsTheHalfVectorUnlessShininessIsZero) {
  material({kSPECULAR, 1, 1, 1});
  EXPECT_THAT(lit(), is_gray(0));
  material({kSHININESS, 4});
  light({kPOSITION, std::sqrt(3), 0, 1, 0});
  gl(lmbind, {kLIGHT0, 1});
  EXPECT_THAT(lit(), is_gray(0.75 * 0.75));  // the cosine of 30 degrees, to the fourth
}

TEST_F(Lights, ALocalViewerIsAtTheOrigin) {
  material({kSPECULAR, 1, 1, 1, kSHININESS, 2});
  EXPECT_THAT(lit({0, 0, 1}, 4, -3), is_gray(1));
  model({kLOCALVIEWER, 1});
  EXPECT_THAT(lit({0, 0, 1}, 4, -3), is_gray((1 + 0.6) / 2));  // the squared cosine of half the angle
}

TEST_F(Lights, APointLightIsPlacedByTheMatrixAtItsBinding) {
  gl(pushmatrix);
  gl(translate, {4, 0, 0});
  white_with_light({kPOSITION, 0, 0, 3, 1});
  gl(popmatrix);
  EXPECT_THAT((Words{lit({0, 0, 1}, 4), lit({0, 0, 1}, 0)}), ElementsAre(is_gray(1), is_gray(0.6)));
}

TEST_F(Lights, AttenuationHoldsForPointLightsOnly) {
  model({kATTENUATION, 0.5, 0.25, kATTENUATION2, 0.125});
  white_with_light({});
  EXPECT_THAT(lit(), is_gray(1));
  white_with_light({kPOSITION, 0, 0, 4, 1});
  EXPECT_THAT(lit(), is_gray(1 / (0.5 + 1 + 2)));
}

TEST_F(Lights, ASpotlightFallsOffByItsExponentAndEndsAtItsCone) {
  white_with_light({kPOSITION, 0, 0, 4, 1, kSPOTDIRECTION, 0, 0, -5, kSPOTLIGHT, 2, 40});
  EXPECT_THAT((Words{lit({0, 0, 1}, 0), lit({0, 0, 1}, 3), lit({0, 0, 1}, 4)}),
              ElementsAre(is_gray(1), is_gray(0.8 * 0.8 * 0.8), is_gray(0)));
}

TEST_F(Lights, NormalsStayPerpendicularAndOfUnitLengthUnderAScale) {
  white_with_light({});
  gl(scale, {3, 3, 3});
  EXPECT_THAT(lit({0.6F, 0, 0.8F}), is_gray(0.8));
  gl(scale, {0.25, 1, 1});
  EXPECT_THAT(lit({0.6F, 0, 0.8F}), is_gray(0.8 / std::hypot(2.4, 0.8)));
}

TEST_F(Lights, ShortNormalsAreLengthenedOnRequest) {
  white_with_light({});
  EXPECT_THAT(lit({0, 0, 0.4F}), is_gray(0.4));
  gl(nmode, {kNNORMALIZE});
  EXPECT_THAT(lit({0, 0, 0.4F}), is_gray(1));
}

TEST_F(Lights, TwoSidedLightingTurnsTheNormalOfABackFaceAndTakesItsMaterial) {
  white_with_light({});
  const auto back_face = [&] {
    gl(n3f, {0, 0, -1});
    box(4, 0, 0, 4);
    return seen(1, 1);
  };
  EXPECT_THAT(back_face(), is_gray(0));
  model({kTWOSIDE, 1});
  EXPECT_THAT(back_face(), is_gray(1));
  EXPECT_THAT(lit({0, 0, -1}), is_gray(0));
  material({kDIFFUSE, 0, 1, 0}, 2);
  gl(lmbind, {kBACKMATERIAL, 2});
  EXPECT_THAT(back_face(), is_about(0, 255, 0));
}

TEST_F(Lights, AColourAfterTheLastNormalIsDrawnUnlit) {
  gl(n3f, {0, 0, 1});
  gl(cpack, {0x123456});
  cover();
  EXPECT_EQ(seen(0, 0), 0x123456);
  gl(lmcolor, {kLMC_NULL});
  gl(n3f, {0, 0, 1});
  gl(cpack, {0x123456});
  cover();
  EXPECT_EQ(seen(0, 0), 0);
}

TEST_F(Lights, LmcolorChangesTheMaterialUntilTheNextBinding) {
  model({kAMBIENT, 0.25, 0.25, 0.25});
  material({kSHININESS, 1});
  for (const auto& [target, share, alpha] : {std::tuple{kLMC_EMISSION, 1.0, 255},
                                             {kLMC_AMBIENT, 0.25, 255},
                                             {kLMC_DIFFUSE, 1.0, 0x80},
                                             {kLMC_SPECULAR, 1.0, 255},
                                             {kLMC_AD, 1.25, 0x80}}) {
    gl(lmcolor, {target});
    gl(cpack, {0x80666666});
    EXPECT_THAT(lit(), is_gray(0.4 * share)) << int(target);
    EXPECT_EQ(lit() >> 24, alpha);
    gl(lmcolor, {kLMC_COLOR});
    gl(lmbind, {kMATERIAL, 1});
    EXPECT_THAT(lit(), is_gray(0));
  }
}

TEST_F(Lights, TextIsLitToo) {
  material({kEMISSION, 0, 1, 0});
  gl(n3f, {0, 0, 1});
  gl(cmov2i, {0, 0});
  gl(charstr, {"L"});
  EXPECT_EQ(seen(4, 0), 0x00FF00);
}

TEST_F(Lights, InColourMapModeItRunsFromTheAmbientIndexToTheSpecularOne) {
  configure({cmode});
  material({kCOLORINDEXES, 100, 200, 250});
  EXPECT_THAT((Words{lit({0, 0, -1}), lit({0.6F, 0, 0.8F}), lit()}), ElementsAre(100, 180, 200));
  material({kSHININESS, 10});
  EXPECT_EQ(lit(), 250);
}

}  // namespace
}  // namespace glidetrace::iris::guide
