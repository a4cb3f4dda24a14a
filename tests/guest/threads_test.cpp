#include "tests/guest/guest_test.h"

namespace glidetrace {
namespace {

class Threads : public GuestTest {
 protected:
  // With and without grGlideShutdown. The exit handler speaks once, on a thread that takes signals.
  void expect_orderly_end(std::string_view scene) const {
    for (const int shuts_down : {0, 1})
      EXPECT_EQ(expect_recorded(fmt::format("{} {}", scene, shuts_down), "GLIDETRACE_LOG=log").out, "goodbye\n");
  }
};

TEST_F(Threads, TheProcessEndsWithAGameThreadThatOutlivesMain) { expect_orderly_end("main_leaves_first"); }
TEST_F(Threads, TheProcessEndsWithAMainThreadThatHasDrawn) { expect_orderly_end("main_plays_and_leaves"); }
TEST_F(Threads, TheProcessEndsWithAThreadThatHasNotDrawn) { expect_orderly_end("bystander_is_last"); }
TEST_F(Threads, AnExitHandlerMayDrawAfterTheLastThread) { expect_orderly_end("draws_after_last_thread"); }
TEST_F(Threads, TheLastThreadMayDrawInItsDestructors) { expect_orderly_end("draws_as_thread_ends"); }
TEST_F(Threads, EachFrameMayHaveAThreadOfItsOwn) { expect_orderly_end("thread_for_each_frame"); }
TEST_F(Threads, AForkedChildEndsWithItsLastThread) { expect_orderly_end("child_leaves"); }

TEST_F(Threads, AProcessThatCanStartNoneIsRecorded) { expect_recorded("may_have_no_threads"); }

TEST_F(Threads, ACancellationWaitsForAPointOfTheTitles) {
  expect_recorded("cancelled");
  expect_recorded("cancelled", "GLIDETRACE_DRIVER=$TITLES/libcomplaining_driver.so");
  expect_recorded("main_cancelled");
}

TEST_F(Threads, AnAsynchronousCancellationWaitsForTheEndOfTheCall) { expect_recorded("cancelled_at_once"); }
TEST_F(Threads, AChildThatSkipsTheForkHandlersMayExit) { expect_recorded("bare_fork"); }
TEST_F(Threads, NoCallChangesErrno) { expect_recorded("keeps_errno"); }

}  // namespace
}  // namespace glidetrace
