// Launchers that scrub the environment, probe first or leave early, and what `glidetrace trace` says of them.
#include <csignal>

#include "format/glide/board.h"
#include "tests/loading/loading_test.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;
using testing::Not;

class Launcher : public LoadingTest {
 protected:
  Launcher() { make_game(); }

  std::string wrote(const std::string& name) const { return fmt::format("wrote {}: 2 frames", to_utf8(at(name))); }
  std::string listing() const { return ok("ls -A | grep -v '^[.]\\(out\\|err\\)' | tr '\\n' ' '").out; }
};

TEST_F(Launcher, EveryWayToStartAProgramWithAScrubbedEnvironmentIsFollowed) {
  compile("launcher.c", "launcher");
  const auto expect_followed = [&](std::string_view way, std::string_view kept) {
    SCOPED_TRACE(way);
    EXPECT_EQ(trace(fmt::format(R"(./launcher {} "echo \$0 'it  has' \$KEPT; ./game")", way), "--board voodoo1").out,
              fmt::format("sh it  has {}\n", kept));
    EXPECT_EQ(Board::decode(Recording(at("t.gtrace")).header.board).chip, Chip::kVoodoo1);
    expect_the_game();
  };
  for (const char* way : {"execve", "execvpe", "execle", "fexecve", "execveat", "posix_spawn", "posix_spawnp", "vfork"})
    expect_followed(way, "given");
  for (const char* way : {"execv", "execvp", "execl", "execlp", "system", "popen"}) expect_followed(way, "inherited");
}

TEST_F(Launcher, AScriptOrTheTitleItselfMayUnsetOurVariables) {
  for (const char* lines : {"exec env -i ./game", "unset LD_AUDIT LD_PRELOAD LD_LIBRARY_PATH GLIDETRACE_FILE; ./game",
                            "LD_AUDIT= LD_PRELOAD= ./game", "./game clearenv"}) {
    write_script(lines);
    EXPECT_THAT(trace("./start").err, HasSubstr(wrote("t.gtrace"))) << lines;
    expect_the_game();
  }
}

TEST_F(Launcher, ItsOwnPreloadsStayFirstAndOursIsListedOnce) {
  write_script("LD_PRELOAD=libm.so.6 env env printenv LD_PRELOAD");
  EXPECT_THAT(trace("./start").out, testing::MatchesRegex("libm.so.6:[^:]*/preload.so\n"));
}

TEST_F(Launcher, AProbeLeavesTheNameToTheGame) {
  write_script("./game init quit; ./game init quit; ./game");
  const Result result = trace("./start");
  EXPECT_THAT(result.err, testing::AllOf(HasSubstr("./game drew no frame"), HasSubstr(wrote("t.gtrace"))));
  expect_the_game();
  EXPECT_EQ(listing(), "game lib start t.1.gtrace t.2.gtrace ");
}

TEST_F(Launcher, AGameThatStartsAfterItHasLeftIsWaitedFor) {
  write_script("(while [ ! -e go ]; do sleep 0.01; done; ./game) & exit 3");
  Job job = start("glidetrace trace -o t.gtrace -- ./start");
  ASSERT_TRUE(job.prints("to start Glide"));
  write_text(at("go"), "");
  const Result result = job.wait();
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.err, HasSubstr(wrote("t.gtrace")));
  expect_the_game();
}

TEST_F(Launcher, AGameThatItLeavesRunningCanStillBeTriggered) {
  write_script("setsid ./game wait &");
  Job job = start("glidetrace trace -o t.gtrace --trigger 1 -- ./start");
  ASSERT_TRUE(job.prints("waiting for game"));
  job.send(SIGUSR1);
  EXPECT_TRUE(eventually([&] { return exists("t.gtrace.trigger"); }));
  write_text(at("go"), "");
  EXPECT_THAT(job.wait().err, HasSubstr("t.gtrace: 1 frame"));
}

TEST_F(Launcher, AGameThatDetachesItselfIsWaitedFor) {
  EXPECT_THAT(trace("./game detach").err, HasSubstr(wrote("t.gtrace")));
  expect_the_game();
}

TEST_F(Launcher, ASignalEndsTheGameThatItLeft) {
  write_script("./game init say wait &");
  Job job = start("glidetrace trace -o t.gtrace -- ./start");
  ASSERT_TRUE(job.prints("here") && job.prints("waiting for game"));
  job.send(SIGTERM);
  EXPECT_THAT(job.wait().err, HasSubstr("t.gtrace: 0 frames, 1 call"));
}

TEST_F(Launcher, DaemonsAreNeitherWaitedForNorEnded) {
  write_script("while [ -e game ]; do sleep 0.1; done & echo $!; ./game daemon");
  const Result result = trace("./start");
  EXPECT_THAT(result.err, HasSubstr(wrote("t.gtrace")));
  ok("kill " + result.out);
}

TEST_F(Launcher, WhatMayStillRecordIsNamedWhenWeGiveUp) {
  write_script("(while [ ! -e go ] && [ -e start ]; do sleep 0.1; done; ./game; touch ended) &");
  const Result result = trace("./start");
  EXPECT_THAT(result.err, HasSubstr("nothing is recorded so far; still running, and able to record: start"));
  write_text(at("go"), "");
  ASSERT_TRUE(eventually([&] { return exists("ended"); }));
  expect_the_game();
}

TEST_F(Launcher, ForcingRecordsStraightToTheNameThatItPrints) {
  write_text(at("t.gtrace"), "old");
  write_script("cat t.gtrace; ./game");
  const Result result = trace("./start", "--force");
  EXPECT_EQ(result.out, "old");
  EXPECT_THAT(result.err, HasSubstr(fmt::format("recording to {}\n", to_utf8(at("t.gtrace")))));
  expect_the_game();
  EXPECT_EQ(listing(), "game lib start ");
}

TEST_F(Launcher, ForcingReplacesOnlyTheFileThatWasNamedAndOnlyOnce) {
  for (const char* name : {"t.gtrace", "t.1.gtrace", "other.gtrace"}) write_text(at(name), "old");
  write_script("GLIDETRACE_FILE=other.gtrace ./game; ./game; ./game");
  const Result result = trace("./start", "--force");
  for (const char* name : {"other.1.gtrace", "t.gtrace", "t.2.gtrace"}) {
    EXPECT_THAT(result.err, HasSubstr(wrote(name)));
    expect_the_game(name);
  }
  EXPECT_EQ(ok("cat t.1.gtrace other.gtrace").out, "oldold");
}

TEST_F(Launcher, NothingButTheTraceIsLeftIfItDiesOrOurMessagesGoUnread) {
  write_script("./game; kill -KILL $$");
  EXPECT_EQ(start("glidetrace trace -o t.gtrace -- ./start").wait().signal, SIGKILL);
  expect_the_game();
  ok("glidetrace trace -- ./game wait quit 2>&1 | (exec <&-; touch go)");
  EXPECT_EQ(listing(), "game go lib start ");
}

TEST_F(Launcher, TheTraceOfAnotherRunIsNotTakenForOurs) {
  Job silent = start("glidetrace trace -- ./game say wait quit");
  ASSERT_TRUE(silent.prints("here"));
  ok("glidetrace trace -- ./game");
  write_text(at("go"), "");
  EXPECT_THAT(silent.wait().err, testing::AllOf(HasSubstr("made no Glide call"), Not(HasSubstr("wrote"))));
  expect_the_game("game.gtrace");
}

}  // namespace
}  // namespace glidetrace
