#include "replayer/analysis/lint.h"
#include "tests/iris/explainer_trace.h"

namespace glidetrace::iris {
namespace {

class IrisLint : public ExplainedTrace {
 protected:
  using Findings = std::vector<std::pair<std::string, uint64_t>>;

  // The rules that are broken, each with its first call.
  Findings findings() {
    TraceReader reader(written());
    Findings found;
    for (const Finding& each : lint(reader, CallSet::everything(), [] {}))
      found.emplace_back(each.rule->name, each.call);
    return found;
  }
  void expect_only(const std::string& rule, uint64_t call) { EXPECT_EQ(findings(), (Findings{{rule, call}})); }

  uint64_t arrow_head() {
    add(bgnpolygon);
    for (const auto& [x, y] : {std::pair{0.0F, 0.0F}, {20.0F, 10.0F}, {40.0F, 0.0F}, {20.0F, 40.0F}}) vertex(x, y);
    return add(endpolygon);
  }
};

TEST_F(IrisLint, ACorrectProgramHasNoFinding) {
  open_window();
  use_eye_coordinates();
  switch_light_on();
  make_object(1, [&] { add(popmatrix), add(bgnline), add(swapbuffers); });
  make_object(2, [] {});
  add(zbuffer, {true});
  add(scrmask, {10, 90, 10, 90});
  for (int frame = 0; frame < 5; ++frame) {
    add(czclear, {kBlue, kFarthestZ});
    add(pushmatrix);
    add(callobj, {2});
    add(bgnpolygon);
    add(n3f, {0.58F, 0.58F, 0.58F});
    add(lmbind, {LightingTarget::kMATERIAL, 1});
    for (const float x : {0.0F, 0.0F, 10.0F, 20.0F}) vertex(x, 0);
    vertex(10, 10);
    add(endpolygon);
    add(concave, {true});
    arrow_head();
    add(concave, {false});
    add(popmatrix);
    add(swapbuffers);
  }
  EXPECT_EQ(findings(), Findings());
}

TEST_F(IrisLint, FindsAnEndOfAnotherKind) {
  open_window();
  add(bgnline);
  expect_only("unbalanced-primitive", add(endpolygon));
}

TEST_F(IrisLint, FindsAPrimitiveThatIsOpenAtASwap) {
  open_window();
  add(bgnline);
  expect_only("unbalanced-primitive", add(swapbuffers));
}

TEST_F(IrisLint, FindsACallThatMayNotBeWithinAPrimitive) {
  open_window();
  add(bgnline);
  expect_only("call-in-primitive", add(linewidth, {2}));
}

TEST_F(IrisLint, FindsAMissingGconfig) {
  add(winopen);
  add(doublebuffer);
  expect_only("missing-gconfig", add(clear));
}

TEST_F(IrisLint, FindsBothEndsOfTheMatrixStack) {
  open_window();
  const uint64_t pop = add(popmatrix);
  for (int i = 0; i < 31; ++i) add(pushmatrix);
  const uint64_t push = add(pushmatrix);
  EXPECT_EQ(findings(), (Findings{{"stack-underflow", pop}, {"stack-overflow", push}}));
}

TEST_F(IrisLint, FindsAStackThatGrowsFromFrameToFrame) {
  open_window();
  uint64_t last = 0;
  for (int frame = 0; frame < 4; ++frame) add(pushmatrix), last = add(swapbuffers);
  expect_only("stack-leak", last);
}

TEST_F(IrisLint, FindsAnObjectThatIsLeftOpen) {
  open_window();
  add(makeobj, {1});
  add(makeobj, {2});  // That closes the first.
  expect_only("left-open", add(gexit));
}

TEST_F(IrisLint, FindsAPickThatIsLeftOpen) {
  open_window();
  add(gselect, {1, 10});
  expect_only("left-open", add(swapbuffers));
}

TEST_F(IrisLint, FindsAnObjectThatIsNotThere) {
  open_window();
  make_object(1, [] {});
  add(delobj, {1});
  expect_only("undefined-object", add(callobj, {1}));
}

TEST_F(IrisLint, DoesNotMissWhatCameBeforeATrimmedTrace) {
  open_window();
  make_object(1, [] {});
  add(zbuffer, {true});
  add(zclear);
  for (int frame = 0; frame < 2; ++frame) play_object(1, [&] { square(0, 0, 10); }), add(swapbuffers);
  output("trim t --frames 1 -o part");
  EXPECT_EQ(report("lint part")["findings"], Json::array());
}

TEST_F(IrisLint, FindsAnOddStrip) {
  open_window();
  add(bgnqstrip);
  for (int i = 0; i < 5; ++i) vertex(float(i), float(i % 2));
  expect_only("odd-qstrip", add(endqstrip));
}

TEST_F(IrisLint, FindsAConcavePolygon) {
  open_window();
  expect_only("concave-polygon", arrow_head());
}

TEST_F(IrisLint, FindsAZBufferThatWasNeverCleared) {
  open_window();
  add(zbuffer, {true});
  expect_only("missing-zclear", square(0, 0, 10));
}

TEST_F(IrisLint, FindsAZBufferThatIsClearedOnlyOnce) {
  open_window();
  add(zbuffer, {true});
  add(zclear);
  square(0, 0, 10);
  add(swapbuffers);
  add(clear);
  expect_only("missing-zclear", square(0, 0, 10));
}

TEST_F(IrisLint, FindsZdrawWithZbuffer) {
  open_window();
  add(zbuffer, {true});
  add(zdraw, {true});
  expect_only("zdraw-with-zbuffer", square(0, 0, 10));
}

TEST_F(IrisLint, FindsALongNormalUnlessItIsNormalized) {
  open_window();
  use_eye_coordinates();
  switch_light_on();
  add(nmode, {NormalMode::kNNORMALIZE});
  add(n3f, {1.0F, 1.0F, 1.0F});
  add(nmode, {NormalMode::kNAUTO});
  expect_only("normal-length", add(n3f, {1.0F, 1.0F, 1.0F}));
}

TEST_F(IrisLint, FindsLightingInMsingle) {
  open_window();
  switch_light_on();
  expect_only("wrong-matrix-mode", add(n3f, {0.0F, 0.0F, 1.0F}));
}

TEST_F(IrisLint, FindsASwapWithOneBuffer) {
  add(winopen);
  expect_only("swap-with-one-buffer", add(swapbuffers));
}

TEST_F(IrisLint, FindsSmoothLinesWithoutBlending) {
  open_window();
  add(subpixel, {true});
  add(linesmooth, {LineSmoothing::kSML_ON});
  square(0, 0, 10);
  add(blendfunction, {SourceFactor::kBF_SA, DestinationFactor::kBF_MSA});
  add(draw, {5.0F, 5.0F, 0.0F});
  add(blendfunction, {SourceFactor::kBF_ONE, DestinationFactor::kBF_ZERO});
  expect_only("smooth-without-setup", add(draw, {9.0F, 5.0F, 0.0F}));
}

TEST_F(IrisLint, FindsAScreenmaskBeyondTheViewport) {
  open_window();
  add(viewport, {10, 50, 10, 50});
  expect_only("scrmask-outside-viewport", add(scrmask, {10, 51, 10, 50}));
}

}  // namespace
}  // namespace glidetrace::iris
