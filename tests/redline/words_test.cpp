// Command words, to records and back.
#include <gmock/gmock.h>

#include <random>

#include "format/api/fixed_point.h"
#include "format/base/error.h"
#include "format/redline/command_words.h"
#include "replayer/output/call_text.h"
#include "tests/redline/random_programs.h"

namespace glidetrace::redline {
namespace {

using testing::ElementsAre;
using testing::StartsWith;

class Decoding : public testing::Test {
 protected:
  std::vector<std::string> issue(std::vector<uint32_t> words, std::vector<Fifo::Piece> pieces = {{}}) {
    std::vector<std::string> lines;
    fifo_.issue(std::move(words), std::move(pieces),
                [&](const Call& command) { lines.emplace_back(text_.format(command)); });
    return lines;
  }

 private:
  Fifo fifo_;
  CallText text_{Api::kRedline, false};
};

TEST_F(Decoding, NamesCommandsAndShowsFixedPointAsNumbers) {
  EXPECT_THAT(
      issue({0x1231, 3, 0x602a, 0xFFFF8000, 0x100e, 0x000A0280, 6 << 16 | 15, 0x648000, 0xFFFE0000, 0xFFFF0000, 0x4000,
             0x1999A, 0x800000}),
      ElementsAre("VL_SetSrcFunc(src_func = V_SRCFUNC_MODULATE)", "VL_SetSOffset(s_offset = -0.5)",
                  "VL_SetScissorX(left = 10, right = 640)",
                  "VL_Dot(type = V_FIFO_XYZUVQ, v = {x = 100.5, y = -2, z = 65535, q = 0.5, u = 0.25, v = 1.6})"));
}

TEST_F(Decoding, AnUnknownOpcodeKeepsTheRestOfItsBufferRaw) {
  EXPECT_THAT(
      issue({6, 62, 1, 2, 6}),
      ElementsAre("VL_WaitForDisplaySwitch()", StartsWith("unknownCommand(command = 0x0000003e, rest = <12 bytes")));
  EXPECT_THAT(issue({6}), ElementsAre("VL_WaitForDisplaySwitch()"));
}

TEST_F(Decoding, SoDoesAnUnknownTypeOfVertexOrACountBeyondAnyLimit) {
  EXPECT_THAT(issue({13 << 16 | 24, 6}), ElementsAre(StartsWith("unknownCommand")));
  EXPECT_THAT(issue({1 << 16 | 26, 0xFFFFFFFF, 6}), ElementsAre(StartsWith("unknownCommand")));
  EXPECT_THAT(issue({10, 0, 0, 0xFFFFFFFF, 0xFFFFFFFF, 6}), ElementsAre(StartsWith("unknownCommand")));
}

TEST_F(Decoding, AnUnknownRegisterCostsOnlyItsOwnTwoWords) {
  EXPECT_THAT(issue({0x107f, 5, 6}),
              ElementsAre("unknownState(command = 0x0000107f, value = 0x00000005)", "VL_WaitForDisplaySwitch()"));
}

TEST_F(Decoding, ACommandGoesOnInTheNextBufferUnlessThatStartsAnother) {
  EXPECT_THAT(issue({1 << 16 | 15, 1 << 16}), ElementsAre());
  EXPECT_THAT(issue({2 << 16, 1 << 16 | 15}), ElementsAre("VL_Dot(type = V_FIFO_XY, v = {x = 1, y = 2})"));
  EXPECT_THAT(issue({6}, {{.starts_command = true}}),
              ElementsAre(StartsWith("cutCommand(command = 0x0001000f"), "VL_WaitForDisplaySwitch()"));
}

TEST_F(Decoding, ASpritesDataEndsWithItsPiece) {
  EXPECT_THAT(issue({14, 0x20000, 4, 99, 99, 6}, {{0}, {3}, {5}}),
              ElementsAre(testing::HasSubstr("data = <8 bytes"), "VL_WaitForDisplaySwitch()"));
}

TEST(CommandWords, EveryCommandComesBackFromItsWords) {
  std::mt19937 random(1);
  std::set<Function> seen;
  for (int i = 0; i < 5000; ++i) {
    const OwnedCall command = any_call([&](uint32_t limit) { return uint32_t(random() % limit); }, 0);
    std::vector<uint32_t> words;
    if (function_of(*command) == Function::VL_LoadBuffer || !write_command(*command, words)) continue;
    int count = 0;
    Fifo().issue(words, {{}}, [&](const Call& back) { count += same_request(back, *command) ? 1 : 100; });
    ASSERT_EQ(count, 1) << command->signature->name;
    seen.insert(function_of(*command));
  }
  // Random data for the two that take a piece is empty, and VL_LoadBuffer has the words of another.
  EXPECT_EQ(seen.size(), kFunctionCount - size_t(std::ranges::count(kFirstWords, 0)) - 3);
}

TEST(FixedPoint, TheFewestDigitsLeadBackToTheWord) {
  using enum ValueType::Look;
  EXPECT_EQ(fixed_point_text(kFixed, 1), "0.00002");
  EXPECT_EQ(fixed_point_text(kFixed, 0x80000000), "-32768");
  EXPECT_EQ(fixed_point_text(kUnsignedFixed, 0xFFFFFFFF), "65535.99998");
  EXPECT_EQ(fixed_point_text(kFraction, 0xFFFFFF), "0.99999994");
  std::mt19937 random(1);
  for (int i = 0; i < 10000; ++i) {
    const auto word = uint32_t(random());
    for (const ValueType::Look look : {kFixed, kUnsignedFixed, kFraction})
      ASSERT_EQ(fixed_point_word(look, std::stod(fixed_point_text(look, word))), word);
  }
  EXPECT_THROW(fixed_point_word(kFixed, 32768), Error);
  EXPECT_THROW(fixed_point_word(kUnsignedFixed, -1), Error);
}

}  // namespace
}  // namespace glidetrace::redline
