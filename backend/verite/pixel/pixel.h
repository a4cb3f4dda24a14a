// The reference for one pixel's way through the pipeline. kernel.cpp has the same in vectors.
#pragma once

#include "backend/counters.h"
#include "backend/verite/figure.h"
#include "backend/verite/pixel/pipeline.h"

namespace glidetrace::redline {

constexpr float kLeastQ = 1e-9F;
constexpr uint32_t kDeepestOf32Bits = (1 << 24) - 1;

// In sixteenths.
constexpr std::array<std::array<int32_t, 4>, 4> kDitherMatrix{
    {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}};

enum class Rejection : uint8_t { kNone, kPattern, kDepth, kChromaKey, kAlpha };

// What came out of each stage, up to the one that rejected it.
struct PixelStory {
  Rejection rejection = Rejection::kNone;
  bool is_background = false;  // of the pattern
  uint32_t depth = 0;
  uint32_t stored_depth = 0;
  Color vertex;
  Sample sample;
  Color source;
  Color specular;
  Color lit;
  int fog = 255;
  Color fogged;
  uint32_t stored = 0;
  Color destination;
  std::optional<Pixel> lender;
  Color blended;
  Color covered;
  uint32_t packed = 0;
  uint32_t written = 0;
};

// It writes nothing.
PixelStory shade_pixel(const Pipeline& pipeline, const Figure& figure, const Span& span, int x);

using SpanKernel = void (*)(const Pipeline& pipeline, const Figure& figure, std::span<const Span> spans,
                            PixelCounts& counts);
void draw_pixel_by_pixel(const Pipeline& pipeline, const Figure& figure, std::span<const Span> spans,
                         PixelCounts& counts);

// The widest that this processor can run, or else the reference.
SpanKernel vector_kernel(InstructionSet widest);
// Whether those draw it as the reference does.
bool suits_vectors(const Pipeline& pipeline, const Figure& figure);

}  // namespace glidetrace::redline
