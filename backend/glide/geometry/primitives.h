// Glide's primitives, each made of the triangles that the chip draws.
#pragma once

#include <array>
#include <bit>
#include <span>

#include "backend/glide/machine.h"
#include "backend/voodoo/raster/rasterizer.h"
#include "backend/voodoo/set_up/corner.h"
#include "backend/work_meter.h"

namespace glidetrace {

class Primitives {
 public:
  Primitives(Machine& machine, Rasterizer& rasterizer, bool sends_rgb, WorkMeter& work, const Rect& clip)
      : machine_(machine), rasterizer_(rasterizer), sends_rgb_(sends_rgb), work_(work), clip_(clip) {}

  // A list of triangles takes three steps: the culling of each, their count, and the drawing of those that are left.
  class Culling {
   public:
    explicit Culling(CullMode mode)
        : keeps_negative_(mode != CullMode::kNegative ? 1 : 0), keeps_positive_(mode != CullMode::kPositive ? 1 : 0) {}

    // 1 or 0. Which way a triangle faces cannot be foreseen, so this has no branch.
    uint32_t keeps(float area) const {
      constexpr uint32_t kSign = 0x80000000, kLargestFinite = 0x7F7FFFFF;
      const auto bits = std::bit_cast<uint32_t>(area);
      return uint32_t{bits - 1 < kLargestFinite} * keeps_positive_ |
             uint32_t{bits - kSign - 1 < kLargestFinite} * keeps_negative_;
    }

   private:
    uint32_t keeps_negative_;
    uint32_t keeps_positive_;
  };
  Culling culling() const { return Culling(machine_.state.grCullMode.mode); }
  void count_triangles(size_t given, size_t kept) {
    machine_.counters.triangles_in += given;
    machine_.counters.triangles_out += kept;
  }
  // They have twice this area together.
  void draw_all(const Triangles& triangles, float double_area);

  // Returns false if it was culled or has no area. Every other triangle of a strip is `reversed`.
  bool triangle(const Corner& a, const Corner& b, const Corner& c, bool reversed = false);
  void point(const Corner& at);
  void line(const Corner& a, const Corner& b);

  // Takes one more corner of the strip or fan that the machine remembers.
  void extend_strip(const Corner& corner);
  void extend_fan(const Corner& corner);

  // Anti-aliased: alpha falls to zero over the pixel beside them.
  void smooth_point(const Corner& at);
  void smooth_line(const Corner& a, const Corner& b);
  // The fringe along the edge from a to b of a triangle.
  void smooth_edge(const Corner& a, const Corner& b, const Corner& opposite);

 private:
  void draw(const Corner& a, const Corner& b, const Corner& c);
  // Of triangles that have twice this area together.
  void charge(float double_area, size_t count);

  // One side of a ribbon: a line moved along its minor axis.
  struct Rail {
    float offset;
    bool transparent;
  };
  void ribbon(const Corner& a, const Corner& b, std::initializer_list<Rail> rails);

  Machine& machine_;
  Rasterizer& rasterizer_;
  bool sends_rgb_;  // as GlideState says
  WorkMeter& work_;
  const Rect& clip_;
};

}  // namespace glidetrace
