// Figures that wait to be drawn into one target. Threads take bands of its rows, so each pixel gets them in order.
#pragma once

#include <deque>
#include <vector>

#include "backend/verite/pixel/pixel.h"
#include "format/base/crew.h"

namespace glidetrace::redline {

// For the spans of a figure in these rows.
void draw_rows(SpanKernel kernel, const Pipeline& pipeline, const Figure& figure, int top, int bottom,
               PixelCounts& counts);

class JobQueue {
 public:
  explicit JobQueue(const RasterOptions& options);

  // For the figures that follow, until finish().
  void use(const Pipeline& pipeline);
  bool has_pipeline() const { return !pipelines_.empty(); }
  void add(const Figure& figure);
  // Draws all that there is. Gives the counts since the last time.
  PixelCounts finish();

 private:
  struct Job {
    const Pipeline* pipeline;
    SpanKernel kernel;
    Figure figure;
  };

  bool can_join(const Pipeline& pipeline) const;
  void draw_all();
  bool draw_next_band(Crew::Lock& lock);

  SpanKernel kernel_;
  std::deque<Pipeline> pipelines_;
  bool is_in_order_ = false;  // the last of them has to draw a pixel at a time
  std::vector<Job> jobs_;
  std::vector<std::pair<int, int>> rows_;  // of each job
  Rect area_;
  int64_t pixels_ = 0;  // of their bounds

  // The crew's lock guards these.
  int next_row_ = 0;
  int end_row_ = 0;
  int bands_in_hand_ = 0;
  PixelCounts counts_;
  Crew crew_;
};

}  // namespace glidetrace::redline
