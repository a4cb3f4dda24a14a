// Primitives in a window's planes, and the runs of pixels that they come to.
#pragma once

#include <functional>

#include "backend/iris/story.h"
#include "backend/scan/point.h"

namespace glidetrace::iris {

// What is linear on the screen in perspective: 1/w, and times that s, t and the fog's factor or distance.
using Perspective = Vector4;

struct Corner {
  scan::Point at;
  double z = 0;
  Shade color{};
  Perspective perspective{1, 0, 0, 0};
  const Vertex* vertex = nullptr;  // for a watcher
};

enum class Edges : uint8_t { kSampled, kSmooth, kHollow };

// A point, a line or a triangle.
struct Figure {
  std::array<const Corner*, 3> corners{};
  size_t count = 0;
  Edges edges = Edges::kSampled;
  std::array<bool, 3> is_outer{};  // the edge from each corner of a triangle to the next is one of its polygon's

  // Of a line.
  scan::LineEnds ends = scan::LineEnds::kBoth;
  int width = 1;
  uint16_t style = 0xFFFF;
  uint32_t style_repeat = 1;
  uint32_t style_phase = 0;
  bool has_solid_end = false;  // lsbackup
};

// Values are those of the left pixel, and go on by whole steps so that any way of drawing gives the same.
struct Span {
  static constexpr int kZFraction = 7, kColorFraction = 16;

  int y = 0;
  int left = 0;
  int right = 0;  // the first pixel after it
  int32_t z = 0;
  int32_t z_step = 0;
  std::array<int32_t, 4> color{};
  std::array<int32_t, 4> color_step{};
  bool is_shaded = false;
  std::optional<float> coverage;
  Perspective perspective{1, 0, 0, 0};
  Perspective perspective_step{};
  Perspective perspective_row_step{};

  // All of it has this corner's values.
  static Span of(const Corner& corner);
  // Likewise for a value as the planes hold it.
  static Span of(uint32_t stored, bool is_rgb);
};

using SpanKernel = void (*)(const Pipeline& pipeline, const Span& span, PixelCounts& counts);

// The reference. With a story, it also tells it. It changes no plane unless `writes`.
Rejection draw_pixel(const Pipeline& pipeline, const Span& span, int x, PixelStory* story, bool writes = true);
void count_pixel(Rejection rejection, PixelCounts& counts);
void draw_span_by_pixels(const Pipeline& pipeline, const Span& span, PixelCounts& counts);
void fill_bits(std::span<uint32_t> words, uint32_t value, uint32_t bits);
// The fastest that draws the same.
SpanKernel choose_kernel(const Pipeline& pipeline);

// The pixels that it may touch.
Rect bounds_of(const Figure& figure);
// Within the pipeline's clip window.
using SpanSink = std::function<void(const Span&)>;
void scan_figure(const Pipeline& pipeline, const Figure& figure, const SpanSink& sink);

}  // namespace glidetrace::iris
