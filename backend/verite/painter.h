// Every change of the memory goes through this, which draws it, or notes the doubt that leaving it out brings, and
// tells a Watcher.
#pragma once

#include <functional>
#include <memory>

#include "backend/verite/job_queue.h"
#include "backend/verite/watched_figure.h"
#include "backend/work_meter.h"

namespace glidetrace::redline {

struct VeriteFragment : Fragment {
  const Pipeline* pipeline = nullptr;  // null for a write of bytes
  Span span{};
  PixelStory story;
  Size texture_size;
};

class Painter {
 public:
  Painter(Machine& machine, const RasterOptions& options);

  // After a change of the registers, or of the whole machine.
  void invalidate() { style_.reset(), noted_ = {}; }
  // Before the figures of a command.
  const Pipeline& start(const Call& command, Style style);
  bool wants_figures() const { return watcher_ != nullptr || (draws_ && !leaves_out_); }
  // The corners are those of a primitive, and there are none for a blit.
  void draw(const Figure& figure, Fragment::Source kind, std::span<const Corner> corners = {});
  // With this in the place of the registers' source, which has to last no longer than the call.
  void draw_from(const Source& source, const Figure& figure);

  // Has `fill` write each row of a block that is within the memory.
  using RowFiller = std::function<void(uint32_t row, MutableBytes bytes)>;
  void write(const Block& block, Fragment::Source kind, const RowFiller& fill, bool is_in_doubt = false);

  void finish();
  WorkMeter& work() { return work_; }

  void set_effort(Effort effort);
  void watch(Watcher* watcher) { watcher_ = watcher; }
  Watcher* watcher() const { return watcher_; }
  void focus(Pixel pixel);
  void divert(Size size, Color backdrop) { sheet_.emplace(size, backdrop); }
  Surface sheet() const { return sheet_ ? sheet_->surface() : Surface(); }
  // In a forked child.
  void replace_threads();

 private:
  // The pixel in focus, in one of the buffers.
  struct Spot {
    Plane plane;
    bool is_depth;
  };

  std::vector<Spot> spots() const;
  uint32_t value_at(const Plane& plane, Pixel pixel) const;
  void queue(const Figure& figure);
  void draw_in_focus(const Figure& figure, Fragment::Source kind);
  void tell(std::vector<std::pair<Spot, VeriteFragment>>& fragments);
  void doubt_whole_target();
  void follow_doubt(const Figure& figure);

  Machine& machine_;
  RasterOptions options_;
  bool draws_;
  Effort effort_ = Effort::kDraw;
  WorkMeter work_;
  std::unique_ptr<JobQueue> queue_;

  std::optional<Style> style_;  // of the pipeline, if that is still right
  Pipeline pipeline_;
  bool is_queued_ = false;
  bool goes_to_texture_ = false;
  bool leaves_out_ = false;
  bool samples_doubt_ = false;
  std::array<Block, 2> noted_;  // colours and depths that are wholly in doubt

  Watcher* watcher_ = nullptr;
  std::optional<Pixel> focus_;
  std::optional<Sheet> sheet_;
};

}  // namespace glidetrace::redline
