// Programs of each port are recorded, and compared with the same programs on the host.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <fstream>

#include "tests/windows/playground.h"

namespace glidetrace::test {
namespace {

namespace fs = std::filesystem;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

class Recording : public Playground {
 protected:
  Result trace_title(std::string_view options, std::string_view arguments) const {
    return glidetrace(fmt::format("trace -o port.gtrace {} -- {} {}", options, command_for("tests/title"), arguments));
  }

  // The checksums show what the port drew, and the pictures what it recorded.
  void expect_as_on_host(const Result& port, const Path& trace, std::string_view arguments, size_t frames = 3) const {
    const Result host =
        glidetrace(fmt::format("trace --force -o host.gtrace -- {} {}", shell_word(built("tests/title")), arguments));
    EXPECT_EQ(split(port.out, " ").size(), frames) << port.err;
    EXPECT_EQ(port.out, host.out);
    const auto replayed = pictures(trace);
    EXPECT_EQ(replayed.size(), frames);
    EXPECT_TRUE(replayed == pictures("host.gtrace"));
  }

  std::string info(const Path& trace) const {
    const Result summary = glidetrace("info " + shell_word(trace));
    return summary.out + summary.err;
  }
};

TEST_P(Recording, BothVersionsDrawAndReplayAsOnTheHost) {
  for (const std::string_view arguments : {"2 shutdown", "3 shutdown"}) {
    const Result port = trace_title("--force", arguments);
    EXPECT_EQ(port.status, 0);
    expect_as_on_host(port, "port.gtrace", arguments);
  }
  EXPECT_EQ(files_in(game_folder()).size(), 1U);
}

TEST_P(Recording, BothVersionsOfSymbolsNameTheCallerAndItsStack) {
  const Result port =
      glidetrace("trace -o port.gtrace --backtrace grDrawTriangle -- " + command_for("tests/titles/callers"));
  const std::vector<std::string_view> lines = split(port.out, " ");
  ASSERT_EQ(lines.size(), 4U) << port.err;
  const std::string name = GetParam() == Port::kLinux32 ? "callers" : "callers.exe";
  const std::string dump = "dump port.gtrace --frames 0 --grep Triangle --symbols ";
  EXPECT_THAT(
      glidetrace(dump + shell_word(game_folder() / name)).out,
      testing::AllOf(HasSubstr("from " + name + "+0x"), HasSubstr(fmt::format("draw_upper (callers.cpp:{})", lines[0])),
                     HasSubstr(fmt::format("draw_scene (callers.cpp:{})", lines[2])), HasSubstr(" main (callers.cpp:"),
                     testing::ContainsRegex("called by (libc.so.6|kernel32.dll)[+]0x")));
  EXPECT_THAT(glidetrace(dump + shell_word(built("ports") / name_of(GetParam()) / "tests/titles/callers.map")).out,
              testing::ContainsRegex("draw_lower\n +called by [^ ]+ draw_scene\n"));
}

TEST_P(Recording, AProgramThatIsLinkedToGlideReplaysAsOnTheHost) {
  EXPECT_EQ(glidetrace("trace -o port.gtrace -- " + command_for("examples/temple") + " 2").status, 0);
  glidetrace("trace -o host.gtrace -- " + shell_word(built("examples/temple")) + " 2");
  const auto replayed = pictures("port.gtrace");
  EXPECT_EQ(replayed.size(), 2U);
  EXPECT_TRUE(replayed == pictures("host.gtrace"));
}

TEST_P(Recording, TheExampleOfRedlineHasTheCommandsAndPixelsOfTheHosts) {
  const Result port = glidetrace("trace -o port.gtrace -- " + command_for("examples/fjord") + " 2");
  EXPECT_EQ(port.status, 0) << port.err;
  glidetrace("trace -o host.gtrace -- " + shell_word(built("examples/fjord")) + " 2");
  EXPECT_EQ(glidetrace("diff port.gtrace host.gtrace").status, 0);
  EXPECT_THAT(glidetrace("dump port.gtrace --callers --grep VL_Square").out, HasSubstr("from fjord"));
  const auto replayed = pictures("port.gtrace");
  EXPECT_EQ(replayed.size(), 2U);
  EXPECT_TRUE(replayed == pictures("host.gtrace"));
}

TEST_P(Recording, OneTraceGoesOnAcrossAReload) {
  const Result port = trace_title("", "2 reload");
  EXPECT_EQ(port.status, 0);
  expect_as_on_host(port, "port.gtrace", "2 reload", 6);
}

INSTANTIATE_TEST_SUITE_P(Ports, Recording, testing::Values(Port::kWin32, Port::kWin64, Port::kLinux32), port_test_name);

class WindowsRecording : public Recording {
 protected:
  // With our DLLs beside it, and nothing else of ours.
  Result run_dropped_in(std::string_view arguments, std::string_view before = "") const {
    for (const int version : {2, 3}) fs::copy(dll(version), game_folder(), fs::copy_options::skip_existing);
    return run_with_wine(fmt::format(R"({} "$WINE" {} {})", before, shell_word(install("tests/title")), arguments));
  }

  Path default_trace() const { return game_folder() / "title.gtrace"; }
  std::string default_log() const { return read_text(game_folder() / "title.gtrace.log"); }
};

TEST_P(WindowsRecording, ADroppedInDllRecordsBesideTheTitleAndSparesEarlierTraces) {
  const Result port = run_dropped_in("2 shutdown");
  EXPECT_EQ(port.status, 0);
  expect_as_on_host(port, default_trace(), "2 shutdown");
  EXPECT_THAT(default_log(), HasSubstr("Mein Spiel äЖ游\\title.gtrace"));

  const std::string first = read_text(default_trace());
  run_dropped_in("3 shutdown");
  EXPECT_TRUE(read_text(default_trace()) == first);
  EXPECT_THAT(info(game_folder() / "title.1.gtrace"), HasSubstr("Glide 3"));
}

TEST_P(WindowsRecording, TheTraceIsFinishedWhenTheTitleExitsWithGlideOpen) {
  EXPECT_EQ(run_dropped_in("3 return", "GLIDETRACE_FRAMES=2-9").status, 0);
  EXPECT_THAT(info(default_trace()), Not(HasSubstr("warning")));
  EXPECT_EQ(pictures(default_trace()).size(), 1U);
}

TEST_P(WindowsRecording, EveryCallSurvivesAnAbruptEnd) {
  for (const std::string_view arguments : {"2 terminate", "3 crash"}) {
    const Result port = run_dropped_in(arguments);
    EXPECT_NE(port.status, 0);
    expect_as_on_host(port, default_trace(), arguments);
    const std::string calls = glidetrace("dump " + shell_word(default_trace())).out;
    EXPECT_THAT(std::string(split(calls, "\n").back()), HasSubstr("123456"));
    fs::remove(default_trace());
  }
}

TEST_P(WindowsRecording, AnIniFromNotepadNamesTheTraceAndTheDriver) {
  fs::create_directory(game_folder() / "Обёртка 1");
  fs::copy(dll(3), game_folder() / "Обёртка 1");
  const std::u16string_view ini =
      u"\uFEFF[Glidetrace]\r\nFile = \"記録 1.gtrace\"\r\nDRIVER=Обёртка 1\\glide3x.dll\r\n";
  std::ofstream(game_folder() / "GlideTrace.INI").write(reinterpret_cast<const char*>(ini.data()), 2 * std::ssize(ini));
  expect_as_on_host(run_dropped_in("3 shutdown"), game_folder() / "記録 1.gtrace", "3 shutdown");
  EXPECT_THAT(info(game_folder() / "記録 1.gtrace"), HasSubstr("glide3x.dll"));
  EXPECT_THAT(read_text(game_folder() / "記録 1.gtrace.log"),
              testing::AllOf(HasSubstr("記録 1.gtrace"), Not(HasSubstr("warning"))));
}

TEST_P(WindowsRecording, ADllThatIsNamedAsItsOwnDriverSaysSoAndDraws) {
  std::ofstream(game_folder() / "glidetrace.ini") << "driver=glide2x.dll";
  expect_as_on_host(run_dropped_in("2 shutdown"), default_trace(), "2 shutdown");
  EXPECT_THAT(default_log(), HasSubstr("is glidetrace's own library"));
}

TEST_P(WindowsRecording, TheLogNamesADriverOfTheWrongSizeAndAMissingFolder) {
  fs::copy(built(GetParam() == Port::kWin32 ? "win64" : "win32") / "glide2x.dll", game_folder() / "wrapper.dll");
  std::ofstream(game_folder() / "glidetrace.ini") << "driver=wrapper.dll\nfile=missing\\game.gtrace";
  EXPECT_EQ(run_dropped_in("2 shutdown").status, 0);
  EXPECT_THAT(default_log(), HasSubstr(GetParam() == Port::kWin32 ? "no 32-bit DLL" : "no 64-bit DLL"));
  EXPECT_THAT(default_log(), HasSubstr("missing\\game.gtrace"));
}

TEST_P(WindowsRecording, TheCommandPassesOverTheTitlesOwnDll) {
  fs::copy(dll(3), game_folder() / "glide2x.dll");  // The title would fail with it.
  install("tests/title");
  const auto before = files_in(game_folder());
  expect_as_on_host(trace_title("", "2 shutdown"), "port.gtrace", "2 shutdown");
  EXPECT_TRUE(files_in(game_folder()) == before);
}

TEST_P(WindowsRecording, TheCommandForwardsToTheTitlesOwnDll) {
  fs::copy(dll(2), game_folder());
  install("tests/title");
  const auto before = files_in(game_folder());
  const Result port = trace_title("--driver " + shell_word(game_folder() / "glide2x.dll"), "2 shutdown");
  EXPECT_THAT(port.err, Not(HasSubstr("software Voodoo draws instead")));
  expect_as_on_host(port, "port.gtrace", "2 shutdown");
  EXPECT_THAT(info("port.gtrace"), HasSubstr("glide2x.dll"));
  EXPECT_TRUE(files_in(game_folder()) == before);
}

TEST_P(WindowsRecording, TheWindowsProgramPlaysATraceOnADllAndNamesTheCallThatCrashesOne) {
  const std::string program = tool();
  const std::string trace = shell_word(game_folder().filename() / "host.gtrace");
  glidetrace(fmt::format("trace -o {} -- {} 3 shutdown", trace, shell_word(built("tests/title"))));
  fs::copy(dll(3), folder() / "wrapper.dll");
  const Result played = run_with_wine(fmt::format("{} dump-images {} --driver wrapper.dll -o theirs/", program, trace));
  ASSERT_EQ(played.status, 0) << played.err;
  EXPECT_EQ(files_in(folder() / "theirs").size(), 3U);
  EXPECT_EQ(glidetrace("diff-images theirs " + trace).status, 0);

  fs::copy(built("ports") / name_of(GetParam()) / "tests/crashing_driver.dll", folder());
  const Result crashed = run_with_wine(fmt::format("{} replay {} --driver crashing_driver.dll", program, trace));
  EXPECT_EQ(crashed.status, 1);
  EXPECT_THAT(crashed.err,
              testing::ContainsRegex("crashed .exception 0xc000001d. in call [0-9]+ of frame 0: grBufferSwap"));
}

TEST_P(WindowsRecording, ThePictureAppearsInTheTitlesWindow) {
  fs::copy(dll(2), game_folder());
  for (const char* arguments : {"2 window", "2 thread"}) {
    const Result port =
        run_with_display(fmt::format(R"("$WINE" {} {})", shell_word(install("tests/title")), arguments));
    EXPECT_THAT(port.out, EndsWith("red 0 green 0 blue 255")) << arguments << port.err;
  }
}

TEST_P(WindowsRecording, RedlinesDllsRecordBesideATitleAndItsToolDrawsAsLinuxDoes) {
  for (const char* name : {"verite.dll", "redline.dll"}) fs::copy(built(name_of(GetParam())) / name, game_folder());
  EXPECT_EQ(run_with_wine(R"("$WINE" )" + shell_word(install("examples/fjord")) + " 2").status, 0);
  fs::copy(game_folder() / "fjord.gtrace", at("t"));
  ok("glidetrace trace -o host -- fjord 2 && glidetrace dump-images host -o linux/");
  EXPECT_EQ(run_with_wine(tool() + " diff-images t linux").status, 0);
}

TEST_P(WindowsRecording, TheWindowsProgramStepsAndEndsAReplayByItsKeys) {
  ok("glidetrace trace -o t.gtrace -- temple 3");
  const Result port = run_with_display(tool() + R"( replay t.gtrace --paused &
window 'frame 0 .paused' mousemove --window %1 50 50 click 1 windowfocus --sync
xdotool key Right && window 'frame 1 .paused' && xdotool key Escape
wait $!)");
  EXPECT_EQ(port.status, 0) << port.err;
}

INSTANTIATE_TEST_SUITE_P(Ports, WindowsRecording, testing::Values(Port::kWin32, Port::kWin64), port_test_name);

}  // namespace
}  // namespace glidetrace::test
