// What a Gpu has drawn.
#pragma once

#include <cstdint>

namespace glidetrace {

struct PixelCounts {
  uint64_t in = 0;  // of triangles, inside the clip window
  uint64_t depth_fails = 0;
  uint64_t chroma_fails = 0;
  uint64_t alpha_fails = 0;
  uint64_t out = 0;  // of triangles, clears and LFB writes

  PixelCounts& operator+=(const PixelCounts& more) {
    in += more.in;
    depth_fails += more.depth_fails;
    chroma_fails += more.chroma_fails;
    alpha_fails += more.alpha_fails;
    out += more.out;
    return *this;
  }
  bool operator==(const PixelCounts&) const = default;
};

struct Counters {
  PixelCounts pixels;
  uint64_t points = 0;
  uint64_t lines = 0;
  uint64_t triangles_in = 0;
  uint64_t triangles_out = 0;  // not culled

  Counters operator-(const Counters& earlier) const {
    const PixelCounts& then = earlier.pixels;
    return {{pixels.in - then.in, pixels.depth_fails - then.depth_fails, pixels.chroma_fails - then.chroma_fails,
             pixels.alpha_fails - then.alpha_fails, pixels.out - then.out},
            points - earlier.points,
            lines - earlier.lines,
            triangles_in - earlier.triangles_in,
            triangles_out - earlier.triangles_out};
  }
  bool operator==(const Counters&) const = default;
};

}  // namespace glidetrace
