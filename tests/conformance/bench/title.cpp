// A Glide 3 title that does one kind of work each frame. Usage: bench_title WORK FRAMES
#include <algorithm>
#include <span>

#include "tests/conformance/bench/workload.h"
#include "tests/conformance/client/glide_world.h"

namespace title {
namespace {

void time_and_shut_down(Batches (*make)(int), const std::function<void(const Batches&)>& paint) {
  const auto paint_and_show = [&](const Batches& batches) {
    paint(batches);
    grBufferSwap(0);
  };
  time_frames({make, paint_and_show, finish}, number());
  grGlideShutdown();
}

void clear_and_draw(const Batch& batch) {
  grBufferClear(0, 0, 0xFFFF);
  draw_triangles(batch);
}

void draw_world() {
  GlideWorld world;
  time_and_shut_down(world_frame, [&](const Batches& batches) { world.draw_frame(batches); });
}

void draw_tiny() {
  shade_iterated();
  use_depth_buffer(GR_DEPTHBUFFER_WBUFFER, GR_CMP_LESS);
  time_and_shut_down(tiny_frame, [](const Batches& batches) { clear_and_draw(batches.front()); });
}

void in_16_bits(void (*draw)()) {
  open_window();
  draw();
}

// The vertex layout outlives the first window.
void in_32_bits(void (*draw)()) {
  constexpr int kPixels8888 = 5;
  using Open = GrContext_t(uintptr_t, int, int, int, int, int, int, int);
  open_window();
  const GrProc open = grGetProcAddress(std::string("grSstWinOpenExt").data());
  require(open != nullptr, "the board has PIXEXT");
  reinterpret_cast<Open*>(reinterpret_cast<void (*)()>(open))(
      0, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, kPixels8888, 2, 1);
  draw();
}

const Scene kWorld("world", [] { in_16_bits(draw_world); });
const Scene kTiny("tiny", [] { in_16_bits(draw_tiny); });
const Scene kWideWorld("world32", [] { in_32_bits(draw_world); });
const Scene kWideTiny("tiny32", [] { in_32_bits(draw_tiny); });

// The other kinds of work are timed as whole processes, and hold one frame at a time so that their memory is small.
void each_frame(const std::function<void(int frame)>& paint) {
  open_window();
  shade_iterated();
  for (int frame = 0; frame < number(); ++frame) {
    paint(frame);
    grBufferSwap(0);
  }
  grGlideShutdown();
}

const Scene kTriangles("triangles", [] { each_frame([](int frame) { clear_and_draw(waving_mesh(50, frame)); }); });

constexpr size_t kTextureCount = 16, kTexelsInTexture = size_t{256} * 256;

std::vector<uint16_t> make_noise() {
  std::vector<uint16_t> noise(kTextureCount * kTexelsInTexture);
  Random random(0);
  for (uint16_t& texel : noise) texel = uint16_t(random.bits());
  return noise;
}

// 2 MB in all, each used once it is loaded.
void upload_textures(std::span<uint16_t> noise, int frame) {
  Batch mesh = waving_mesh(2, frame);
  for (Vertex& v : mesh.triangles) v.tmu0 = {v.x * v.oow, v.y * v.oow};
  grBufferClear(0, 0, 0xFFFF);
  shade_textured(Light::kIterated);
  combine_tmu(GR_TMU0, GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE);
  for (size_t texture = 0; texture < kTextureCount; ++texture) {
    GrTexInfo info{GR_LOD_LOG2_256, GR_LOD_LOG2_256, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565,
                   &noise[texture * kTexelsInTexture]};
    grTexDownloadMipMap(GR_TMU0, 0, kAllLevels, &info);
    grTexSource(GR_TMU0, 0, kAllLevels, &info);
    draw_triangles(mesh);
  }
}
const Scene kTextures("textures", [] {
  std::vector<uint16_t> noise = make_noise();
  each_frame([&](int frame) { upload_textures(noise, frame); });
});

// Not volatile, so that the title's own stores cost as little as a real one's.
std::span<uint16_t> lfb_row(const GrLfbInfo_t& lfb, int y) {
  return {static_cast<uint16_t*>(lfb.lfbPtr) + y * lfb.strideInBytes / 2, kWidth};
}

// A moving gradient with grain, as a video has.
void write_lfb(std::span<const uint16_t> noise, int frame) {
  const GrLfbInfo_t lfb = lock_lfb(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
  for (int y = 0; y < kHeight; ++y) {
    const std::span row = lfb_row(lfb, y);
    const std::span grain = noise.subspan((y * kWidth + frame * 1009) % (noise.size() - kWidth));
    for (int x = 0; x < kWidth; ++x)
      row[x] = uint16_t(((x + frame) / 8 << 11 | (y + frame) / 4 % 64 << 5) ^ (grain[x] & 0x21));
  }
  grLfbUnlock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
}
const Scene kLfb("lfb", [] { each_frame([noise = make_noise()](int frame) { write_lfb(noise, frame); }); });

// As a software fallback does: for each short span it locks to write depth, to read colour, and to write colour.
void write_spans(int frame) {
  const auto under_lock = [](GrLock_t type, GrBuffer_t buffer, int span, auto use) {
    use(lfb_row(lock_lfb(type, buffer, GR_LFBWRITEMODE_ANY), span % kHeight).subspan(span / 2, 4));
    grLfbUnlock(type, buffer);
  };
  for (int span = 0; span < 1000; ++span) {
    uint16_t color = 0;
    under_lock(GR_LFB_WRITE_ONLY, GR_BUFFER_AUXBUFFER, span, [&](auto pixels) { std::ranges::fill(pixels, frame); });
    under_lock(GR_LFB_READ_ONLY, GR_BUFFER_BACKBUFFER, span, [&](auto pixels) { color = pixels[0]; });
    under_lock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER, span,
               [&](auto pixels) { std::ranges::fill(pixels, color + 1); });
  }
}
const Scene kSpans("spans", [] { each_frame(write_spans); });

}  // namespace
}  // namespace title
