// Looking at a trace in the real window.
#include <fmt/core.h>

#include <csignal>
#include <thread>

#include "format/base/tool/program.h"
#include "inspector/model/preferences.h"
#include "replayer/output/image_file.h"
#include "replayer/output/json.h"
#include "tests/inspector/inspector_window.h"

namespace glidetrace::inspector {
namespace {

TEST_F(InspectorWindow, OpenStepPickAPixelFollowItsHistoryAndSwitchADrawOff) {
  ok("cp d*.gtrace t.gtrace");
  Job job = show("glidetrace inspect");
  ASSERT_TRUE(title_becomes("^glidetrace$")) << job.err();
  press("ctrl+o");
  enter("t.gtrace");
  ASSERT_TRUE(comes_to(0, known_.frames[0].swap));
  press("Right");
  ASSERT_TRUE(comes_to(1, one_.swap));

  // The square is 200 pixels wide, so this is near 250,250, where it hides the triangle.
  const Rect square = wait_for(kScreenRed, kPicturePane);
  const int x = square.left + square.width() * 3 / 4, y = square.top + square.height() * 3 / 4;
  xdotool(fmt::format("mousemove {} {} click 1", x, y));
  const std::string pixel = ", pixel 2[45][0-9],2[45][0-9]";
  ASSERT_TRUE(comes_to(1, one_.swap, pixel));

  // The history's rows have their colours at the left edge.
  const Rect row =
      wait_for(kScreenRed, {kHistoryPane.left, kHistoryPane.top, kHistoryPane.left + 30, kHistoryPane.bottom});
  xdotool(fmt::format("mousemove {} {} click 1", row.left + 100, row.top + 3));
  ASSERT_TRUE(comes_to(1, one_.last_red, pixel));
  press("h");
  ASSERT_TRUE(comes_to(1, one_.green, pixel));
  press("shift+h d 2");
  ASSERT_TRUE(comes_to(1, one_.last_red, pixel + ", 1 edit"));
  wait_for(kScreenGreen, {x - 20, y - 20, x - 15, y - 15});

  press("ctrl+s");
  enter("saved.png");
  ASSERT_TRUE(eventually([&] { return exists("saved.png"); }));
  ok(fmt::format("glidetrace view t.gtrace --frame 1 --without {} -o wanted.png", one_.last_red));
  EXPECT_TRUE(to_picture(read_image(at("saved.png"))).pixels == to_picture(read_image(at("wanted.png"))).pixels);
  press("ctrl+q");
  const Result result = job.wait();
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.err, "");
}

TEST_F(InspectorWindow, EveryPanelOpensAndTheLayoutAndBookmarksAreRemembered) {
  const KnownTrace other(at("other.gtrace"), 3, 2);
  Job job = show(fmt::format("glidetrace inspect d*.gtrace --call {} --compare other.gtrace", one_.green));
  ASSERT_TRUE(comes_to(1, one_.green)) << job.err();
  press("b j");
  ASSERT_TRUE(comes_to(2, known_.frames[2].green));
  press("F1 Escape F3 F7 F9 F4 F10 F2 F6 F8 5 6 1 o o o o o o o o a a F12 F8 plus minus f ctrl+g");
  enter(std::to_string(known_.frames[0].clear));
  ASSERT_TRUE(comes_to(0, known_.frames[0].clear));
  press("space");
  ASSERT_TRUE(comes_to(2, known_.frames[2].swap));
  press("n");
  ASSERT_TRUE(comes_to(1, one_.green));
  xdotool("mousemove 348 400 mousedown 1 mousemove 400 400 mousemove 512 400 mouseup 1");
  press("ctrl+plus ctrl+q");
  ASSERT_EQ(job.wait().status, 0) << job.err();

  Preferences saved = Preferences::load(at(".config/glidetrace/inspector.json"));
  EXPECT_NEAR(saved.layout.events, 0.4, 0.01);
  EXPECT_GT(saved.text_scale, 1);
  ASSERT_EQ(saved.recent.size(), 1);
  EXPECT_EQ(path_from_title(saved.recent[0]), at("déjà vu.gtrace"));
  EXPECT_EQ(saved.bookmarks[saved.recent[0]], Bookmarks{one_.green});
}

TEST_F(InspectorWindow, AClickInSideBExplainsBAndOneKeySwapsTheSides) {
  const KnownTrace other(at("other.gtrace"), 3, 2);
  Job job = show("glidetrace inspect d*.gtrace --frame 2 --compare other.gtrace");
  ASSERT_TRUE(comes_to(2, known_.frames[2].swap)) << job.err();
  constexpr Rect kRightHalf{645, 200, 920, 580}, kLeftHalf{360, 200, 635, 580};
  const Rect green = wait_for(kScreenGreen, kRightHalf);
  xdotool(fmt::format("mousemove {} {} click 1", green.left + 8, green.top + 8));
  ASSERT_TRUE(title_becomes(fmt::format("^other.gtrace - frame 2, call {}, pixel", other.frames[2].swap)));
  wait_for(kScreenGreen, {kHistoryPane.left, kHistoryPane.top, kHistoryPane.left + 30, kHistoryPane.bottom});
  // In A the square hides the triangle's corner.
  const auto shows_corner = [&](const Rect& half) {
    const Rect box = find(kScreenGreen, half);
    return !box.empty() && !find(kScreenGreen, {box.left, box.top, box.left + 3, box.top + 3}).empty();
  };
  EXPECT_FALSE(shows_corner(kLeftHalf));
  press("x");
  ASSERT_TRUE(title_becomes("vu.gtrace - frame 2"));
  EXPECT_TRUE(eventually([&] { return shows_corner(kLeftHalf); }));
  press("c c c c ctrl+q");
  EXPECT_EQ(job.wait().status, 0) << job.err();
}

TEST_F(InspectorWindow, ADriverAsSideBIsShownBisectedAndFollowedAtAPixel) {
  ok("glidetrace trace --no-window -o tiles.gtrace -- tiles");
  const std::string driver = "--driver $TITLES/libplanted_driver.so";
  const Json found = Json::parse(run("PLANTED=drop glidetrace bisect tiles.gtrace --json " + driver).out);
  Job job = show("env PLANTED=drop glidetrace inspect tiles.gtrace " + driver);
  ASSERT_TRUE(title_becomes("frame 0")) << job.err();
  press("j");
  const auto call = found["b"]["draw"]["call"].get<uint64_t>();
  ASSERT_TRUE(comes_to(2, call));
  constexpr uint32_t kBackground = 0x0000FF, kTile = 0xFF4100;
  const Rect left = wait_for(kTile, {360, 200, 635, 580}), right = wait_for(kTile, {645, 200, 920, 580});
  EXPECT_TRUE(eventually([&] { return find(kTile, {645, 200, 920, 580}).width() < left.width() - 20; }));
  xdotool(fmt::format("mousemove {} {} click 1", right.left + left.width() - 20, right.top + 4));
  ASSERT_TRUE(comes_to(2, call, ", pixel 2[01][0-9],[0-9]"));
  // B's column has the colour of the clear, to the left of A's with that of the tile.
  // A table takes a few frames to size its columns.
  EXPECT_TRUE(eventually([&] {
    const Rect ours = find(kTile, kHistoryPane);
    return !ours.empty() && !find(kBackground, {kHistoryPane.left, ours.bottom - 5, ours.left, ours.bottom}).empty();
  }));
}

TEST_F(InspectorWindow, LargerTextMovesThePictureDown) {
  Job job = show("glidetrace inspect d*.gtrace --frame 1");
  ASSERT_TRUE(comes_to(1, one_.swap)) << job.err();
  const Rect before = wait_for(kScreenRed, kPicturePane);
  press("ctrl+plus ctrl+plus ctrl+plus");
  EXPECT_TRUE(eventually([&] {
    const Rect after = find(kScreenRed, kPicturePane);
    return !after.empty() && after.top > before.top;
  }));
}

TEST_F(InspectorWindow, KeysAndTextThatPileUpAllTakeEffectInOrder) {
  Job job = show("glidetrace inspect d*.gtrace");
  ASSERT_TRUE(comes_to(0, known_.frames[0].swap)) << job.err();
  job.send(SIGSTOP);
  press("ctrl+plus ctrl+plus ctrl+plus ctrl+g");
  xdotool(fmt::format("type {}999", one_.green));
  xdotool("key BackSpace BackSpace BackSpace Return");
  job.send(SIGCONT);
  ASSERT_TRUE(comes_to(1, one_.green));
  EXPECT_FLOAT_EQ(Preferences::load(at(".config/glidetrace/inspector.json")).text_scale, 1.125F * 1.125F * 1.125F);

  job.send(SIGSTOP);
  press("ctrl+g ctrl+a");
  enter(std::to_string(one_.first_red));
  press("b ctrl+s");
  enter("saved.png");
  press("ctrl+q");
  job.send(SIGCONT);
  ASSERT_EQ(job.wait().status, 0) << job.err();
  EXPECT_TRUE(exists("saved.png"));
  EXPECT_EQ(Preferences::load(at(".config/glidetrace/inspector.json")).bookmarks_of(at("déjà vu.gtrace")).size(), 1);
}

TEST_F(InspectorWindow, KeysRightAfterATextFieldIsLeftAreShortcutsAgain) {
  Job job = show("glidetrace inspect d*.gtrace");
  ASSERT_TRUE(comes_to(0, known_.frames[0].swap)) << job.err();
  job.send(SIGSTOP);
  press("ctrl+g Return Right ctrl+f Escape Right");
  job.send(SIGCONT);
  EXPECT_TRUE(comes_to(2, known_.frames[2].swap));
}

TEST_F(InspectorWindow, ClicksThatPileUpGoThroughAMenuAndDoubleClickAFile) {
  Job job = show("glidetrace inspect");
  ASSERT_TRUE(title_becomes("^glidetrace$")) << job.err();
  job.send(SIGSTOP);
  // File, Open, and the last of the folder's two entries.
  xdotool("mousemove 20 10 click 1 mousemove 40 35 click 1 mousemove 500 268 click --repeat 2 --delay 1 1");
  job.send(SIGCONT);
  EXPECT_TRUE(comes_to(0, known_.frames[0].swap));
}

TEST_F(InspectorWindow, AnIdleWindowNeverWakes) {
  Job job = show("sh -c 'echo $$; exec glidetrace inspect d*.gtrace --frame 2'");
  ASSERT_TRUE(comes_to(2, known_.frames[2].swap)) << job.err();
  const auto switches = [&] {
    return ok(fmt::format("cat /proc/{}/task/*/status | grep ctxt", trimmed(job.out()))).out;
  };
  EXPECT_TRUE(eventually([&] {
    const std::string before = switches();
    std::this_thread::sleep_for(std::chrono::milliseconds(1200));
    return switches() == before;
  }));
}

using NoInspector = ShellTest;

TEST_F(NoInspector, WithoutADisplayItSaysSoAndNothingElseNeedsOne) {
  const KnownTrace known(at("t"));
  expect_refused("glidetrace inspect t", "there is no display");
  expect_refused("DISPLAY=: glidetrace inspect t", "cannot open a window");
  expect_refused("DISPLAY=: glidetrace inspect missing", "missing");
  expect_refused("glidetrace inspect --frame 1", "need a trace");
  EXPECT_THAT(ok("ldd $(command -v glidetrace) $LIBRARIES/driver-host $LIBRARIES/libglide3.so.3").out,
              testing::AllOf(testing::HasSubstr("libpng"), testing::Not(testing::ContainsRegex("libX|libGL|libglfw"))));
}

}  // namespace
}  // namespace glidetrace::inspector
