// The work of set_up_triangle(), in a header so that the fast path can compile it for each instruction set.
#pragma once

#include <bit>
#include <cstdlib>
#include <type_traits>

#include "backend/voodoo/set_up/triangle.h"
#include "format/base/bytes.h"

namespace glidetrace::set_up {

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

  Plane32 fit32(size_t iterator, float one) const {
    return fit<uint32_t, int32_t, float>(iterator, one, kMost32, kMost32);
  }

  Plane<Word4> fit_colors() const { return fit<Word4, Int4, Float4>(kRed, 0x1p12F, kMost32, kMost32); }

  Plane64 fit64(size_t iterator, float one = 0x1p32F) const {
    Plane<int64_t> plane = fit<int64_t, int64_t, float>(iterator, one, 0x1p60F, 0x1p48F);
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

// As to_subpixels().
inline Int4 subpixels(Float4 coordinates) {
  const Float4 scaled = coordinates * 16;
  const Int4 whole = convert<Int4>(((scaled > -0x1p31F) & (scaled < 0x1p31F)) ? scaled : Float4{});
  return convert<Int4>(convert<Word4>(whole) << 16) >> 16;
}

// The lanes hold the corners a, b, c and a again.
inline Int4 next_corner(Int4 lanes) { return __builtin_shufflevector(lanes, lanes, 1, 2, 0, 1); }

// From the first pixel whose centre is at or beyond the lowest corner, to the same for the highest.
inline std::array<int, 2> pixel_span(Int4 corners) {
  const Int4 first = (corners + 7) >> 4;
  const Int4 second = next_corner(first);
  const Int4 third = next_corner(second);
  const Int4 low = first < second ? first : second;
  const Int4 high = first > second ? first : second;
  return {(low < third ? low : third)[0], (high > third ? high : third)[0]};
}

// A pixel whose centre is on an edge belongs to the triangle if that is a left edge, or a level one at the lowest y.
inline Plane<Word4> edge_planes(Int4 x, Int4 y, bool counterclockwise, Point first, bool upside_down) {
  const int turn = counterclockwise ? -1 : 0;
  const Int4 dx = ((y - next_corner(y)) ^ turn) - turn;
  const Int4 dy = ((next_corner(x) - x) ^ turn) - turn;
  const Int4 owns_edge = (dx > 0) | ((dx == 0) & (dy > 0));
  const Int4 within_pixel = (dx * (8 - (x & 15)) + dy * (8 - (y & 15)) + ~owns_edge) >> 4;
  const Word4 origin = convert<Word4>(within_pixel) + convert<Word4>(dx) * convert<Word4>(first.x - (x >> 4)) +
                       convert<Word4>(dy) * convert<Word4>(first.y - (y >> 4));
  return {origin, convert<Word4>(dx), convert<Word4>(upside_down ? -dy : dy)};
}

inline void store_planes(const Plane<Word4>& planes, FourPlanes& to) {
  std::memcpy(to.origin.data(), &planes.origin, sizeof to.origin);
  std::memcpy(to.dx.data(), &planes.dx, sizeof to.dx);
  std::memcpy(to.dy.data(), &planes.dy, sizeof to.dy);
}

constexpr uint32_t kBeyondByte = 0xF00000;

inline void store_colors(const Plane<Word4>& planes, bool may_be_lit, Triangle& triangle) {
  store_planes(planes, triangle.color);
  const auto changes = std::bit_cast<std::array<uint64_t, 2>>(planes.dx | planes.dy | (planes.origin & kBeyondByte));
  if ((changes[0] | changes[1]) != 0) {
    const auto tint = [](Word4 lanes) { return lanes ^ __builtin_shufflevector(lanes, lanes, 1, 2, 2, 3); };
    const bool is_grey = may_be_lit && std::bit_cast<std::array<uint64_t, 2>>(tint(planes.origin) | tint(planes.dx) |
                                                                              tint(planes.dy))[0] == 0;
    triangle.shading = is_grey ? Shading::kGrey : Shading::kAny;
    return;
  }
  triangle.shading = Shading::kFlat;
  const Word4 color = planes.origin >> 12 & 255;
  triangle.flat_color = {color[kRed] << 16 | color[kBlue], color[kAlpha] << 16 | color[kGreen]};
}

inline void store_texture_planes(const Plane64& s, const Plane64& t, const Plane64& w, TexturePlanes& to) {
  to = {s, t, w, {float(s.dx), float(t.dx), float(w.dx)}, {float(s.dy), float(t.dy), float(w.dy)}};
  if (w.dx != 0 || w.dy != 0 || w.origin <= 0) return;
  const float reciprocal = to.only_reciprocal = 1 / static_cast<float>(w.origin);
  const auto squared = [&](const TextureSteps& steps) {
    return (steps.s * reciprocal) * (steps.s * reciprocal) + (steps.t * reciprocal) * (steps.t * reciprocal);
  };
  to.only_step = std::max(squared(to.along_x), squared(to.along_y));
}

inline bool whole_triangle(const Pipeline& p, const Corner& a, const Corner& b, const Corner& c, Triangle& triangle,
                           std::span<TexturePlanes> tmus) {
  const Int4 x = subpixels(Float4{a.x, b.x, c.x, a.x});
  const Int4 y = subpixels(Float4{a.y, b.y, c.y, a.y});
  const auto [left, right] = pixel_span(x);
  const auto [top, bottom] = pixel_span(y);
  const Rect box{left, top, right, bottom};
  const Rect bounds = triangle.bounds = (p.upside_down ? box.upside_down(p.screen_height) : box) & p.clip;
  const int64_t area = int64_t{x[1] - x[0]} * (y[2] - y[0]) - int64_t{x[2] - x[0]} * (y[1] - y[0]);
  if (bounds.empty() || area == 0) return false;

  const Point first{bounds.left, p.window_y(bounds.top)};
  store_planes(edge_planes(x, y, area < 0, first, p.upside_down), triangle.edges);
  const PlaneFitter fitter(a, b, c, {x[0], y[0]}, first, bounds, p.upside_down);
  if (p.iterates_rgb || p.iterates_alpha) store_colors(fitter.fit_colors(), p.tmu_count > 0, triangle);
  if (p.iterates_z && !p.is_wide()) triangle.z = fitter.fit32(kZ, 0x1p12F);
  if (p.iterates_z && p.is_wide()) {
    const Plane64 z = fitter.fit64(kZ, 0x1p20F);
    triangle.wide_z = {z.origin * 0x1p-20, z.dx * 0x1p-20, z.dy * 0x1p-20};
    if (p.shades_by_z()) triangle.z = fitter.fit32(kZ, 0x1p4F);
  }
  Plane64 s, t, w;
  if (p.iterates_w) triangle.w = w = fitter.fit64(kW);
  if (p.fog == FogSource::kTableOnCoordinate) triangle.fog = fitter.fit64(kFog);
  triangle.tmus = tmus.data();
  for (int tmu = 0; tmu < p.tmu_count; ++tmu) {
    if (!p.tmus[tmu].samples) continue;
    if (!p.tmus[tmu].shares_st) s = fitter.fit64(s_iterator(tmu));
    if (!p.tmus[tmu].shares_st) t = fitter.fit64(t_iterator(tmu));
    if (!p.tmus[tmu].shares_w) w = fitter.fit64(w_iterator(tmu));
    store_texture_planes(s, t, w, tmus[tmu]);
  }
  return true;
}

}  // namespace glidetrace::set_up
