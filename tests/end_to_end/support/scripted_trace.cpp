#include "tests/end_to_end/support/scripted_trace.h"

#include "tests/raster/random_scene.h"

namespace glidetrace {

ScriptedTrace::ScriptedTrace(const Path& path, const Board& board)
    : writer_(File::create(path).value(), Header{.api = Api::kGlide3, .board = board.encode()}) {}

uint64_t ScriptedTrace::add(Call call) {
  call.ends_frame = function_of(call) == Function::grBufferSwap;
  writer_.write(call);
  return calls_++;
}

uint64_t ScriptedTrace::add(Function function, std::initializer_list<Word> arguments, Bytes data) {
  return add(make_call(Api::kGlide3, function, arguments, data));
}

uint64_t ScriptedTrace::open(int aux_buffers) {
  constexpr uint32_t kResolution640x480 = 7;
  add(Function::grGlideInit);
  add(Function::grSstSelect, {0});
  add(Function::grSstWinOpen, {0, kResolution640x480, 0, ColorFormat::kArgb, Origin::kUpperLeft, 2, aux_buffers});
  add(Function::grVertexLayout, {VertexParameter::kXy, 0, true});
  add(Function::grVertexLayout, {VertexParameter::kQ, offsetof(ScriptedCorner, q), true});
  add(Function::grVertexLayout, {VertexParameter::kRgb, offsetof(ScriptedCorner, r), true});
  add(Function::grVertexLayout, {VertexParameter::kA, offsetof(ScriptedCorner, a), true});
  return add(Function::grVertexLayout, {VertexParameter::kSt0, offsetof(ScriptedCorner, s), true});
}

uint64_t ScriptedTrace::draw(std::initializer_list<ScriptedCorner> corners, Primitive mode) {
  using enum Field;
  Call call = make_call(Api::kGlide3, Function::grDrawVertexArray, {mode, corners.size()});
  call.vertices = {{kX, kY, kQ, kR, kG, kB, kA, kS0, kT0}, uint32_t(corners.size()), std::as_bytes(std::span(corners))};
  return add(call);
}

uint64_t ScriptedTrace::draw_triangle(ScriptedCorner like) {
  ScriptedCorner right = like;
  ScriptedCorner below = like;
  right.x += 8;
  below.y += 8;
  return draw({like, right, below});
}

uint64_t ScriptedTrace::download(uint32_t address, const TextureShape& shape) {
  const auto [small, large, aspect, format] = shape.to_api(Api::kGlide3);
  return add(Function::grTexDownloadMipMap, {0, address, LevelMask::kBoth, small, large, aspect, format},
             Buffer(shape.host_bytes(), std::byte{0x1F}));
}

uint64_t ScriptedTrace::source(uint32_t address, const TextureShape& shape) {
  add(Function::grColorCombine,
      {CombineFunction::kScaleOther, CombineFactor::kLocal, CombineLocal::kIterated, CombineOther::kTexture, false});
  add(Function::grTexCombine, {0, CombineFunction::kLocal, 0, CombineFunction::kLocal, 0, false, false});
  const auto [small, large, aspect, format] = shape.to_api(Api::kGlide3);
  return add(Function::grTexSource, {0, address, LevelMask::kBoth, small, large, aspect, format});
}

void write_random_trace(const Path& path, uint32_t seed, int frames) {
  RandomScene scene(seed);
  ScriptedTrace trace(path, scene.board());
  scene.open([&](const Call& call) {
    if (function_of(call) != Function::grBufferSwap) trace.add(call);
  });
  std::mt19937 random(seed);
  std::vector<uint32_t> pixels(size_t{100} * 100);
  for (int frame = 0; frame < frames; ++frame) {
    for (int step = 0; step < 4; ++step) scene.step();
    for (uint32_t& pixel : pixels) pixel = static_cast<uint32_t>(random());
    trace.add(Function::grLfbWriteRegion,
              {BufferName::kBack, random() % 200, random() % 140, LfbMode::k565Depth, 100, 100, random() % 2, 400},
              std::as_bytes(std::span(pixels)));
    scene.step();
    trace.add(Function::grBufferSwap, {0});
  }
  trace.finish();
}

}  // namespace glidetrace
