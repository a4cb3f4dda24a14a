// A Glide 3 title that does one kind of work each frame. Usage: bench_title triangles|textures|lfb|spans FRAMES
#include <glide.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <string>
#include <vector>

namespace {

constexpr int kWidth = 640, kHeight = 480;

struct Vertex {
  float x, y, q, r, g, b, s, t;
};

// A waving mesh of 2 * cells * cells triangles, a call for each.
void draw_mesh(int cells, int frame) {
  std::vector<Vertex> corners;
  for (int row = 0; row <= cells; ++row) {
    for (int column = 0; column <= cells; ++column) {
      const float u = float(column) / float(cells);
      const float v = float(row) / float(cells);
      const float wave = std::sin(6 * (u + v) + float(frame) / 20);
      const float q = 1 / (3 + wave);
      corners.push_back({std::round(16 * (20 + 600 * u + 10 * wave)) / 16,
                         std::round(16 * (20 + 440 * v - 10 * wave)) / 16, q, 255 * u, 255 * v, 128 + 100 * wave,
                         512 * u * q, 512 * v * q});
    }
  }
  for (int row = 0; row < cells; ++row) {
    for (int column = 0; column < cells; ++column) {
      const Vertex* top = &corners[row * (cells + 1) + column];
      const Vertex* bottom = top + cells + 1;
      grDrawTriangle(top, top + 1, bottom + 1);
      grDrawTriangle(top, bottom + 1, bottom);
    }
  }
}

// Sixteen textures of 256x256, 2 MB in all, each used once it is loaded.
void upload_textures(std::span<uint16_t> noise, int frame) {
  grColorCombine(GR_COMBINE_FUNCTION_SCALE_OTHER, GR_COMBINE_FACTOR_LOCAL, GR_COMBINE_LOCAL_ITERATED,
                 GR_COMBINE_OTHER_TEXTURE, FXFALSE);
  grTexCombine(GR_TMU0, GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, GR_COMBINE_FUNCTION_LOCAL,
               GR_COMBINE_FACTOR_NONE, FXFALSE, FXFALSE);
  for (size_t texture = 0; texture < 16; ++texture) {
    GrTexInfo info{GR_LOD_LOG2_256, GR_LOD_LOG2_256, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565,
                   &noise[texture * 256 * 256]};
    grTexDownloadMipMap(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
    grTexSource(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
    draw_mesh(2, frame);
  }
}

// A moving gradient with grain, as a video has.
void write_lfb(std::span<const uint16_t> noise, int frame) {
  GrLfbInfo_t lfb{.size = sizeof lfb};
  if (grLfbLock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER, GR_LFBWRITEMODE_565, GR_ORIGIN_UPPER_LEFT, FXFALSE, &lfb) == 0)
    return;
  for (int y = 0; y < kHeight; ++y) {
    uint16_t* row = static_cast<uint16_t*>(lfb.lfbPtr) + y * lfb.strideInBytes / 2;
    const std::span grain = noise.subspan((y * kWidth + frame * 1009) % (noise.size() - kWidth));
    for (int x = 0; x < kWidth; ++x)
      row[x] = uint16_t(((x + frame) / 8 << 11 | (y + frame) / 4 % 64 << 5) ^ (grain[x] & 0x21));
  }
  grLfbUnlock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
}

// As a software fallback does: for each short span it locks to write depth, to read colour, and to write colour.
void write_spans(int frame) {
  const auto under_lock = [](GrLock_t type, GrBuffer_t buffer, int span, auto use) {
    GrLfbInfo_t lfb{.size = sizeof lfb};
    if (grLfbLock(type, buffer, GR_LFBWRITEMODE_ANY, GR_ORIGIN_UPPER_LEFT, FXFALSE, &lfb) == 0) return;
    use(std::span(static_cast<uint16_t*>(lfb.lfbPtr) + span % kHeight * lfb.strideInBytes / 2 + span / 2, 4));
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

}  // namespace

int main(int count, char** words) {
  if (count != 3) return 2;
  const std::string work = words[1];
  const int frames = std::stoi(words[2]);
  std::vector<uint16_t> noise(size_t{16} * 256 * 256);
  std::minstd_rand random;
  for (uint16_t& texel : noise) texel = static_cast<uint16_t>(random() >> 8);

  grGlideInit();
  grSstSelect(0);
  if (grSstWinOpen(0, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, 2, 1) == 0)
    return 1;
  grVertexLayout(GR_PARAM_XY, offsetof(Vertex, x), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_Q, offsetof(Vertex, q), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_RGB, offsetof(Vertex, r), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_ST0, offsetof(Vertex, s), GR_PARAM_ENABLE);
  grColorCombine(GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_NONE,
                 FXFALSE);
  for (int frame = 0; frame < frames; ++frame) {
    if (work == "lfb") {
      write_lfb(noise, frame);
    } else if (work == "spans") {
      write_spans(frame);
    } else {
      grBufferClear(0, 0, 0xFFFF);
      work == "textures" ? upload_textures(noise, frame) : draw_mesh(50, frame);
    }
    grBufferSwap(0);
  }
  grGlideShutdown();
}
