// Chapter 11 of the Glide 3 guide: the linear frame buffer.
#include <gmock/gmock.h>

#include "format/glide/pixel_runs.h"
#include "tests/backend/rig.h"

namespace glidetrace {
namespace {

using enum Function;
using enum LfbMode;
using testing::ElementsAre;

constexpr auto kBack = BufferName::kBack;
constexpr auto kAuxBuffer = BufferName::kAux;

class LfbTest : public testing::Test {
 protected:
  // As a title stores one 32-bit word through a lock's pointer, at the start of the first row.
  void store_word(LfbMode mode, uint32_t word, bool pipeline = false, Origin origin = Origin::kUpperLeft) {
    Buffer run;
    append_value(run, PixelRun{0, 0, static_cast<uint16_t>(4 / pixel_size(mode))});
    append_value(run, word);
    rig_.call(lfbWrite, {mode == kAux ? kAuxBuffer : kBack, mode, origin, pipeline}, run);
  }
  // The stride, the mode and the origin; nothing if it is refused.
  Words lock(LockType type, BufferName buffer, LfbMode mode = kAny) {
    return rig_.ask_words(grLfbLock, {type, buffer, mode, Origin::kAny, false});
  }

  Rig rig_;
};

// Tables 11.2 and 11.3. Each word is opaque red, with a depth of 0x1234 where the mode has one.
TEST_F(LfbTest, EachModeHasRedWhereTheColorFormatPutsIt) {
  const std::vector<std::pair<LfbMode, std::array<uint32_t, 4>>> cases = {
      {k565, {0xF800, 0x001F, 0xF800, 0x001F}},
      {k555, {0x7C00, 0x001F, 0xF800, 0x003E}},
      {k1555, {0xFC00, 0x801F, 0xF801, 0x003F}},
      {k888, {0x00FF0000, 0x000000FF, 0xFF000000, 0x0000FF00}},
      {k8888, {0xFFFF0000, 0xFF0000FF, 0xFF0000FF, 0x0000FFFF}},
      {k565Depth, {0x1234F800, 0x1234001F, 0x1234F800, 0x1234001F}},
      {k555Depth, {0x12347C00, 0x1234001F, 0x1234F800, 0x1234003E}},
      {k1555Depth, {0x1234FC00, 0x1234801F, 0x1234F801, 0x1234003F}}};
  rig_.buffer_depth(DepthMode::kZ, Compare::kAlways);
  rig_.call(grLfbConstantDepth, {0x4321});
  for (const auto& [mode, words] : cases) {
    for (size_t format = 0; format < words.size(); ++format) {
      for (const bool pipeline : {false, true}) {
        SCOPED_TRACE(fmt::format("mode {}, format {}, pipeline {}", int(mode), format, pipeline));
        rig_.clear(0, 0, 7);
        rig_.call(grLfbWriteColorFormat, {format});
        store_word(mode, words[format], pipeline);
        EXPECT_EQ(rig_.pixel(0, 0), kRed565);
        EXPECT_EQ(rig_.aux(0, 0), mode >= k565Depth ? 0x1234 : pipeline ? 0x4321 : 7);
      }
    }
  }
}

TEST_F(LfbTest, SwizzlesReverseTheBytesAndExchangeTheHalvesOfAWord) {
  const auto written = [&](bool bytes, bool words) {
    rig_.call(grLfbWriteColorSwizzle, {bytes, words});
    store_word(k565, 0x11223344);
    const uint32_t as_two_pixels = uint32_t{rig_.pixel(1, 0)} << 16 | rig_.pixel(0, 0);
    store_word(k565Depth, 0x11223344);
    EXPECT_EQ(uint32_t{rig_.aux(0, 0)} << 16 | rig_.pixel(0, 0), as_two_pixels);
    return as_two_pixels;
  };
  EXPECT_EQ(written(false, false), 0x11223344U);
  EXPECT_EQ(written(true, false), 0x44332211U);
  EXPECT_EQ(written(false, true), 0x33441122U);
  EXPECT_EQ(written(true, true), 0x22114433U);
}

TEST_F(LfbTest, BypassIgnoresTheClipWindowTheMasksAndTheTests) {
  rig_.call(grClipWindow, {10, 10, 20, 20});
  rig_.call(grColorMask, {false, false});
  rig_.call(grAlphaTestFunction, {Compare::kNever});
  store_word(k888, 0xFFFFFF);
  EXPECT_EQ(rig_.pixel(0, 0), kWhite565);
}

TEST_F(LfbTest, PipelineClipsAndKeys) {
  rig_.call(grClipWindow, {1, 0, 20, 20});
  store_word(k565, 0xFFFFFFFF, true);
  EXPECT_THAT(rig_.lit_box(), ElementsAre(1, 0, 2, 1));
  rig_.call(grChromakeyValue, {0xFF0000});
  rig_.call(grChromakeyMode, {true});
  store_word(k565, uint32_t{kRed565} << 16, true);
  EXPECT_EQ(rig_.pixel(1, 0), kWhite565);
}

// Table 11.4.
TEST_F(LfbTest, PipelineTakesWhatTheModeLacksFromTheConstants) {
  rig_.blend(BlendFactor::kSourceAlpha, BlendFactor::kZero);
  rig_.call(grLfbConstantAlpha, {128});
  store_word(k888, 0x40FF0000, true);
  EXPECT_EQ(rig_.pixel(0, 0), rgb565(128, 0, 0));
  store_word(k8888, 0x40FF0000, true);
  EXPECT_EQ(rig_.pixel(0, 0), rgb565(64, 0, 0));

  rig_.buffer_depth(DepthMode::kZ, Compare::kLess);
  rig_.clear(0, 0, 100);
  rig_.call(grDepthBiasLevel, {-50});
  rig_.call(grLfbConstantDepth, {100});
  store_word(k888, 0xFFFFFF, true);
  EXPECT_EQ(rig_.pixel(0, 0), kBlack565) << "the bias does not count";
  rig_.call(grLfbConstantDepth, {99});
  store_word(k888, 0xFF0000, true);
  EXPECT_EQ(rig_.pixel(0, 0), rgb565(128, 0, 0));
}

TEST_F(LfbTest, LockHasAnOriginOfItsOwn) {
  store_word(k888, 0xFFFFFF, false, Origin::kLowerLeft);
  EXPECT_THAT(rig_.lit_box(), ElementsAre(0, 199, 1, 200));
}

TEST_F(LfbTest, AnyMeansTheBuffersOwnModeAndTheUpperLeft) {
  EXPECT_THAT(lock(LockType::kWrite, kBack), ElementsAre(2048, uint32_t(k565), uint32_t(Origin::kUpperLeft)));
  EXPECT_TRUE(rig_.call(grLfbUnlock, {LockType::kWrite, kBack}));
  EXPECT_THAT(lock(LockType::kWrite, kAuxBuffer), ElementsAre(2048, uint32_t(kAux), uint32_t(Origin::kUpperLeft)));
  EXPECT_TRUE(rig_.call(grLfbUnlock, {LockType::kWrite, kAuxBuffer}));
  EXPECT_EQ(lock(LockType::kWrite, kBack, k8888).at(0), 4096U);
}

TEST_F(LfbTest, OneReadAndOneWriteLockCanBeHeld) {
  EXPECT_FALSE(rig_.call(grLfbUnlock, {LockType::kWrite, kBack}));
  EXPECT_TRUE(lock(LockType::kWrite, kAuxBuffer, k565).empty());
  EXPECT_FALSE(lock(LockType::kWrite, kBack).empty());
  EXPECT_FALSE(lock(LockType::kRead, BufferName::kFront).empty());
  EXPECT_TRUE(lock(LockType::kWrite, BufferName::kFront).empty());
}

TEST_F(LfbTest, RegionsCountFromTheUpperLeftWhateverTheOrigin) {
  rig_.call(grSstOrigin, {Origin::kLowerLeft});
  const Texels image = {1, 2, 3, 4, 5, 6};
  for (const auto& [buffer, format] : {std::pair(kBack, k565), {kAuxBuffer, kAux}}) {
    EXPECT_TRUE(rig_.call(grLfbWriteRegion, {buffer, 5, 7, format, 3, 2, false, 6}, bytes_in(image)));
    EXPECT_EQ(rig_.pixel(7, 8, buffer), 6);
    EXPECT_TRUE(same_bytes(rig_.ask(grLfbReadRegion, {buffer, 5, 7, 3, 2, 6}), bytes_in(image)));
  }
}

TEST_F(LfbTest, RegionThatLeavesTheScreenIsCutOff) {
  rig_.call(grLfbWriteRegion, {kBack, 318, 199, k565, 4, 2, false, 8}, bytes_in(Texels(8, 9)));
  EXPECT_EQ(rig_.lit_count(), 2);
  EXPECT_THAT(rig_.ask_words(grLfbReadRegion, {kBack, 318, 199, 4, 2, 8}), ElementsAre(0x00090009, 0, 0, 0));
}

// Table 11.5.
TEST_F(LfbTest, RunsCrossRowsAndNegativeCountsAreIgnored) {
  const Words runs = {3 << 16 | kRed565, 0xFFFE0000 | kWhite565, 1 << 16 | kBlue565};
  EXPECT_TRUE(rig_.call(grLfbWriteRegion, {kBack, 0, 0, kRle, 2, 2, false, 0}, bytes_in(runs)));
  EXPECT_TRUE(same_bytes(rig_.ask(grLfbReadRegion, {kBack, 0, 0, 2, 2, 4}),
                         bytes_in(Texels{kRed565, kRed565, kRed565, kBlue565})));
}

TEST_F(LfbTest, EncodingGivesACountAboveEachColor) {
  EXPECT_THAT(rig_.ask_words(guEncodeRLE16, {2, 2}, bytes_in(Texels{7, 7, 7, 9})), ElementsAre(0x30007, 0x10009));
}

}  // namespace
}  // namespace glidetrace
