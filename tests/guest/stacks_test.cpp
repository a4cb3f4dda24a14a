#include "tests/guest/guest_test.h"

namespace glidetrace {
namespace {

using Stacks = GuestTest;

TEST_F(Stacks, TheErrorCallbackMayJumpOut) { expect_recorded("jumps_out_of_callback"); }
TEST_F(Stacks, TheErrorCallbackMayThrow) { expect_recorded("throws_out_of_callback"); }
TEST_F(Stacks, TheErrorCallbackMayEndItsThread) { expect_recorded("ends_thread_in_callback"); }
TEST_F(Stacks, TheErrorCallbackMayWaitForAThreadThatDraws) { expect_recorded("waits_for_thread_in_callback"); }

TEST_F(Stacks, ADriversErrorCallbackMayJumpOut) {
  expect_recorded("jumps_out_of_callback", "GLIDETRACE_DRIVER=$TITLES/libcomplaining_driver.so");
}

TEST_F(Stacks, ACoroutineWithSixteenKibibytesMayDraw) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "the sanitizer makes frames much larger";
#endif
  expect_recorded("small_stack 16384");
  expect_recorded("small_stack 16384", "GLIDETRACE_THREADS=1");
  expect_recorded("small_stack 16384", "GLIDETRACE_REFERENCE=1");
}

TEST_F(Stacks, AHandlerOnAHigherStackIsKnownToInterruptACall) {
  EXPECT_EQ(expect_recorded("handler_on_higher_stack").out, "handled\n");
}

}  // namespace
}  // namespace glidetrace
