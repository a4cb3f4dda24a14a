// The DLLs under the loader lock, and at the end of a thread or a process.
#include <fmt/core.h>

#include "tests/end_to_end/support/recording.h"
#include "tests/windows/playground.h"

namespace glidetrace::test {
namespace {

namespace fs = std::filesystem;

class WindowsGuest : public Playground {
 protected:
  void SetUp() override {
    fs::copy(dll(3), game_folder());
    for (const char* name : {"wrapper_dll.dll", "wrecking_dll.dll", "locking_dll.dll"})
      fs::copy(built("ports") / name_of(GetParam()) / "tests" / name, game_folder());
  }

  Recording record(std::string_view way, std::string_view settings = "") const {
    const Path trace = game_folder() / "host.gtrace";
    fs::remove(trace);
    const Result result = run_with_wine(fmt::format(R"(GLIDETRACE_THREADS=3 GLIDETRACE_WINDOW=0 {} "$WINE" {} {})",
                                                    settings, shell_word(install("tests/host")), way));
    EXPECT_EQ(result.status, 42) << result.err;
    return Recording(trace);
  }

  void expect_whole(std::string_view way, std::string_view settings = "") const {
    const Recording trace = record(way, settings);
    EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
    ASSERT_EQ(trace.frames.size(), 4);
    EXPECT_EQ(trace.last_pixel(5, 5), kRed565);
    EXPECT_EQ(trace.all(Function::grTexDownloadMipMap).size(), 4 * 48);
  }
};

TEST_P(WindowsGuest, ADllMayShutGlideDownAsItIsFreed) { expect_whole("frees"); }
TEST_P(WindowsGuest, ADllMayStartGlideAndDrawAsItIsLoaded) { expect_whole("plays_at_load"); }
TEST_P(WindowsGuest, ADllMayDrawWhenOurThreadsHaveBeenKilled) { expect_whole("exits_before_glide"); }
TEST_P(WindowsGuest, ADllMayDrawWhenOursHasBeenToldOfTheEnd) { expect_whole("exits_after_glide"); }
TEST_P(WindowsGuest, TheProcessEndsWithAThreadThatHasDrawn) { expect_whole("ends_thread"); }
TEST_P(WindowsGuest, TheProcessEndsWithAThreadThatHasNotDrawn) { expect_whole("ends_bystander"); }
TEST_P(WindowsGuest, NoCallChangesTheLastError) { expect_whole("keeps_last_error"); }

TEST_P(WindowsGuest, TheTraceIsWholeThoughKilledThreadsHaveBrokenTheHeaps) { expect_whole("exits_with_broken_heaps"); }
TEST_P(WindowsGuest, OurThreadsKeepOutOfTheTitlesHeap) { expect_whole("locks_heap"); }

TEST_P(WindowsGuest, TheLastThreadPassesLocksThatKilledOnesHold) {
  EXPECT_EQ(run_with_wine(R"("$WINE" )" + shell_word(install("tests/host")) + " exits_with_locks_held").out, "passed");
}

TEST_P(WindowsGuest, TheTraceIsWholeWhereNoTlsCallbackIsCalledAsOnWindowsXp) {
  std::string image = read_text(game_folder() / "glide3x.dll");
  constexpr size_t kHeadersAt = 0x3C, kTlsDirectory = 9, kDirectorySize = 8;
  const size_t directories = load<uint32_t>(&text_bytes(image)[kHeadersAt]) + (GetParam() == Port::kWin32 ? 120 : 136);
  image.replace(directories + kTlsDirectory * kDirectorySize, kDirectorySize, kDirectorySize, '\0');
  write_text(game_folder() / "glide3x.dll", image);
  expect_whole("ends_thread");
  expect_whole("exits_with_broken_heaps");
  const Path title = install("tests/title");
  run_with_wine(fmt::format(R"("$WINE" {} 3 return)", shell_word(title)));
  EXPECT_EQ(Recording(game_folder() / "title.gtrace").ending.kind, Ending::Kind::kComplete);
}

TEST_P(WindowsGuest, HelpersThatEndAsTheyAreDismissedAreFreedOnce) {
  const Result result = run_with_wine(R"("$WINE" )" + shell_word(install("tests/crews")));
  EXPECT_EQ(result.out, "1500") << result.err;
}

TEST_P(WindowsGuest, AThreadThatIsKilledInACallHoldsNobodyUp) {
  const Recording trace = record("exits_while_drawing");
  EXPECT_FALSE(trace.ending.loses_calls());
  EXPECT_GE(trace.frames.size(), 3);
}

TEST_P(WindowsGuest, FilesThatTakeThePlaceOfClosedStreamsAreSpared) {
  for (const char* settings : {"", "GLIDETRACE_LOG=-"}) {
    expect_whole("reuses_streams", settings);
    for (const char* save : {"save0", "save1", "save2"}) EXPECT_EQ(read_text(at(save)), "mine");
  }
  EXPECT_THAT(read_text(game_folder() / "host.gtrace.log"), testing::HasSubstr("there is only board 0"));
}

INSTANTIATE_TEST_SUITE_P(Ports, WindowsGuest, testing::Values(Port::kWin32, Port::kWin64), port_test_name);

}  // namespace
}  // namespace glidetrace::test
