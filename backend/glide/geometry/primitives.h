// Glide's primitives, each made of the triangles that the chip draws.
#pragma once

#include <array>
#include <cmath>
#include <span>

#include "backend/glide/machine.h"
#include "backend/voodoo/raster/rasterizer.h"
#include "backend/voodoo/set_up/corner.h"
#include "backend/voodoo/set_up/triangle.h"

namespace glidetrace {

class Primitives {
 public:
  Primitives(Machine& machine, Rasterizer& rasterizer, bool sends_rgb)
      : machine_(machine), rasterizer_(rasterizer), sends_rgb_(sends_rgb) {}

  // A list of triangles takes two steps: the first counts one and says whether it is drawn, and the second takes three
  // corners for each that is.
  template <class Position>
  bool faces_viewer(const Position& a, const Position& b, const Position& c, bool reversed = false) const {
    const float area = signed_area(a, b, c);
    const CullMode culled_by = (area < 0) != reversed ? CullMode::kNegative : CullMode::kPositive;
    // Which way a triangle faces cannot be foreseen, so this has no branch.
    const int is_drawn = int{area != 0} & int{std::isfinite(area)} & int{machine_.state.grCullMode.mode != culled_by};
    ++machine_.counters.triangles_in;
    machine_.counters.triangles_out += static_cast<uint64_t>(is_drawn);
    return is_drawn != 0;
  }
  void draw_all(std::span<const Corner> corners);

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

  // One side of a ribbon: a line moved along its minor axis.
  struct Rail {
    float offset;
    bool transparent;
  };
  void ribbon(const Corner& a, const Corner& b, std::initializer_list<Rail> rails);

  Machine& machine_;
  Rasterizer& rasterizer_;
  bool sends_rgb_;  // as GlideState says
};

}  // namespace glidetrace
