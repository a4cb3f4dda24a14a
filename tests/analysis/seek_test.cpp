// Questions about late frames: how little is drawn for them, and that the cache never changes an answer.
#include "replayer/output/json.h"
#include "replayer/seek/seeker.h"
#include "tests/end_to_end/support/scripted_trace.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using enum Function;
using testing::HasSubstr;

constexpr uint64_t kLongTraceFrames = 1200;

enum class Habit : uint8_t { kClears, kPaintsOver, kNeverClears };

class LateFrames : public ShellTest {
 protected:
  // Each frame has one triangle, in a place and a shade of its own.
  void write_trace(const std::string& name, Habit habit, float green = 0) const {
    ScriptedTrace trace(at(name));
    trace.open();
    trace.add(grColorCombine,
              {CombineFunction::kLocal, CombineFactor::kZero, CombineLocal::kIterated, CombineOther::kConstant, false});
    trace.add(grFogColorValue, {0x123456});
    trace.add(grSplash);
    for (uint64_t frame = 0; frame < kLongTraceFrames; ++frame) {
      if (habit == Habit::kClears) trace.add(grBufferClear, {frame, 0, 0xFFFF});
      if (habit == Habit::kPaintsOver) trace.draw({{0, 0}, {2000, 0}, {0, 2000}});
      const uint64_t row = frame / 64;
      trace.draw_triangle({float(frame % 64 * 8), float(row * 8), 0.5F, float(frame % 256), green});
      trace.add(grBufferSwap, {0});
    }
    trace.finish();
  }

  // The frames that were drawn, and those that were skimmed.
  std::pair<uint64_t, uint64_t> cost_of_reaching(uint64_t frame) const {
    Seeker seeker(at("t"), {}, {.folder = at("cache")}, ignore_progress);
    EXPECT_EQ(seeker.reach(frame, Need::kPixels).frame, frame);
    return {seeker.frames_drawn(), seeker.frames_skimmed()};
  }

  std::string picture(const std::string& settings = "", const std::string& trace = "t") const {
    return ok(fmt::format("{} glidetrace dump-images {} --frames 1190 -o - | cksum", settings, trace)).out;
  }
  std::string picture_of_full_replay(const std::string& trace = "t") const {
    constexpr size_t kPictureBytes = 640 * 480 * 3 + std::string_view("P6\n640 480\n255\n").size();
    return ok(fmt::format("glidetrace dump-images {} --frames 0-1190/7 -o - | tail -c {} | cksum", trace,
                          kPictureBytes))
        .out;
  }
  uint64_t cache_bytes() const { return std::stoull(ok("cat .cache/glidetrace/* | wc -c").out); }
};

TEST_F(LateFrames, OfATitleThatClearsOrPaintsOverTakeAFewFramesOfDrawing) {
  for (const Habit habit : {Habit::kClears, Habit::kPaintsOver}) {
    ok("rm -rf t cache");
    write_trace("t", habit);
    EXPECT_EQ(cost_of_reaching(1190), std::pair(uint64_t{4}, uint64_t{1188})) << "two are probed, and then drawn";
    const auto [drawn, skimmed] = cost_of_reaching(1100);
    EXPECT_EQ(drawn, 4);
    EXPECT_LT(skimmed, 300);
  }
}

TEST_F(LateFrames, OfATitleThatNeverClearsAreDrawnFromTheStartOnlyOnce) {
  write_trace("t", Habit::kNeverClears);
  EXPECT_GE(cost_of_reaching(1190).first, 1190);
  EXPECT_LT(cost_of_reaching(1100).first, 60);
  EXPECT_EQ(picture(), picture_of_full_replay());
}

TEST_F(LateFrames, ACacheThatIsDamagedOrAnothersIsNotBelieved) {
  write_trace("t", Habit::kNeverClears);
  const std::string expected = picture_of_full_replay();
  for (const char* harm : {"truncate -s 1000 $f", ": > $f", "printf junk | dd of=$f bs=1 seek=900 conv=notrunc",
                           "zstd -dc <$f | tr '\\037' '\\036' | zstd --no-check >.new && mv .new $f",
                           "cp $(ls *-drawn.seek | head -1) $f || true", "rm $f && mkfifo $f", "rm $f && mkdir $f"}) {
    SCOPED_TRACE(harm);
    ok("rm -rf .cache");
    ASSERT_EQ(picture(), expected);
    ASSERT_GT(cache_bytes(), 0);
    ok(fmt::format("cd .cache/glidetrace && for f in *; do {}; done", harm));
    EXPECT_EQ(picture(), expected);
  }
}

TEST_F(LateFrames, ATraceThatIsWrittenOverLosesItsCache) {
  write_trace("t", Habit::kNeverClears);
  write_trace("other", Habit::kNeverClears, 200);
  const std::string before = picture();
  ok("touch -r t other && cat other > t && touch -r other t");
  EXPECT_NE(picture(), before);
  EXPECT_EQ(picture(), picture_of_full_replay("other"));
}

TEST_F(LateFrames, TheCacheKeepsToItsLimitAndMayBeOutOfReach) {
  write_trace("t", Habit::kNeverClears);
  const std::string expected = picture("GLIDETRACE_CACHE_MB=0");
  EXPECT_FALSE(exists(".cache"));
  EXPECT_EQ(picture("XDG_CACHE_HOME=$PWD/t"), expected);
  ok("mkdir -p .cache/glidetrace && head -c 1040000 /dev/zero > .cache/glidetrace/old.seek");
  ok("touch -d yesterday .cache/glidetrace/old.seek && touch -d yesterday .cache/glidetrace/notes");
  EXPECT_EQ(picture("GLIDETRACE_CACHE_MB=1"), expected);
  EXPECT_LE(cache_bytes(), kMebibyte);
  EXPECT_FALSE(exists(".cache/glidetrace/old.seek"));
  EXPECT_TRUE(exists(".cache/glidetrace/notes"));
  expect_refused("GLIDETRACE_CACHE_MB=lots glidetrace state t", "GLIDETRACE_CACHE_MB takes a number");
}

TEST_F(LateFrames, EachCommandSaysTheSameWithAndWithoutTheCacheOrTheIndex) {
  write_trace("t", Habit::kClears);
  ok("head -c -4 t > cut");
  for (const char* question :
       {"state {} --call 3500", "history {} --frame 1190 --pixel 306,146", "textures {} --frame 1190",
        "stats {} --frames 900,1190 --draws", "replay {} --frames 1190 --benchmark | cut -d' ' -f1-5",
        "view {} --call 3500 -o v.png && cksum v.png", "trim {} --frames 1190 -o p --force --json | grep -v bytes"}) {
    SCOPED_TRACE(question);
    const auto ask = [&](const char* trace) { return ok("glidetrace " + fmt::format(fmt::runtime(question), trace)); };
    ok("rm -rf .cache");
    const Result first = ask("t");
    ASSERT_GT(cache_bytes(), 0);
    const Result second = ask("t");
    EXPECT_EQ(second.out, first.out);
    EXPECT_EQ(second.err, first.err);
    EXPECT_EQ(ask("cut").out, first.out);
  }
  const Result state = ok("glidetrace state t");
  EXPECT_THAT(state.out, testing::ContainsRegex("[0-9]  grFogColorValue: [^\n]*123456"));
  EXPECT_THAT(state.out, HasSubstr("(grBufferSwap), in frame 1199"));
  EXPECT_THAT(state.err, HasSubstr("logo is not drawn"));
  EXPECT_THAT(ok("glidetrace stats t --csv").out,
              HasSubstr(ok("glidetrace stats t --csv --frames 1190 | tail -1").out));
}

TEST_F(LateFrames, AreTheSameOnEachInstructionSetThatIsChosen) {
  write_trace("t", Habit::kClears);
  const auto instructions = [&](const std::string& setting) {
    return Json::parse(ok(setting + " glidetrace replay t --frames 0 --benchmark --json").out)["instructions"];
  };
  EXPECT_EQ(instructions("GLIDETRACE_ISA=scalar"), "scalar");
  EXPECT_THAT(instructions("GLIDETRACE_ISA=SSE4"), testing::AnyOf("SSE4", "NEON"));
  EXPECT_NE(instructions("GLIDETRACE_ISA=avx2"), "AVX-512");
  EXPECT_EQ(picture("GLIDETRACE_ISA=scalar"), picture());
  EXPECT_EQ(instructions("GLIDETRACE_ISA=mmx"), instructions(""));
  EXPECT_THAT(ok("GLIDETRACE_ISA=mmx glidetrace replay t --frames 0 --benchmark").err,
              HasSubstr("GLIDETRACE_ISA is ignored"));
}

TEST_F(LateFrames, ReplayAndDiffTakeOnlyTheChosenFrames) {
  write_trace("t", Habit::kClears);
  write_trace("other", Habit::kClears, 200);
  for (const std::string& driver : {std::string(), real_driver()}) {
    const Json time = Json::parse(ok("glidetrace replay t --benchmark --json --frames 3,1000-1100/50 " + driver).out);
    EXPECT_EQ(time["frames"], 4);
    EXPECT_EQ(time["calls"], 12);
    const Result beyond = run("glidetrace replay t --benchmark --frames 1200 " + driver);
    EXPECT_EQ(beyond.status, 2);
    EXPECT_THAT(beyond.err, HasSubstr("it has 1200 frames"));
  }
  EXPECT_THAT(run("glidetrace diff t other --brief --frames 700,1190").out,
              testing::MatchesRegex("frame 700: 1 changed[^\n]*\nframe 1190: 1 changed[^\n]*\n[^\n]*\n"));
}

}  // namespace
}  // namespace glidetrace
