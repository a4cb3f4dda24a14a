// The inspector as Explorer starts it, and what Explorer shows of our files.
#include <fmt/core.h>

#include "tests/windows/playground.h"

namespace glidetrace::test {
namespace {

using testing::HasSubstr;

constexpr auto kOldDriver = "MESA_GL_VERSION_OVERRIDE=2.1";

class WindowsDesktop : public Playground {
 protected:
  static Path inspector() { return built("win64/glidetrace-inspector.exe"); }

  // Gives the title of the window that then has this pattern.
  Result click(std::string_view variables, std::string_view dropped, std::string_view pattern) const {
    return run_with_display(fmt::format(R"({} "$WINE" {} click {} {} &
window '{}' getwindowname)",
                                        variables, shell_word(install("tests/launcher")), shell_word(inspector()),
                                        dropped, pattern));
  }
};

TEST_P(WindowsDesktop, AClickOpensTheInspectorWithNoConsole) {
  EXPECT_THAT(run("objdump -p " + shell_word(inspector())).out, HasSubstr("(Windows GUI)"));
  EXPECT_EQ(click("", "", "^glidetrace$").out, "glidetrace\n");
}

TEST_P(WindowsDesktop, ATitleThatIsDroppedOnItsIconIsRecordedAndOpened) {
  install("tests/titles/callers");
  EXPECT_THAT(click("", "Mein*/callers.exe", "gtrace.* - frame 0").out, HasSubstr("callers.gtrace - frame 0"));
}

TEST_P(WindowsDesktop, WithoutOpenGl3ItSaysSo) {
  const Result clicked = click(kOldDriver, "", "cannot");
  EXPECT_EQ(clicked.out, "glidetrace cannot start\n") << clicked.err;
  const Result typed = run_with_display(fmt::format("{} {} inspect", kOldDriver, tool()));
  EXPECT_EQ(typed.status, 2);
  EXPECT_THAT(typed.err, HasSubstr("cannot open a window with OpenGL 3"));
}

TEST_P(WindowsDesktop, InputLibrariesStayLoadedSinceWinesHaveThreads) {
  const Result result = run_with_display(
      fmt::format("WINEDEBUG=+loaddll {} {} inspect 2>&1 | grep -E '[dx]input[18]'", kOldDriver, tool()));
  EXPECT_THAT(result.out, HasSubstr("Loaded"));
  EXPECT_THAT(result.out, testing::Not(HasSubstr("Unloaded")));
}

TEST_P(WindowsDesktop, EachFileHasAVersionAndEachProgramAnIcon) {
  const std::string version(split(ok("glidetrace --version").out, " ").at(1));
  size_t files = 0;
  for (const char* width : {"win32", "win64"}) {
    for (const Path& file : std::filesystem::directory_iterator(built(width))) {
      const std::string resources = ok("x86_64-w64-mingw32-windres -O rc " + shell_word(file)).out;
      EXPECT_THAT(resources, HasSubstr(fmt::format(R"("FileVersion", "{}")", version))) << file;
      EXPECT_EQ(resources.find("GLFW_ICON") != std::string::npos, file.extension() == ".exe") << file;
      ++files;
    }
  }
  EXPECT_EQ(files, 19);
}

INSTANTIATE_TEST_SUITE_P(Ports, WindowsDesktop, testing::Values(Port::kWin64), port_test_name);

}  // namespace
}  // namespace glidetrace::test
