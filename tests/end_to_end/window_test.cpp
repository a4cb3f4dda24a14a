// The live window and replay's window on an X server of the test's own, and Xorg as a title.
#include <fmt/format.h>

#include <csignal>

#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/x_server.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

class Windows : public XServerTest {
 protected:
  Windows() : XServerTest({640, 480}) {}

  // With no window manager, keys go to the window under the pointer.
  void press(const std::string& key) const { xdotool("mousemove 320 240 key " + key); }

  // Whether the window comes to show the triangle of title3's frame n on blue.
  bool comes_to_show(size_t n) const {
    return eventually([&] {
      const std::vector<uint32_t> pixels = screen();
      return pixels[5 * 640 + 20 * n + 5] == 0xFF0000 && pixels[474 * 640 + 20 * n + 5] == 0x0000FF;
    });
  }
};

TEST_F(Windows, TheLiveWindowShowsTheTitleAndPauseIsTheTrigger) {
  Job job = show("glidetrace trace -o t.gtrace --trigger 2 -- title3 endless");
  ASSERT_TRUE(title_becomes("^title3 - glidetrace$")) << job.err();
  EXPECT_TRUE(comes_to_show(0));
  press("Pause");
  ASSERT_TRUE(job.prints("finished "));
  job.send(SIGTERM);
  EXPECT_EQ(job.wait().signal, SIGTERM);
  EXPECT_EQ(Recording(at("t.gtrace")).frames.size(), 2);
}

TEST_F(Windows, ATitleMayRestartForkAndExitWithItsWindowOpen) {
  for (const char* scene : {"restarts", "forks", "draws_at_exit", "float_modes", "thread_outlives_main"}) {
    const Result result = show(fmt::format("glidetrace trace -- title3 {}", scene)).wait();
    EXPECT_EQ(result.status, 0) << scene << result.err;
    EXPECT_THAT(result.err, testing::Not(HasSubstr("no live window"))) << scene;
  }
}

TEST_F(Windows, ReplayPausesStepsAndEnds) {
  ok("glidetrace trace -o t.gtrace -- title3 frames 5");
  Job job = show("glidetrace replay t.gtrace --paused");
  ASSERT_TRUE(title_becomes("^t.gtrace - frame 0 .paused.$")) << job.err();
  EXPECT_TRUE(comes_to_show(0));
  press("Right Right");
  EXPECT_TRUE(title_becomes("frame 2 .paused.$"));
  EXPECT_TRUE(comes_to_show(2));
  press("space");
  EXPECT_EQ(job.wait().status, 0);
}

TEST_F(Windows, ReplayLoopsUntilEscape) {
  ok("glidetrace trace -o t.gtrace -- title3 frames 2");
  Job job = show("glidetrace replay t.gtrace --loop --paused");
  ASSERT_TRUE(title_becomes("frame 0 .paused.$")) << job.err();
  press("Right");
  EXPECT_TRUE(comes_to_show(1));
  press("Right");
  EXPECT_TRUE(comes_to_show(0));
  press("space");
  EXPECT_TRUE(title_becomes("frame [01]$"));
  press("space");
  EXPECT_TRUE(title_becomes("paused"));
  press("Escape");
  EXPECT_EQ(job.wait().status, 0);
}

TEST_F(Windows, ReplaySaysSoWhenTheServerGoes) {
  ok("glidetrace trace -o t.gtrace -- title3 frames 2");
  Job job = show("glidetrace replay t.gtrace --paused");
  ASSERT_TRUE(title_becomes("frame 0 .paused.$")) << job.err();
  stop_server();
  const Result result = job.wait();
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("the window has gone"));
}

using NoWindow = ShellTest;

TEST_F(NoWindow, ADisplayThatCannotBeOpenedDoesNotStopATitle) {
  EXPECT_THAT(ok("DISPLAY=: glidetrace trace -o t.gtrace -- title3 frames 2").err, HasSubstr("no live window"));
  EXPECT_THAT(ok("DISPLAY=: glidetrace trace --no-window -- title3 frames 2").err, testing::Not(HasSubstr("window")));
  EXPECT_EQ(Recording(at("t.gtrace")).frames.size(), 2);
  expect_refused("DISPLAY=: glidetrace replay t.gtrace", "cannot open a window");
}

constexpr std::string_view kXorgConfig = R"(
Section "ServerFlags"
  Option "AutoAddDevices" "false"
  Option "AutoAddGPU" "false"
EndSection
Section "Module"
  Disable "glx"
EndSection
Section "Device"
  Identifier "Voodoo"
  Driver "glide"
  Option "GlideDevice" "0"
EndSection
Section "Monitor"
  Identifier "Monitor"
  HorizSync 30-70
  VertRefresh 50-90
EndSection
Section "Screen"
  Identifier "Screen"
  Device "Voodoo"
  Monitor "Monitor"
  DefaultDepth 16
  SubSection "Display"
    Depth 16
    Modes "640x480"
  EndSubSection
EndSection
)";

using Xorg = ShellTest;

TEST_F(Xorg, ItsGlideDriverReplaysToTheDesktopThatItsClientsDrew) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "Xorg loads Glide too late for AddressSanitizer to start";
#endif
  write_text(at("xorg.conf"), kXorgConfig);
  // On a seat of its own it leaves the console alone, and so needs no privilege.
  Job server = start(
      "glidetrace trace -o x.gtrace -- /usr/lib/xorg/Xorg -displayfd 1 -config \"$PWD/xorg.conf\" "
      "-logfile \"$PWD/X.log\" -nolisten tcp -noreset -nocursor -seat glidetrace");
  const std::string on_display = display_of(server);
  ok(on_display + "xsetroot -solid '#0000ff'");
  const Job logo = start(on_display + "xlogo -geometry 200x200+100+100 -bw 0 -fg '#ff0000' -bg '#00ff00'");

  // The server's own copy of its screen, once the logo is on it.
  OwnedSurface desktop;
  ASSERT_TRUE(eventually([&] {
    const std::string dump = ok(on_display + "xwd -root -silent").out;
    const Bytes pixels = text_bytes(dump).last(std::min(dump.size(), size_t{640} * 480 * 2));
    if (pixels.size() < size_t{640} * 480 * 2) return false;
    desktop = OwnedSurface({640, 480}, kPixels565, Buffer(pixels.begin(), pixels.end()));
    return desktop.at(125, 105) == kRed565 && desktop.at(275, 295) == kRed565 && desktop.at(105, 200) == kGreen565;
  }));
  EXPECT_EQ(desktop.at(500, 400), kBlue565);
  server.send(SIGTERM);
  EXPECT_EQ(server.wait().status, 0);

  const Recording trace(at("x.gtrace"));
  EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
  EXPECT_TRUE(std::ranges::find(trace.frames, desktop) != trace.frames.end());
}

}  // namespace
}  // namespace glidetrace
