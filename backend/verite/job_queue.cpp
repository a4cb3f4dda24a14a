#include "backend/verite/job_queue.h"

namespace glidetrace::redline {
namespace {

constexpr int kBandHeight = 32;
constexpr size_t kMostJobs = 2048;
// Less than this is drawn sooner than another thread wakes.
constexpr int64_t kFewestPixelsToShare = 20000;

}  // namespace

void draw_rows(SpanKernel kernel, const Pipeline& pipeline, const Figure& figure, int top, int bottom,
               PixelCounts& counts) {
  std::array<Span, kBandHeight> spans;
  size_t count = 0;
  figure.for_each_span(top, bottom, [&](const Span& span) {
    spans[count++] = span;
    if (count == spans.size()) kernel(pipeline, figure, std::span(spans).first(std::exchange(count, 0)), counts);
  });
  if (count > 0) kernel(pipeline, figure, std::span(spans).first(count), counts);
}

JobQueue::JobQueue(const RasterOptions& options)
    : kernel_(vector_kernel(options.reference ? InstructionSet::kScalar : widest_allowed())),
      crew_(
          options.reference ? 0 : size_t(drawing_threads(options) - 1),
          [this](Crew::Lock& lock, size_t /*member*/) { return draw_next_band(lock); },
          [this] { bands_in_hand_ = 0; }) {}

// If they all write the same bytes, none of them samples what another draws.
bool JobQueue::can_join(const Pipeline& pipeline) const {
  const Pipeline& last = pipelines_.back();
  return !is_in_order_ && pipeline.target == last.target && pipeline.clip == last.clip &&
         pipeline.depths == last.depths;
}

void JobQueue::use(const Pipeline& pipeline) {
  const bool is_in_order = pipeline.treads_on_itself();
  if (has_pipeline() && (is_in_order || pipelines_.size() == kMostJobs || !can_join(pipeline))) {
    draw_all();
    pipelines_.clear();
  }
  pipelines_.push_back(pipeline);
  is_in_order_ = is_in_order;
}

void JobQueue::add(const Figure& figure) {
  const Pipeline& pipeline = pipelines_.back();
  // An edge reads the rows beside its own.
  if (is_in_order_ || figure.shape == Figure::Shape::kEdge) {
    draw_all();
    return draw_rows(draw_pixel_by_pixel, pipeline, figure, 0, kMaxScreenSide, counts_);
  }
  jobs_.push_back({&pipeline, suits_vectors(pipeline, figure) ? kernel_ : draw_pixel_by_pixel, figure});
  rows_.emplace_back(figure.bounds.top, figure.bounds.bottom);
  area_ = area_ | figure.bounds;
  pixels_ += int64_t{figure.bounds.width()} * figure.bounds.height();
  if (jobs_.size() == kMostJobs) draw_all();
}

PixelCounts JobQueue::finish() {
  draw_all();
  pipelines_.clear();
  return std::exchange(counts_, {});
}

void JobQueue::draw_all() {
  if (jobs_.empty()) return;
  Crew::Lock lock = crew_.lock();
  next_row_ = area_.top;
  end_row_ = area_.bottom;
  if (pixels_ >= kFewestPixelsToShare) {
    lock.unlock();
    crew_.wake();
    lock = crew_.lock();
  }
  crew_.work_until(lock, [&] { return next_row_ >= end_row_ && bands_in_hand_ == 0; });
  jobs_.clear();
  rows_.clear();
  area_ = {};
  pixels_ = 0;
}

bool JobQueue::draw_next_band(Crew::Lock& lock) {
  if (next_row_ >= end_row_) return false;
  const int top = std::exchange(next_row_, next_row_ + kBandHeight), bottom = top + kBandHeight;
  ++bands_in_hand_;
  lock.unlock();
  PixelCounts counts;
  for (size_t i = 0; i < jobs_.size(); ++i) {
    if (rows_[i].first < bottom && rows_[i].second > top)
      draw_rows(jobs_[i].kernel, *jobs_[i].pipeline, jobs_[i].figure, top, bottom, counts);
  }
  lock.lock();
  counts_ += counts;
  --bands_in_hand_;
  return true;
}

}  // namespace glidetrace::redline
