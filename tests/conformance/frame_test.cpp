// The rule that the scenes are judged by has to be able to fail them.
#include "tests/conformance/frame.h"

#include "replayer/output/image_file.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace::conformance {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr uint16_t kRedStep = 0x0800, kGreenStep = 0x0020, kBlueStep = 0x0001;

Frame black() { return Frame(size_t{kWidth} * kHeight); }

// Black, but for so many pixels of the 80x80 cell whose corner is (80, 160).
Frame with_spot(int pixels, uint16_t value) {
  Frame frame = black();
  for (int i = 0; i < pixels; ++i) frame[(160 + i / 80) * kWidth + 80 + i % 80] = value;
  return frame;
}

// Black, but for one pixel in every `period`.
Frame with_specks(size_t period, uint16_t value) {
  Frame frame = black();
  for (size_t i = 0; i < frame.size(); i += period) frame[i] = value;
  return frame;
}

TEST(Judging, NamesACellOfWhichMoreThanThreePercentIsTwoStepsOffInAnyChannel) {
  for (const uint16_t step : {kRedStep, kGreenStep, kBlueStep}) {
    EXPECT_THAT(judge(with_spot(192, 2 * step), black()).faults, IsEmpty());
    EXPECT_THAT(judge(with_spot(193, 2 * step), black()).faults,
                ElementsAre("cell 17 at (80, 160) is 96.98% close, and needs 97%"));
  }
}

TEST(Judging, FailsAFrameWhoseFaultsAreTooThinlySpreadForAnyCell) {
  EXPECT_THAT(judge(with_specks(80, 0xFFFF), black()).faults, ElementsAre("the frame is 98.75% close, and needs 99%"));
}

TEST(Judging, AllowsOneStepOnATenthOfTheFrameAndNoMore) {
  constexpr uint16_t kOneStep = kRedStep | kGreenStep | kBlueStep;
  EXPECT_THAT(judge(with_specks(10, kOneStep), black()).faults, IsEmpty());
  EXPECT_THAT(judge(with_specks(8, kOneStep), black()).faults,
              ElementsAre("the frame is 87.50% identical, and needs 90%"));
}

using Comparison = ShellTest;

TEST_F(Comparison, ShowsTheFrameTheReferenceAndWhereTheyDiffer) {
  write_comparison(at("new/c.png"), with_spot(1, 0xF800), with_spot(2, kBlueStep));
  const auto picture = to_picture(read_image(at("new/c.png")));
  const auto in_panel = [&](int panel, int x) {
    const auto rgb = picture.pixels.at((160 * 3 + panel) * kWidth + x);
    return rgb.r << 16 | rgb.g << 8 | rgb.b;
  };
  EXPECT_EQ(in_panel(0, 80), 0xF80000);
  EXPECT_EQ(in_panel(1, 80), 0x000008);
  EXPECT_EQ(in_panel(2, 80), 0xF8FC00);
  EXPECT_EQ(in_panel(2, 81), 0x008000);
  EXPECT_EQ(in_panel(2, 82), 0x000000);
}

}  // namespace
}  // namespace glidetrace::conformance
