#include "format/call_set.h"
#include "tests/compare/temple_test.h"

namespace glidetrace {
namespace {

constexpr uint32_t kSpareAddress = 0x1F0000;

size_t count_draws(const Recording& trace, Kind kind) {
  return static_cast<size_t>(
      std::ranges::count_if(trace.calls, [&](const OwnedCall& call) { return call->kind() == kind; }));
}

class Trim : public TempleTest {
 protected:
  // A 2x2 texture of one colour.
  static void download(const CallSink& write, uint32_t address, uint16_t color) {
    const std::array texels{color, color, color, color};
    write(make_call(Api::kGlide3, Function::grTexDownloadMipMapLevel,
                    {0, address, 1, 1, 0, TexFormat::kRgb565, LevelMask::kBoth}, bytes_of(texels)));
  }

  // The example's next draw then has that texture.
  static void use(const CallSink& write, uint32_t address) {
    write(make_call(Api::kGlide3, Function::grTexSource, {0, address, LevelMask::kBoth, 1, 1, 0, TexFormat::kRgb565}));
  }

  static std::vector<uint16_t> spare_colors(const Recording& trace) {
    std::vector<uint16_t> colors;
    for (const Call& call : trace.all(Function::grTexDownloadMipMapLevel)) {
      if (call.named("address") >= kSpareAddress) colors.push_back(load<uint16_t>(call.data[0].data()));
    }
    return colors;
  }
};

TEST_F(Trim, FramesReplayAloneToTheSamePixels) {
  const Recording whole(at("a.gtrace"));
  for (const auto& [frames, count] : {std::pair{"0", 1U}, {"1-2", 2U}, {"3-", 1U}, {"2-99", 2U}}) {
    const auto summary = json_of(std::string("glidetrace trim a.gtrace -o t.gtrace --force --frames ") + frames, 0);
    const Recording part(at("t.gtrace"));
    EXPECT_EQ(part.frames.size(), count) << frames;
    EXPECT_TRUE(part.is_part_of(whole)) << frames;
    EXPECT_EQ(summary["includes_buffers"], false) << frames;
  }
  ok("glidetrace trim t.gtrace --frames 1 -o again.gtrace");
  EXPECT_EQ(Recording(at("again.gtrace")).header.first_frame, 3U);
  EXPECT_TRUE(Recording(at("again.gtrace")).is_part_of(whole));
}

TEST_F(Trim, KeepsTheBuffersWhenEarlierFramesShow) {
  edit("b.gtrace", [](uint64_t frame, const Call& call, const CallSink& write) {
    if (frame != 3 || !draws(call)) write(call);
  });
  EXPECT_EQ(json_of("glidetrace trim b.gtrace --frames 3 -o t.gtrace", 0)["includes_buffers"], true);
  EXPECT_TRUE(Recording(at("t.gtrace")).is_part_of(Recording(at("b.gtrace"))));
}

TEST_F(Trim, KeepsOnlyTheTexturesThatAreSampled) {
  bool second = false;
  edit("b.gtrace", [&](uint64_t frame, const Call& call, const CallSink& write) {
    if (frame == 1 && call.kind() == Kind::kClear) {
      download(write, kSpareAddress, 1);
      download(write, kSpareAddress + 8, 2);   // never sampled
      download(write, kSpareAddress + 16, 3);  // replaced before it is sampled
    }
    if (frame == 2 && call.kind() == Kind::kClear) {
      download(write, kSpareAddress + 16, 4);  // likewise
      download(write, kSpareAddress + 16, 5);
      download(write, kSpareAddress + 24, 6);  // never sampled
    }
    if (frame == 2 && call.kind() == Kind::kDraw) use(write, kSpareAddress + ((second = !second) ? 16 : 0));
    write(call);
  });
  ok("glidetrace trim b.gtrace --frames 2 -o t.gtrace");
  const Recording part(at("t.gtrace"));
  EXPECT_THAT(spare_colors(part), testing::ElementsAre(1, 5));
  EXPECT_TRUE(part.is_part_of(Recording(at("b.gtrace"))));
}

TEST_F(Trim, NeverReplacesItsInputNorAnotherFileUnasked) {
  const std::string before = read_text(at("a.gtrace"));
  ok("cp a.gtrace old.gtrace && ln -s a.gtrace link.gtrace");
  for (const std::string command :
       {"glidetrace trim link.gtrace --frames 1", "glidetrace minimize link.gtrace --frame 1 --pixel 1,1"}) {
    expect_refused(command + " -o ./a.gtrace --force", "is the trace that is being read");
    expect_refused(command + " -o old.gtrace", "--force");
  }
  expect_refused("glidetrace trim a.gtrace --frames 4 -o old.gtrace --force", "has no frame 4");
  EXPECT_TRUE(read_text(at("a.gtrace")) == before);
  EXPECT_TRUE(read_text(at("old.gtrace")) == before);
  EXPECT_THAT(ok("ls -A").out, testing::Not(testing::HasSubstr("partial")));
}

class Minimize : public TempleTest {
 protected:
  // Adds a green triangle that starts at `x` to frame 2, and gives the calls that the driver's bug comes down to.
  std::vector<std::string> shrink_around_triangle(float x) const {
    edit("b.gtrace", [&](uint64_t frame, const Call& call, const CallSink& write) {
      if (call.kind() == Kind::kClear && frame == 1) write(make_call(Api::kGlide3, Function::grStipplePattern, {5}));
      if (call.kind() == Kind::kSwap && frame == 2) {
        write(make_call(Api::kGlide3, Function::grDisableAllEffects));
        write(make_call(Api::kGlide3, Function::grCullMode, {CullMode::kDisable}));
        write(make_call(Api::kGlide3, Function::grConstantColorValue, {0xFF00FF00}));
        write(make_call(Api::kGlide3, Function::grColorCombine,
                        {CombineFunction::kLocal, 0, CombineLocal::kConstant, CombineOther::kConstant, false}));
        const std::array<float, 6> corners{x, 100, 60, 100, 60, 150};
        Call triangle = make_call(Api::kGlide3, Function::grDrawTriangle);
        triangle.vertices = {{Field::kX, Field::kY}, 3, bytes_of(corners)};
        write(triangle);
      }
      write(call);
    });
    return names_in(json_of("glidetrace minimize b.gtrace --driver $TITLES/libpicky_driver.so -o m.gtrace", 0));
  }

  static std::vector<std::string> names_in(const nlohmann::json& report) {
    std::vector<std::string> names;
    for (const auto& call : report["calls"]) names.push_back(call["function"]);
    return names;
  }
};

TEST_F(Minimize, GetsDownToTheDrawThatADriverGetsWrong) {
  const std::vector<std::string> names = shrink_around_triangle(13);
  EXPECT_THAT(names, testing::Contains("grDrawTriangle").Times(1));
  EXPECT_EQ(Recording(at("m.gtrace")).last_pixel(58, 102), kGreen565);
  EXPECT_EQ(count_draws(Recording(at("m.gtrace")), Kind::kDraw), 1U);
}

TEST_F(Minimize, GetsDownToTheDrawThatCrashesADriverAndTheStateThatItTakes) {
  EXPECT_THAT(shrink_around_triangle(17),
              testing::ElementsAre("grGlideInit", "grSstSelect", "grSstWinOpen", "grStipplePattern", "grDrawTriangle"));
  EXPECT_THAT(ok("ls -A").out, testing::Not(testing::HasSubstr("partial")));
}

TEST_F(Minimize, LeavesTheOneClearThatPaintedAPixel) {
  edit("b.gtrace", [](uint64_t frame, const Call& call, const CallSink& write) {
    if (call.kind() == Kind::kSwap && frame == 2) paint(write, 4, 4, 0xFF0000);
    write(call);
  });
  const auto report = json_of("glidetrace minimize b.gtrace --frame 2 --pixel 1,1 -o m.gtrace", 0);
  EXPECT_THAT(names_in(report),
              testing::ElementsAre("grGlideInit", "grSstSelect", "grSstWinOpen", "grBufferClear", "grBufferSwap"));
  EXPECT_EQ(Recording(at("m.gtrace")).last_pixel(1, 1), kRed565);
  EXPECT_THAT(ok("glidetrace dump b.gtrace --calls " + report["calls"][3]["original_call"].dump()).out,
              testing::HasSubstr("grBufferClear(color = 0x00ff0000"));
}

TEST_F(Minimize, KeepsATexturedPixelWithAFewDraws) {
  ok("glidetrace minimize a.gtrace --frame 2 --pixel 200,400 -o m.gtrace");
  const Recording small(at("m.gtrace"));
  EXPECT_EQ(small.last_pixel(200, 400), Recording(at("a.gtrace")).pixel(2, 200, 400));
  EXPECT_THAT(count_draws(small, Kind::kDraw), testing::AllOf(testing::Ge(1U), testing::Le(3U)));
  EXPECT_LT(small.calls.size(), 40U);
}

TEST_F(Minimize, RefusesAPixelThatIsNotThere) {
  const std::string command = "glidetrace minimize a.gtrace -o m.gtrace ";
  expect_refused(command + "--frame 1", "--frame and --pixel");
  expect_refused(command + "--frame 4 --pixel 1,1", "there is no frame 4");
  expect_refused(command + "--frame 1 --pixel 640,0", "640x480");
  expect_refused(command + "--frame 1 --pixel 3", "X,Y");
  EXPECT_FALSE(exists("m.gtrace"));
}

TEST_F(Minimize, WritesNothingForADriverThatAgrees) {
  ok("glidetrace trim a.gtrace --frames 2-3 -o t.gtrace");
  const Result result = run("glidetrace minimize t.gtrace -o m.gtrace " + real_driver());
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, testing::HasSubstr("nothing to minimize"));
  EXPECT_FALSE(exists("m.gtrace"));
}

}  // namespace
}  // namespace glidetrace
