// Programs that use input, run with a script and in a real window. They print entries as device=value, and of the
// devices 83 is SPACEKEY, 103 LEFTMOUSE, 266 and 267 the mouse, 513 KEYBD, 516 TIMER1, 528 REDRAW, 534 INPUTCHANGE and
// 542 WINQUIT.
#include <fmt/format.h>

#include <csignal>

#include "tests/end_to_end/support/x_server.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

class IrisScript : public ShellTest {
 protected:
  Result play(const std::string& scene, const std::string& script, const std::string& options = "") const {
    write_text(at("events.txt"), script);
    return ok(
        fmt::format("glidetrace trace --no-window --force -o t.gtrace --events events.txt {} -- iris_input_program {}",
                    options, scene));
  }
};

TEST_F(IrisScript, EventsComeAtTheirFramesAndAKeyIsDownForOne) {
  const Result run = play("animates", "frame 1 key space\nframe 3 mouse 110 320\nclick left\n", "--frame-limit 5");
  EXPECT_EQ(run.out, "0:1*:83=1 513=32 2:83=0 3:103=1 266=110 267=320 4:103=0 266=110 267=320 ");
  EXPECT_THAT(run.err, HasSubstr("t.gtrace: 5 frames"));
}

TEST_F(IrisScript, AProgramThatBlocksGetsTheNextEventAndEndsWhenNoneIsLeft) {
  const Result run = play("blocks", "frame 500 type Hi");
  EXPECT_EQ(run.out, "528=1 534=1 513=72 513=105 ");
  EXPECT_THAT(run.err, HasSubstr("none can come"));
  EXPECT_THAT(run.err, HasSubstr("wrote "));
}

TEST_F(IrisScript, AProgramThatOnlyPollsGetsTheNextEvent) {
  EXPECT_EQ(play("polls", "frame 7 mouse 5 6\nframe 9 key escape").out, "at 5,6");
}

TEST_F(IrisScript, AProgramThatPollsForEverIsEnded) { EXPECT_THAT(play("polls", "").err, HasSubstr("none can come")); }

TEST_F(IrisScript, TimersCountFrames) { EXPECT_EQ(play("ticks", "").out, "frame 3 516=3 frame 6 516=6 516=9 "); }

TEST_F(IrisScript, TheDescriptorCanBeReadWhileTheQueueHasAnEntry) {
  EXPECT_EQ(play("looks_at_descriptor", "").out, "1010 4: 11 1 257 -7");
}

TEST_F(IrisScript, MenusTakeItsChoicesAndTheirCallbacksMayDraw) {
  const Result run =
      play("pops_up", "click right\nmenu colours > GREEN\nclick right\nmenu 3\nclick right\nmenu grey\nclick right");
  EXPECT_EQ(run.out, "1 chose 102 1 chose 99 1 chose -1 1 chose -1 ");
  EXPECT_THAT(run.err, HasSubstr("'Grey', which is grey"));
  EXPECT_THAT(run.err, HasSubstr("no 'menu' line is left"));
}

TEST_F(IrisScript, ClosingEndsAProgramThatHasNotQueuedIt) {
  EXPECT_THAT(play("animates", "frame 2 close").err, HasSubstr("t.gtrace: 2 frames"));
}

TEST_F(IrisScript, ABadLineIsNamedAndTheOthersCount) {
  const Result run = play("blocks", "key spaec\ntype x");
  EXPECT_THAT(run.err, HasSubstr("events.txt: line 1, 'key spaec', is ignored: there is no key or button 'spaec'"));
  EXPECT_THAT(run.out, HasSubstr("513=120"));
}

// They end at the first qtest, before the clear of the whole window, and at gexit.
TEST_F(IrisScript, ASingleBufferedProgramGetsAFrameForEachPicture) {
  EXPECT_THAT(play("paints_panels", "").err, HasSubstr("t.gtrace: 3 frames"));
}

TEST_F(IrisScript, OptionsThatCannotWorkAreRefused) {
  expect_refused("glidetrace trace --events missing.txt -- iris_input_program blocks", "missing.txt");
  expect_refused("glidetrace trace --frames 5-9 --frame-limit 5 -- iris_input_program blocks", "frames count from 0");
}

using FrameLimit = ShellTest;

TEST_F(FrameLimit, EndsAGlideTitleToo) {
  EXPECT_THAT(ok("glidetrace trace --no-window --frame-limit 3 -o t.gtrace -- title3 endless").err,
              HasSubstr("t.gtrace: 3 frames"));
}

// With no window manager, the window is in the upper left corner of the X screen.
class IrisWindow : public XServerTest {
 protected:
  static constexpr uint32_t kRed = 0xFF0000, kGreen = 0x00FF00, kBlue = 0x0000FF, kYellow = 0xFFFF00;

  IrisWindow() : XServerTest({640, 480}) {}

  Job play(const std::string& scene) const {
    return show("glidetrace trace -o t.gtrace -- iris_input_program " + scene);
  }
  bool comes_to_be(size_t x, size_t y, uint32_t color) const {
    return eventually([&] { return screen()[y * 640 + x] == color; });
  }
};

TEST_F(IrisWindow, ShowsWhatASleepingProgramHasDrawnAndClosingItEndsTheProgram) {
  Job program = play("sleeps");
  ASSERT_TRUE(comes_to_be(49, 50, kRed)) << program.err();
  EXPECT_TRUE(comes_to_be(199, 99, kBlue));
  xdotool("search --name '^first - glidetrace$' windowclose");
  const Result end = program.wait();
  EXPECT_EQ(end.status, 0);
  EXPECT_THAT(end.err, HasSubstr("wrote "));
}

TEST_F(IrisWindow, ColoursBlinkWhileTheProgramSleeps) {
  const Job program = play("blinks");
  for (const uint32_t color : {kGreen, kRed, kGreen}) ASSERT_TRUE(comes_to_be(0, 99, color)) << program.err();
}

TEST_F(IrisWindow, KeysAndTheMouseAreQueuedInScreenCoordinates) {
  const Job program = play("blocks");
  ASSERT_TRUE(comes_to_be(0, 0, kBlue)) << program.err();
  xdotool("mousemove 10 20 key space key Q click 1 mousemove 400 400");
  EXPECT_TRUE(program.prints("534=0 "));
  EXPECT_EQ(program.out(), "528=1 534=1 83=1 513=32 83=0 513=81 103=1 266=110 267=379 103=0 266=110 267=379 534=0 ");
}

TEST_F(IrisWindow, ThePointerIsScaledWithThePicture) {
  const Job program = play("blocks");
  ASSERT_TRUE(comes_to_be(0, 0, kBlue)) << program.err();
  xdotool("search --name '^first' windowsize 400 200");
  ASSERT_TRUE(comes_to_be(399, 199, kBlue));
  xdotool("mousemove 20 40 click 1");
  EXPECT_TRUE(program.prints("103=1 266=110 267=379 ")) << program.out();
}

TEST_F(IrisWindow, AKeyWakesAProgramInSelect) {
  const Job program = play("selects");
  ASSERT_TRUE(comes_to_be(0, 0, kBlue)) << program.err();
  xdotool("mousemove 10 20 key space");
  EXPECT_TRUE(program.prints("83=1 513=32 83=0 ")) << program.out();
}

TEST_F(IrisWindow, GrowsForASecondWindowAndStaysTheSame) {
  Job program = play("grows");
  ASSERT_TRUE(comes_to_be(0, 0, kBlue)) << program.err();
  const std::string id = show("xdotool search --name '^first'").wait().out;
  xdotool("mousemove 10 20 key space");
  ASSERT_TRUE(comes_to_be(299, 99, kGreen));
  EXPECT_EQ(show("xdotool search --name '^renamed - glidetrace$'").wait().out, id);
  xdotool("mousemove 250 20 search --name '^renamed' windowclose");
  EXPECT_THAT(program.wait().out, testing::AllOf(HasSubstr("528=2 "), HasSubstr("534=2 "), HasSubstr("542=")));
}

// The menu opens at the pointer, with a row of 20 pixels for its title and for each entry.
TEST_F(IrisWindow, AMenuIsWorkedWithTheMouse) {
  const Job program = play("pops_up");
  ASSERT_TRUE(comes_to_be(0, 0, kBlue)) << program.err();
  xdotool("mousemove 2 2 mousedown 3");
  ASSERT_TRUE(comes_to_be(3, 60, 0));
  xdotool("mousemove 30 35 mousemove 140 55 mouseup 3");
  EXPECT_TRUE(program.prints("1 chose 102 ")) << program.out();
  ASSERT_TRUE(comes_to_be(3, 60, kGreen));
  xdotool("mousemove 2 2 mousedown 3");
  ASSERT_TRUE(comes_to_be(3, 60, 0));
  xdotool("mouseup 3 mousemove 30 75 click 1");
  EXPECT_TRUE(program.prints("1 chose 102 1 chose 99 ")) << program.out();
}

// Its one pixel is the lower left one, and its origin is 3,2.
TEST_F(IrisWindow, ShowsTheProgramsCursorUntilCursoff) {
  const Job program = play("has_cursor");
  ASSERT_TRUE(comes_to_be(0, 0, kBlue)) << program.err();
  xdotool("mousemove 50 50");
  ASSERT_TRUE(comes_to_be(47, 52, kYellow));
  xdotool("mousemove 100 50");
  ASSERT_TRUE(comes_to_be(97, 52, kYellow));
  EXPECT_TRUE(comes_to_be(47, 52, kBlue));
  xdotool("key space");
  EXPECT_TRUE(comes_to_be(97, 52, kBlue));
}

// x = 640 is outside the window, and y = 320 is its row 79.
TEST_F(IrisWindow, TheMouseGoesOnFromWhereSetvaluatorPutsIt) {
  const Job program = play("recentres");
  ASSERT_TRUE(comes_to_be(0, 0, kBlue)) << program.err();
  xdotool("mousemove 10 20 key space");
  ASSERT_TRUE(eventually([&] { return show("xdotool getmouselocation").wait().out.starts_with("x:100 y:79 "); }));
  xdotool("mousemove_relative 5 7 key space");
  EXPECT_TRUE(program.prints("at 110,379 at 645,313 ")) << program.out();
}

TEST_F(IrisWindow, AHandlerThatExitsInQreadLeavesAWholeTrace) {
  Job program = show("env GLIDETRACE_FILE=t.gtrace iris_input_program exits_in_handler");
  ASSERT_TRUE(program.prints("528=1 ")) << program.err();
  program.send(SIGINT);
  EXPECT_EQ(program.wait().status, SIGINT);
  EXPECT_EQ(ok("glidetrace info t.gtrace").err, "");
}

TEST_F(IrisWindow, AProgramThatWaitsIsEndedWhenTheScreenHasGone) {
  Job program = play("blocks");
  ASSERT_TRUE(comes_to_be(0, 0, kBlue)) << program.err();
  stop_server();
  EXPECT_THAT(program.wait().err, HasSubstr("none can come"));
}

}  // namespace
}  // namespace glidetrace
