// What outlives a window, and Glide itself. The expected values are those of 3dfx's Voodoo2 drivers.
#include <gmock/gmock.h>

#include "backend/glide/recreate.h"
#include "backend/glide/state/saved_state.h"
#include "tests/backend/rig.h"

namespace glidetrace {
namespace {

using enum Function;

enum class Break : uint8_t { kOpenAgain, kClose, kShutDown };

std::ostream& operator<<(std::ostream& out, Break kind) {
  return out << (kind == Break::kOpenAgain ? "OpenAgain" : kind == Break::kClose ? "Close" : "ShutDown");
}

class Lifetime : public testing::TestWithParam<Break> {
 protected:
  static void start_again(Rig& rig) {
    if (GetParam() == Break::kClose) rig.call(grSstWinClose);
    if (GetParam() == Break::kShutDown) {
      rig.call(grGlideShutdown);
      rig.call(grGlideInit);
    }
    rig.call(grSstWinOpen, {0, k640x480, 0, 0, 0, 2, 1});
    rig.call(grDitherMode, {DitherMode::kDisable});
  }
};

TEST_P(Lifetime, TheVertexLayoutIsKept) {
  Rig rig;
  start_again(rig);
  EXPECT_EQ(rig.shade({.g = 0, .b = 0}), kRed565);
}

TEST_P(Lifetime, TheHintsOfGlide2AreKept) {
  Rig rig({.api = Api::kGlide2});
  rig.call(grHints, {Hint::kStw, own_st_hint(1)});
  rig.call(grHints, {Hint::kAllowMipmapDither, true});
  start_again(rig);
  EXPECT_EQ(rig.gpu().state().state.stw_hints, own_st_hint(1));
  EXPECT_FALSE(rig.gpu().state().state.allow_mipmap_dither);
}

TEST_P(Lifetime, TheChromaKeyIsKeptAndTurnedOff) {
  Rig rig;
  rig.call(grChromakeyValue, {0xFF0000});
  rig.call(grChromakeyMode, {true});
  start_again(rig);
  EXPECT_EQ(rig.shade({.g = 0, .b = 0}), kRed565);
  rig.clear();
  rig.call(grChromakeyMode, {true});
  EXPECT_EQ(rig.shade({.g = 0, .b = 0}), kBlack565);
}

TEST_P(Lifetime, TexturesAndPalettesAreKeptAndNotBound) {
  Rig rig;
  const TextureSource texture{.address = 64, .shape = {.format = TexFormat::kPalette8}};
  Words palette(kPaletteSize);
  palette[3] = 0x00FF00;
  rig.call(grTexDownloadTable, {TableType::kPalette}, bytes_in(palette));
  rig.load(0, texture, bytes_of(uint8_t{3}));
  start_again(rig);
  rig.show_texture();
  EXPECT_EQ(rig.shade(), kBlack565);
  rig.source(0, texture);
  EXPECT_EQ(rig.shade(), kGreen565);
}

TEST_P(Lifetime, OfTheOtherStateOnlyWhatOpeningNeverSetsIsKept) {
  const auto set_what_is_kept = [](Rig& rig) {
    rig.call(grDepthRange, {0.25F, 0.5F});
    rig.call(grEnable, {Capability::kAntialiasing});
    rig.call(grAlphaControlsITRGBLighting, {true});
    rig.call(grStippleMode, {StippleMode::kPattern});
    rig.call(grStipplePattern, {0x1234});
    rig.call(grChromaRangeModeExt, {true});
    rig.call(grChromaRangeExt, {1, 2, 0});
    rig.call(grTexChromaModeExt, {1, true});
    rig.call(grTexChromaRangeExt, {1, 3, 4, 0});
  };
  Rig rig;
  set_what_is_kept(rig);
  rig.call(grCoordinateSpace, {CoordinateSpace::kClip});
  rig.call(grCullMode, {CullMode::kPositive});
  rig.call(grLfbWriteColorFormat, {ColorFormat::kAbgr});
  rig.call(grTexMultibase, {0, true});
  rig.call(grTexNCCTable, {true});
  rig.buffer_depth(DepthMode::kW, Compare::kGreater);
  start_again(rig);
  Rig expected({.resolution = k640x480});
  set_what_is_kept(expected);
  EXPECT_EQ(rig.ask(grGlideGetState), expected.ask(grGlideGetState));
}

TEST_P(Lifetime, Glide2ForgetsThatAlphaControlsLightingAndKeepsTheFlatColour) {
  Rig rig({.api = Api::kGlide2});
  rig.call(grAlphaControlsITRGBLighting, {true});
  rig.call(grConstantColorValue4, {1.0F, 2.0F, 3.0F, 4.0F});
  start_again(rig);
  EXPECT_FALSE(rig.gpu().state().state.grAlphaControlsITRGBLighting.enable);
  EXPECT_EQ(rig.gpu().state().state.grConstantColorValue4.fields(), std::tuple(1, 2, 3, 4));
}

TEST_P(Lifetime, TheDriverCountsTrianglesUntilItStartsAgainAndTheChipPixelsUntilItOpens) {
  Rig rig;
  rig.shade();
  start_again(rig);
  EXPECT_EQ(rig.get(Selector::kTrianglesIn), GetParam() == Break::kShutDown ? 0 : 2);
  EXPECT_EQ(rig.get(Selector::kPixelsOut), 0);
}

TEST_P(Lifetime, ALockEndsWhenAWindowOpens) {
  Rig rig;
  const auto lock = [&] { return rig.call(grLfbLock, {LockType::kWrite, BufferName::kBack, LfbMode::k565, 0, false}); };
  ASSERT_EQ(lock(), 1);
  start_again(rig);
  EXPECT_EQ(lock(), 1);
}

INSTANTIATE_TEST_SUITE_P(Breaks, Lifetime, testing::Values(Break::kOpenAgain, Break::kClose, Break::kShutDown),
                         testing::PrintToStringParamName());

TEST(ClosedWindow, CanStillBeLockedAndRead) {
  Rig rig;
  rig.clear(0xFF0000);
  rig.call(grSstWinClose);
  EXPECT_EQ(rig.call(grLfbLock, {LockType::kRead, BufferName::kFront, LfbMode::kAny, 0, false}), 1);
  EXPECT_EQ(rig.call(grLfbUnlock, {LockType::kRead, BufferName::kFront}), 1);
  EXPECT_THAT(rig.ask_words(grLfbReadRegion, {BufferName::kBack, 0, 0, 2, 1, 4}), testing::ElementsAre(0xF800F800));
}

TEST(ClosedWindow, IsRecreatedWithWhatOutlivesIt) {
  Rig rig;
  rig.call(grSstWinClose);
  GlideGpu copy(Api::kGlide3, {}, kNoDrawing);
  recreate_machine(rig.gpu().finished(), [&](const Call& call) { copy.execute(call); });
  EXPECT_FALSE(copy.state().open);
  EXPECT_EQ(save_layout(copy.state().state.layout), save_layout(rig.gpu().state().state.layout));
}

TEST(ResettingTheLayout, OverlooksTheFogCoordinate) {
  Rig rig;
  rig.enable(VertexParameter::kFog);
  rig.call(grReset, {Selector::kVertexParameter});
  EXPECT_EQ(rig.gpu().vertex_fetch().layout().fields, (FieldSet{Field::kX, Field::kY, Field::kFog}));
}

}  // namespace
}  // namespace glidetrace
