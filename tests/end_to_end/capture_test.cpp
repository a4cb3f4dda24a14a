// Recording: how titles end, parts of a run, other drivers, and a library that is dropped beside a title.
#include <fmt/format.h>

#include <csignal>
#include <fstream>

#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using enum Function;
using testing::HasSubstr;
using testing::Not;

// Which of title3's numbered frames a trace shows.
std::vector<int> numbers_shown(const Recording& trace) {
  std::vector<int> numbers;
  for (size_t frame = 0; frame < trace.frames.size(); ++frame) {
    int n = 0;
    while (n < 32 * 24 && trace.pixel(frame, n % 32 * 20 + 5, n / 32 * 20 + 5) != kRed565) ++n;
    numbers.push_back(n);
  }
  return numbers;
}

class Capture : public ShellTest {
 protected:
  std::vector<int> shown(const std::string& name) const { return numbers_shown(Recording(at(name))); }

  void expect_three_frames_and_a_triangle(const std::string& name) const {
    const Recording trace(at(name));
    EXPECT_FALSE(trace.ending.loses_calls());
    EXPECT_THAT(numbers_shown(trace), testing::ElementsAre(0, 1, 2));
    EXPECT_EQ(trace.all(grDrawTriangle).size(), 4);
  }
};

TEST_F(Capture, TheLibrariesExportWhatAGlideDoesAndNothingElse) {
  for (const auto& [library, count] : {std::pair("libglide3.so.3", 99), {"libglide.so.2", 132}}) {
    const std::string all = fmt::format("nm -D --defined-only -j \"$LIBRARIES/{}\"", library);
    const std::string side = count == 99 ? " '^pci|^pio'" : " '^pci|^pio|^grQueryResolutions$'";
    EXPECT_EQ(ok(fmt::format("{} | grep -cE {}", all, side)).out, count == 99 ? "28\n" : "29\n");
    const std::string names = ok(fmt::format("{} | grep -vE {}", all, side)).out;
    EXPECT_EQ(split(names, "\n").size(), count);
    for (const std::string_view name : split(names, "\n"))
      EXPECT_NE(family(count == 99 ? Api::kGlide3 : Api::kGlide2).find(name), nullptr) << name;
  }
}

TEST_F(Capture, ATitleThatDiesLosesNoCallAndWeDieLikeIt) {
  for (const int signal : {SIGSEGV, SIGKILL, SIGABRT}) {
    const Result result = start(fmt::format("glidetrace trace -o {0}.gtrace -- title3 raises {0}", signal)).wait();
    EXPECT_EQ(result.signal, signal);
    EXPECT_THAT(result.err, HasSubstr(fmt::format("died of signal {}", signal)));
    expect_three_frames_and_a_triangle(fmt::format("{}.gtrace", signal));
  }
  ok("zstd -t 9.gtrace");
  EXPECT_THAT(ok("glidetrace info 9.gtrace").out, HasSubstr("interrupted"));
}

TEST_F(Capture, ATitleThatSkipsItsExitHandlersLosesNoCall) {
  EXPECT_EQ(run("glidetrace trace -o t.gtrace -- title3 quits 5").status, 5);
  expect_three_frames_and_a_triangle("t.gtrace");
}

TEST_F(Capture, AKilledTitleLosesNoCallWithNobodyToTidyUp) {
  run("LD_LIBRARY_PATH=$LIBRARIES title3 raises 9");
  expect_three_frames_and_a_triangle("title3.gtrace");
  EXPECT_THAT(ok("glidetrace dump title3.gtrace").err, HasSubstr("was not closed"));
}

TEST_F(Capture, AHandlerMayShutGlideDownAfterAFaultInACall) {
  EXPECT_EQ(run("glidetrace trace -o t.gtrace -- title3 fault_shuts_down").status, 7);
  expect_three_frames_and_a_triangle("t.gtrace");
}

TEST_F(Capture, AHandlerMayShutGlideDownAtAnyMoment) {
  for (int microseconds = 1000; microseconds < 10000; microseconds += 900) {
    const Result result =
        run(fmt::format("glidetrace trace --force -o t.gtrace -- title3 handler_shuts_down {}", microseconds));
    ASSERT_EQ(result.status, 7) << result.err;
    EXPECT_THAT(result.err, Not(HasSubstr("warning")));
    const Recording trace(at("t.gtrace"));
    EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
    EXPECT_EQ(trace.frames.size(), 3);
  }
}

TEST_F(Capture, AThreadThatDrawsWhileTheTitleExitsLeavesAWholeTrace) {
  for (int run = 0; run < 10; ++run) {
    const Result result = ok("glidetrace trace --force -o t.gtrace -- title3 thread_outlives_main");
    EXPECT_THAT(result.err, Not(HasSubstr("warning")));
  }
}

TEST_F(Capture, OneTraceGoesOnAcrossUnloadingAndReloading) {
  for (const int shuts_down : {0, 1}) {
    ok(fmt::format("glidetrace trace --force -o t.gtrace -- reloader reloads {}", shuts_down));
    const Recording trace(at("t.gtrace"));
    ASSERT_EQ(trace.frames.size(), 2);
    EXPECT_EQ(trace.pixel(0, 5, 5), kRed565);
    EXPECT_EQ(trace.pixel(1, 5, 5), kGreen565);
  }
}

TEST_F(Capture, AForkedChildThatDrawsGetsATraceOfItsOwn) {
  EXPECT_THAT(ok("glidetrace trace -o t.gtrace -- title3 forks").err, HasSubstr("t.1.gtrace: 2 frames"));
  EXPECT_THAT(shown("t.gtrace"), testing::ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(shown("t.1.gtrace"), testing::ElementsAre(0, 10));
  EXPECT_EQ(Recording(at("t.1.gtrace")).pixel(0, 105, 105), kGreen565);
  EXPECT_FALSE(exists("t.2.gtrace"));
}

TEST_F(Capture, ATitleThatExecsAnotherLeavesTwoTraces) {
  ok("glidetrace trace -o t.gtrace -- title3 execs");
  expect_three_frames_and_a_triangle("t.gtrace");
  EXPECT_THAT(shown("t.1.gtrace"), testing::ElementsAre(0, 1));
}

TEST_F(Capture, ASecondRunLeavesTheFirstTraceAlone) {
  ok("glidetrace trace title3 frames 1 && glidetrace trace title3 frames 2");
  ok("LD_LIBRARY_PATH=$LIBRARIES title3 frames 3");
  expect_refused("glidetrace trace -o title3.gtrace -- title3 frames 4", "--force");
  ok("glidetrace trace --force -o title3.gtrace -- true");
  EXPECT_EQ(shown("title3.gtrace").size(), 1);
  EXPECT_EQ(shown("title3.1.gtrace").size(), 2);
  EXPECT_EQ(shown("title3.2.gtrace").size(), 3);
  ok("glidetrace trace --force -o title3.gtrace -- title3 frames 4");
  EXPECT_EQ(shown("title3.gtrace").size(), 4);
  EXPECT_FALSE(exists("title3.3.gtrace"));
}

TEST_F(Capture, OnAFullDiskTheTitleCarriesOnAndTheTraceOpens) {
  const Result result = ok("ulimit -f 6000; glidetrace trace -o t.gtrace -- title3 noise 60");
  EXPECT_EQ(result.out, "done\n");
  EXPECT_THAT(result.err, testing::ContainsRegex("recording ends in frame [0-9]+.*File too large"));
  const std::vector<int> numbers = shown("t.gtrace");
  EXPECT_THAT(numbers.size(), testing::AllOf(testing::Ge(15), testing::Le(23)));  // 23 would fill it to the brim
  for (size_t i = 0; i < numbers.size(); ++i) EXPECT_EQ(numbers[i], i);
  EXPECT_THAT(ok("glidetrace info t.gtrace").out, HasSubstr("the disk was full"));
}

TEST_F(Capture, WithNoRoomAtAllTheTitleStillRuns) {
  const Result result = ok("(ulimit -f 0; glidetrace trace -o t.gtrace -- title3 noise 2) 2>&1 | cat");
  EXPECT_THAT(result.out, HasSubstr("done\n"));
  EXPECT_THAT(result.out, HasSubstr("File too large"));
}

TEST_F(Capture, ForcingKeepsTheOldTraceIfTheNewOneCannotBeWritten) {
  ok("glidetrace trace -o t.gtrace -- title3 frames 2");
  ok("(ulimit -f 0; glidetrace trace --force -o t.gtrace -- title3 frames 1) 2>&1 | cat");
  EXPECT_EQ(shown("t.gtrace").size(), 2);
}

TEST_F(Capture, SignalsArePassedOn) {
  for (const int signal : {SIGTERM, SIGINT, SIGHUP, SIGUSR1}) {
    Job job = start("glidetrace trace --force -o t.gtrace -- title3 endless");
    ASSERT_TRUE(job.prints("ready"));
    job.send(signal);
    const Result result = job.wait();
    EXPECT_EQ(result.signal, signal);
    EXPECT_THAT(result.err, HasSubstr("wrote "));
  }
}

TEST_F(Capture, TheSignalByWhichAnXServerSaysThatItIsReadyReachesOurParent) {
  const std::string command = "glidetrace trace -- sh -c 'kill -USR1 $PPID; echo alive'; true";
  EXPECT_EQ(ok("trap 'echo told' USR1; env --ignore-signal=USR1 " + command).out, "alive\ntold\n");
  EXPECT_EQ(ok("trap 'echo told' USR1; " + command).out, "alive\n");
}

TEST_F(Capture, TheProgramKeepsItsStreamsItsArgumentsAndItsStatus) {
  const Result result =
      run("echo in | glidetrace trace sh -c 'cat; echo \"$@\"; exit 3' sh --help -o 'a  b' '[1,2]' "
          "-- ++ dump '' '[]'");
  EXPECT_EQ(result.status, 3);
  EXPECT_EQ(result.out, "in\n--help -o a  b [1,2] -- ++ dump  []\n");
  EXPECT_THAT(result.err, HasSubstr("sh made no Glide call, and none of IRIS GL or RRedline. Likely reasons:"));
  EXPECT_THAT(result.err, HasSubstr("has Glide linked in"));
  EXPECT_FALSE(exists("sh.gtrace"));
}

TEST_F(Capture, APartShowsTheSamePixelsAsTheWhole) {
  for (const auto& [title, frames, count] : {std::tuple("temple 4", "2-3", 2),
                                             {"title3 history 2", "5-8", 4},
                                             {"title3 history 3", "0-1", 2},
                                             {"title3 restarts", "1-", 2},
                                             {"title3 clears_on_front", "1-2", 2},
                                             {"title3 regions_on_front", "1", 1},
                                             {"title2 pointers", "1", 1}}) {
    ok(fmt::format("glidetrace trace --force -o whole.gtrace -- {}", title));
    const Recording whole(at("whole.gtrace"));
    const std::string driver = real_driver(whole.header.api == Api::kGlide2 ? "libglide.so.2" : "libglide3.so.3");
    for (const std::string& option : {std::string(), driver}) {
      ok(fmt::format("glidetrace trace --force -o part.gtrace {} --frames {} -- {}", option, frames, title));
      const Recording part(at("part.gtrace"));
      EXPECT_EQ(part.header.first_frame, frames[0] - '0');
      EXPECT_EQ(part.frames.size(), count) << title << option;
      EXPECT_TRUE(part.is_part_of(whole)) << title << option;
    }
  }
}

TEST_F(Capture, APartHasTheThirdColourBufferOrSaysThatItLacksIt) {
  ok("glidetrace trace -o whole.gtrace -- title3 history 3");
  ok("glidetrace trace -o part.gtrace --frames 5-8 -- title3 history 3");
  EXPECT_TRUE(Recording(at("part.gtrace")).is_part_of(Recording(at("whole.gtrace"))));
  EXPECT_THAT(ok("glidetrace trace --frames 5-8 " + real_driver() + " -- title3 history 3").err,
              HasSubstr("third colour buffer"));
}

TEST_F(Capture, APartThatIsNeverReachedIsReported) {
  EXPECT_THAT(ok("glidetrace trace --frames 9 -- title3 frames 2").err, HasSubstr("did not get to frame 9"));
  EXPECT_THAT(ok("glidetrace trace --trigger 1 -- title3 frames 2").err, HasSubstr("there was no trigger"));
  EXPECT_FALSE(exists("title3.gtrace"));
}

TEST_F(Capture, EachTriggerRecordsTheNextFrames) {
  ok("mkfifo requests");
  write_text(at("t.gtrace.trigger"), "");  // Left from some other run.
  Job job = start("glidetrace trace -o t.gtrace --trigger 2 -- title3 on_request < requests");
  std::ofstream requests(at("requests"));
  requests << "3" << std::endl;
  ASSERT_TRUE(job.prints("drawn 3"));
  job.send(SIGUSR1);
  ASSERT_TRUE(eventually([&] { return exists("t.gtrace.trigger"); }));
  requests << "5" << std::endl;
  ASSERT_TRUE(job.prints("drawn 8"));
  write_text(at("t.gtrace.trigger"), "");
  requests << "5" << std::endl;
  requests.close();
  EXPECT_EQ(job.wait().status, 0);
  // The frame in which the trigger is seen has begun already.
  EXPECT_THAT(shown("t.gtrace"), testing::ElementsAre(4, 5));
  EXPECT_THAT(shown("t.1.gtrace"), testing::ElementsAre(9, 10));
}

TEST_F(Capture, ForwardingRecordsTheSameCallsAnswersAndPixels) {
  for (const std::string title : {"temple 2", "title3 short_strips"}) {
    ok("glidetrace trace --force -o own.gtrace -- " + title);
    ok("glidetrace trace --force -o forwarded.gtrace " + real_driver() + " -- " + title);
    const Recording own(at("own.gtrace"));
    const Recording forwarded(at("forwarded.gtrace"));
    EXPECT_EQ(forwarded.header.driver, "libglide3.so.3");
    EXPECT_EQ(forwarded.header.driver_identity, "Voodoo2, 3.03");
    EXPECT_TRUE(std::ranges::equal(own.calls, forwarded.calls, [](const OwnedCall& a, const OwnedCall& b) {
      return same_request(*a, *b) && same_answer(*a, *b);
    })) << title;
    EXPECT_TRUE(forwarded.frames.size() == 2 && forwarded.is_part_of(own)) << title;
    EXPECT_FALSE(exists("forwarded.1.gtrace"));
  }
}

// A driver gets each call by itself, and the replayer joins those that are alike.
TEST_F(Capture, RunsOfShortStripsDrawWhatTheirCallsDrawOneByOne) {
  ok("glidetrace trace -o t.gtrace -- title3 short_strips");
  EXPECT_THAT(ok("glidetrace bisect t.gtrace " + real_driver()).out, HasSubstr("No difference in 2 frames"));
}

TEST_F(Capture, ADriverThatLacksEntryPointsAndOffersTooMuchStillWorks) {
  const Result result = ok("glidetrace trace -o t.gtrace --driver \"$TITLES/libodd_driver.so\" -- title3 asks");
  EXPECT_EQ(result.out,
            "driver: grSstWinOpen\nextensions: CHROMARANGE PIXEXT \n2048\n3\n16777216\ndriver: grChromaRangeModeExt\n"
            "driver: another extension\ndriver: another extension\nno grSurfaceSetAuxSurfaceExt\n"
            "driver: grDrawTriangle\ndriver: grFlush\ndriver: grBufferSwap\n");
  EXPECT_THAT(result.err, HasSubstr("the driver lacks grBufferClear"));
  EXPECT_THAT(result.err, HasSubstr("cannot be recorded: SURFACE COMMAND_TRANSPORT"));
  EXPECT_THAT(result.err, HasSubstr("grKeyPressedExt is the driver's own"));
  EXPECT_THAT(result.err, HasSubstr("there is no grSurfaceSetAuxSurfaceExt (the driver has it"));
  const Recording trace(at("t.gtrace"));
  EXPECT_EQ(trace.header.board_facts().setting, "voodoo5,tmus=3,tmu-mb=16,fb-mb=16");
  EXPECT_EQ(trace.all(grChromaRangeModeExt).size(), 1);
  EXPECT_EQ(trace.all(grStencilMaskExt).size(), 1);
  EXPECT_EQ(trace.all(grFlush).size(), 0);
  EXPECT_THAT(numbers_shown(trace), testing::ElementsAre(0));
}

TEST_F(Capture, TheCallThatADriverCrashesInIsTheLastOfTheTrace) {
  for (const char* name : {"grDrawTriangle", "grSstWinOpen"}) {
    const Result result = run(fmt::format(
        "CRASH_IN={} glidetrace trace --force -o t.gtrace --driver \"$TITLES/libodd_driver.so\" -- title3 frames 1",
        name));
    EXPECT_EQ(result.status, 128 + SIGSEGV);
    EXPECT_EQ(Recording(at("t.gtrace")).calls.back()->signature->name, name);
  }
  EXPECT_THAT(ok("glidetrace dump t.gtrace").out, testing::EndsWith("// never returned\n"));
}

TEST_F(Capture, RecordingGoesOnIfTheTitleSurvivesACrashInTheDriver) {
  ok("CRASH_IN=grDrawTriangle glidetrace trace --driver \"$TITLES/libodd_driver.so\" -- title3 jumps_out_of_faults");
  EXPECT_THAT(shown("title3.gtrace"), testing::ElementsAre(0));
}

TEST_F(Capture, AWrongDriverIsNamedAndTheSoftwareVoodooDraws) {
  for (const auto& [driver, cause] : {std::pair("libglide3.so.3", "glidetrace's own library"),
                                      {"$LIBRARIES/libglide3x.so", "glidetrace's own library"},
                                      {"$TITLES/../../examples/quirky_driver.so", "passes calls on to glidetrace's"},
                                      {"$LIBRARIES/libglide.so.2", "the other version of Glide"},
                                      {"libm.so.6", "no Glide 3 library"},
                                      {"./missing.so", "No such file"}}) {
    const Result result =
        ok(fmt::format("GLIDETRACE_DRIVER={} glidetrace trace --force -o t.gtrace -- title3 frames 1", driver));
    EXPECT_THAT(result.err, HasSubstr(cause));
    EXPECT_THAT(shown("t.gtrace"), testing::ElementsAre(0));
  }
}

TEST_F(Capture, TheBoardOptionsAreWhatTheTitleIsTold) {
  const Result result = ok("glidetrace trace --board voodoo1 --tmus 2 --tmu-memory 3 -o t.gtrace -- title3 asks");
  EXPECT_THAT(result.out, HasSubstr("\n2\n3145728\n"));
  EXPECT_EQ(Board::decode(Recording(at("t.gtrace")).header.board).chip, Chip::kVoodoo1);
}

TEST_F(Capture, ADroppedLibraryFollowsTheIniBesideItAndTheEnvironmentAboveThat) {
  ok("mkdir game && cp \"$LIBRARIES/libglide3.so.3\" game/");
  write_text(at("game/GlideTrace.INI"), "[glidetrace]\r\nFile = \"my trace.gtrace\"\r\nFrames=1\r\nlog=log.txt\r\n");
  EXPECT_EQ(ok("LD_LIBRARY_PATH=game title3 frames 3").err, "");
  EXPECT_THAT(shown("game/my trace.gtrace"), testing::ElementsAre(1));
  EXPECT_THAT(read_text(at("game/log.txt")), HasSubstr("recording to"));
  ok("LD_LIBRARY_PATH=game GLIDETRACE_FRAMES=0 GLIDETRACE_FILE=here.gtrace title3 changes_folder");
  EXPECT_THAT(shown("here.gtrace"), testing::ElementsAre(0));
}

}  // namespace
}  // namespace glidetrace
