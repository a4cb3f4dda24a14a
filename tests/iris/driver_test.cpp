// IRIS GL traces on other libraries, from other libraries, and as C programs.
#include <fmt/core.h>

#include "format/trace/trace_reader.h"
#include "replayer/output/json.h"
#include "replayer/playback/player.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;
using testing::Not;

class IrisDriver : public ShellTest {
 protected:
  Result record(const std::string& scene, const std::string& options = "") const {
    return ok(fmt::format("glidetrace trace -o {0}.gtrace {1} -- iris_driver_title {0}", scene, options));
  }

  static std::string planted(const std::string& bug, const std::string& command) {
    return fmt::format("PLANTED={} glidetrace {} --driver {}", bug, command, PLANTED_DRIVER);
  }

  Json bisect(const std::string& bug, const std::string& arguments) const {
    const Result result = run(planted(bug, "bisect --json " + arguments));
    EXPECT_EQ(result.status, 1) << result.err;
    return Json::parse(result.out);
  }

  // The number of a call that was carried out in frame 1, where `skipped` others of its function come before it.
  uint64_t call_in_second_frame(const std::string& trace, std::string_view function, int skipped = 0) const {
    TraceReader reader(at(trace));
    while (const Call* call = reader.next()) {
      if (reader.frame() == 1 && call->signature->name == function && skipped-- == 0) return reader.number();
    }
    ADD_FAILURE() << "no such call";
    return 0;
  }

  OwnedSurface last_picture(const std::string& trace) const {
    Player player(at(trace), {});
    player.gpu().diagnostics().keep_out_of_log();
    while (player.step_frame() != nullptr) continue;
    return OwnedSurface(player.screen());
  }
};

class IrisScene : public IrisDriver, public testing::WithParamInterface<std::string> {};

TEST_P(IrisScene, PlaysOnAnotherLibraryAsOnOurs) {
  record(GetParam());
  const Result result = ok(planted("none", "bisect " + GetParam() + ".gtrace"));
  EXPECT_THAT(result.out, HasSubstr("on the software IRIS"));
  EXPECT_THAT(result.out, HasSubstr("No difference"));
  EXPECT_EQ(result.err, "");
}

TEST_P(IrisScene, IsRecordedThroughADriverAsWithoutOne) {
  record(GetParam());
  ok("mv " + GetParam() + ".gtrace own.gtrace");
  record(GetParam(), real_driver("libgl.so"));
  ok("glidetrace diff own.gtrace " + GetParam() + ".gtrace");
}

TEST_P(IrisScene, ExportsAProgramThatDrawsItsFrame) {
  record(GetParam());
  ok("glidetrace export --frame 1 --c frame.c " + GetParam() + ".gtrace");
  ok("glidetrace trim --frames 1 -o frame.gtrace " + GetParam() + ".gtrace");
  EXPECT_THAT(read_text(at("frame.c")), Not(HasSubstr("must not reach")));
  ok("cc -std=c99 -pedantic -Wall -Wextra -Werror frame.c -o frame -L" LIBRARY_FOLDER " -lgl");
  ok("glidetrace trace -o again.gtrace -- ./frame </dev/null");
  EXPECT_TRUE(last_picture("again.gtrace") == last_picture("frame.gtrace"));
}

INSTANTIATE_TEST_SUITE_P(All, IrisScene, testing::Values("tiles", "layers", "shapes"),
                         [](const auto& each) { return each.param; });

TEST_F(IrisDriver, BisectNamesADrawThatIsDropped) {
  record("tiles");
  for (const std::string options : {"", " --loose"}) {
    const Json found = bisect("drop", "tiles.gtrace" + options);
    EXPECT_EQ(found["frame"], 1);
    EXPECT_EQ(found["b"]["draw"]["call"], call_in_second_frame("tiles.gtrace", "rectfi"));
  }
}

TEST_F(IrisDriver, BisectNamesAPolygonInsideAnObject) {
  record("tiles");
  EXPECT_EQ(bisect("object", "tiles.gtrace")["b"]["draw"]["call"],
            call_in_second_frame("tiles.gtrace", "endpolygon", 1));
}

// The planted library aborts if it is read in the middle of a mesh.
TEST_F(IrisDriver, BisectNamesAVertexInsideAMesh) {
  record("tiles");
  EXPECT_EQ(bisect("mesh", "tiles.gtrace")["b"]["draw"]["call"], call_in_second_frame("tiles.gtrace", "v2s", 5));
}

TEST_F(IrisDriver, IndicesAreShownThroughTheDriversOwnMap) {
  record("layers");
  const Json found = bisect("map", "layers.gtrace");
  EXPECT_EQ(found["worst"]["distance"], 200 - 10);
}

TEST_F(IrisDriver, ReadingAfterEveryDrawLeavesTheDriverAsItWas) {
  record("layers");
  // Of the two rectangles in the overlay, the second is one column of 8 pixels wider.
  const Json found = bisect("drop", "layers.gtrace");
  EXPECT_EQ(found["pixels"], 8);
  EXPECT_EQ(found["b"]["draw"]["call"], call_in_second_frame("layers.gtrace", "rectfi"));
}

TEST_F(IrisDriver, DepthsAreReadAsOursAre) {
  record("tiles");
  ok(planted("none", "bisect --buffer depth tiles.gtrace"));
  EXPECT_EQ(bisect("drop", "--buffer depth tiles.gtrace")["b"]["draw"]["call"],
            call_in_second_frame("tiles.gtrace", "rectfi"));
}

TEST_F(IrisDriver, ACrashIsToldWithItsCall) {
  record("tiles");
  const Result result = run(planted("crash", "replay --benchmark tiles.gtrace"));
  EXPECT_NE(result.status, 0);
  EXPECT_THAT(result.out + result.err,
              HasSubstr(fmt::format("call {} of frame 1: rectfi", call_in_second_frame("tiles.gtrace", "rectfi"))));
}

TEST_F(IrisDriver, ARefusedWindowIsAFailure) {
  record("tiles");
  const Result result = run(planted("no-window", "replay --benchmark tiles.gtrace"));
  EXPECT_NE(result.status, 0);
  EXPECT_THAT(result.out + result.err, HasSubstr("refused to open the window"));
}

TEST_F(IrisDriver, AGlideLibraryIsRefused) {
  record("tiles");
  expect_refused("glidetrace replay --benchmark tiles.gtrace " + real_driver(), "is no IRIS GL library");
}

TEST_F(IrisDriver, MinimizeKeepsTheDrawThatDiffers) {
  record("layers");
  ok(planted("map", "minimize layers.gtrace -o small.gtrace"));
  const std::string calls = ok("glidetrace dump small.gtrace").out;
  EXPECT_THAT(calls, HasSubstr("mapcolor(index = 20"));
  EXPECT_THAT(calls, Not(HasSubstr("rectfi")));
}

TEST_F(IrisDriver, AForeignLibraryAnswersTheTitle) {
  const Result result = record("asking", "--driver " FOREIGN_DRIVER);
  EXPECT_THAT(result.out, HasSubstr("window 8, 100x60, 77; event 513, -3; choice 101; -55\n"));
  const std::string lack = "the driver lacks rectfi";
  EXPECT_THAT(result.err, HasSubstr(lack));
  EXPECT_EQ(result.err.find(lack), result.err.rfind(lack));
  EXPECT_THAT(ok("glidetrace dump asking.gtrace").out, HasSubstr("left = -10, right = 89, bottom = 60, top = 119"));
}

TEST_F(IrisDriver, WhatAMenuFunctionDrawsReplaysInTheDriversWindow) {
  record("asking", "--driver " FOREIGN_DRIVER);
  const OwnedSurface picture = last_picture("asking.gtrace");
  ASSERT_EQ(picture.size(), (Size{100, 60}));
  EXPECT_EQ(to_rgb(picture.color_at(95, 5)), (Rgb{255, 0, 0}));
  EXPECT_EQ(to_rgb(picture.color_at(85, 5)), (Rgb{0, 255, 0}));
  ok(planted("none", "bisect asking.gtrace"));
}

TEST_F(IrisDriver, ALibraryOnOpenGlIsReadThroughThat) {
  record("tiles");
  const Json found =
      Json::parse(run("glidetrace bisect --json --region 62,0,1,1 tiles.gtrace --driver " FOREIGN_DRIVER).out);
  EXPECT_EQ(found["worst"]["b"], 47 << 8 | 62);  // The top row is the last of 48.
}

TEST_F(IrisDriver, AnObjectsFunctionRunsOnceAndInItsPlace) {
  EXPECT_EQ(record("called-back", real_driver("libgl.so")).out, "called with 1 argument\non top: ff00ff00\n");
}

}  // namespace
}  // namespace glidetrace
