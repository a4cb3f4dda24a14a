#include "backend/geometry/triangle.h"

#include <bit>
#include <cstdlib>
#include <type_traits>

#include "format/base/bytes.h"

namespace glidetrace {
namespace {

struct Point {
  int x;
  int y;
};

// The compiler's own vectors, which need no choice of instruction set.
using Float4 [[gnu::vector_size(16)]] = float;
using Int4 [[gnu::vector_size(16)]] = int32_t;
using Word4 [[gnu::vector_size(16)]] = uint32_t;

// What is not a number goes to the lower limit.
template <class F>
F bounded(F value, float limit) {
  const F high = F{} + limit;
  const F low = -high;
  const F raised = value > low ? value : low;
  return raised < high ? raised : high;
}

// Toward zero.
template <class T, class From>
T convert(From value) {
  if constexpr (std::is_scalar_v<T>) {
    return static_cast<T>(value);
  } else {
    return __builtin_convertvector(value, T);
  }
}

// Finds each iterator's plane from its values at the corners.
class PlaneFitter {
 public:
  // `first` is the pixel, in window coordinates, that planes count from.
  PlaneFitter(const Corner& a, const Corner& b, const Corner& c, Point anchor, Point first, const Rect& bounds,
              bool upside_down)
      : a_(a),
        b_(b),
        c_(c),
        ab_{a.x - b.x, a.y - b.y},
        ac_{a.x - c.x, a.y - c.y},
        inverse_area_(1 / (ab_[0] * ac_[1] - ac_[0] * ab_[1])),
        to_centre_{8 - (anchor.x & 15), 8 - (anchor.y & 15)},
        to_first_{first.x - (anchor.x >> 4), first.y - (anchor.y >> 4)},
        reach_{bounds.width() + 32, bounds.height() + 4},
        upside_down_(upside_down) {}

  Plane32 fit32(size_t iterator) const { return fit<uint32_t, int32_t, float>(iterator, 0x1p12F, kMost32, kMost32); }

  ColorPlanes fit_colors() const {
    return std::bit_cast<ColorPlanes>(fit<Word4, Int4, Float4>(kRed, 0x1p12F, kMost32, kMost32));
  }

  Plane64 fit64(size_t iterator) const {
    Plane<int64_t> plane = fit<int64_t, int64_t, float>(iterator, 0x1p32F, 0x1p60F, 0x1p48F);
    // Far beyond the range of the chip's registers, low bits give way to keep each value within a double's 53.
    const auto largest =
        static_cast<uint64_t>(std::abs(plane.origin) + std::abs(plane.dx) * reach_.x + std::abs(plane.dy) * reach_.y);
    if (largest >> 52 != 0) {
      const int64_t kept = -static_cast<int64_t>(std::bit_ceil(largest) >> 52);
      plane = {plane.origin & kept, plane.dx & kept, plane.dy & kept};
    }
    return {static_cast<double>(plane.origin), static_cast<double>(plane.dx), static_cast<double>(plane.dy)};
  }

 private:
  static constexpr float kMost32 = 0x1.fffffep30F;

  // Takes as many iterators as F has lanes.
  template <class T, class Signed, class F>
  Plane<T> fit(size_t iterator, float one, float value_limit, float step_limit) const {
    const auto at = [&](const Corner& corner) { return load<F>(bytes_of(corner.values[iterator]).data()); };
    const auto fixed = [](F value, float limit) { return convert<T>(convert<Signed>(bounded(value, limit))); };
    const F ab = at(a_) - at(b_);
    const F ac = at(a_) - at(c_);
    const T dx = fixed((ab * ac_[1] - ac * ab_[1]) * (inverse_area_ * one), step_limit);
    const T dy = fixed((ac * ab_[0] - ab * ac_[0]) * (inverse_area_ * one), step_limit);
    using Lane = std::conditional_t<std::is_scalar_v<T>, T, uint32_t>;
    const auto step = [&](Point by) { return static_cast<Lane>(by.x) * dx + static_cast<Lane>(by.y) * dy; };
    // From the first corner to the centre of its pixel, and from there in whole pixels.
    const T origin =
        fixed(at(a_) * one, value_limit) + convert<T>(convert<Signed>(step(to_centre_)) >> 4) + step(to_first_);
    return {origin, dx, upside_down_ ? -dy : dy};
  }

  const Corner& a_;
  const Corner& b_;
  const Corner& c_;
  std::array<float, 2> ab_;
  std::array<float, 2> ac_;
  float inverse_area_;
  Point to_centre_;
  Point to_first_;
  Point reach_;
  bool upside_down_;
};

// A pixel whose centre is on an edge belongs to the triangle if that is a left edge, or a level one at the lowest y.
Plane<int32_t> edge_plane(Point from, Point to, Point first, bool upside_down) {
  const int dx = from.y - to.y;
  const int dy = to.x - from.x;
  const bool owns_edge = dx > 0 || (dx == 0 && dy > 0);
  const int64_t at_first = int64_t{dx} * (first.x * 16 + 8 - from.x) + int64_t{dy} * (first.y * 16 + 8 - from.y);
  return {static_cast<int32_t>((at_first - (owns_edge ? 0 : 1)) >> 4), dx, upside_down ? -dy : dy};
}

// The first pixel whose centre is at or beyond a 12.4 coordinate.
int first_pixel_from(int subpixels) { return (subpixels + 7) >> 4; }

}  // namespace

[[gnu::flatten]] bool set_up_triangle(const Pipeline& p, const Corner& a, const Corner& b, const Corner& c,
                                      Triangle& triangle, std::span<TexturePlanes> tmus) {
  const Point pa{to_subpixels(a.x), to_subpixels(a.y)};
  Point pb{to_subpixels(b.x), to_subpixels(b.y)};
  Point pc{to_subpixels(c.x), to_subpixels(c.y)};
  const Rect box{first_pixel_from(std::min({pa.x, pb.x, pc.x})), first_pixel_from(std::min({pa.y, pb.y, pc.y})),
                 first_pixel_from(std::max({pa.x, pb.x, pc.x})), first_pixel_from(std::max({pa.y, pb.y, pc.y}))};
  triangle.bounds = (p.upside_down ? box.upside_down(p.screen_height) : box) & p.clip;
  const int64_t area = int64_t{pb.x - pa.x} * (pc.y - pa.y) - int64_t{pc.x - pa.x} * (pb.y - pa.y);
  if (triangle.bounds.empty() || area == 0) return false;

  if (area < 0) std::swap(pb, pc);
  const Point first{triangle.bounds.left, p.window_y(triangle.bounds.top)};
  triangle.edges = {edge_plane(pa, pb, first, p.upside_down), edge_plane(pb, pc, first, p.upside_down),
                    edge_plane(pc, pa, first, p.upside_down)};

  const PlaneFitter fitter(a, b, c, pa, first, triangle.bounds, p.upside_down);
  if (p.iterates_rgb || p.iterates_alpha) triangle.color = fitter.fit_colors();
  if (p.iterates_z) triangle.z = fitter.fit32(kZ);
  if (p.iterates_w) triangle.w = fitter.fit64(kW);
  if (p.fog == FogSource::kTableOnCoordinate) triangle.fog = fitter.fit64(kFog);
  triangle.tmus = tmus.data();
  for (int tmu = 0; tmu < p.tmu_count; ++tmu) {
    if (!p.tmus[tmu].samples) continue;
    const Plane64 s = fitter.fit64(s_iterator(tmu));
    const Plane64 t = fitter.fit64(t_iterator(tmu));
    const Plane64 w = fitter.fit64(w_iterator(tmu));
    tmus[tmu] = {s, t, w, {float(s.dx), float(t.dx), float(w.dx)}, {float(s.dy), float(t.dy), float(w.dy)}};
  }
  return true;
}

}  // namespace glidetrace
