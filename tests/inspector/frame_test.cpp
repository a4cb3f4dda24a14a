// One frame played again from memory, through the commands that show what the inspector does.
#include <fmt/core.h>

#include <random>

#include "replayer/frame/buffer_picture.h"
#include "replayer/frame/explorer.h"
#include "replayer/output/image_file.h"
#include "replayer/output/json.h"
#include "replayer/playback/player.h"
#include "tests/end_to_end/support/shell.h"
#include "tests/inspector/known_trace.h"

namespace glidetrace {
namespace {

constexpr Rgb kPureRed{255, 0, 0}, kPureGreen{0, 255, 0}, kPureBlue{0, 0, 255};

class View : public ShellTest {
 protected:
  // The colours where there is only red, both, only green, and neither.
  std::array<Rgb, 4> probe(const std::string& options) const {
    ok("glidetrace view t -o v.png " + options);
    const Picture picture = to_picture(read_image(at("v.png")));
    const auto pixel = [&](size_t x, size_t y) { return picture.pixels.at(y * 640 + x); };
    return {pixel(150, 130), pixel(250, 240), pixel(330, 220), pixel(600, 400)};
  }

  std::array<int, 4> entries(Overlay overlay, uint64_t call) const {
    Explorer explorer(at("t"), {}, 0, [] {});
    const auto frame = explorer.frame_with_call(call);
    const size_t record = frame->calls.record_of(call);
    const OverlayMap map =
        FrameViewer(explorer.reader().header(), {}).view({frame, {record, record}, overlay}, nullptr).overlay;
    return {map.entry(150, 130), map.entry(250, 240), map.entry(330, 220), map.entry(600, 400)};
  }

  KnownTrace known_{at("t")};
  KnownTrace::Frame second_ = known_.frames[1];
};

TEST_F(View, ShowsTheBufferAsOfACall) {
  EXPECT_EQ(probe("--frame 1"), (std::array{kPureRed, kPureRed, kPureGreen, kPureBlue}));
  EXPECT_EQ(probe(fmt::format("--call {}", second_.first_red)),
            (std::array{kPureRed, kPureBlue, kPureBlue, kPureBlue}));
  EXPECT_EQ(probe(fmt::format("--call {} --buffer finished", second_.clear)), probe("--frame 1"));
  EXPECT_EQ(probe("--frame 1 --buffer depth"), (std::array{Rgb(), Rgb(), Rgb{255, 255, 255}, Rgb{255, 255, 255}}));
}

TEST_F(View, DrawsCanBeSwitchedOffAndTheirStateChanged) {
  EXPECT_EQ(probe(fmt::format("--frame 1 --without {}-{}", second_.first_red, second_.last_red)),
            (std::array{kPureBlue, kPureGreen, kPureGreen, kPureBlue}));
  EXPECT_EQ(probe("--frame 1 --set grDepthBufferFunction=always")[1], kPureGreen);
  EXPECT_EQ(probe(fmt::format("--frame 1 --set {}:grDepthBufferFunction=GR_CMP_ALWAYS", second_.last_red))[1], kPureRed)
      << "the change ends with its draw";
  EXPECT_EQ(probe(fmt::format("--frame 1 --set {}:grClipWindow.max_x=320", second_.green))[2], kPureBlue);
}

TEST_F(View, OverlaysShowCoverageOverdrawAndTheDepthTest) {
  EXPECT_EQ(entries(Overlay::kHighlight, second_.green), (std::array{0, 1, 1, 0}));
  EXPECT_EQ(entries(Overlay::kHighlight, second_.clear), (std::array{1, 1, 1, 1}));
  EXPECT_EQ(entries(Overlay::kOverdraw, second_.swap), (std::array{1, 2, 1, 0}));
  EXPECT_EQ(entries(Overlay::kDepthTest, second_.green), (std::array{0, 2, 1, 0}));
  EXPECT_EQ(probe("--frame 1 --overlay clip-window --set grDitherMode=DISABLE"), probe("--frame 1"));
}

TEST_F(View, TheFreeCameraStartsWhereTheTitlesIs) {
  const std::array<Rgb, 4> same = probe("--frame 1 --camera 0,0,1");
  EXPECT_EQ((std::array{same[0], same[1], same[2]}), (std::array{kPureRed, kPureRed, kPureGreen}));
  // From behind, the green triangle is the nearer. It has the middle of the picture on its other side.
  ok("glidetrace view t -o v.png --frame 1 --camera 180,0,3");
  EXPECT_EQ(to_picture(read_image(at("v.png"))).pixels.at(240 * 640 + 345), kPureGreen);
}

TEST_F(View, AFloorThatReachesVeryFarIsClippedWhereItPassesTheFreeCamera) {
  const auto green = [](float x, float y, float distance) { return ScriptedCorner{x, y, 1 / distance, 0, 255, 0}; };
  const auto seen_from_behind = [&](const std::string& name, float horizon) {
    ScriptedTrace trace(at(name));
    trace.open();
    trace.add(Function::grDepthBufferMode, {DepthMode::kW});
    for (int i = 0; i < 2000; ++i) trace.draw({green(0, 0, 1), green(4, 0, 1), green(0, 4, 1)});
    trace.draw({green(0, 400, 1), green(640, 400, 1), green(320, 240, horizon)});
    trace.add(Function::grBufferSwap, {0});
    trace.finish();
    ok("glidetrace view " + name + " -o v.png --camera 160,10,2");
    return double(std::ranges::count(to_picture(read_image(at("v.png"))).pixels, kPureGreen));
  };
  const double pixels = seen_from_behind("near", 1e4F);
  EXPECT_GT(pixels, 30'000);
  EXPECT_NEAR(seen_from_behind("far", 3e7F), pixels, pixels / 100);
  EXPECT_NEAR(seen_from_behind("farther", 5e8F), pixels, pixels / 100);
}

TEST_F(View, BadRequestsAreRefusedWithTheirCause) {
  expect_refused("glidetrace view t -o v.png --frame 3", "has no frame 3: it has 3 frames");
  expect_refused("glidetrace view t -o v.png --call 9999", "has no call 9999");
  expect_refused(fmt::format("glidetrace view t -o v.png --call 0-{}", second_.swap), "not of one frame");
  expect_refused("glidetrace view t -o v.png --call 0", "no window has been opened");
  expect_refused("glidetrace view t -o v.png --set grClipWindow=1", "try grClipWindow.min_x");
  expect_refused("glidetrace view t -o v.png --set grCullMode=up", "none of DISABLE, NEGATIVE, POSITIVE");
  expect_refused("glidetrace view t -o v.png --set grAlphaTestReferenceValue=256", "not from 0 to 255");
  expect_refused("glidetrace view t -o t", "is a trace");
  EXPECT_FALSE(exists("v.png"));
}

using Frames = ShellTest;

TEST_F(Frames, TexturesNameTheirDownloadsAndUsersAndTheOverlayTheirLevel) {
  ScriptedTrace trace(at("t"));
  trace.open();
  const TextureShape shape{2, 8, 0, TexFormat::kRgb565};
  trace.download(0, shape);
  const uint64_t unused = trace.download(0x10000, shape);
  for (int frame = 0; frame < 30; ++frame) {
    trace.download(0, shape);
    trace.add(Function::grBufferSwap, {0});
  }
  const uint64_t again = trace.download(0, shape);
  trace.source(0, shape);
  trace.add(Function::grTexMipMapMode, {0, MipmapMode::kNearest, false});
  // The whole texture on 16 pixels.
  const uint64_t draw =
      trace.draw({{0, 0, 1}, {.x = 16, .y = 0, .q = 1, .s = 256}, {.x = 0, .y = 16, .q = 1, .t = 256}});
  trace.add(Function::grBufferSwap, {0});
  trace.finish();

  const Json textures = Json::parse(ok("glidetrace textures t --frame 30 --json").out)["textures"];
  ASSERT_EQ(textures.size(), 2);
  EXPECT_EQ(textures[0], (Json{{"tmu", 0},
                               {"address", 0},
                               {"width", 64},
                               {"height", 64},
                               {"levels", 7},
                               {"format", "GR_TEXFMT_RGB_565"},
                               {"download", again},
                               {"intact_bytes", 2 * (4 * 64 * 64 - 1) / 3},
                               {"partly_overwritten", false},
                               {"draws", {draw}}}));
  EXPECT_EQ(textures[1]["download"], unused);
  EXPECT_TRUE(textures[1]["draws"].empty());

  Explorer explorer(at("t"), {}, 0, [] {});
  const auto frame = explorer.frame(30);
  const FrameView view =
      FrameViewer(explorer.reader().header(), {}).view({frame, frame->draws[0].records, Overlay::kMipLevel}, nullptr);
  EXPECT_EQ(legend(Overlay::kMipLevel).at(view.overlay.entry(2, 2) - 1).label, "16");
}

TEST_F(Frames, AnyCallInAnyOrderGivesWhatPlayingFromTheStartGives) {
  write_random_trace(at("t"), 11, 30);
  std::map<uint64_t, std::unique_ptr<GpuState>> expected;
  for (Player player(at("t"), RasterOptions{}); player.step() != nullptr;) {
    if (player.reader().number() % 41 == 40) expected.emplace(player.reader().number(), player.gpu().finished().copy());
  }
  Explorer explorer(at("t"), {}, Checkpoints::kDefaultBudget, [] {});
  FrameViewer viewer(explorer.reader().header(), {});
  std::mt19937 random(2);
  for (int i = 0; i < 40; ++i) {
    const auto& [call, state] = *std::next(expected.begin(), static_cast<ptrdiff_t>(random() % expected.size()));
    const auto frame = explorer.frame_with_call(call);
    const size_t record = frame->calls.record_of(call);
    const FrameView view =
        viewer.view({frame, {record, record}, static_cast<Overlay>(i % kOverlayNames.size())}, nullptr);
    for (const SurfaceName name : {SurfaceName::kFront, SurfaceName::kBack, SurfaceName::kDepth})
      ASSERT_TRUE(view.after.state->surface(name) == state->surface(name)) << "call " << call;
    ASSERT_EQ(view.after.state->counters, state->counters) << "call " << call;
  }
}

}  // namespace
}  // namespace glidetrace
