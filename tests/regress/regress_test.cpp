#include "tests/regress/regress_test.h"
#include "replayer/driver/driver_player.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/scripted_trace.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST_F(Regress, OurLibraryAsADriverGivesTheSoftwareVoodoosPictures) {
  ok("glidetrace trace -o whole.gtrace -- temple 3 && glidetrace trace -o part.gtrace --frames 2-2 -- temple 3");
  record("front", "front");
  for (const std::string name : {"whole", "part", "front"}) {
    ok(fmt::format("glidetrace dump-images {0}.gtrace -o ours/{0}", name));
    ok(fmt::format("glidetrace dump-images {0}.gtrace -o theirs/{0} {1}", name, real_driver()));
  }
  ok("test -e theirs/whole000002.png && diff -r ours theirs");
  EXPECT_EQ(ok("ls *.gtrace").out, "a.gtrace\nfront.gtrace\npart.gtrace\nwhole.gtrace\n");
}

TEST_F(Regress, AGlide2TracePlaysOnAGlide2DriverOnly) {
  ok("glidetrace trace -o two.gtrace -- title2 pointers");
  EXPECT_THAT(ok("glidetrace bisect two.gtrace " + real_driver("libglide.so.2")).out, HasSubstr("No difference"));
  expect_refused("glidetrace replay two.gtrace " + real_driver(), "other version of Glide");
}

TEST_F(Regress, TheLastPictureOfADriverOutlivesItsWindow) {
  const DriverRun played = play_on_driver(at("a.gtrace"), {at("planted.so")});
  ASSERT_EQ(played.picture.size(), (Size{320, 240}));
  EXPECT_EQ(played.picture.at(2, 2), 0xFB00);  // Red, and green 96.
  EXPECT_EQ(played.picture.at(2, 200), kBlue565);
}

TEST_F(Regress, AFrontBufferThatReadsAsBlackIsTakenFromBeforeTheSwapWithAWarning) {
  EXPECT_THAT(with_bug("black-front", "dump-images a.gtrace --frames 2 -o s").err, HasSubstr("reads as black"));
  EXPECT_EQ(png_pixel("s000002.png", 2, 2), kTileOfFrame2);
  EXPECT_THAT(with_bug("black-front", "bisect a.gtrace").out, HasSubstr("No difference"));
  EXPECT_THAT(with_bug("none", "bisect a.gtrace").err, testing::Not(HasSubstr("reads as black")));
}

TEST_F(Regress, AFrontBufferThatTheTitleHasBlackedOutStaysBlack) {
  ScriptedTrace trace(at("dark.gtrace"));
  trace.open();
  trace.add(Function::grBufferClear, {0x0000FF, 0, 0});
  trace.add(Function::grBufferSwap, {0});
  trace.add(Function::grRenderBuffer, {BufferName::kFront});
  Call blackout = make_call(Api::kGlide3, Function::grBufferClear, {0, 0, 0});
  blackout.changes_screen = true;
  trace.add(blackout);
  trace.finish();
  EXPECT_THAT(with_bug("none", "dump-images dark.gtrace --frames 1 -o s").err, Not(HasSubstr("reads as black")));
  EXPECT_EQ(png_pixel("s000001.png", 2, 2), 0);
}

TEST_F(Regress, ASavedStateReachesADriverAsOrdinaryCalls) {
  record("saved", "saved");
  EXPECT_EQ(with_bug("none", "dump-images saved.gtrace -o s").status, 0);
  EXPECT_EQ(png_pixel("s000002.png", 2, 2), kTileOfFrame2);
}

TEST_F(Regress, ReplayNamesTheCallInWhichADriverCrashesHangsOrExits) {
  for (const std::string bug : {"crash", "hang", "exit"}) {
    const Result result = with_bug(bug, std::string("replay a.gtrace --json") + (bug == "hang" ? " --timeout 3" : ""));
    const Json failure = findings(result)["failure"];
    EXPECT_EQ(failure["kind"], bug);
    EXPECT_EQ(failure["call"], triangle("a", 5));
    EXPECT_THAT(result.err, HasSubstr(fmt::format("in call {} of frame 2: grDrawTriangle(", triangle("a", 5))));
  }
}

TEST_F(Regress, ABenchmarkOnADriverKeepsItsChatterOutOfTheJson) {
  const Result result = with_bug("none", "replay a.gtrace --benchmark --json");
  EXPECT_EQ(Json::parse(result.out)["frames"], 4);
  EXPECT_THAT(result.err, HasSubstr("a driver's banner"));
}

TEST_F(Regress, ARefusedWindowAndACrashAfterTheLastFrameAreFailures) {
  EXPECT_THAT(with_bug("no-window", "replay a.gtrace").err, HasSubstr("refused to open the window"));
  for (const std::string command : {"bisect", "dump-images"})
    EXPECT_EQ(findings(with_bug("late-crash", command + " a.gtrace --json"))["failure"]["text"], "grGlideShutdown()");
}

TEST_F(Regress, DumpImagesKeepsTheFramesBeforeACrash) {
  EXPECT_EQ(with_bug("crash", "dump-images a.gtrace -o f/").status, 1);
  EXPECT_EQ(ok("ls -A f").out, "000000.png\n000001.png\n");
}

TEST_F(Regress, DumpImagesStreamsColourDepthAndAlpha) {
  const std::string color = ok("glidetrace dump-images a.gtrace -o -").out;
  EXPECT_EQ(color.size(), 4 * (15 + 320 * 240 * 3));
  EXPECT_EQ(color.substr(0, 15), "P6\n320 240\n255\n");
  EXPECT_TRUE(color.ends_with(std::string("\0\0\xFF", 3)));
  record("depth", "depth");
  record("alpha", "alpha");
  for (const std::string& device : {std::string(), real_driver()}) {
    const std::string depth = ok("glidetrace dump-images depth.gtrace --buffer depth --frames 1 -o - " + device).out;
    EXPECT_EQ(depth.substr(0, 17), "P5\n320 240\n65535\n");
    EXPECT_TRUE(depth.ends_with("\x12\x34"));
    EXPECT_TRUE(ok("glidetrace dump-images alpha.gtrace --buffer alpha -o - " + device).out.ends_with("\x40\x40"));
  }
  ok("glidetrace dump-images depth.gtrace --buffer depth -o z");
  EXPECT_EQ(read_text(at("z000003.png")).substr(24, 2), std::string("\x10\0", 2));  // 16 bits of grey
}

TEST_F(Regress, BisectNamesTheDrawThatADriverDropsAndShowsIt) {
  const Json found = findings(with_bug("drop", "bisect a.gtrace -o found/ --json"));
  EXPECT_EQ(found["frame"], 2);
  EXPECT_EQ(found["b"]["draw"]["call"], triangle("a", 5));
  EXPECT_EQ(found["bounds"]["x"], 200);
  EXPECT_THAT(found["b"]["draw"]["state"].dump(), HasSubstr("GR_DITHER_DISABLE"));
  EXPECT_EQ(png_pixel("found/a-before.png", 162, 2), kTileOfFrame2);
  EXPECT_EQ(png_pixel("found/a-before.png", 202, 2), kTilesBackground);
  EXPECT_EQ(png_pixel("found/a-after.png", 202, 2), kTileOfFrame2);
  EXPECT_EQ(png_pixel("found/a-after.png", 242, 2), kTilesBackground);
  EXPECT_EQ(png_pixel("found/b-after.png", 202, 2), kTilesBackground);
  EXPECT_EQ(png_pixel("found/difference.png", 202, 2), 0xFFFFFF);
}

TEST_F(Regress, BisectHoldsADriverAgainstAGoodOne) {
  const std::string command = "bisect a.gtrace --good-driver $LIBRARIES/libglide3.so.3";
  const std::string report = with_bug("drop", command).out;
  EXPECT_THAT(report, HasSubstr(fmt::format("differs is call {}:", triangle("a", 5))));
  EXPECT_THAT(report, HasSubstr("grDitherMode: GR_DITHER_DISABLE"));
  EXPECT_THAT(report, Not(HasSubstr("grFogMode")));
  EXPECT_EQ(with_bug("none", command).status, 0);
}

TEST_F(Regress, BisectDoesNotBlameADifferenceThatWasPaintedOver) {
  record("hidden", "hidden");
  EXPECT_EQ(findings(with_bug("drop-two", "bisect hidden.gtrace --json"))["b"]["draw"]["call"], triangle("hidden", 5));
}

TEST_F(Regress, BisectFindsOneDrawAmongManyEvenIfItStraysFromItsPlace) {
  record("crowded", "crowded");
  for (const char* bug : {"drop-late", "stray"}) {
    EXPECT_EQ(findings(with_bug(bug, "bisect crowded.gtrace --json"))["b"]["draw"]["call"], triangle("crowded", 1005))
        << bug;
  }
}

TEST_F(Regress, BisectOverlooksWhatIsWithinTheTolerance) {
  const Json found = findings(with_bug("tint", "bisect a.gtrace --tolerance 7 --json"));
  EXPECT_EQ(found["b"]["draw"]["call"], call_number("a", Function::grBufferClear, 0, 0));
  EXPECT_EQ(with_bug("tint", "bisect a.gtrace --tolerance 8").status, 0);
}

TEST_F(Regress, BisectPairsTheDrawsOfTwoTracesAndNamesTheStateThatDiffers) {
  record("b", "culled hidden");
  const Json found = findings(run("glidetrace bisect a.gtrace b.gtrace --json"));
  EXPECT_EQ(found["a"]["draw"]["call"], triangle("a", 5));
  EXPECT_EQ(found["b"]["draw"]["call"], triangle("b", 6));
  ASSERT_EQ(found["differing_state"].size(), 1);
  EXPECT_THAT(found["differing_state"][0]["b"].dump(), HasSubstr("GR_CULL_POSITIVE"));
  EXPECT_THAT(run("glidetrace bisect b.gtrace a.gtrace").out, HasSubstr("GR_CULL_POSITIVE"));
}

TEST_F(Regress, BisectTellsOfAnExtraDrawAMissingFrameAndAnotherSize) {
  for (const std::string word : {"extra", "short", "large", "hidden"}) record(word, word);
  const Json extra = findings(run("glidetrace bisect a.gtrace extra.gtrace --json"));
  EXPECT_EQ(extra["a"]["draw"], nullptr);
  EXPECT_EQ(extra["b"]["draw"]["call"], triangle("extra", 8));
  EXPECT_THAT(run("glidetrace bisect a.gtrace short.gtrace").out, HasSubstr("Frame 3 is only in A"));
  EXPECT_THAT(run("glidetrace bisect a.gtrace large.gtrace").out, HasSubstr("320x240 in A and 640x480 in B"));
  EXPECT_THAT(ok("glidetrace bisect a.gtrace hidden.gtrace").out, HasSubstr("No difference in 4 frames"));
}

TEST_F(Regress, CheckPassesAgainstItsBaselineUntilAFrameChanges) {
  EXPECT_EQ(run("glidetrace check a.gtrace").status, 2);
  ok("glidetrace check a.gtrace --update");
  EXPECT_EQ(with_bug("none", "check a.gtrace").status, 0);
  EXPECT_EQ(findings(with_bug("drop", "check a.gtrace -o wrong --json"))["traces"][0]["differing_frames"], Json({2}));
  EXPECT_EQ(png_pixel("wrong/a.gtrace.000002.png", 202, 2), kTilesBackground);
  record("short", "short");
  EXPECT_THAT(run("mv short.gtrace a.gtrace && glidetrace check a.gtrace").out, HasSubstr("the baseline has 4"));
}

TEST_F(Regress, ATolerantCheckNeedsPictures) {
  ok("glidetrace check a.gtrace --update");
  EXPECT_EQ(with_bug("tint", "check a.gtrace --tolerance 8").status, 2);
  ok("glidetrace check a.gtrace --update --pictures");
  EXPECT_EQ(with_bug("tint", "check a.gtrace --tolerance 8").status, 0);
  EXPECT_EQ(with_bug("tint", "check a.gtrace --tolerance 7").status, 1);
}

TEST_F(Regress, AFailedUpdateLeavesTheOldBaseline) {
  ok("glidetrace check a.gtrace --update --pictures && cp -r a.baseline old");
  record("large", "large");
  ok("mv large.gtrace a.gtrace");
  EXPECT_EQ(with_bug("crash", "check a.gtrace --update").status, 1);
  ok("diff -r old a.baseline");
}

TEST_F(Regress, ShardsCoverAFolderOnceAndJunitCountsFailures) {
  record("short", "short");
  ok("mkdir -p t/sub && cp a.gtrace t/a.gtrace && cp a.gtrace 't/b&.gtrace' && cp a.gtrace t/sub/c.gtrace");
  ok("glidetrace check t --baseline kept --update -j 3 && test -e kept/sub/c.baseline/hashes.txt");
  EXPECT_EQ(ok("glidetrace check t --baseline kept --shard 1/2").out,
            "passed    a.gtrace: 4 frames\npassed    sub/c.gtrace: 4 frames\n2 of 2 traces passed\n");
  EXPECT_EQ(ok("glidetrace check t --baseline kept --shard 2/2").out,
            "passed    b&.gtrace: 4 frames\n1 of 1 trace passed\n");
  ok("cp short.gtrace 't/b&.gtrace'");
  EXPECT_EQ(with_bug("none", "check t --baseline kept -j 3 --junit report.xml").status, 1);
  const std::string report = read_text(at("report.xml"));
  EXPECT_THAT(report, HasSubstr(R"(tests="3" failures="1" errors="0")"));
  EXPECT_THAT(report, HasSubstr(R"(name="b&#38;.gtrace")"));
}

TEST_F(Regress, ACutTraceNeverPasses) {
  ok("glidetrace trace -o t.gtrace -- temple 3 && truncate -s -2000 t.gtrace");
  const Result result = run("glidetrace check t.gtrace --update");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.out, Not(HasSubstr("no frame")));
  EXPECT_FALSE(exists("t.baseline/hashes.txt"));
}

TEST_F(Regress, ADriverThatCannotBeLoadedGives125) {
  ok("glidetrace check a.gtrace --update");
  EXPECT_EQ(run("glidetrace check a.gtrace --driver ./missing.so").status, 125);
  EXPECT_EQ(with_bug("load-crash", "check a.gtrace").status, 125);
}

TEST_F(Regress, GitBisectRunFindsTheCommitAndSkipsOneWhoseDriverIsBroken) {
  if (run("git --version").status != 0) GTEST_SKIP() << "git is not installed";
  ok(R"(set -e; glidetrace check a.gtrace --update; git init -q repo; cd repo
        git config user.name tester; git config user.email tester@example.org
        for n in 1 2 3 4 5 6 7 8 9; do
          if [ $n = 5 ]; then echo rubbish >driver.so; else cp ../planted.so driver.so; fi
          if [ $n -ge 7 ]; then echo drop >bug; else echo none >bug; fi
          git add .; git commit -q --allow-empty -m "change $n"
        done
        git bisect start HEAD HEAD~8
        git bisect run sh -c 'PLANTED=$(cat bug) glidetrace check ../a.gtrace --driver driver.so')");
  EXPECT_EQ(ok("git -C repo log -1 --format=%s refs/bisect/bad").out, "change 7\n");
  EXPECT_THAT(ok("git -C repo bisect log").out, HasSubstr("git bisect skip"));
}

TEST_F(Regress, BadUsageIsRefusedWithItsCause) {
  expect_refused("glidetrace bisect a.gtrace", "two traces, or one trace and --driver");
  expect_refused("glidetrace bisect a.gtrace a.gtrace --good-driver planted.so", "goes with --driver");
  expect_refused("glidetrace bisect a.gtrace --driver ./missing.so", "missing.so");
  expect_refused("glidetrace replay missing.gtrace --driver planted.so", "missing.gtrace");
  expect_refused("glidetrace replay a.gtrace --driver planted.so --reference", "software Voodoo");
  expect_refused("glidetrace check a.gtrace --shard 0/2", "I from 1 to N");
  expect_refused("glidetrace check a.gtrace --junit a.gtrace", "is a trace");
  expect_refused("mkdir none && glidetrace check none", "no .gtrace file");
  expect_refused("glidetrace dump-images a.gtrace -o - --json", "standard output");
}

}  // namespace
}  // namespace glidetrace
