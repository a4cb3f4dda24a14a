// Faults amid noise, on the example program and examples/quirky_driver.cpp.
#include "replayer/compare/pixel_mismatch.h"
#include "replayer/output/json.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

constexpr auto kAllNoise = "no-dither,coarse-filter,blurrier,sixteenth";

class Loose : public ShellTest {
 protected:
  Loose() { ok("glidetrace trace -o t.gtrace -- temple 4"); }

  Result with_quirks(const std::string& quirks, const std::string& command) const {
    return run(fmt::format("FAULTS_FROM=2 QUIRKS={} glidetrace {} --driver " EXAMPLES_FOLDER "/quirky_driver.so",
                           quirks, command));
  }
};

TEST_F(Loose, EachNoiseIsOverlookedThoughItChangesPixels) {
  for (const std::string noise :
       {"no-dither", "32-bit", "coarse-filter", "blurrier", "sharper", "half-pixel", kAllNoise}) {
    EXPECT_EQ(with_quirks(noise, "bisect t.gtrace --frames 0 --tolerance 8").status, 1) << noise;
    const Result result = with_quirks(noise, "bisect t.gtrace --loose");
    EXPECT_EQ(result.status, 0) << noise << '\n' << result.out;
  }
}

TEST_F(Loose, EachFaultIsFoundAmidNoiseInADrawThatHasIt) {
  for (const std::string fault :
       {"no-fog", "wrong-texture", "missing-texture", "lost-sprite", "wrong-blend", "no-depth-test"}) {
    const Json found = Json::parse(with_quirks(fault + "," + kAllNoise, "bisect t.gtrace --loose --json").out);
    ASSERT_EQ(found["verdict"], "pixels_differ") << fault;
    ASSERT_GE(found["frame"], 2) << fault;
    // With the fault alone, an exact comparison tells the draws that it strikes.
    const std::string exact =
        with_quirks(fault, fmt::format("bisect t.gtrace --all --json --frames {}", found["frame"].dump())).out;
    EXPECT_THAT(exact, HasSubstr(fmt::format("\"call_b\": {},", found["b"]["draw"]["call"].dump()))) << fault;
  }
}

TEST_F(Loose, CheckAndMinimizeTellFaultsFromNoiseToo) {
  const std::string faulty = std::string("wrong-blend,") + kAllNoise;
  ok("glidetrace check t.gtrace --update --pictures");
  EXPECT_EQ(with_quirks(kAllNoise, "check t.gtrace --loose").status, 0);
  EXPECT_THAT(with_quirks(faulty, "check t.gtrace --loose").out, HasSubstr("2 of 4 frames wrong; frame 2"));
  EXPECT_THAT(with_quirks(kAllNoise, "minimize t.gtrace --loose -o m.gtrace").err, HasSubstr("nothing to minimize"));
  const std::string from_start =
      fmt::format("QUIRKS={} glidetrace {{}} --loose --driver " EXAMPLES_FOLDER "/quirky_driver.so", faulty);
  EXPECT_LT(Json::parse(ok(fmt::format(fmt::runtime(from_start), "minimize t.gtrace --json -o m.gtrace")).out)["calls"]
                .size(),
            30);
  EXPECT_EQ(run(fmt::format(fmt::runtime(from_start), "bisect m.gtrace")).status, 1);
}

class LooseJudge : public testing::Test {
 protected:
  static Image with_box(const Rect& box, uint16_t level) {
    Image image{{64, 64}, false, std::vector<Samples>(size_t{64} * 64, {40, 40, 40})};
    for (int i = 0; i < 64 * 64; ++i) {
      if (box.contains(i % 64, i / 64)) image.pixels[i] = {level, level, level};
    }
    return image;
  }

  Judge judge_{{.loose = true}};
};

TEST_F(LooseJudge, AnEdgeMayMoveByOnePixelButNotByFour) {
  EXPECT_EQ(judge_.mismatch(with_box({0, 0, 30, 64}, 255), with_box({0, 0, 31, 64}, 255)).size(), 0);
  EXPECT_EQ(judge_.mismatch(with_box({0, 0, 30, 64}, 255), with_box({0, 0, 34, 64}, 255)).size(), 4 * 64);
}

TEST_F(LooseJudge, ALostThingOfTwoByTwoPixelsIsFoundAndOneOfASinglePixelIsNot) {
  EXPECT_EQ(bounds_of(judge_.mismatch(with_box({21, 33, 23, 35}, 140), with_box({}, 0))), (Rect{21, 33, 23, 35}));
  EXPECT_EQ(judge_.mismatch(with_box({21, 33, 22, 34}, 255), with_box({}, 0)).size(), 0);
}

TEST_F(LooseJudge, AnIgnoredRegionDoesNotSpoilItsSurroundings) {
  Image tinted = with_box({16, 16, 32, 32}, 255);
  for (Samples& samples : tinted.pixels) samples[0] = std::max<uint16_t>(samples[0], 52);
  EXPECT_EQ(Judge({.loose = true, .ignored = {{16, 16, 32, 32}}}).mismatch(tinted, with_box({}, 0)).size(), 0);
}

}  // namespace
}  // namespace glidetrace
