// Turns what is in a window's coordinates into pixels, or as much of that as the Gpu's effort and its watcher call for.
#pragma once

#include <optional>
#include <span>

#include "backend/iris/pixel/span.h"
#include "backend/iris/story.h"
#include "backend/raster_options.h"
#include "backend/scan/polygon.h"
#include "backend/work_meter.h"

namespace glidetrace::iris {

class Sheet;

class Painter {
 public:
  // What a history tells of the primitive that follows.
  struct Subject {
    std::vector<VertexStory> vertices;
    bool is_back_face = false;
    bool is_depth_cued = false;
  };

  Painter(Machine& machine, const RasterOptions& options);
  ~Painter();

  // After a change of any mode, of the current window or of its planes.
  void invalidate() { end_batch(), is_derived_ = {}; }
  void set_effort(Effort effort) { effort_ = effort, invalidate(); }
  void watch(Watcher* watcher) { end_batch(), watcher_ = watcher; }
  void start_drawing() { draws_ = true, invalidate(); }
  // Whether the planes are kept up to date.
  bool has_pixels() const { return draws_ && effort_ == Effort::kDraw && !sheet_; }
  bool skims() const { return effort_ == Effort::kSkim; }
  bool tells_history() const { return watcher_ != nullptr && machine_.focus; }
  Subject& subject() { return subject_; }
  WorkMeter& work() { return work_; }

  // From now on primitives reach only the watcher.
  void divert(Size size, Color backdrop);
  bool is_diverted() const { return sheet_ != nullptr; }
  Surface sheet() const;

  void point(const Corner& corner);
  void line(const Corner& from, const Corner& to);
  // It may be concave.
  void polygon(std::span<const Corner> corners, Use use, bool is_outlined);
  void glyph(const Corner& origin, const Glyph& glyph, std::span<const uint16_t> raster);
  // Of the colour planes, in the viewport.
  void clear(const Shade& color, Use use);
  // The same for these bits of the depth plane.
  void clear_depth(uint32_t value, uint32_t bits);
  // `value` gives each as the planes would hold it. `is_doubtful` says that they come from pixels that are.
  void pixels(const Rect& area, Use use, bool is_doubtful, const std::function<uint32_t(Pixel)>& value);
  // Around a change of the colour maps, or of which overlay is in front.
  void change_colors(const std::function<void()>& change);

  // Whether a plane may differ from a full replay's there.
  template <class Plane>
  bool doubts(const Plane& plane, const Rect& area) const {
    return effort_ == Effort::kSkim || (effort_ == Effort::kProbe && plane.doubt.touches(area, UINT32_MAX));
  }

 private:
  using Shown = std::array<PixelValue, 2>;  // by buffer of the normal planes

  const Pipeline& pipeline(Use use);
  // Notes that a primitive reaches this area. Returns whether to draw it.
  bool reach(const Pipeline& pipeline, const Rect& area, bool is_doubtful = false);
  void draw(const Pipeline& pipeline, const Figure& figure);
  void draw(const Pipeline& pipeline, const Span& span, Fragment::Source source, bool is_outline = false);
  void outline(const Pipeline& pipeline, std::span<const Corner> corners);
  void end_batch() {
    if (std::exchange(batch_, nullptr) != nullptr) watcher_->end_batch();
  }

  // In the current window, if the watcher is told of one that is seen there.
  std::optional<Pixel> focus() const;
  Shown shown_at(const Window& window, Pixel pixel) const;
  void tell(const Window& window, Pixel pixel, const Shown& before, IrisFragment fragment);

  Machine& machine_;
  bool draws_;
  bool is_reference_;
  Effort effort_ = Effort::kDraw;
  WorkMeter work_;
  Watcher* watcher_ = nullptr;
  const Pipeline* batch_ = nullptr;  // of the figures that the watcher is being shown
  std::unique_ptr<Sheet> sheet_;
  Subject subject_;
  std::array<Pipeline, kUseCount> pipelines_;
  std::array<SpanKernel, kUseCount> kernels_{};
  std::array<bool, kUseCount> is_derived_{};
  std::vector<scan::Point> points_;
  std::vector<scan::CornerNumbers> numbers_;
  std::vector<Figure> triangles_;
};

}  // namespace glidetrace::iris
