// What turns triangles and clears into pixels. Work may be left pending until finish().
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "backend/counters.h"
#include "backend/voodoo/memory/pixel_buffer.h"
#include "backend/voodoo/memory/tmu.h"
#include "backend/voodoo/pixel/pipeline.h"
#include "backend/voodoo/set_up/vertex_format.h"

namespace glidetrace {

// Either may be null if the pipeline has no use for it. Their sizes may differ.
struct Target {
  PixelBuffer* color = nullptr;
  PixelBuffer* aux = nullptr;

  Stored at(int x, int y, int sample) const {
    const auto in = [&](const PixelBuffer* buffer) {
      return has(buffer, x, y) ? buffer->at(buffer->column_of(sample) + x, y) : 0;
    };
    return {in(color), in(aux)};
  }
  void set(int x, int y, int sample, Stored stored) const {
    if (has(color, x, y)) color->set(color->column_of(sample) + x, y, stored.color);
    if (has(aux, x, y)) aux->set(aux->column_of(sample) + x, y, stored.aux);
  }
  static bool has(const PixelBuffer* buffer, int x, int y) {
    return buffer != nullptr && buffer->bounds().contains(x, y);
  }
};

struct Clear {
  Rect area;
  Target target;
  Stored mask;  // the bits that are cleared
  uint32_t sample_mask = 1;
  std::array<std::array<uint32_t, 4>, 4> pattern{};  // the colour by row and column, modulo 4
  uint32_t aux = 0;

  void fill_rows(int top, int bottom) const;
};

class Rasterizer {
 public:
  virtual ~Rasterizer() = default;

  // Holds for the triangles that follow. `pipeline` and `tmus` stay as they are until the next bind().
  virtual void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) = 0;
  virtual void draw(const Corner& a, const Corner& b, const Corner& c) = 0;
  virtual void draw_all(const Triangles& triangles) {
    for (size_t i = 0; i < triangles.size(); ++i) {
      const auto [a, b, c] = triangles[i];
      draw(a, b, c);
    }
  }
  virtual void clear(const Clear& clear) = 0;

  // These bytes of a TMU's memory have changed.
  virtual void forget_texels(int tmu, uint32_t address, uint32_t size) = 0;

  // Completes all work, and returns the counts of triangles' pixels since the last time.
  virtual PixelCounts finish() = 0;
};

}  // namespace glidetrace
