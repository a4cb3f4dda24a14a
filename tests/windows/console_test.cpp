// glidetrace.exe in a console, which Wine shows on a terminal, and in a pipe.
#include <fmt/core.h>

#include <csignal>

#include "tests/windows/playground.h"

namespace glidetrace::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

class WindowsConsole : public Playground {
 protected:
  WindowsConsole() { ok("glidetrace trace -o Ж.gtrace -- temple 40"); }

  std::string on_console(const std::string& arguments) const {
    write_text(at("line"), fmt::format("stty cols 200 rows 50; {} {}", tool(), arguments));
    return run_with_wine("script -qec 'sh line' /dev/null").out;
  }
};

TEST_P(WindowsConsole, ShowsColourAndLettersOfAnyScript) {
  EXPECT_THAT(on_console("dump Ж.gtrace --grep grSstWinOpen"), ContainsRegex("\x1b.33mGR_RESOLUTION_640x480"));
  ok("cp $(command -v temple) Храм && glidetrace trace -o named.gtrace ./Храм 1");
  EXPECT_THAT(on_console("info named.gtrace"), HasSubstr("Храм 1"));
  EXPECT_THAT(on_console("info Я.gtrace"), HasSubstr("Я.gtrace"));
  EXPECT_THAT(on_console("dump-images Ж.gtrace -o -"), HasSubstr("pipe that to a program"));
}

TEST_P(WindowsConsole, ShowsProgressThereAndNoneInAFile) {
  const std::string slow = "dump-images Ж.gtrace --reference --frames 0-7 -o frames/";
  EXPECT_THAT(on_console(slow), ContainsRegex("#.*%.*left"));
  EXPECT_THAT(run_with_wine(tool() + " " + slow).err, testing::Not(HasSubstr("left")));
}

TEST_P(WindowsConsole, APipeThatClosesEndsItWithoutAWord) {
  const Result result = run_with_wine(tool() + " dump Ж.gtrace | head -c 5");
  EXPECT_EQ(result.out.size(), 5);
  EXPECT_EQ(result.err, "");
}

TEST_P(WindowsConsole, CtrlCLeavesNoPartialFile) {
  ok("glidetrace trace -o long.gtrace -- temple 400");
  Job job = start_with_wine("exec " + tool() + " trim long.gtrace --frames 399 --reference -o part.gtrace");
  ASSERT_TRUE(eventually([&] { return exists(".part.gtrace.0.partial"); })) << job.err();
  job.send(SIGINT);
  EXPECT_NE(job.wait().status, 0);
  // Wine's server deletes a file once it has seen the last handle go.
  EXPECT_TRUE(eventually([&] { return run("ls -A | grep part").out.empty(); }));
}

TEST_P(WindowsConsole, TheCacheIsInLocalAppData) {
  const std::string cache = R"("$WINEPREFIX"/drive_c/users/*/AppData/Local/glidetrace)";
  ok("glidetrace trace -o long.gtrace -- temple 400");
  const Result result =
      run_with_wine(fmt::format("rm -rf {0}; {1} view long.gtrace --frame 399 -o a.png && ls {0}", cache, tool()));
  EXPECT_EQ(result.status, 0) << result.err;
}

INSTANTIATE_TEST_SUITE_P(Ports, WindowsConsole, testing::Values(Port::kWin64), port_test_name);

}  // namespace
}  // namespace glidetrace::test
