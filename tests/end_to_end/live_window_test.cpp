// The live window as a guest: where it goes, where input goes, and what the title does not notice.
#include <fmt/format.h>

#include <csignal>

#include "backend/rect.h"
#include "tests/end_to_end/support/x_server.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

class LiveWindow : public XServerTest {
 protected:
  static constexpr Rect kOwnWindow{0, 0, 640, 480}, kTitlesWindow{160, 120, 800, 600};
  static constexpr const char* kCaption = " - glidetrace$";

  LiveWindow() : XServerTest({800, 600}) {}

  Job play(const std::string& scene) const {
    return show("glidetrace trace -o t.gtrace --trigger 1 -- windowed " + scene);
  }
  void let_title_go_on() const { write_text(at("go"), ""); }

  // Whether the picture, with its red square in the n-th place, comes to fill this part of the screen.
  bool comes_to_fill(const Rect& area, int n = 0) const {
    return eventually([&] {
      const std::vector<uint32_t> pixels = screen();
      return pixels[area.top * 800 + area.left + 20 * n] == 0xFF0000 &&
             pixels[(area.bottom - 1) * 800 + area.right - 1] == 0x0000FF;
    });
  }

  void expect_real_input(const Job& title) const {
    xdotool("mousemove 260 170 key a click 3");
    EXPECT_TRUE(title.prints(
        "real motion 100,50\nreal a down\nreal a up\nreal button 3 down 100,50\nreal button 3 up 100,50\n"))
        << title.out();
  }
};

TEST_F(LiveWindow, ThePictureCoversTheWindowThatTheTitleGivesAndInputGoesThrough) {
  const Job title = play("gives_window");
  ASSERT_TRUE(comes_to_fill(kTitlesWindow)) << title.err();
  expect_real_input(title);
}

TEST_F(LiveWindow, TheTitlesWindowIsFoundWhenItGivesNone) {
  const Job title = play("gives_no_window");
  ASSERT_TRUE(comes_to_fill(kTitlesWindow)) << title.err();
  expect_real_input(title);
}

TEST_F(LiveWindow, AHandleThatIsNoWindowIsPassedOver) {
  const Job title = play("gives_no_window 123456789");
  EXPECT_TRUE(comes_to_fill(kTitlesWindow)) << title.err();
}

TEST_F(LiveWindow, ThePictureGoesToTheChildWindowThatTakesTheMouse) {
  const Job title = play("nests_windows");
  ASSERT_TRUE(comes_to_fill(kTitlesWindow)) << title.err();
  expect_real_input(title);
}

TEST_F(LiveWindow, ThePictureMovesIntoAWindowThatComesLater) {
  const Job title = play("maps_late");
  ASSERT_TRUE(comes_to_fill(kOwnWindow)) << title.err();
  let_title_go_on();
  ASSERT_TRUE(comes_to_fill(kTitlesWindow));
  EXPECT_TRUE(eventually([&] { return screen()[0] == 0; })) << "our own window stays";
}

TEST_F(LiveWindow, AWindowThatIsMappedAfterGlideOpensStillGetsItsFirstExposure) {
  const Job title = play("waits_for_exposure");
  EXPECT_TRUE(comes_to_fill(kTitlesWindow)) << title.err();
}

TEST_F(LiveWindow, ThePictureFollowsAWindowThatIsReplacedOrResized) {
  const Job title = play("gives_no_window");
  ASSERT_TRUE(comes_to_fill(kTitlesWindow)) << title.err();
  xdotool("mousemove 400 400 key F2");
  ASSERT_TRUE(comes_to_fill({320, 240, 800, 600}));
  xdotool("search --name '^game$' windowmove 0 0 windowsize 800 450");
  EXPECT_TRUE(comes_to_fill({100, 0, 700, 450}));
}

TEST_F(LiveWindow, ATitleThatGrabsGetsItsInputAndPauseIsStillTheTrigger) {
  const Job title = play("grabs");
  ASSERT_TRUE(comes_to_fill(kTitlesWindow)) << title.err();
  expect_real_input(title);
  xdotool("key Pause");
  EXPECT_TRUE(title.prints("finished "));
  EXPECT_TRUE(title.prints("real Pause down"));
}

TEST_F(LiveWindow, FocusThatIsGivenToThePictureGoesToTheTitle) {
  const Job title = play("gives_no_window");
  ASSERT_TRUE(comes_to_fill(kTitlesWindow)) << title.err();
  xdotool(fmt::format("mousemove 0 0 search --name '{}' windowfocus", kCaption));
  ASSERT_TRUE(eventually([&] { return show("xdotool getwindowfocus -f getwindowname").wait().out == "game\n"; }));
  xdotool("key a");
  EXPECT_TRUE(title.prints("real a down\n"));
}

TEST_F(LiveWindow, TheTitlesWindowIsUncoveredWhileTheVoodooIsSwitchedOff) {
  const Job title = play("passes_through");
  ASSERT_TRUE(comes_to_fill(kTitlesWindow)) << title.err();
  let_title_go_on();
  ASSERT_TRUE(eventually([&] { return screen().back() == 0; }));
  let_title_go_on();
  EXPECT_TRUE(comes_to_fill(kTitlesWindow));
}

// The title's window is 160x60, which is a quarter of the picture's width and an eighth of its height.
TEST_F(LiveWindow, InputIsScaledAndSentToAWindowThatIsTinyOrHidden) {
  for (const char* scene : {"tiny_window 1", "tiny_window 0"}) {
    ASSERT_TRUE(eventually([&] { return !has_window(kCaption); }));
    const Job title = play(scene);
    ASSERT_TRUE(comes_to_fill(kOwnWindow)) << title.err();
    xdotool("mousemove 400 80 key a mousedown 1 mousemove 40 400 mouseup 1");
    EXPECT_TRUE(
        title.prints("sent motion 100,10\nsent a down\nsent a up\nsent button 1 down 100,10\nsent motion 10,50\nsent "
                     "button 1 up 10,50\n"))
        << scene << title.out();
    ok("rm -f t.gtrace");
  }
}

TEST_F(LiveWindow, AKeyThatIsHeldIsReleasedWhenOurWindowLosesTheFocus) {
  const Job other = show("xlogo -geometry 50x50+700+0");
  const Job title = play("tiny_window 0");
  ASSERT_TRUE(comes_to_fill(kOwnWindow) && title_becomes("xlogo")) << title.err();
  xdotool(fmt::format("search --name '{}' windowfocus --sync keydown Shift_L", kCaption));
  ASSERT_TRUE(title.prints("sent Shift_L down\n"));
  xdotool("search --name xlogo windowfocus");
  EXPECT_TRUE(title.prints("sent Shift_L up\n"));
}

TEST_F(LiveWindow, TheTitleGetsNoChildSignalDescriptorOrOpenGl) {
  const Job title = play("minds_its_process");
  ASSERT_TRUE(comes_to_fill(kOwnWindow)) << title.err();
  EXPECT_TRUE(title.prints("ready")) << title.err();
}

TEST_F(LiveWindow, TheTitlesOwnLibrariesAreNotUsed) {
  ok("mkdir lib && for name in libGL.so.1 libX11.so.6 libcairo.so.2; do echo broken > lib/$name; done");
  const Job title = show("LD_LIBRARY_PATH=\"$PWD/lib\" glidetrace trace -- title3 endless");
  EXPECT_TRUE(comes_to_fill(kOwnWindow)) << title.err();
}

TEST_F(LiveWindow, ALibraryThatWasCopiedUsesTheInstallationOnThePath) {
  ok("cp $LIBRARIES/libglide3.so.3 .");
  const Job title = show("LD_LIBRARY_PATH=. title3 endless");
  EXPECT_TRUE(comes_to_fill(kOwnWindow)) << title.err();
  EXPECT_THAT(show("LD_LIBRARY_PATH=. PATH=/nowhere $TITLES/title3 frames 1").wait().err,
              HasSubstr("no live window: there is no glidetrace-window"));
}

TEST_F(LiveWindow, ItOpensForATitleWithNoStandardStreams) {
  const Job title = play("closes_standard_streams");
  EXPECT_TRUE(comes_to_fill(kOwnWindow));
}

TEST_F(LiveWindow, AChildThatDrawsGetsAWindowOfItsOwn) {
  const Job title = play("child_draws");
  let_title_go_on();
  EXPECT_TRUE(comes_to_fill(kOwnWindow, 1)) << title.err();
}

TEST_F(LiveWindow, ItGoesWhenTheTitleExecsThoughAChildLivesOn) {
  const Job title = play("execs_on_request");
  ASSERT_TRUE(comes_to_fill(kOwnWindow)) << title.err();
  let_title_go_on();
  EXPECT_TRUE(eventually([&] { return !has_window(kCaption); }));
}

TEST_F(LiveWindow, ItGoesWhenTheTitleIsKilled) {
  const Job title = show("LD_LIBRARY_PATH=$LIBRARIES title3 endless");
  ASSERT_TRUE(comes_to_fill(kOwnWindow)) << title.err();
  title.send(SIGKILL);
  EXPECT_TRUE(eventually([&] { return !has_window(kCaption); }));
}

TEST_F(LiveWindow, TheTitleOutlivesTheServer) {
  Job title = show("glidetrace trace -- title3 endless");
  ASSERT_TRUE(comes_to_fill(kOwnWindow)) << title.err();
  stop_server();
  EXPECT_TRUE(title.prints("the live window has gone"));
  title.send(SIGTERM);
  EXPECT_EQ(title.wait().signal, SIGTERM);
}

class ManagedLiveWindow : public LiveWindow {
 protected:
  ManagedLiveWindow() { EXPECT_TRUE(manager_.prints("managing")) << manager_.err(); }

  bool comes_to_be_seen() const {
    return eventually([&] { return std::ranges::count(screen(), 0xFF0000U) == 20 * 20; });
  }

  Job manager_ = show("openbox --sm-disable --startup 'echo managing'");
};

TEST_F(ManagedLiveWindow, TheTitlesWindowIsFoundInItsFrameAndKeepsTheFocus) {
  const Job title = play("gives_no_window");
  ASSERT_TRUE(comes_to_be_seen()) << title.err();
  ASSERT_TRUE(eventually([&] { return show("xdotool getwindowfocus getwindowname").wait().out == "game\n"; }));
  xdotool("key a");
  EXPECT_TRUE(title.prints("real a down\n"));
}

TEST_F(ManagedLiveWindow, ThePictureIsPutAwayAndBroughtBackWithTheTitlesWindow) {
  const Job title = play("gives_no_window");
  ASSERT_TRUE(comes_to_be_seen()) << title.err();
  xdotool("search --name '^game$' windowminimize --sync");
  ASSERT_TRUE(eventually([&] { return !has_window(kCaption); }));
  xdotool("search --name '^game$' windowactivate --sync");
  EXPECT_TRUE(comes_to_be_seen());
}

TEST_F(ManagedLiveWindow, ClosingOurWindowEndsTheTitle) {
  Job title = show("glidetrace trace -- title3 endless");
  ASSERT_TRUE(eventually([&] { return show("wmctrl -F -c 'title3 - glidetrace'").wait().status == 0; })) << title.err();
  EXPECT_EQ(title.wait().signal, SIGTERM);
}

}  // namespace
}  // namespace glidetrace
