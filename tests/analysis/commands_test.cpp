#include "replayer/output/json.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/scripted_trace.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

class Analysis : public ShellTest {
 protected:
  Json json_of(const std::string& command) const { return Json::parse(ok(command + " --json").out); }

  // One frame: a clear, and a textured triangle twice, the second time behind the first.
  uint64_t write_small_trace() const {
    constexpr TextureShape kShape{5, 5, 1, TexFormat::kRgb565};  // 8x4
    ScriptedTrace trace(at("small"));
    trace.open();
    trace.add(Function::grDepthBufferMode, {DepthMode::kW});
    trace.add(Function::grDepthMask, {true});
    trace.add(Function::grBufferClear, {0, 0, 0xFFFF});
    trace.download(0, kShape);
    const uint64_t source = trace.source(0, kShape);
    trace.draw_triangle({320, 240});
    trace.add(Function::grDepthMask, {true});
    trace.draw_triangle({320, 240, 0.25F});
    trace.add(Function::grBufferSwap, {0});
    trace.finish();
    return source;
  }

  // A mipmap of 8x8 and 4x4 at 0, then a lone 4x4 over its last level and another in the middle of a 64x64.
  void write_overlapping_textures() const {
    constexpr TextureShape kSmall{6, 6, 0, TexFormat::kRgb565};
    ScriptedTrace trace(at("overlaps"));
    trace.open();
    trace.download(0, {5, 6, 0, TexFormat::kRgb565});
    trace.download(4096, {2, 2, 0, TexFormat::kRgb565});
    for (const uint32_t address : {128, 5000}) trace.download(address, kSmall);
    trace.add(Function::grBufferSwap, {0});
    trace.finish();
  }

  void expect_c_program_to_draw_last_frame(const std::string& title, const std::string& library) const {
    ok("glidetrace trace --force -o title.gtrace -- " + title);
    const Recording original(at("title.gtrace"));
    ok("glidetrace export title.gtrace --c frame.c --frame " + std::to_string(original.frames.size() - 1));
    real_driver(library);
    ok("cc -std=c99 -Wall -Werror frame.c -o frame real/" + library);
    ok("glidetrace trace --force -o again.gtrace -- ./frame < /dev/null");
    EXPECT_TRUE(Recording(at("again.gtrace")).frames.back() == original.frames.back()) << title;
  }
};

TEST_F(Analysis, StateGivesFormulasAndTheCallThatSetEachValue) {
  const uint64_t source = write_small_trace();
  const Json report = json_of("glidetrace state small --call " + std::to_string(source + 1));
  EXPECT_EQ(report["formulas"]["rgb"], "texture * iterated");
  EXPECT_EQ(report["formulas"]["texture"], "texel0");
  std::map<std::string, Json> values;
  for (const Json& value : report["state"]) values[value["name"]] = value;
  EXPECT_EQ(values["grDepthBufferMode"]["value"], "GR_DEPTHBUFFER_WBUFFER");
  EXPECT_EQ(values["grTexSource(GR_TMU0)"]["set_by"]["call"], source);
  EXPECT_TRUE(values["grTexSource(GR_TMU1)"]["set_by"].is_null());
  EXPECT_THAT(ok("glidetrace state small").out, HasSubstr(std::to_string(source + 2) + "  grDepthMask: FXTRUE\n"));
  expect_refused("glidetrace state small --call 99", "has no call 99");
}

TEST_F(Analysis, StatsCountPixelsTrafficAndRedundantCalls) {
  write_small_trace();
  const Json frame = json_of("glidetrace stats small")["frames"].at(0);
  EXPECT_EQ(frame["triangles"], 2);
  EXPECT_EQ(frame["pixels_in"], 56);
  EXPECT_EQ(frame["depth_fails"], 28);
  EXPECT_EQ(frame["pixels_out"], 640 * 480 + 28);
  EXPECT_EQ(frame["texture_bytes"], 64);
  EXPECT_EQ(frame["redundant_state_calls"], 1);
  EXPECT_EQ(ok("glidetrace stats small --draws --csv | cut -d, -f4,10").out,
            "triangles,pixels_out\n0,307200\n1,28\n1,0\n");
  expect_refused("glidetrace stats small --frames 5", "no frame of small is selected");
}

TEST_F(Analysis, TheExampleHasNoFindings) {
  ok("glidetrace trace -o temple.gtrace -- temple 30");
  EXPECT_THAT(ok("glidetrace lint temple.gtrace").out, testing::StartsWith("0 findings"));
}

TEST_F(Analysis, ExportWritesEachSampledTextureOnce) {
  write_small_trace();
  const Json files = json_of("glidetrace export small --textures out/")["files"];
  ASSERT_EQ(files.size(), 1);
  EXPECT_EQ(files[0]["format"], "GR_TEXFMT_RGB_565");
  // The width, the height, 8 bits, RGBA.
  EXPECT_EQ(read_text(at("out/0000.png")).substr(16, 10), std::string("\0\0\0\x08\0\0\0\x04\x08\x06", 10));
  expect_refused("glidetrace export small", "say what to export");
  expect_refused("glidetrace export small --c small", "small");
  expect_refused("glidetrace export small --frame 1 --c late.c", "has no frame 1");
}

TEST_F(Analysis, GltfPutsATriangleAtItsW) {
  write_small_trace();
  ok("glidetrace export small --gltf scene.glb");
  const std::string file = read_text(at("scene.glb"));
  ASSERT_EQ(load<uint32_t>(&text_bytes(file)[8]), file.size());
  const Json document = Json::parse(file.substr(20, load<uint32_t>(&text_bytes(file)[12])));
  EXPECT_EQ(document["meshes"].size(), 2);
  EXPECT_EQ(document["images"].size(), 1);
  // 8 pixels of 320, at w = 2, from the centre of the screen.
  const Json& positions =
      document["accessors"][document["meshes"][0]["primitives"][0]["attributes"]["POSITION"].get<size_t>()];
  EXPECT_FLOAT_EQ(positions["max"][0].get<float>(), 0.05F);
  EXPECT_FLOAT_EQ(positions["min"][1].get<float>(), -0.05F);
  EXPECT_FLOAT_EQ(positions["min"][2].get<float>(), -2);
}

TEST_F(Analysis, GltfTakesTheSurfaceAndNotItsLightMapOnEitherTmu) {
  constexpr TextureShape kSurface{2, 2, 0, TexFormat::kRgb565}, kLightMap{5, 5, 0, TexFormat::kRgb565};  // 64 and 8
  for (const int surface_tmu : {0, 1}) {
    std::filesystem::remove(at("lit"));
    ScriptedTrace trace(at("lit"));
    trace.open();
    trace.source(0, surface_tmu == 0 ? kSurface : kLightMap);
    const auto [small, large, aspect, format] = (surface_tmu == 1 ? kSurface : kLightMap).to_api(Api::kGlide3);
    trace.add(Function::grTexSource, {1, 0, LevelMask::kBoth, small, large, aspect, format});
    trace.add(Function::grTexCombine, {1, CombineFunction::kLocal, 0, CombineFunction::kLocal, 0, false, false});
    trace.add(Function::grTexCombine,
              {0, CombineFunction::kScaleOther, CombineFactor::kLocal, CombineFunction::kLocal, 0, false, false});
    trace.draw({{0, 0}, {.x = 8, .y = 0, .s = 64}, {.x = 0, .y = 8, .t = 64}});
    trace.add(Function::grBufferSwap, {0});
    trace.finish();
    ok("glidetrace export lit --gltf scene.glb");
    EXPECT_THAT(read_text(at("scene.glb")), HasSubstr(std::string("IHDR\0\0\0\x40", 8))) << surface_tmu;  // its width
  }
}

TEST_F(Analysis, TheCProgramDrawsTheSamePicture) { expect_c_program_to_draw_last_frame("temple 3", "libglide3.so.3"); }

TEST_F(Analysis, TheCProgramDrawsTheSamePictureOnGlide2) {
  expect_c_program_to_draw_last_frame("title2 pointers", "libglide.so.2");
}

TEST_F(Analysis, TexturesMarksThoseThatArePartlyOverwritten) {
  write_overlapping_textures();
  std::vector<std::tuple<int, int, bool>> listed;
  const Json report = json_of("glidetrace textures overlaps --frame 0");
  for (const Json& each : report["textures"])
    listed.emplace_back(each["address"], each["intact_bytes"], each["partly_overwritten"]);
  EXPECT_THAT(listed, testing::ElementsAre(std::tuple(0, 128, true), std::tuple(128, 32, false),
                                           std::tuple(4096, 8192 - 32, true), std::tuple(5000, 32, false)));
  EXPECT_THAT(ok("glidetrace textures overlaps --frame 0").out, HasSubstr("none  (partly overwritten)\n"));
}

TEST_F(Analysis, StateNamesTheCallThatSetWhatOutlivedTheWindow) {
  ScriptedTrace trace(at("reopened"));
  trace.open();
  const uint64_t key = trace.add(Function::grChromakeyValue, {0x123456});
  const uint64_t cull = trace.add(Function::grCullMode, {CullMode::kPositive});
  trace.open();
  const uint64_t swap = trace.add(Function::grBufferSwap, {0});
  trace.finish();
  const std::string state = ok("glidetrace state reopened --call " + std::to_string(swap)).out;
  EXPECT_THAT(state, HasSubstr(" " + std::to_string(key) + "  grChromakeyValue"));
  EXPECT_THAT(state, testing::Not(HasSubstr(" " + std::to_string(cull) + "  grCullMode")));
}

}  // namespace
}  // namespace glidetrace
