#include <fstream>

#include "format/base/file.h"
#include "tests/guest/guest_test.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

class Descriptors : public GuestTest {
 protected:
  void expect_saves_untouched() const {
    EXPECT_FALSE(std::filesystem::is_empty(at("saves")));
    for (const Path& save : std::filesystem::directory_iterator(at("saves")))
      EXPECT_EQ(read_text(save).substr(0, 80), "mine") << save;
  }

  void expect_harmless(std::string_view scene) const {
    std::filesystem::remove(at("log"));
    expect_recorded(scene, "GLIDETRACE_LOG=log");
    EXPECT_THAT(read_text(at("log")), HasSubstr("there is only board 0"));
    expect_saves_untouched();
  }
};

TEST_F(Descriptors, TheTitleMayCloseAllAndUseThemUp) { expect_harmless("takes_all_descriptors"); }
TEST_F(Descriptors, TheTitleMayDuplicateOverAll) { expect_harmless("overwrites_all_descriptors"); }
TEST_F(Descriptors, TheTitleMayForbidNewOnes) { expect_harmless("allows_no_descriptor"); }
TEST_F(Descriptors, AnotherThreadMayCloseAndOpenThemAllTheTime) { expect_harmless("churns_descriptors"); }
TEST_F(Descriptors, AKernelWithoutCloseRangeWillDo) { expect_harmless("takes_descriptors_without_close_range"); }
TEST_F(Descriptors, ASystemWithOneTableForAllThreadsWillDo) { expect_harmless("takes_descriptors_without_unshare"); }
TEST_F(Descriptors, TheTitleSeesNoneOfOurs) { expect_recorded("counts_descriptors", "GLIDETRACE_LOG=log"); }

TEST_F(Descriptors, AForkedChildMayCloseAllAndGoesOnWithTheLog) {
  expect_harmless("child_takes_descriptors");
  EXPECT_EQ(Recording(at("t.1.gtrace")).frames.size(), 1);
  EXPECT_THAT(read_text(at("log")), HasSubstr("t.1.gtrace"));
}

TEST_F(Descriptors, RecordingFollowsARenamedTraceAndSparesWhatHasItsName) {
  for (const char* scene : {"moves_trace 0", "moves_trace 1"}) {
    ok("rm -f *.gtrace; " + dropped_in(scene));
    expect_four_frames("moved.gtrace");
    expect_saves_untouched();
  }
}

TEST_F(Descriptors, WhatReplacesADeletedTraceIsSpared) {
  EXPECT_THAT(ok(dropped_in("replaces_trace")).err, HasSubstr("recording ends"));
  expect_saves_untouched();
}

TEST_F(Descriptors, TheWritersLockHoldsWhenTheTitleHasClosedAll) {
  ok("mkfifo requests");
  for (const char* scene : {"takes_descriptors_and_pauses 0", "takes_descriptors_and_pauses 1"}) {
    std::filesystem::remove(at("t.gtrace"));
    Job job = start(dropped_in(scene) + " < requests");
    std::ofstream requests(at("requests"));
    ASSERT_TRUE(job.prints("paused"));
    EXPECT_FALSE(File::open_to_update(at("t.gtrace")));
    requests.close();
    EXPECT_EQ(job.wait().status, 0);
    expect_four_frames("t.gtrace");
  }
}

TEST_F(Descriptors, AChildThatOutlivesTheTitleDoesNotHoldTheLock) {
  ok("mkfifo requests");
  Job job = start("sh -c '" + dropped_in("child_lingers") + "; echo gone; cat' < requests");
  const std::ofstream requests(at("requests"));
  ASSERT_TRUE(job.prints("gone"));
  EXPECT_TRUE(File::open_to_update(at("t.gtrace")));
}

TEST_F(Descriptors, AFileInPlaceOfStandardErrorIsSpared) {
  for (const char* scene : {"reuses_standard_error 0", "reuses_standard_error 1"}) {
    expect_recorded(scene);
    expect_saves_untouched();
  }
}

TEST_F(Descriptors, AFileThatTookThePlaceOfStandardErrorBeforeGlideWasLoadedIsSpared) {
  ok("glidetrace trace -o t.gtrace -- late_host loads_late");
  EXPECT_EQ(Recording(at("t.gtrace")).calls.size(), 1);
  expect_saves_untouched();
}

TEST_F(Descriptors, AStartScriptMaySendBothStreamsToALog) {
  ok("glidetrace trace -- sh -c 'host3 counts_descriptors > log 2>&1'");
  EXPECT_THAT(read_text(at("log")), HasSubstr("there is only board 0"));
}

TEST_F(Descriptors, ABrokenPipeForStandardErrorRaisesNoSignal) { expect_recorded("breaks_standard_error"); }

}  // namespace
}  // namespace glidetrace
