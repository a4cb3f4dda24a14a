#include <random>

#include "replayer/analysis/timeline.h"
#include "replayer/playback/player.h"
#include "tests/end_to_end/support/scripted_trace.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using Seeking = ShellTest;

TEST_F(Seeking, GivesWhatPlayingFromTheStartGivesEvenWithoutAnIndex) {
  write_random_trace(at("whole"), 7, 40);
  ok("head -c -4 whole > cut");
  std::vector<std::pair<uint64_t, std::unique_ptr<GpuState>>> expected;
  Player player(at("whole"), RasterOptions{});
  while (player.step() != nullptr) {
    if (player.reader().calls_read() % 53 == 0)
      expected.emplace_back(player.reader().calls_read(), player.gpu().finished().copy());
  }
  ASSERT_GT(expected.size(), 15);
  std::mt19937 random(1);
  for (const char* file : {"whole", "cut"}) {
    Timeline timeline(at(file), {});
    for (int i = 0; i < 40; ++i) {
      const auto& [call, state] = expected[random() % expected.size()];
      ASSERT_TRUE(timeline.seek(call));
      for (const SurfaceName name : {SurfaceName::kFront, SurfaceName::kBack, SurfaceName::kDepth})
        ASSERT_TRUE(timeline.gpu().finished().surface(name) == state->surface(name)) << file << " at " << call;
    }
    EXPECT_FALSE(timeline.seek(player.reader().calls_read() + 1));
  }
}

TEST_F(Seeking, ReachesAnyOf10000FramesWithinAFewDozen) {
  constexpr uint64_t kFrames = 10000, kCallsInFrame = 2;
  ScriptedTrace trace(at("long"));
  const uint64_t first = trace.open() + 1;
  for (uint64_t frame = 0; frame < kFrames; ++frame) {
    trace.draw_triangle({float(frame % 600), 0});
    trace.add(Function::grBufferSwap, {0});
  }
  trace.finish();
  Timeline timeline(at("long"), {});
  ASSERT_TRUE(timeline.seek(first + kFrames * kCallsInFrame));
  EXPECT_LE(timeline.checkpoints().bytes(), Checkpoints::kDefaultBudget);
  for (const uint64_t frame : {9999, 63, 5119, 7777, 1}) {
    const uint64_t before = timeline.work();
    ASSERT_TRUE(timeline.seek(first + frame * kCallsInFrame + 1));
    EXPECT_EQ(timeline.reader().frame(), frame);
    EXPECT_LE(timeline.work() - before, first + 64 * kCallsInFrame);
    const uint64_t arrived = timeline.work();
    timeline.seek(first + frame * kCallsInFrame);
    EXPECT_EQ(timeline.work(), arrived) << "a step back needs only the start of the frame";
  }
}

}  // namespace
}  // namespace glidetrace
