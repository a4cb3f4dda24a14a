#include "replayer/analysis/lint.h"

#include "tests/end_to_end/support/scripted_trace.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

constexpr TextureShape kTexture64{2, 2, 0, TexFormat::kRgb565};  // 8192 bytes

class Lint : public ShellTest {
 protected:
  explicit Lint(const Board& board = {}) : trace(at("t"), board) {}

  void expect_only(std::string_view rule, uint64_t call, uint64_t count = 1) {
    trace.finish();
    TraceReader reader(at("t"));
    const std::vector<Finding> findings = lint(reader, CallSet::everything(), [] {});
    ASSERT_EQ(findings.size(), 1);
    EXPECT_EQ(findings[0].rule->name, rule);
    EXPECT_EQ(findings[0].call, call);
    EXPECT_EQ(findings[0].count, count);
  }

  // Draws rightly with a texture first, so that each test also shows what is no mistake.
  void start(int aux_buffers = 1) {
    trace.open(aux_buffers);
    trace.download(0, kTexture64);
    trace.download(8192, kTexture64);
    trace.source(0, kTexture64);
    trace.draw_triangle();
  }

  ScriptedTrace trace;
};

TEST_F(Lint, FindsATextureThatWasNeverLoadedAndCountsItsCalls) {
  start();
  trace.source(16384, kTexture64);
  const uint64_t first = trace.draw_triangle();
  trace.draw_triangle();
  expect_only("texture-not-loaded", first, 2);
  const Result result = run("glidetrace lint t");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, testing::HasSubstr("the 64x64 level at 0x4000, which was never downloaded"));
}

TEST_F(Lint, FindsATextureThatWasPartlyOverwritten) {
  start();
  trace.download(8184, kTexture64);
  expect_only("texture-overwritten", trace.draw_triangle());
}

TEST_F(Lint, FindsALevelAcrossTheBoundary) {
  start();
  trace.download(0x200000 - 8, kTexture64);
  trace.source(0x200000 - 8, kTexture64);
  expect_only("texture-across-boundary", trace.draw_triangle());
}

TEST_F(Lint, FindsAMissingPaletteAndNccTable) {
  start();
  trace.source(0, {2, 2, 0, TexFormat::kAlphaPalette88});
  const uint64_t first = trace.draw_triangle();
  trace.add(Function::grTexDownloadTable, {TableType::kPalette}, Buffer(4 * kPaletteSize));
  trace.draw_triangle();
  trace.source(0, {2, 2, 0, TexFormat::kAyiq8422});
  trace.draw_triangle();
  expect_only("missing-table", first, 2);
}

TEST_F(Lint, FindsAParameterThatTheLayoutLacks) {
  start();
  trace.add(Function::grDepthBufferMode, {DepthMode::kZ});
  expect_only("missing-parameter", trace.draw_triangle());
}

TEST_F(Lint, FindsDepthBufferingWithNoAuxiliaryBuffer) {
  start(0);
  trace.add(Function::grDepthBufferMode, {DepthMode::kW});
  expect_only("buffer-conflict", trace.draw_triangle());
}

TEST_F(Lint, FindsDestinationAlphaUnderDepthBuffering) {
  start();
  trace.add(Function::grAlphaBlendFunction, {BlendFactor::kDestinationAlpha, 0, BlendFactor::kOne, 0});
  trace.draw_triangle();
  trace.add(Function::grDepthBufferMode, {DepthMode::kW});
  expect_only("buffer-conflict", trace.draw_triangle());
}

TEST_F(Lint, FindsCoordinatesOutOfRangeButNotTheSnapBias) {
  start();
  trace.draw_triangle({3 << 18, 3 << 18});
  expect_only("coordinate-range", trace.draw_triangle({2045, 0}));
}

TEST_F(Lint, FindsAColourOutOfRange) {
  start();
  expect_only("color-range", trace.draw_triangle({0, 0, 0.5F, 300}));
}

TEST_F(Lint, FindsAWBeforeTheNearPlane) {
  start();
  trace.draw_triangle({0, 0, 2});
  trace.add(Function::grDepthBufferMode, {DepthMode::kW});
  expect_only("depth-range", trace.draw_triangle({0, 0, 2}));
}

TEST_F(Lint, FindsDrawingUnderALock) {
  start();
  trace.add(Function::grLfbLock, {LockType::kWrite, BufferName::kBack, LfbMode::k565, Origin::kUpperLeft, false});
  const uint64_t call = trace.draw_triangle();
  trace.add(Function::grLfbUnlock, {LockType::kWrite, BufferName::kBack});
  trace.draw_triangle();
  expect_only("draw-under-lock", call);
}

TEST_F(Lint, FindsAStateChangeInsideAStrip) {
  start();
  trace.draw({{0, 0}, {8, 0}, {0, 8}}, Primitive::kTriangleStrip);
  trace.draw({{8, 8}}, Primitive::kTriangleStripContinue);
  trace.add(Function::grConstantColorValue, {1});
  expect_only("state-in-strip", trace.draw({{0, 16}}, Primitive::kTriangleStripContinue));
}

TEST_F(Lint, FindsAFogStepOf64) {
  start();
  Buffer table(kFogTableSize);
  table.back() = std::byte{63};
  trace.add(Function::grFogTable, {}, table);
  table.back() = std::byte{64};
  expect_only("fog-step", trace.add(Function::grFogTable, {}, table));
}

TEST_F(Lint, FindsAnExtensionThatTheBoardLacks) {
  start();
  expect_only("missing-extension", trace.add(Function::grStencilMaskExt, {1}));
}

class LintOnVoodoo5 : public Lint {
 protected:
  LintOnVoodoo5() : Lint(Board::with(Chip::kVoodoo5)) { start(); }

  void pass_on(Function unit, CombineSource source) {
    trace.add(unit, {source, TermMode::kAsItIs, 0, 0, CombineSource::kZero, true, 0, false, 0, false});
  }
};

TEST_F(LintOnVoodoo5, FindsAStencilTestInSixteenBits) {
  trace.add(Function::grEnable, {Capability::kStencil});
  expect_only("needs-32-bits", trace.draw_triangle());
}

TEST_F(LintOnVoodoo5, FindsAMaskWithNoneOfTheSamples) {
  constexpr int kTwoSamplesOf565 = 6;
  trace.add(Function::grSstWinOpenExt, {0, 0, 0, 0, 0, kTwoSamplesOf565, 2, 1});
  trace.draw_triangle();
  trace.add(Function::grTBufferWriteMaskExt, {0b1100});
  expect_only("no-samples", trace.draw_triangle());
}

TEST_F(LintOnVoodoo5, FindsCombineCallsOfBothKinds) {
  pass_on(Function::grColorCombineExt, CombineSource::kTexture);
  expect_only("mixed-combine", trace.draw_triangle());
}

TEST_F(LintOnVoodoo5, FindsASourceThatAUnitLacks) {
  pass_on(Function::grColorCombineExt, CombineSource::kTmuConstant);
  expect_only("combine-source", trace.draw_triangle());
}

TEST_F(LintOnVoodoo5, FindsATextureThatIsSampledWhileItIsDrawnTo) {
  const auto draw_to = [&](uint32_t address) {
    trace.add(Function::grTextureBufferExt, {0, address, 6, 6, 0, TexFormat::kRgb565, LevelMask::kBoth});
    trace.add(Function::grRenderBuffer, {BufferName::kTexture});
    return trace.draw_triangle();
  };
  draw_to(8192);
  expect_only("texture-buffer", draw_to(0));
}

TEST_F(LintOnVoodoo5, FindsATextureAtAnOddAddressAndNoneAcrossTwoMegabytes) {
  trace.download(0x200000 - 8, kTexture64);
  const uint64_t source = trace.source(0x200000 - 8, kTexture64);
  trace.draw_triangle();
  expect_only("texture-alignment", source);
}

}  // namespace
}  // namespace glidetrace
