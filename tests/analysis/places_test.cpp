// Every command names a place in the same way, and says when an option has no effect.
#include <fmt/core.h>

#include "tests/end_to_end/support/shell.h"
#include "tests/inspector/known_trace.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

class Places : public ShellTest {
 protected:
  void expect_same(const std::string& command, const std::string& one, const std::string& other) const {
    const Result first = run(fmt::format("glidetrace {} t {}", command, one));
    EXPECT_LT(first.status, 2) << first.err;
    EXPECT_NE(first.out, "");
    EXPECT_EQ(first.out, run(fmt::format("glidetrace {} t {}", command, other)).out) << command << " " << one;
  }

  KnownTrace known_{at("t")};
};

TEST_F(Places, FrameAndFramesAndLastAreTakenAlike) {
  for (const std::string command : {"dump", "stats", "lint"}) expect_same(command, "--frame last", "--frames 2");
  for (const std::string command : {"state", "textures", "history --pixel 150,150"})
    expect_same(command, "--frame last", "--frame 2");
  expect_same("state", "--frame 1", fmt::format("--call {}", known_.frames[1].swap));
  expect_same("dump", "--call last", fmt::format("--calls {}", known_.frames[2].swap + 1));
  expect_same("dump", "--frames '1 - last'", "--frames 1-2");
  EXPECT_EQ(ok("echo 1 | glidetrace dump t --frames @-").out, ok("glidetrace dump t --frames 1").out);
  expect_refused("glidetrace lint t --frames 7", "no frame");
}

TEST_F(Places, HelpTakesACommand) {
  EXPECT_EQ(ok("glidetrace help dump").out, ok("glidetrace dump --help").out);
  expect_refused("glidetrace help dunp", "no command 'dunp'");
}

TEST_F(Places, ABriefHistoryHasALineForEachEvent) {
  const std::string out =
      ok(fmt::format("glidetrace history t --call {} --pixel 250,250 --brief", known_.frames[1].green)).out;
  EXPECT_EQ(split(out, "\n").size(), 2 + 3);
  EXPECT_THAT(out, HasSubstr("rejected by the depth test\nCall"));
}

TEST_F(Places, AnOptionWithoutEffectSaysSo) {
  const std::string view = "glidetrace view t --frame 1 -o v.png ";
  EXPECT_THAT(ok(view + "--without 1-5").err, HasSubstr("--without 1-5 has no effect"));
  EXPECT_THAT(ok(view + "--change shade=1").err, HasSubstr("--change shade = 1 has no effect"));
  EXPECT_THAT(ok(view + "--overlay caller").err, HasSubstr("no effect"));
  EXPECT_THAT(ok(view + fmt::format("--without {}", known_.frames[1].green)).err, testing::Not(HasSubstr("no effect")));
  EXPECT_THAT(ok("glidetrace export t --levels --c t.c").err, HasSubstr("--levels has no effect"));
}

TEST_F(Places, HistorySaysWhichTexelWasNeverDownloaded) {
  ScriptedTrace trace(at("half"));
  trace.open();
  const TextureShape shape{5, 5, 0, TexFormat::kRgb565};
  trace.add(Function::grTexDownloadMipMapLevelPartial, {0, 0, 3, 3, 0, shape.format, LevelMask::kBoth, 0, 3},
            Buffer(size_t{4} * 16));
  trace.source(0, shape);
  trace.draw_triangle({.x = 0, .y = 0, .q = 1, .t = 3.5F * 32});
  trace.draw_triangle({.x = 0, .y = 0, .q = 1, .t = 4.5F * 32});
  trace.add(Function::grBufferSwap, {0});
  trace.finish();
  EXPECT_THAT(ok("glidetrace history half --pixel 1,1").out,
              testing::AllOf(HasSubstr("at 0,3\n"), HasSubstr("at 0,4, which was never downloaded\n")));
  EXPECT_THAT(ok("glidetrace history half --pixel 1,1 --brief").out, HasSubstr("; tmu0 texel at 0,4, which was never"));
}

}  // namespace
}  // namespace glidetrace
