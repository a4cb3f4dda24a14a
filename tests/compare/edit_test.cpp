// edit and sed, and what a part of a trace has to bring along.
#include <fmt/core.h>

#include <random>

#include "backend/voodoo/pixel/texel.h"
#include "replayer/glide/texel_encoder.h"
#include "replayer/output/image_file.h"
#include "replayer/output/json.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"
#include "tests/inspector/known_trace.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

class Editing : public ShellTest {
 protected:
  // It also has to play alike on a real driver.
  Recording edited(const std::string& arguments, const std::string& input = "t") const {
    ok(fmt::format("glidetrace edit {} -o out --force {}", input, arguments));
    ok("glidetrace bisect out " + real_driver());
    return Recording(at("out"));
  }

  void paint(const std::string& name, Size size, Color color) const {
    TextureImage image{size};
    for (int i = 0; i < size.width * size.height; ++i) image.add(color);
    write_file(at(name), encode_png(size, PngChannels::kRgba, image.rgba));
  }

  KnownTrace known_{at("t")};
  KnownTrace::Frame one_ = known_.frames[1];
};

TEST_F(Editing, DrawsAreLeftOutAndTheOriginalStays) {
  const std::string before = read_text(at("t"));
  const Recording out = edited(fmt::format("--without {}-{}", one_.first_red, one_.last_red));
  EXPECT_EQ(out.pixel(0, 250, 250), kRed565);
  EXPECT_EQ(out.pixel(1, 250, 250), kGreen565);
  EXPECT_EQ(out.pixel(1, 110, 110), kBlue565);
  EXPECT_EQ(out.calls.size(), known_.frames[2].swap + 2 - 2);
  expect_refused("glidetrace edit t -o out --without 20", "exists");
  expect_refused("glidetrace edit t -o t --force --without 20", "being read");
  expect_refused("glidetrace edit t -o new", "say what to change");
  EXPECT_EQ(read_text(at("t")), before);
}

TEST_F(Editing, AValueHoldsForItsDrawsAlone) {
  const Recording out = edited(fmt::format("--set {}:grDepthBufferFunction=ALWAYS", one_.green));
  EXPECT_EQ(out.pixel(0, 250, 250), kRed565);
  EXPECT_EQ(out.pixel(1, 250, 250), kGreen565);
  EXPECT_EQ(out.pixel(2, 250, 250), kRed565);
}

TEST_F(Editing, AnArgumentAndAVertexAreChanged) {
  const Recording out = edited(fmt::format("--change {0}:color=0x00ff00 --change {1}:v0.x=50 --change '{1}: V0.Y = 50'",
                                           one_.clear, one_.first_red));
  EXPECT_EQ(out.pixel(1, 5, 5), kGreen565);
  EXPECT_EQ(out.pixel(1, 60, 60), kRed565);
  EXPECT_EQ(out.pixel(2, 60, 60), kBlue565);
  expect_refused("glidetrace edit t -o new --change v0.x=left", "not a number");
  EXPECT_FALSE(exists("new"));
  EXPECT_THAT(ok("glidetrace edit t -o new --change v3.x=1 --without 9000").err,
              testing::AllOf(HasSubstr("v3.x = 1 has no effect"), HasSubstr("--without 9000 has no effect")));
}

// Whatever else a setter changes has to be put back too.
TEST_F(Editing, EachSettingGivesThePictureThatViewShows) {
  ok("glidetrace trace -o temple -- temple 2");
  const Json draws = Json::parse(ok("glidetrace dump temple --frames 0 --calls '*/draw' --json").out);
  const std::string range = fmt::format("{}-{}:", draws[200]["call"].dump(), draws[700]["call"].dump());
  for (const std::string setting :
       {"grFogMode=DISABLE", "grColorMask.rgb=false", "grClipWindow.max_x=300", "grSstOrigin=LOWER_LEFT",
        "grTexSource(GR_TMU0).address=0", "grDepthBufferMode=DISABLE"}) {
    const std::string option = fmt::format(" --set '{}{}'", range, setting);
    const Recording out = edited(option, "temple");
    ok("glidetrace view temple -o view.png" + option + " && glidetrace view out -o out.png && cmp view.png out.png");
    EXPECT_TRUE(Surface(out.frames[1]) == Surface(Recording(at("temple")).frames[1])) << setting;
  }
}

TEST_F(Editing, AFrameThatEndsInADrawOutlastsIt) {
  TraceReader reader(at("t"));
  TraceWriter writer(File::create(at("front")).value(), reader.header());
  while (const Call* call = reader.next()) {
    Call copy = *call;
    copy.ends_frame |= reader.number() == one_.green;
    writer.write(copy);
  }
  writer.finish();
  EXPECT_EQ(edited(fmt::format("--without {}", one_.green), "front").frames.size(), 4);
}

TEST_F(Editing, SedReplacesAConstantEvenInSavedStates) {
  ok("glidetrace sed t -e 's|gr_cmp_less|GR_CMP_ALWAYS|g'");
  EXPECT_EQ(Recording(at("t.sed.gtrace")).pixel(2, 250, 250), kGreen565);
  expect_refused("glidetrace sed t -e s/GR_CMP_LESS/GR_CMP_SOMETIMES/", "no constant GR_CMP_SOMETIMES");
  expect_refused("glidetrace sed t -e s/GR_CMP_LESS/GR_FOG_DISABLE/", "no argument takes both");
  expect_refused("glidetrace sed t -e s/GR_CMP_LESS", "is not s/");

  ScriptedTrace trace(at("saving"));
  const std::unique_ptr<Gpu> gpu = make_gpu(TraceReader(at("t")).header(), kNoDrawing);
  trace.open();
  trace.add(Function::grAlphaTestFunction, {Compare::kNever});
  trace.finish();
  for (const OwnedCall& call : Recording(at("saving")).calls) gpu->execute(*call);
  Call save = make_call(Api::kGlide3, Function::grGlideGetState);
  save.answer = gpu->execute(save);
  trace.add(save);
  trace.add(Function::grGlideSetState, {}, save.answer->output);
  trace.draw_triangle();
  trace.add(Function::grBufferSwap, {0});
  trace.finish();
  EXPECT_EQ(Recording(at("saving")).pixel(0, 1, 1), 0);
  EXPECT_EQ(edited("-e s/GR_CMP_NEVER/GR_CMP_ALWAYS/", "saving").pixel(0, 1, 1), 0xFFFF);
}

TEST_F(Editing, AChangedPictureReplacesItsTextureWhereverItLiesAndNoOther) {
  const TextureShape shape{4, 8, 0, TexFormat::kRgb565};
  ScriptedTrace trace(at("two"));
  const auto show = [&](uint32_t address, uint16_t color, float texels_a_pixel) {
    const auto [small, large, aspect, format] = shape.to_api(Api::kGlide3);
    const std::vector<uint16_t> texels(shape.host_bytes() / 2, color);
    trace.add(Function::grTexDownloadMipMap, {0, address, LevelMask::kBoth, small, large, aspect, format},
              std::as_bytes(std::span(texels)));
    trace.source(address, shape);
    const float far = 8 * 16 * texels_a_pixel;
    trace.draw({{.x = 0, .y = 0, .q = 1}, {.x = 8, .y = 0, .q = 1, .s = far}, {.x = 0, .y = 8, .q = 1, .t = far}});
    trace.add(Function::grBufferSwap, {0});
  };
  trace.open();
  trace.add(Function::grDitherMode, {DitherMode::kDisable});
  trace.add(Function::grTexMipMapMode, {0, MipmapMode::kNearest, false});
  show(0, kRed565, 1);
  show(0, kBlue565, 1);
  show(0x8000, kRed565, 4);
  trace.finish();

  ok("glidetrace export two --levels --textures all/ && glidetrace export two --frame 1 --textures one/t");
  EXPECT_THAT(ok("glidetrace edit two -o out --textures all").err, HasSubstr("--textures has no effect"));
  paint("all/0000.png", {64, 64}, {0, 255, 0, 255});
  paint("all/0009.png", {1, 1}, {});
  paint("all/draft.png", {1, 1}, {});
  const Recording out = edited("--textures all", "two");
  EXPECT_EQ(out.pixel(0, 1, 1), kGreen565);
  EXPECT_EQ(out.pixel(1, 1, 1), kBlue565);
  EXPECT_EQ(out.pixel(2, 1, 1), kGreen565);
  EXPECT_THAT(ok("glidetrace edit two --textures all/").err,
              testing::AllOf(HasSubstr("0009.png is skipped"), HasSubstr("draft.png is skipped")));

  paint("one/t0000.png", {16, 16}, {255, 255, 255, 255});
  for (const std::string folder : {"one", "one/t"}) {
    const Recording of_one_frame = edited("--textures " + folder, "two");
    EXPECT_EQ(of_one_frame.pixel(0, 1, 1), kRed565);
    EXPECT_EQ(of_one_frame.pixel(1, 1, 1), 0xFFFF);
  }
  expect_refused("glidetrace edit two -o new --textures nowhere", "no picture");
}

TEST(TexelEncoder, EveryFormatComesBackToColoursThatItCanHold) {
  std::mt19937 random(1);
  ColorTable table;
  std::ranges::generate(table, [&] { return uint32_t(random()) | 0xFF000000; });
  for (uint32_t number = 0; number <= uint32_t(TexFormat::kDxt5); ++number) {
    for (const int8_t aspect : {int8_t{0}, int8_t{-3}}) {
      const TextureShape shape{5, 5, aspect, static_cast<TexFormat>(number)};
      if (!shape.valid()) continue;
      Buffer texels(shape.level_bytes(5));
      const TextureLevel level{{int(shape.width(5)), 8}, 0, [&](int s, int t) {
                                 return texel_of_level(shape, 5, table, uint32_t(s), uint32_t(t),
                                                       [&](uint32_t offset, MutableBytes to) {
                                                         std::memcpy(to.data(), &texels[offset], to.size());
                                                       });
                               }};
      // Blocks and pairs hold two colours, and the others as many as they have texels.
      const bool is_lossy = shape.format >= TexFormat::kFxt1 && shape.format != TexFormat::kArgb8888;
      std::ranges::generate(texels, [&] { return std::byte(random()); });
      TextureImage wanted = level.image();
      if (is_lossy) {
        wanted.rgba.clear();
        const int alpha = shape.format == TexFormat::kFxt1 || shape.format > TexFormat::kDxt1 ? 170 : 255;
        for (int i = 0; i < level.size.width * 8; ++i)
          wanted.add(i % 3 == 0 ? Color{200, 100, 50, alpha} : Color{230, 130, 80, 255});
      }
      std::ranges::fill(texels, std::byte{0});
      encode_level(wanted, shape, 5, table, texels);
      const TextureImage found = level.image();
      for (size_t i = 0; i < wanted.rgba.size(); ++i)
        ASSERT_NEAR(int(found.rgba[i]), int(wanted.rgba[i]), is_lossy ? 5 : 0) << "format " << number << ", byte " << i;
    }
  }
}

TEST_F(Editing, ATrimmedFrameGoesOnWithTheStripOfTheFrameBefore) {
  ScriptedTrace trace(at("strip"));
  trace.open();
  trace.draw({{0, 0}, {20, 0}, {0, 20}}, Primitive::kTriangleStrip);
  trace.add(Function::grBufferSwap, {0});
  trace.add(Function::grCullMode, {CullMode::kNegative});
  trace.draw({{20, 20}}, Primitive::kTriangleStripContinue);
  trace.add(Function::grBufferSwap, {0});
  trace.finish();
  ok("glidetrace trim strip --frames 1 -o part && glidetrace trim t --frames 1 -o plain");
  EXPECT_EQ(Recording(at("part")).pixel(0, 15, 15), 0xFFFF);
  EXPECT_THAT(Recording(at("plain")).all(Function::carryOver), testing::IsEmpty());
}

TEST_F(Editing, ARecordedPartEndsWithTheCountersAndIteratorsOfTheWholeRun) {
  ok("glidetrace trace -o whole -- temple 3 && glidetrace trace -o part --frames 2 -- temple 3");
  const auto leftovers_at_frame = [&](const std::string& name, uint64_t frame) {
    TraceReader reader(at(name));
    const std::unique_ptr<Gpu> gpu = make_gpu(reader.header(), {});
    for (const Call* call = reader.next(); reader.frame() < frame || call->synthetic; call = reader.next())
      gpu->execute(*call);
    std::string bytes;
    gpu->finished().recreate([&](const Call& call) {
      if (function_of(call) == Function::carryOver) bytes = as_text(call.data[0]);
    });
    EXPECT_GT(gpu->state().counters.triangles_in, 1000) << name;
    return bytes;
  };
  EXPECT_EQ(leftovers_at_frame("part", 0), leftovers_at_frame("whole", 2));
}

TEST_F(Editing, ACProgramHasOnlyWhatItsFrameNeeds) {
  ScriptedTrace trace(at("rich"));
  trace.open();
  for (uint32_t i = 0; i < 8; ++i) trace.download(i << 17, {0, 0, 0, TexFormat::kRgb565});
  for (int frame = 0; frame < 3; ++frame) {
    trace.add(Function::grBufferClear, {0x336699, 0, 0xFFFF});
    trace.draw_triangle();
    trace.add(Function::grBufferSwap, {0});
  }
  trace.finish();
  ok("glidetrace export rich --frame 2 --c rich.c");
  EXPECT_LT(std::filesystem::file_size(at("rich.c")), 16 * kKibibyte);
}

}  // namespace
}  // namespace glidetrace
