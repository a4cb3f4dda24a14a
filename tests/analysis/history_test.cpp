#include "replayer/analysis/history.h"
#include "replayer/playback/player.h"
#include "tests/end_to_end/support/scripted_trace.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using History = ShellTest;

PixelHistory history_in(const Path& trace, uint64_t frame, int x, int y) {
  Player player(trace, kNoDrawing);
  return pixel_history(player, frame, {x, y});
}

TEST_F(History, NamesTheTestThatRejectedAPixel) {
  ScriptedTrace trace(at("t"));
  trace.open();
  trace.add(Function::grDepthBufferMode, {DepthMode::kW});
  trace.add(Function::grDepthMask, {true});
  const uint64_t clear = trace.add(Function::grBufferClear, {0x0000FF, 0, 0xFFFF});
  const uint64_t near = trace.draw_triangle({0, 0, 0.5F, 255, 0, 0});
  const uint64_t far = trace.draw_triangle({0, 0, 0.25F});
  trace.draw_triangle({100, 100});
  trace.add(Function::grBufferSwap, {0});
  trace.finish();

  const PixelHistory history = history_in(at("t"), 0, 1, 1);
  ASSERT_EQ(history.events.size(), 3);
  EXPECT_EQ(history.events[0].call, clear);
  EXPECT_EQ(history.events[0].after, (PixelValue{0x001F, 0xFFFF}));
  // A floating W has its exponent in the top four bits.
  EXPECT_EQ(history.events[1].call, near);
  EXPECT_EQ(history.events[1].after, (PixelValue{0xF800, 0x1000}));
  EXPECT_EQ(history.events[2].call, far);
  EXPECT_EQ(history.events[2].words.stages.back().text, "8192 < 4096 fails");
  EXPECT_THAT(ok("glidetrace history t --pixel 1,1").out,
              testing::EndsWith("rejected by the depth test\n\nIt is shown as rgb 255 0 0 (0xf800), aux 4096\n"));
  expect_refused("glidetrace history t --pixel 640,0", "the frame is 640x480");
  expect_refused("glidetrace history t --pixel 1,1 --frame 1", "has no frame 1");
  expect_refused("glidetrace history t --pixel 1", "--pixel takes X,Y");
}

}  // namespace
}  // namespace glidetrace
