// The corners of some triangles, with a triangle in each lane. It does what Triangles::operator[] does.
#if defined(GLIDETRACE_CORNERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_CORNERS_INL_H
#undef GLIDETRACE_CORNERS_INL_H
#else
#define GLIDETRACE_CORNERS_INL_H
#endif

#include "backend/voodoo/raster/fast/quads-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

template <class Lanes>
struct Three {
  Lanes a, b, c;
};

class CornerLanes {
 public:
  // Spare lanes repeat the last triangle.
  HWY_INLINE explicit CornerLanes(const Triangles& triangles)
      : format_(*triangles.format), rounds_colors_(triangles.rounds_colors) {
    const auto count = static_cast<uint32_t>(format_.words());
    alignas(64) std::array<uint32_t, kLanes> places;
    const uint32_t* firsts = triangles.firsts.data();
    if (triangles.size() < kLanes) {
      for (size_t lane = 0; lane < kLanes; ++lane) places[lane] = firsts[std::min(lane, triangles.size() - 1)];
      firsts = places.data();
    }
    hn::Store(hn::Mul(hn::LoadU(du, firsts), hn::Set(du, count)), du, places.data());
    const auto* const vertices = reinterpret_cast<const Word*>(triangles.vertices.data());
    for (size_t corner = triangles.is_fan ? 1 : 0; corner < 3; ++corner) {
      for (size_t done = 0; done < count; done += 4) {
        const size_t first = std::min<size_t>(done, count - 4);
        const Quad four = load_transposed(vertices + corner * count + first, places.data());
#pragma GCC unroll 4
        for (size_t word = 0; word < four.size(); ++word) words_[corner][first + word] = four[word];
      }
    }
    for (size_t word = 0; triangles.is_fan && word < count; ++word)
      words_[0][word] = all(load<int32_t>(vertices[word].data()));
  }

  // The x and y of a corner.
  HWY_INLINE std::array<Floats, 2> position(size_t corner) const {
    return {hn::BitCast(df, words_[corner][format_.x_word()]), hn::BitCast(df, words_[corner][format_.x_word() + 1])};
  }

  // For one that is no colour.
  HWY_INLINE Three<Floats> operator[](size_t iterator) const {
    if (const std::optional<uint8_t> word = format_.word_of(iterator))
      return each_corner(*word, [](Ints bits) HWY_ATTR { return hn::BitCast(df, bits); });
    const Floats value = hn::Set(df, format_.default_of(iterator));
    return {value, value, value};
  }

  HWY_INLINE Three<Floats> color(Iterator channel) const {
    constexpr std::array kShifts{16, 8, 0, 24};
    if (const std::optional<uint8_t> word = format_.argb_word()) {
      return each_corner(*word, [&](Ints argb) HWY_ATTR {
        return hn::ConvertTo(df, hn::And(hn::ShiftRightSame(argb, kShifts[channel]), all(255)));
      });
    }
    const auto rounded = [bias = hn::Set(df, rounding_bias(channel))](Floats value) HWY_ATTR {
      const Floats byte = hn::IfThenElseZero(hn::Gt(value, hn::Zero(df)), hn::Min(value, hn::Set(df, 255)));
      return hn::Trunc(hn::Sub(hn::Add(byte, bias), bias));
    };
    const auto [a, b, c] = (*this)[channel];
    return rounds_colors_ ? Three<Floats>{rounded(a), rounded(b), rounded(c)} : Three<Floats>{a, b, c};
  }

 private:
  using Word = std::array<std::byte, 4>;

  template <class Convert>
  HWY_INLINE Three<Floats> each_corner(size_t word, Convert convert) const {
    return {convert(words_[0][word]), convert(words_[1][word]), convert(words_[2][word])};
  }

  const VertexFormat& format_;
  bool rounds_colors_;
  std::array<std::array<Ints, VertexFormat::kMostWords>, 3> words_;
};

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
