// `glidetrace.exe trace`, on titles of each width.
#include <fmt/core.h>

#include "tests/end_to_end/support/recording.h"
#include "tests/windows/playground.h"

namespace glidetrace::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Not;

// The tool has 64 bits, and the parameter is the title's width.
class TraceOnWindows : public Playground {
 protected:
  TraceOnWindows() {
    for (const char* program : {"tests/title", "tests/launcher", "examples/temple"}) install(program);
  }

  static std::string wide_tool() { return R"("$WINE" )" + shell_word(built("win64/glidetrace.exe")); }

  // From the title's folder, to t.gtrace in the one above.
  std::string trace_line(std::string_view arguments, std::string_view variables = "") const {
    return fmt::format("cd {} && {} {} trace --force -o ../t.gtrace {}", shell_word(game_folder()), variables,
                       wide_tool(), arguments);
  }
  Result trace(std::string_view arguments, std::string_view variables = "") const {
    fs::remove(at("t.gtrace"));
    const auto before = files_in(game_folder());
    Result result = run_with_wine(trace_line(arguments, variables));
    EXPECT_TRUE(files_in(game_folder()) == before);
    return result;
  }
  glidetrace::Recording recorded() const { return glidetrace::Recording(at("t.gtrace")); }
};

TEST_P(TraceOnWindows, ATitleThatLoadsGlideOrIsLinkedToItIsRecordedAsOnLinux) {
  for (const std::string arguments : {"title 2 shutdown", "title 3 shutdown", "temple 3"}) {
    const Result port = trace(arguments);
    EXPECT_EQ(port.status, 0);
    EXPECT_THAT(port.err, HasSubstr("t.gtrace: 3 frames"));
    EXPECT_EQ(recorded().header.driver, "");
    glidetrace(fmt::format("trace --force -o host.gtrace -- {}{}",
                           arguments.starts_with("title") ? shell_word(built("tests/")) : "", arguments));
    EXPECT_TRUE(pictures("t.gtrace") == pictures("host.gtrace")) << arguments;
  }
}

TEST_P(TraceOnWindows, TheWrapperBesideTheTitleDrawsUnlessTheSoftwareVoodooIsAskedFor) {
  fs::copy(dll(3), game_folder());
  for (const char* title : {"title.exe 3 shutdown", "temple.exe 3"}) {
    EXPECT_THAT(trace(title).err, Not(HasSubstr("draws instead")));
    EXPECT_EQ(recorded().header.driver, "glide3x.dll");
    EXPECT_EQ(recorded().frames.size(), 3);
  }
  for (const std::string option : {"--software", "--board voodoo1"}) {
    trace(option + " temple.exe 1");
    EXPECT_EQ(recorded().header.driver, "");
  }
}

TEST_P(TraceOnWindows, AWrapperIsFoundOnThePathAndWhereTheTitleAsksForIt) {
  fs::create_directory(at("Обёртка"));
  fs::copy(dll(2), at("Обёртка"));
  for (const char* variables : {R"(WINEPATH="Z:$OLDPWD/Обёртка")", R"(TITLE_LIBRARY='..\Обёртка\GLIDE2X')"}) {
    EXPECT_THAT(trace("title 2 reload", variables).err, Not(HasSubstr("draws instead")));
    EXPECT_EQ(recorded().header.driver, "glide2x.dll");
    EXPECT_EQ(recorded().frames.size(), 6);
  }
}

TEST_P(TraceOnWindows, TheLogOfTheTitleIsShown) {
  fs::copy(dll(3), game_folder() / "glide2x.dll");
  EXPECT_THAT(trace("title 2 shutdown").err,
              testing::ContainsRegex("glidetrace: warning: the driver .*游.glide2x.dll is for the other"));
  EXPECT_EQ(recorded().frames.size(), 3);
}

TEST_P(TraceOnWindows, ACrashIsNamedAndLeavesEveryCall) {
  EXPECT_THAT(trace("title 3 crash").err, HasSubstr("title died of exception 0xc0000005"));
  EXPECT_EQ(recorded().frames.size(), 3);
  EXPECT_EQ(recorded().all(Function::grFogColorValue).size(), 1);
  EXPECT_THAT(glidetrace("info t.gtrace").out, HasSubstr("the program died of exception 0xc0000005"));
  EXPECT_EQ(run("ls -d .glidetrace*").out, "");
  EXPECT_EQ(trace("title 2 terminate").status, 9);
}

TEST_P(TraceOnWindows, WhatALauncherStartsIsRecordedAndWaitedFor) {
  write_text(game_folder() / "play.bat", "@launcher plainly temple.exe %1\r\n");
  fs::copy(built("ports/win64/tests/launcher.exe"), game_folder() / "wide.exe");
  fs::copy(built("ports/win64/examples/temple.exe"), game_folder() / "wide_temple.exe");
  run_with_wine(fmt::format(R"(cd {} && "$WINE" launcher.exe shortcut {} 2 Icon.lnk)", shell_word(game_folder()),
                            shell_word(built("ports") / name_of(GetParam()) / "examples/temple.exe")));
  for (const char* line :
       {"launcher suspended temple.exe 2", "launcher bare temple.exe 2", "launcher leaving temple.exe 2",
        "wide plainly temple.exe 2", "launcher plainly wide_temple.exe 2", "play 2", "Icon.lnk"}) {
    EXPECT_THAT(trace(line).err, HasSubstr("t.gtrace: 2 frames")) << line;
  }
}

TEST_P(TraceOnWindows, ArgumentsArriveAsTheyWereGiven) {
  const Result result = trace(R"(-- launcher echo 'a b' '' 'c\"d' 'e f\' 游)");
  EXPECT_EQ(result.out, R"([a b][][c\"d][e f\][游])");
  EXPECT_THAT(result.err, HasSubstr("launcher made no Glide call"));
}

TEST_P(TraceOnWindows, CtrlCClosesTheTitlesWindowAndTheTraceIsWhole) {
  const Result result = run_with_display(trace_line("title 3 stay 2>../said", "exec env --default-signal") + R"( &
until grep -q staying said; do sleep 0.1; done 2>/dev/null
kill -INT $! && wait $!)");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(read_text(at("said")), HasSubstr("title.exe is asked to close"));
  EXPECT_EQ(recorded().all(Function::grGlideShutdown).size(), 1);
}

TEST_P(TraceOnWindows, TheToolHostsADriverOfThisWidthAndNamesTheCallThatCrashesOne) {
  ok("glidetrace trace -o t.gtrace -- temple 2");
  fs::copy(dll(3), folder());
  const Result same = run_with_wine(wide_tool() + " bisect t.gtrace --driver glide3x.dll");
  EXPECT_EQ(same.status, 0) << same.out << same.err;
  fs::copy(built("ports") / name_of(GetParam()) / "tests/crashing_driver.dll", game_folder());
  const Result crashed = run_with_wine(wide_tool() + " replay t.gtrace --driver Mein*/crashing_driver.dll");
  EXPECT_THAT(crashed.err,
              testing::ContainsRegex("crashed .exception 0xc000001d. in call [0-9]+ of frame 0: grBufferSwap"));
  EXPECT_THAT(crashed.err, HasSubstr("full precision"));  // As every program of MinGW's starts.
}

TEST_P(TraceOnWindows, TheZipWorksWhereverItIsUnpacked) {
  ok(fmt::format("mkdir 'Программы 游' && cd Пр* && cmake -E tar xf {}/*-windows.zip", shell_word(built("packages"))));
  for (const char* file : {"win64/glidetrace-inspector.exe", "docs/capture.md", "README.md", "licences/imgui.txt"})
    ok(fmt::format("test -s Пр*/*/{}", file));
  const std::string program = fmt::format(R"("$WINE" Пр*/*/{}/glidetrace.exe)", name_of(GetParam()));
  EXPECT_THAT(run_with_wine(program + " trace Mein*/temple.exe 2").err, HasSubstr("temple.gtrace: 2 frames"));
  ok("rm Пр*/*/*/add-hook.exe");
  const Result refused = run_with_wine(program + " trace Mein*/temple.exe 2");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("add-hook.exe is missing"));
}

INSTANTIATE_TEST_SUITE_P(Ports, TraceOnWindows, testing::Values(Port::kWin32, Port::kWin64), port_test_name);

}  // namespace
}  // namespace glidetrace::test
