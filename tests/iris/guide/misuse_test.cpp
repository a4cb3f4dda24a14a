// What a program can do wrong.
#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {
namespace {

using Misusing = Scene;

TEST_F(Misusing, DrawingWithNoWindowWarnsOnce) {
  gl(winclose, {first_window_});
  EXPECT_EQ(misuses_of(clear), Kinds{kNoWindow});
  EXPECT_EQ(misuses_of(rectf, {0, 0, 1, 1}), Kinds{kNoWindow});
  EXPECT_EQ(gpu_.diagnostics().warnings().size(), 1);
}

TEST_F(Misusing, BeginningsAndEndsMustMatch) {
  EXPECT_EQ(misuses_of(endpolygon), Kinds{kUnbalancedPrimitive});
  EXPECT_EQ(misuses_of(v2f, {1, 1}), Kinds{kUnbalancedPrimitive});
  EXPECT_EQ(misuses_of(swaptmesh), Kinds{kUnbalancedPrimitive});
  gl(bgnline);
  EXPECT_EQ(misuses_of(bgnpoint), Kinds{kUnbalancedPrimitive});
  EXPECT_EQ(misuses_of(endtmesh), Kinds{kUnbalancedPrimitive});
  EXPECT_EQ(misuses_of(endpick).size(), 1);
}

TEST_F(Misusing, EachStackHasItsDepth) {
  gl(gselect, {1, 10});
  gl(initnames);
  for (const auto& [push, pop, room] : {std::tuple{pushmatrix, popmatrix, 31},
                                        {pushviewport, popviewport, 7},
                                        {pushattributes, popattributes, 16},
                                        {pushname, popname, 1000}}) {
    SCOPED_TRACE(signature_of(push).name);
    for (int i = 0; i < room; ++i) gl(push);
    EXPECT_THAT(take_misuses(), IsEmpty());
    EXPECT_EQ(misuses_of(push), Kinds{kStackOverflow});
    for (int i = 0; i < room; ++i) gl(pop);
    EXPECT_THAT(take_misuses(), IsEmpty());
    EXPECT_EQ(misuses_of(pop), Kinds{kStackUnderflow});
  }
}

TEST_F(Misusing, DrawingBeforeGconfigUsesTheOldMode) {
  gl(doublebuffer);
  EXPECT_EQ(misuses_of(clear), Kinds{kMissingConfiguration});
  EXPECT_EQ(seen(0, 0), 0xFF);
}

TEST_F(Misusing, PlanesMustHaveBeenAskedFor) {
  configure({RGBmode});
  EXPECT_EQ(misuses_of(acbuf, {kAC_CLEAR, 0}), Kinds{kMissingPlanes});
  EXPECT_EQ(misuses_of(sclear, {0}), Kinds{kMissingPlanes});
  gl(drawmode, {kUNDERDRAW});
  gl(clear);
  EXPECT_EQ(take_misuses(), Kinds{kMissingPlanes});
}

TEST_F(Misusing, AColourOfTheOtherModeIsIgnored) {
  EXPECT_EQ(misuses_of(cpack, {0x123456}), Kinds{kWrongColorMode});
  EXPECT_EQ(ask(getcolor), 1);
  configure({RGBmode});
  EXPECT_EQ(misuses_of(color, {2}), Kinds{kWrongColorMode});
}

TEST_F(Misusing, ClippingPlanesNeedTwoMatrices) {
  EXPECT_EQ(misuses_of(clipplane, {0, kCP_DEFINE, Floats{1, 0, 0, 0}}), Kinds{kWrongMatrixMode});
}

TEST_F(Misusing, AnIndexMustHaveBeenDefined) {
  use_two_matrices();
  for (const Function function : {setpattern, setlinestyle, font}) {
    EXPECT_EQ(misuses_of(function, {9}), Kinds{kUndefined}) << signature_of(function).name;
  }
  EXPECT_EQ(misuses_of(lmbind, {kMATERIAL, 9}), Kinds{kUndefined});
  EXPECT_EQ(misuses_of(texbind, {0, 9}), Kinds{kUndefined});
  EXPECT_EQ(misuses_of(tevbind, {0, 9}), Kinds{kUndefined});
  EXPECT_EQ(misuses_of(winset, {99}).size(), 1);
}

TEST_F(Misusing, IndexZeroCannotBeRedefined) {
  EXPECT_EQ(misuses_of(deflinestyle, {0, 0}), Kinds{kBadValue});
  EXPECT_EQ(misuses_of(defpattern, {0, 16, Shorts(16)}), Kinds{kBadValue});
  EXPECT_EQ(misuses_of(defrasterfont, {0, 1, 0, Shorts(), 0, Shorts()}), Kinds{kBadValue});
  gl(rectfi, {0, 0, 1, 1});
  EXPECT_EQ(count_drawn(), 4);
}

TEST_F(Misusing, AValueThatMeansNothingChangesNothing) {
  use_two_matrices();
  const Buffer before = gl(getmatrix).output;
  EXPECT_EQ(misuses_of(rotate, {900, 'q'}), Kinds{kBadValue});
  EXPECT_EQ(misuses_of(ortho2, {1, 1, 0, 5}), Kinds{kBadValue});
  EXPECT_EQ(misuses_of(mmode, {17}), Kinds{kBadValue});
  EXPECT_EQ(misuses_of(zfunction, {8}), Kinds{kBadValue});
  EXPECT_EQ(misuses_of(pixmode, {kPM_SIZE, 0}), Kinds{kBadValue});
  EXPECT_EQ(misuses_of(clipplane, {6, kCP_ON}), Kinds{kBadValue});
  EXPECT_EQ(misuses_of(texdef2d, {1, 5, 1, 1, Words{0, 0}, 0, Floats{0}}), Kinds{kBadValue});
  EXPECT_EQ(gl(getmatrix).output, before);
  gl(rectfi, {0, 0, 1, 1});
  EXPECT_EQ(count_drawn(), 4);
}

TEST_F(Misusing, AnArrayThatIsTooShortIsNotRead) {
  EXPECT_EQ(misuses_of(lrectwrite, {0, 0, 9, 9, Words(5, 1)}), Kinds{kBadValue});
  EXPECT_EQ(misuses_of(defpattern, {1, 32, Shorts(16)}), Kinds{kBadValue});
  EXPECT_EQ(misuses_of(texdef2d, {1, 4, 8, 8, Words(3), 0, Floats{0}}), Kinds{kBadValue});
}

TEST_F(Misusing, HugePolygonsAndPrecisionsMeetALimit) {
  primitive(bgnpolygon, Floats(200'000, 1));
  EXPECT_THAT(take_misuses(), testing::Contains(kBeyondLimit));
  gl(defbasis, {1, Floats(16)});
  gl(patchbasis, {1, 1});
  gl(patchcurves, {INT32_MAX, INT32_MAX});
  gl(patchprecision, {INT32_MAX, INT32_MAX});
  gl(patch, {Floats(16), Floats(16), Floats(16)});
  EXPECT_THAT(take_misuses(), testing::Contains(kBeyondLimit));
}

TEST_F(Misusing, AVertexThatIsNoNumberDrawsNothing) {
  for (const Function begin : {bgnpoint, bgnline, bgnpolygon}) primitive(begin, {NAN, 1, 5, NAN, NAN, NAN});
  EXPECT_EQ(count_drawn(), 0);
  take_misuses();
}

TEST_F(Misusing, VerticesOnACallThatTakesNoneHideNoBadArgument) {
  const std::array<float, 2> stray{};
  Call call = make_call(curveit, {INT32_MAX});
  call.vertices = {coordinate_fields(2), 1, bytes_of(stray)};
  gpu_.execute(call);
  ASSERT_EQ(gpu_.misuses_of_last_call().size(), 1);
  EXPECT_EQ(gpu_.misuses_of_last_call()[0].kind, kBadValue);
}

// Another library cannot know that they are ours.
TEST_F(Misusing, TheCallsThatRecreateAStateAreNoMisuse) {
  for (const Function mode : {cmode, RGBmode}) {
    gl(n3f, {0, 1, 0});
    configure({mode});
    gl(czclear, {0, 5});
    IrisGpu other(gpu_.state().board, {});
    gpu_.state().recreate([&](Call call) {
      call.synthetic = false;
      other.execute(call);
    });
    EXPECT_THAT(other.diagnostics().warnings(), IsEmpty());
  }
}

}  // namespace
}  // namespace glidetrace::iris::guide
