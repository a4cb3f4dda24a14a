// The set-up of a triangle in each lane. It follows triangle_set_up.h operation for operation where floats are rounded,
// and leaves to that the triangles whose numbers come near a limit.
#if defined(GLIDETRACE_SET_UP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_SET_UP_INL_H
#undef GLIDETRACE_SET_UP_INL_H
#else
#define GLIDETRACE_SET_UP_INL_H
#endif

#include <new>

#include "backend/voodoo/raster/fast/corners-inl.h"
#include "backend/voodoo/set_up/triangle_set_up.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

static_assert(kLanes <= kMostAtOnce);

template <class T>
using ByLane = std::array<T, kLanes>;

// Four words for each lane, stored so that those of a lane lie together.
struct Transposed {
  HWY_INLINE void set(const Quad& words) { quads = transposed(words); }
  HWY_INLINE const std::byte* of(size_t lane) const {
    return reinterpret_cast<const std::byte*>(&quads[lane % 4]) + lane / 4 * 16;
  }

  Quad quads;
};

struct TransposedPlanes {
  HWY_INLINE void set(const std::array<Plane<Ints>, 4>& planes) {
    origin.set({planes[0].origin, planes[1].origin, planes[2].origin, planes[3].origin});
    dx.set({planes[0].dx, planes[1].dx, planes[2].dx, planes[3].dx});
    dy.set({planes[0].dy, planes[1].dy, planes[2].dy, planes[3].dy});
  }
  HWY_INLINE void copy(size_t lane, FourPlanes& to) const {
    std::memcpy(to.origin.data(), origin.of(lane), sizeof to.origin);
    std::memcpy(to.dx.data(), dx.of(lane), sizeof to.dx);
    std::memcpy(to.dy.data(), dy.of(lane), sizeof to.dy);
  }

  Transposed origin, dx, dy;
};

struct WidePlanes {
  HWY_INLINE Plane64 operator[](size_t lane) const { return {origin[lane], dx[lane], dy[lane]}; }

  alignas(64) ByLane<double> origin, dx, dy;
  Floats float_origin;  // right where both steps are 0
  Floats float_dx, float_dy;
};

// As set_up::PlaneFitter, with the bounds and the edges.
class LaneFitter {
 public:
  HWY_INLINE LaneFitter(const Pipeline& p, const CornerLanes& corners) : flip_(all(p.upside_down ? -1 : 0)) {
    const auto a = corners.position(0), b = corners.position(1), c = corners.position(2);
    ab_ = {hn::Sub(a[0], b[0]), hn::Sub(a[1], b[1])};
    ac_ = {hn::Sub(a[0], c[0]), hn::Sub(a[1], c[1])};
    inverse_area_ = hn::Div(hn::Set(df, 1), hn::Sub(hn::Mul(ab_[0], ac_[1]), hn::Mul(ac_[0], ab_[1])));
    find_edges(p, subpixels({a[0], b[0], c[0]}), subpixels({a[1], b[1], c[1]}));
  }

  // A bit for each lane. Of those that are not ordinary nothing else holds.
  HWY_INLINE uint32_t ordinary_lanes() const { return bits_of(ordinary_); }
  HWY_INLINE uint32_t covering_lanes() const { return bits_of(covers_); }

  HWY_INLINE void copy(size_t lane, Triangle& triangle) const {
    std::memcpy(&triangle.bounds, bounds_.of(lane), sizeof triangle.bounds);
    edges_.copy(lane, triangle.edges);
  }

  HWY_INLINE Plane<Ints> fit32(const Three<Floats>& values, float one) {
    const auto [start, across, down] = slopes(values, one);
    expect_below(hn::Add(hn::Abs(start), hn::Add(hn::Abs(across), hn::Abs(down))), 0x1p31F);
    const Ints dx = cut_to_ints(across), dy = cut_to_ints(down);
    const auto step = [&](const std::array<Ints, 2>& by)
                          HWY_ATTR { return hn::Add(hn::Mul(by[0], dx), hn::Mul(by[1], dy)); };
    return {hn::Add(hn::Add(cut_to_ints(start), hn::ShiftRight<4>(step(to_centre_))), step(to_first_)), dx,
            negated_if(flip_, dy)};
  }

  // Within the limit doubles hold every sum exactly, and no bits give way.
  HWY_NOINLINE void fit64(const Three<Floats>& values, float one, WidePlanes& to) {
    const auto [start, across, down] = slopes(values, one);
    expect_below(hn::MulAdd(hn::Add(hn::Abs(across), hn::Abs(down)), reach_, hn::Abs(start)), 0x1p51F);
    const auto whole = [](Floats value) HWY_ATTR { return hn::Add(hn::Trunc(value), hn::Zero(df)); };  // and not -0
    const Floats origin = to.float_origin = whole(start), dx = to.float_dx = whole(across), dy = whole(down);
    const Floats screen_dy = to.float_dy =
        hn::IfThenElse(hn::RebindMask(df, hn::Lt(flip_, all(0))), hn::Sub(hn::Zero(df), dy), dy);
    const auto finish = [&](auto half, size_t first) HWY_ATTR {
      const Doubles wide_dx = half(dx), wide_dy = half(dy);
      const auto step = [&](const std::array<Ints, 2>& by)
                            HWY_ATTR { return hn::MulAdd(half(by[0]), wide_dx, hn::Mul(half(by[1]), wide_dy)); };
      const Doubles to_centre = hn::Floor(hn::Mul(step(to_centre_), hn::Set(dd, 1.0 / 16)));
      hn::Store(hn::Add(hn::Add(half(origin), to_centre), step(to_first_)), dd, &to.origin[first]);
      hn::Store(wide_dx, dd, &to.dx[first]);
      hn::Store(half(screen_dy), dd, &to.dy[first]);
    };
    finish([](auto lanes) HWY_ATTR { return hn::PromoteTo(dd, hn::LowerHalf(lanes)); }, 0);
    finish([](auto lanes)
               HWY_ATTR { return hn::PromoteTo(dd, hn::UpperHalf(hn::Half<hn::DFromV<decltype(lanes)>>(), lanes)); },
           kLanes / 2);
  }

 private:
  static HWY_INLINE Ints negated_if(Ints all_ones, Ints value) { return hn::Sub(hn::Xor(value, all_ones), all_ones); }

  HWY_INLINE void expect_below(Floats size, float limit) {
    ordinary_ = hn::And(ordinary_, hn::RebindMask(di, hn::Lt(size, hn::Set(df, limit))));
  }

  HWY_INLINE Three<Ints> subpixels(const Three<Floats>& at) {
    expect_below(hn::Add(hn::Abs(at.a), hn::Add(hn::Abs(at.b), hn::Abs(at.c))), 0x1p27F);
    const auto wrapped = [](Floats value) HWY_ATTR {
      return hn::ShiftRight<16>(hn::ShiftLeft<16>(cut_to_ints(hn::Mul(value, hn::Set(df, 16)))));
    };
    return {wrapped(at.a), wrapped(at.b), wrapped(at.c)};
  }

  // As set_up::pixel_span(). The area of a triangle within the limit fits a lane.
  HWY_INLINE std::array<Ints, 2> pixel_span(const Three<Ints>& at) {
    const Ints low = hn::Min(at.a, hn::Min(at.b, at.c)), high = hn::Max(at.a, hn::Max(at.b, at.c));
    ordinary_ = hn::And(ordinary_, hn::Lt(hn::Sub(high, low), all(0x8000)));
    return {hn::ShiftRight<4>(hn::Add(low, all(7))), hn::ShiftRight<4>(hn::Add(high, all(7)))};
  }

  HWY_INLINE void find_edges(const Pipeline& p, const Three<Ints>& x, const Three<Ints>& y) {
    const auto [least_x, most_x] = pixel_span(x);
    const auto [least_y, most_y] = pixel_span(y);
    const Ints height = all(p.screen_height);
    const Ints left = hn::Max(least_x, all(p.clip.left)), right = hn::Min(most_x, all(p.clip.right));
    const Ints top = hn::Max(p.upside_down ? hn::Sub(height, most_y) : least_y, all(p.clip.top));
    const Ints bottom = hn::Min(p.upside_down ? hn::Sub(height, least_y) : most_y, all(p.clip.bottom));
    bounds_.set({left, top, right, bottom});
    const Ints area =
        hn::Sub(hn::Mul(hn::Sub(x.b, x.a), hn::Sub(y.c, y.a)), hn::Mul(hn::Sub(x.c, x.a), hn::Sub(y.b, y.a)));
    covers_ = hn::AndNot(hn::Eq(area, all(0)), hn::And(hn::Lt(left, right), hn::Lt(top, bottom)));

    const Ints first_row = p.upside_down ? hn::Sub(hn::Sub(height, all(1)), top) : top;
    const Ints turn = hn::ShiftRight<31>(area);
    const auto edge = [&](Ints from_x, Ints from_y, Ints to_x, Ints to_y) HWY_ATTR {
      to_centre_ = {hn::Sub(all(8), hn::And(from_x, all(15))), hn::Sub(all(8), hn::And(from_y, all(15)))};
      to_first_ = {hn::Sub(left, hn::ShiftRight<4>(from_x)), hn::Sub(first_row, hn::ShiftRight<4>(from_y))};
      const Ints dx = negated_if(turn, hn::Sub(from_y, to_y)), dy = negated_if(turn, hn::Sub(to_x, from_x));
      const Ints unless_owned = hn::ShiftRight<31>(hn::Sub(hn::Add(hn::ShiftLeft<15>(dx), dy), all(1)));
      const Ints within = hn::Add(hn::Add(hn::Mul(dx, to_centre_[0]), hn::Mul(dy, to_centre_[1])), unless_owned);
      const Ints moved = hn::Add(hn::Mul(dx, to_first_[0]), hn::Mul(dy, to_first_[1]));
      return Plane<Ints>{hn::Add(hn::ShiftRight<4>(within), moved), dx, negated_if(flip_, dy)};
    };
    // The planes count from the corner whose edge is found last.
    const Plane<Ints> bc = edge(x.b, y.b, x.c, y.c), ca = edge(x.c, y.c, x.a, y.a), ab = edge(x.a, y.a, x.b, y.b);
    edges_.set({ab, bc, ca, ab});
    const Ints size = hn::Add(hn::Sub(right, left), hn::Sub(bottom, top));
    reach_ = hn::ConvertTo(
        df, hn::Add(hn::Add(hn::Abs(to_first_[0]), hn::Abs(to_first_[1])), hn::Add(hn::Abs(size), all(40))));
  }

  // The value at the first corner, and its steps along x and y.
  HWY_INLINE Three<Floats> slopes(const Three<Floats>& at, float one) const {
    const Floats ab = hn::Sub(at.a, at.b), ac = hn::Sub(at.a, at.c);
    const Floats scale = hn::Mul(inverse_area_, hn::Set(df, one));
    return {hn::Mul(at.a, hn::Set(df, one)), hn::Mul(hn::Sub(hn::Mul(ab, ac_[1]), hn::Mul(ac, ab_[1])), scale),
            hn::Mul(hn::Sub(hn::Mul(ac, ab_[0]), hn::Mul(ab, ac_[0])), scale)};
  }

  Ints flip_;
  Mask ordinary_ = hn::FirstN(di, kLanes);
  Mask covers_;
  std::array<Floats, 2> ab_, ac_;
  Floats inverse_area_;
  Floats reach_;  // more than all the steps that are ever taken from the first corner
  std::array<Ints, 2> to_centre_, to_first_;
  Transposed bounds_;
  TransposedPlanes edges_;
};

// As set_up::store_colors().
struct ColorLanes {
  HWY_INLINE void fit(LaneFitter& fitter, const CornerLanes& corners, bool may_be_lit) {
    const auto fit_one = [&](Iterator channel) HWY_ATTR { return fitter.fit32(corners.color(channel), 0x1p12F); };
    const std::array all_four{fit_one(kRed), fit_one(kGreen), fit_one(kBlue), fit_one(kAlpha)};
    planes.set(all_four);
    const auto& [red, green, blue, alpha] = all_four;
    const auto change = [](const Plane<Ints>& of) HWY_ATTR {
      return hn::Or3(of.dx, of.dy, hn::And(of.origin, all_bits(set_up::kBeyondByte)));
    };
    const auto tint = [&green = green](const Plane<Ints>& of) HWY_ATTR {
      return hn::Or3(hn::Xor(of.origin, green.origin), hn::Xor(of.dx, green.dx), hn::Xor(of.dy, green.dy));
    };
    const Mask is_flat = hn::Eq(hn::Or(hn::Or3(change(red), change(green), change(blue)), change(alpha)), all(0));
    const Mask is_grey = hn::Eq(hn::Or3(tint(red), tint(blue), all(may_be_lit ? 0 : 1)), all(0));
    const Ints unless_flat = hn::IfThenElse(is_grey, all(int(Shading::kGrey)), all(int(Shading::kAny)));
    hn::Store(hn::IfThenElse(is_flat, all(int(Shading::kFlat)), unless_flat), di, shading.data());
    const auto pair = [](Ints high, Ints low) HWY_ATTR {
      return hn::Or(hn::And(hn::ShiftLeft<4>(high), all(0xFF0000)), hn::And(hn::ShiftRight<12>(low), all(255)));
    };
    hn::Store(hn::BitCast(du, pair(red.origin, blue.origin)), du, red_blue.data());
    hn::Store(hn::BitCast(du, pair(alpha.origin, green.origin)), du, alpha_green.data());
  }
  HWY_INLINE void copy(size_t lane, Triangle& triangle) const {
    planes.copy(lane, triangle.color);
    triangle.shading = static_cast<Shading>(shading[lane]);
    triangle.flat_color = {red_blue[lane], alpha_green[lane]};
  }

  TransposedPlanes planes;
  alignas(64) ByLane<int32_t> shading;
  alignas(64) ByLane<uint32_t> red_blue, alpha_green;
};

// As set_up::store_texture_planes().
struct TextureLanes {
  HWY_INLINE void set(const WidePlanes& its_s, const WidePlanes& its_t, const WidePlanes& its_w) {
    s = &its_s, t = &its_t, w = &its_w;
    const auto is_level =
        hn::And(hn::Eq(hn::Or(w->float_dx, w->float_dy), hn::Zero(df)), hn::Gt(w->float_origin, hn::Zero(df)));
    const Floats reciprocal = hn::IfThenElseZero(is_level, hn::Div(hn::Set(df, 1), w->float_origin));
    const auto squared = [&](Floats WidePlanes::*along) HWY_ATTR {
      const Floats of_s = hn::Mul(s->*along, reciprocal), of_t = hn::Mul(t->*along, reciprocal);
      return hn::Add(hn::Mul(of_s, of_s), hn::Mul(of_t, of_t));
    };
    const Floats step = hn::Max(squared(&WidePlanes::float_dx), squared(&WidePlanes::float_dy));
    const auto bits = [](Floats value) HWY_ATTR { return hn::BitCast(di, value); };
    floats[0].set({bits(s->float_dx), bits(t->float_dx), bits(w->float_dx), bits(s->float_dy)});
    floats[1].set({bits(t->float_dy), bits(w->float_dy), bits(reciprocal), bits(step)});
  }
  HWY_INLINE void copy(size_t lane, TexturePlanes& to) const {
    to.s = (*s)[lane];
    to.t = (*t)[lane];
    to.w = (*w)[lane];
    std::byte* const from_steps_on = reinterpret_cast<std::byte*>(&to) + offsetof(TexturePlanes, along_x);
    std::memcpy(from_steps_on, floats[0].of(lane), 16);
    std::memcpy(from_steps_on + 16, floats[1].of(lane), 16);
  }

  const WidePlanes *s, *t, *w;
  std::array<Transposed, 2> floats;
};

// As set_up::whole_triangle().
class TriangleLanes {
 public:
  HWY_INLINE TriangleLanes(const Pipeline& p, const Triangles& triangles)
      : corners_(triangles),
        fitter_(p, corners_),
        has_z_(p.iterates_z && (!p.is_wide() || p.shades_by_z())),
        has_wide_z_(p.iterates_z && p.is_wide()) {
    if (p.iterates_rgb || p.iterates_alpha) colors_.fit(fitter_, corners_, p.tmu_count > 0);
    if (has_wide_z_) fitter_.fit64(corners_[kZ], 0x1p20F, wide_z_);
    if (has_z_) {
      const Plane<Ints> z = fitter_.fit32(corners_[kZ], has_wide_z_ ? 0x1p4F : 0x1p12F);
      z_.set({z.origin, z.dx, z.dy, z.dy});
    }
    const auto fit = [&](size_t iterator) HWY_ATTR {
      fitter_.fit64(corners_[iterator], 0x1p32F, wide_[iterator - kW]);
      return &wide_[iterator - kW];
    };
    const WidePlanes *s = nullptr, *t = nullptr, *w = nullptr;
    if (p.iterates_w) w = fit(kW);
    if (p.fog == FogSource::kTableOnCoordinate) fit(kFog);
    for (int tmu = 0; tmu < p.tmu_count; ++tmu) {
      if (!p.tmus[tmu].samples) continue;
      if (!p.tmus[tmu].shares_st) s = fit(s_iterator(tmu));
      if (!p.tmus[tmu].shares_st) t = fit(t_iterator(tmu));
      if (!p.tmus[tmu].shares_w) w = fit(w_iterator(tmu));
      textures_[tmu].set(*s, *t, *w);
    }
  }

  HWY_INLINE const LaneFitter& fitter() const { return fitter_; }

  HWY_INLINE void copy(const Pipeline& p, size_t lane, Triangle& triangle, TexturePlanes* tmus) const {
    fitter_.copy(lane, triangle);
    if (has_z_) std::memcpy(&triangle.z, z_.of(lane), sizeof triangle.z);
    if (has_wide_z_) {
      const Plane64 z = wide_z_[lane];
      triangle.wide_z = {z.origin * 0x1p-20, z.dx * 0x1p-20, z.dy * 0x1p-20};
    }
    if (p.iterates_rgb || p.iterates_alpha) colors_.copy(lane, triangle);
    if (p.iterates_w) triangle.w = wide_[0][lane];
    if (p.fog == FogSource::kTableOnCoordinate) triangle.fog = wide_[kFog - kW][lane];
    triangle.tmus = tmus;
    for (int tmu = 0; tmu < p.tmu_count; ++tmu) {
      if (p.tmus[tmu].samples) textures_[tmu].copy(lane, tmus[tmu]);
    }
  }

 private:
  CornerLanes corners_;
  LaneFitter fitter_;
  bool has_z_;
  bool has_wide_z_;
  ColorLanes colors_;
  Transposed z_;
  WidePlanes wide_z_;
  std::array<WidePlanes, kIteratorCount - kW> wide_;
  std::array<TextureLanes, kMaxTmus> textures_;
};

[[gnu::flatten]] HWY_NOINLINE bool set_up_one(const Pipeline& p, const Corner& a, const Corner& b, const Corner& c,
                                              Triangle& triangle, std::span<TexturePlanes> tmus) {
  return set_up::whole_triangle(p, a, b, c, triangle, tmus);
}

// See Kernel::set_up_several.
size_t set_up_several(const Pipeline& p, const Triangles& triangles, std::span<TriangleJob> jobs,
                      std::span<TexturePlanes> planes, SetUpRoom& room) {
  static_assert(sizeof(TriangleLanes) <= sizeof room && std::is_trivially_destructible_v<TriangleLanes>);
  const TriangleLanes& lanes = *new (room.bytes.data()) TriangleLanes(p, triangles);
  const uint32_t ordinary = lanes.fitter().ordinary_lanes();
  size_t kept = 0;
  const uint32_t given = (1U << triangles.size()) - 1;
  for (uint32_t rest = (lanes.fitter().covering_lanes() | ~ordinary) & given; rest != 0; rest &= rest - 1) {
    const auto lane = static_cast<size_t>(std::countr_zero(rest));
    const std::span<TexturePlanes> tmus = planes.subspan(kept * static_cast<size_t>(p.tmu_count));
    if ((ordinary >> lane & 1) != 0) [[likely]] {
      lanes.copy(p, lane, jobs[kept++].triangle, tmus.data());
    } else if (const auto [a, b, c] = triangles[lane]; set_up_one(p, a, b, c, jobs[kept].triangle, tmus)) {
      ++kept;
    }
  }
  return kept;
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
