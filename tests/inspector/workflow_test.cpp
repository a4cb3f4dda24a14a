// From a pixel to its texel, to a fix and to a file, in the real window.
#include "replayer/output/image_file.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/inspector/inspector_window.h"

namespace glidetrace::inspector {
namespace {

using testing::HasSubstr;

class InspectorWorkflow : public InspectorWindow {
 protected:
  void save(const std::string& keys, const std::string& name, const std::string& result) const {
    press(keys);
    enter(name);
    EXPECT_TRUE(eventually([&] { return exists(result); })) << result;
  }

  bool clipboard_gets(const std::string& text) const {
    return eventually([&] { return show("xclip -o -selection clipboard").wait().out.find(text) != std::string::npos; });
  }
};

TEST_F(InspectorWorkflow, BackForwardGoToPixelCopyReloadAndClose) {
  Job job = show("glidetrace inspect");
  ASSERT_TRUE(title_becomes("^glidetrace$")) << job.err();
  ok("mkdir sub && cp d*.gtrace sub/b.gtrace && echo x >sub/a.gtrace");
  press("ctrl+o Up Return Down Return");
  ASSERT_TRUE(title_becomes("^b.gtrace - frame 0"));
  press("ctrl+g");
  enter(fmt::format("0,0{}", one_.swap));
  ASSERT_TRUE(comes_to(1, one_.swap));
  press("ctrl+p");
  enter("250, 251");
  const std::string pixel = ", pixel 250,251";
  ASSERT_TRUE(comes_to(1, one_.swap, pixel));
  press("h");
  ASSERT_TRUE(comes_to(1, one_.last_red, pixel));
  press("ctrl+c");
  EXPECT_TRUE(clipboard_gets(fmt::format("{} grDrawVertexArray(", one_.last_red)));
  press("ctrl+shift+c");
  EXPECT_TRUE(clipboard_gets("Pixel 250,251 starts frame 1"));
  press("alt+Left alt+Left");
  ASSERT_TRUE(comes_to(0, known_.frames[0].swap, pixel));
  xdotool("click 9");
  ASSERT_TRUE(comes_to(1, one_.swap, pixel));

  ok("rm sub/b.gtrace");
  const KnownTrace longer(at("sub/b.gtrace"), 5);
  press("ctrl+r End");
  ASSERT_TRUE(comes_to(4, longer.frames[4].swap, pixel));
  press("ctrl+w");
  EXPECT_TRUE(title_becomes("^glidetrace$"));
}

TEST_F(InspectorWorkflow, EditsAreSavedAndEachExportIsInTheMenu) {
  Job job = show(fmt::format("glidetrace inspect d*.gtrace --call {} --pixel 250,250", one_.clear));
  const std::string pixel = ", pixel 250,250";
  ASSERT_TRUE(comes_to(1, one_.clear, pixel)) << job.err();
  press("e");
  enter("colour=0xff00");
  enter("color=0xff00");
  press("ctrl+g");
  enter(std::to_string(one_.first_red));
  press("e");
  enter("v0.x=0");
  ASSERT_TRUE(comes_to(1, one_.first_red, pixel + ", 2 edits"));
  wait_for(kScreenGreen, kPicturePane);
  save("ctrl+shift+s", "fixed.gtrace", "fixed.gtrace");
  EXPECT_EQ(Recording(at("fixed.gtrace")).pixel(1, 5, 5), kGreen565);
  EXPECT_EQ(Recording(at("fixed.gtrace")).pixel(1, 50, 105), kRed565);
  save("ctrl+t", "part.gtrace", "part.gtrace");
  EXPECT_EQ(Recording(at("part.gtrace")).header.first_frame, 1);
  save("ctrl+m", "least.gtrace", "least.gtrace");
  EXPECT_EQ(Recording(at("least.gtrace")).all(Function::grDrawVertexArray).size(), 1);
  save("ctrl+shift+g", "scene.glb", "scene.glb");
  save("ctrl+shift+p", "frame.c", "frame.c");
  EXPECT_THAT(read_text(at("frame.c")), HasSubstr("Frame 1 of a Glide 3 trace"));
}

TEST_F(InspectorWorkflow, ATitleIsRecordedAndATexelOfItsHistoryLeadsToItsTexture) {
  Job job = show("env GLIDETRACE_WINDOW=0 glidetrace inspect");
  ASSERT_TRUE(title_becomes("^glidetrace$")) << job.err();
  ok("cp $(command -v temple) .");
  press("ctrl+n");
  xdotool("type temple");
  press("Tab");
  enter("2");
  ASSERT_TRUE(title_becomes("^temple.gtrace - frame 0"));
  EXPECT_EQ(Recording(at("temple.gtrace")).frames.size(), 2);
  press("ctrl+p");
  enter("320,400");
  ASSERT_TRUE(title_becomes("pixel 320,400"));
  const std::string first_title = show("sh -c 'xdotool search --name temple getwindowname'").wait().out;
  press("t");
  ASSERT_TRUE(
      eventually([&] { return show("sh -c 'xdotool search --name temple getwindowname'").wait().out != first_title; }));
  save("ctrl+s", "texture.png", "texture.png");
  save("ctrl+shift+t", "all", "all/0000.png");
  const TextureImage saved = read_image_with_alpha(at("texture.png"));
  ok("glidetrace export temple.gtrace --levels --textures levels/");
  EXPECT_TRUE(std::ranges::any_of(std::filesystem::directory_iterator(at("levels")),
                                  [&](const auto& each) { return read_image_with_alpha(each.path()) == saved; }));
}

TEST_F(InspectorWorkflow, ADroppedTraceIsOpenedAndADroppedTitleIsRecorded) {
  Job job = show("env GLIDETRACE_WINDOW=0 glidetrace inspect");
  ASSERT_TRUE(title_becomes("^glidetrace$")) << job.err();
  drop(at("déjà vu.gtrace"), "glidetrace$");
  ASSERT_TRUE(comes_to(0, known_.frames[0].swap));
  const std::string title = is_under_wine() ? "游 戏/game.bat" : "游 戏/game";
  ok(is_under_wine()
         ? R"(mkdir '游 戏' && cp "$TITLES/../../ports/win64/examples/temple.exe" 游* && echo 'temple 2' >'游 戏/game.bat')"
         : R"(mkdir '游 戏' && printf '#!/bin/sh\ntemple 2' >'游 戏/game' && chmod +x 游*/game)");
  drop(at(title), "glidetrace$");
  ASSERT_TRUE(title_becomes("^game.gtrace - frame 0"));
  EXPECT_EQ(Recording(at("游 戏/game.gtrace")).frames.size(), 2);
}

TEST_F(InspectorWorkflow, ACrashIsNamedAndItsLastCallIsOneKeyAway) {
  run("glidetrace trace -o crash.gtrace -- callers crash");
  Job job = show("glidetrace inspect crash.gtrace");
  ASSERT_TRUE(title_becomes("^crash.gtrace .the program was killed by signal 11 .SIGSEGV.. - frame 0")) << job.err();
  press("ctrl+End ctrl+l");
  xdotool("type $TITLES/callers");
  press("Return");
  ASSERT_TRUE(comes_to(1, Recording(at("crash.gtrace")).calls.size() - 1));
  press("Up ctrl+c");
  EXPECT_TRUE(clipboard_gets("draw_lower (callers.cpp:"));
}

// Without their letters the two names would look the same.
TEST_F(InspectorWorkflow, TheOpenDialogShowsLettersOfAnyScript) {
  ok("mkdir one two && touch one/游戏.gtrace two/日本.gtrace");
  std::vector<std::vector<uint32_t>> rows;
  for (const std::string folder : {"one", "two"}) {
    Job job = show(fmt::format("sh -c 'cd {} && exec glidetrace inspect'", folder));
    ASSERT_TRUE(title_becomes("^glidetrace$")) << job.err();
    press("ctrl+o");
    const auto row = [&] {
      const std::vector<uint32_t> all = screen();
      return std::vector(all.begin() + 260 * 1280, all.begin() + 280 * 1280);
    };
    constexpr uint32_t kChosenRow = 0x2C5284;
    wait_for(kChosenRow, {600, 260, 700, 280});
    EXPECT_TRUE(rows.empty() || eventually([&] { return row() != rows[0]; }));
    rows.push_back(row());
    press("Escape ctrl+q");
    job.wait();
  }
}

class SmallInspector : public InspectorWindow {
 protected:
  SmallInspector() : InspectorWindow({1024, 600}) {}
};

TEST_F(SmallInspector, PanelsHideAndThePictureTakesTheWindow) {
  Job job = show("glidetrace inspect d*.gtrace --frame 1");
  ASSERT_TRUE(comes_to(1, one_.swap)) << job.err();
  // The square is 200 pixels wide.
  const auto square_is = [&](int least, int most) {
    return eventually([&] {
      const int width = find(kScreenRed, {0, 130, 1024, 560}).width();
      return width >= least && width <= most;
    });
  };
  EXPECT_TRUE(square_is(60, 120));
  press("F11");
  EXPECT_TRUE(square_is(180, 220));
  press("F11");
  EXPECT_TRUE(square_is(60, 120));
  press("ctrl+1 ctrl+2 ctrl+3 ctrl+4");
  EXPECT_TRUE(square_is(180, 220));
}

class LargeInspector : public InspectorWindow {
 protected:
  LargeInspector() : InspectorWindow({3840, 2160}) {}
};

TEST_F(LargeInspector, TextIsTwiceAsLarge) {
  Job job = show("glidetrace inspect d*.gtrace --frame 1");
  ASSERT_TRUE(comes_to(1, one_.swap)) << job.err();
  constexpr uint32_t kSelectedRow = 0x2C5284;
  EXPECT_TRUE(eventually([&] { return find(kSelectedRow, {0, 500, 900, 1400}).height() == 39; }));  // 1.3 times 30
}

}  // namespace
}  // namespace glidetrace::inspector
