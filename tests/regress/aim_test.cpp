// Choosing what is compared, and being told the cause.
#include "tests/regress/regress_test.h"

namespace glidetrace {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

using Aim = Regress;

TEST_F(Aim, RegionsPixelsAndFramesChooseWhatADriverIsBlamedFor) {
  const auto blamed = [&](const std::string& options) {
    return findings(with_bug("drop-many", "bisect a.gtrace --json " + options))["b"]["draw"]["call"];
  };
  EXPECT_EQ(blamed(""), triangle("a", 0));
  EXPECT_EQ(blamed("--pixel 242,2"), triangle("a", 6));
  EXPECT_EQ(blamed("--region 100,0,100,40"), triangle("a", 3));
  EXPECT_EQ(blamed("--ignore-region 0,0,40,40 --ignore-region 120,0,40x40"), triangle("a", 6));
  EXPECT_EQ(blamed("--frames 3"), call_number("a", Function::grDrawTriangle, 3, 0));
  EXPECT_THAT(with_bug("drop-many", "bisect a.gtrace --frames 0,1").out, HasSubstr("No difference in 2 frames"));
  // A tile has 31 + 30 + ... + 1 pixels.
  EXPECT_EQ(with_bug("drop", "bisect a.gtrace --allow-pixels 495").status, 1);
  EXPECT_EQ(with_bug("drop", "bisect a.gtrace --allow-pixels 496").status, 0);
}

TEST_F(Aim, TwoTracesAreAimedAtAlike) {
  record("b", "culled extra");
  const auto found = [&](const std::string& options) {
    return findings(run("glidetrace bisect a.gtrace b.gtrace --json " + options));
  };
  EXPECT_EQ(found("")["b"]["draw"]["call"], triangle("b", 5));
  EXPECT_EQ(found("--region 0,50,320,190")["b"]["draw"]["call"], triangle("b", 8));
  EXPECT_EQ(found("--frames 3-")["frame"], 3);
  ok("glidetrace bisect a.gtrace b.gtrace --tolerance 255 && glidetrace bisect a.gtrace b.gtrace --pixel 2,2");
}

TEST_F(Aim, AFrameOfManyDrawsIsNarrowedDownToTheSameDraw) {
  record("many", "very crowded");
  record("culled", "very crowded hidden culled extra");
  const Json found = findings(run("glidetrace bisect many.gtrace culled.gtrace --json"));
  EXPECT_EQ(found["a"]["draw"]["call"], triangle("many", 5005));
  EXPECT_EQ(found["b"]["draw"]["call"], triangle("culled", 5006));
}

TEST_F(Aim, AnAimAtNothingIsRefused) {
  expect_refused("glidetrace bisect a.gtrace a.gtrace --pixel 320,0", "no pixel of a picture of 320x240");
  expect_refused("glidetrace diff-images a.gtrace a.gtrace --ignore-region 0,0,999,999", "nothing was compared");
  expect_refused("glidetrace bisect a.gtrace a.gtrace --frames 9", "has 4 frames");
  expect_refused("glidetrace bisect a.gtrace a.gtrace --region 1,2,3", "X,Y,WIDTH,HEIGHT");
  expect_refused("glidetrace bisect a.gtrace a.gtrace --depth-tolerance 1", "--buffer depth");
  expect_refused("glidetrace minimize a.gtrace --frame 0 --pixel 1,1 --loose -o m.gtrace", "go with --driver");
  expect_refused("glidetrace check a.gtrace --update --frames 1", "every frame");
}

TEST_F(Aim, AllListsEachDrawThatDiffersInOneFrameOrInThoseChosen) {
  const Json groups = findings(with_bug("drop-many", "bisect a.gtrace --all --json"))["groups"];
  ASSERT_EQ(groups.size(), 1);
  EXPECT_EQ(groups[0]["pixels"], 3 * 496);
  EXPECT_EQ(groups[0]["state"]["rgb"], "iterated");
  EXPECT_THAT(with_bug("drop-many", "bisect a.gtrace --all").out,
              HasSubstr(fmt::format("calls: {},{},{}\n", triangle("a", 0), triangle("a", 3), triangle("a", 6))));
  EXPECT_THAT(with_bug("drop-many", "bisect a.gtrace --all --frames 0-").out,
              HasSubstr("6 draws in frames 2,3 differ"));
}

TEST_F(Aim, DepthIsComparedOnRequest) {
  record("depth", "depth");
  EXPECT_EQ(with_bug("deeper", "bisect depth.gtrace").status, 0);
  const Json found = findings(with_bug("deeper", "bisect depth.gtrace --buffer depth --depth-tolerance 2 --json"));
  EXPECT_EQ(found["b"]["draw"]["call"], call_number("depth", Function::grBufferClear, 2, 0));
  EXPECT_EQ(found["worst"]["a"], 0x1234);
  EXPECT_EQ(found["worst"]["b"], 0x1237);
  EXPECT_EQ(with_bug("deeper", "bisect depth.gtrace --buffer depth --depth-tolerance 3").status, 0);
}

TEST_F(Aim, TheFieldsThatDifferBetweenTwoDrawsAreNamed) {
  record("moved", "moved");
  EXPECT_THAT(run("glidetrace bisect a.gtrace moved.gtrace").out,
              HasSubstr("The fields that differ:\n  a.y = 0 -> 5\n  b.y = 0 -> 5\n  c.y = 32 -> 37\n"));
}

TEST_F(Aim, BoardsDriversAndAnswersThatDifferAreSaidFirst) {
  record("two", "asks");
  ok("glidetrace trace -o one.gtrace --board voodoo1 -- tiles asks");
  for (const std::string command : {"diff", "diff-images"}) {
    EXPECT_THAT(
        ok("glidetrace " + command + " two.gtrace one.gtrace").out,
        AllOf(testing::StartsWith("The two were not made alike:\n  board\n    A: voodoo2"), HasSubstr("B: voodoo1"),
              testing::ContainsRegex("the answer to call [0-9]+, grGet.GR_NUM_TMU.*\n    A: .* = 2\n    B: .* = 1\n")))
        << command;
  }
  EXPECT_EQ(Json::parse(ok("glidetrace bisect two.gtrace one.gtrace --json").out)["origins"][0]["name"], "board");
  ok("glidetrace trace -o forwarded.gtrace " + real_driver() + " -- tiles");
  EXPECT_THAT(ok("glidetrace diff a.gtrace forwarded.gtrace").out,
              HasSubstr("  driver\n    A: the software Voodoo\n    B: libglide3.so.3"));
  EXPECT_THAT(ok("GLIDETRACE_BOARD=voodoo1 glidetrace bisect a.gtrace " + real_driver()).out,
              HasSubstr("B: a Voodoo1 with 1 TMU"));
  EXPECT_THAT(ok("glidetrace bisect a.gtrace " + real_driver()).out, Not(HasSubstr("board")));
}

TEST_F(Aim, CheckTakesRegionsAndFrames) {
  ok("glidetrace check a.gtrace --update --pictures");
  EXPECT_EQ(with_bug("drop", "check a.gtrace --ignore-region 200,0,40,40").status, 0);
  EXPECT_EQ(with_bug("drop", "check a.gtrace --frames 0,1,3").status, 0);
  EXPECT_THAT(with_bug("drop", "check a.gtrace --frames 2").out, HasSubstr("frame 2 differs in 496 pixels"));
}

TEST_F(Aim, CheckFindsTracesInEitherCaseAndSaysWhatItSkips) {
  ok("mkdir t && cp a.gtrace t/A.GTRACE && cp a.gtrace t/b.gtrace.old && echo x >t/._A.GTRACE");
  const Result result = ok("glidetrace check t --update");
  EXPECT_THAT(result.out, HasSubstr("A.GTRACE: 4 frames\n1 of 1"));
  EXPECT_THAT(result.err, AllOf(HasSubstr("b.gtrace.old"), HasSubstr("._A.GTRACE")));
  expect_refused("rm t/.??* t/b*; cp a.gtrace t/A.gtrace; glidetrace check t", "the same baseline");
}

TEST_F(Aim, CheckBelievesNoPictureThatItDidNotStore) {
  // The first releases stored no hashes of pictures.
  for (const std::string change : {"true", "rm a.baseline/pictures.txt"}) {
    ok("glidetrace check a.gtrace --update --pictures && " + change + " && glidetrace check a.gtrace");
    EXPECT_EQ(with_bug("drop", "dump-images a.gtrace --frames 2 -o a.baseline/").status, 0);
    for (const std::string bug : {"none", "drop"}) {
      const Result result = with_bug(bug, "check a.gtrace --tolerance 3");
      EXPECT_EQ(result.status, 2);
      EXPECT_THAT(result.out, HasSubstr("000002.png is not the picture that was stored"));
    }
    EXPECT_EQ(run("rm a.baseline/000002.png; glidetrace check a.gtrace").status, 2);
  }
}

}  // namespace
}  // namespace glidetrace
