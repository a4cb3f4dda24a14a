// What turns triangles and clears into pixels. Work may be left pending until finish().
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "backend/counters.h"
#include "backend/voodoo/memory/frame_buffers.h"
#include "backend/voodoo/memory/tmu.h"
#include "backend/voodoo/pixel/pipeline.h"
#include "backend/voodoo/set_up/corner.h"

namespace glidetrace {

struct Target {
  PixelBuffer* color = nullptr;
  PixelBuffer* aux = nullptr;
};

struct Clear {
  Rect area;
  Target target;                                     // a buffer that is not cleared is null
  std::array<std::array<uint16_t, 4>, 4> pattern{};  // the colour by row and column, modulo 4
  uint16_t aux = 0;

  void fill_rows(int top, int bottom) const;
};

class Rasterizer {
 public:
  virtual ~Rasterizer() = default;

  // Holds for the triangles that follow. `pipeline` and `tmus` stay as they are until the next bind().
  virtual void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) = 0;
  virtual void draw(const Corner& a, const Corner& b, const Corner& c) = 0;
  virtual void clear(const Clear& clear) = 0;

  // These bytes of a TMU's memory have changed.
  virtual void forget_texels(int tmu, uint32_t address, uint32_t size) = 0;

  // Completes all work, and returns the counts of triangles' pixels since the last time.
  virtual PixelCounts finish() = 0;
};

}  // namespace glidetrace
