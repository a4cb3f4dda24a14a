// The reference pipeline: one pixel through every stage, with a record of what each stage made of it.
#pragma once

#include <span>

#include "backend/counters.h"
#include "backend/voodoo/memory/tmu.h"
#include "backend/voodoo/pixel/texture_unit.h"

namespace glidetrace {

enum class Verdict : uint8_t { kWritten, kStippled, kDepthFailed, kChromaFailed, kAlphaFailed, kStencilFailed };

// For a pixel that has reached the stencil test.
constexpr StencilOperation stencil_operation(const Stencil& stencil, Verdict verdict) {
  if (verdict == Verdict::kWritten) return stencil.on_pass;
  return verdict == Verdict::kDepthFailed ? stencil.on_depth_fail : stencil.on_fail;
}

// Stages after the one that gave a verdict other than kWritten did not run.
struct PixelStory {
  Verdict verdict = Verdict::kWritten;
  int depth = 0;
  Color iterated;
  std::array<TextureStory, kMaxTmus> tmus;
  Color combined;
  int fog_density = 0;
  Color fogged;
  Color blended;
  Stored result;
};

// x and y are on the screen.
PixelStory shade_triangle_pixel(const Pipeline& p, std::span<const Tmu> tmus, const Triangle& triangle, int x, int y,
                                Stored before);

// A pixel written to the LFB joins the pipeline after the combine units. Its depth also serves as Z and W for fog.
PixelStory shade_lfb_pixel(const Pipeline& p, Color color, int depth, int x, int y, Stored before);

// Adds to all the counts but `in`.
void count_verdict(Verdict verdict, PixelCounts& counts);

}  // namespace glidetrace
