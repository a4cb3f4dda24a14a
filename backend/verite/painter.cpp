#include "backend/verite/painter.h"

#include "backend/verite/reach.h"

namespace glidetrace::redline {

namespace {

uint64_t work_of(const Figure& figure) {
  const Rect& bounds = figure.bounds;
  if (figure.shape == Figure::Shape::kBox) return bounds.pixel_count();
  const auto outline = 2 * uint64_t(bounds.width() + bounds.height());
  if (figure.shape != Figure::Shape::kTriangle) return outline;
  const auto area = uint64_t(std::abs(scan::turn(figure.points[0], figure.points[1], figure.points[2])));
  return outline + std::min(bounds.pixel_count(), area >> (2 * scan::kFractionBits + 1));
}

}  // namespace

Painter::Painter(Machine& machine, const RasterOptions& options)
    : machine_(machine), options_(options), draws_(options.draws) {}

const Pipeline& Painter::start(const Call& command, Style style) {
  if (std::exchange(style_, style) != style) {
    pipeline_ = derive_pipeline(machine_, style);
    pipeline_.memory = machine_.memory;
    is_queued_ = false;
    goes_to_texture_ = machine_.drawn_to() == SurfaceName::kTexture;
  }
  if (pipeline_.is_textured()) machine_.textures.note_format(pipeline_.source.base, pipeline_.source.format);
  machine_.note_written(goes_to_texture_ ? block_changed_by(machine_, command) : Block(), pipeline_.target.format);
  // What is drawn to a texture may have to last, so that is never left out.
  leaves_out_ = effort_ == Effort::kSkim && !goes_to_texture_;
  if (leaves_out_) doubt_whole_target();
  samples_doubt_ =
      !leaves_out_ && !machine_.doubt.empty() && machine_.doubt.touches(range_sampled_by(machine_, command));
  return pipeline_;
}

void Painter::draw(const Figure& figure, Fragment::Source kind, std::span<const Corner> corners) {
  if (watcher_ != nullptr && !corners.empty()) {
    const auto wait = [this] { return finish(), draws_; };
    watcher_->see(WatchedFigure(machine_, pipeline_, figure, corners, sheet_ ? &*sheet_ : nullptr, wait));
    if (sheet_ && !goes_to_texture_) return;
  }
  if (!draws_ || leaves_out_ || figure.bounds.empty()) return;
  work_.charge(work_of(figure));
  if (!machine_.doubt.empty()) follow_doubt(figure);
  if (effort_ == Effort::kProbe) return;
  focus_&& watcher_ != nullptr ? draw_in_focus(figure, kind) : queue(figure);
}

void Painter::draw_from(const Source& source, const Figure& figure) {
  pipeline_.source = source;
  is_queued_ = false;
  draw(figure, Fragment::Source::kLfb);
  finish();
  style_.reset();
}

void Painter::queue(const Figure& figure) {
  if (!queue_) queue_ = std::make_unique<JobQueue>(options_);
  if (!std::exchange(is_queued_, true)) queue_->use(pipeline_);
  queue_->add(figure);
}

void Painter::finish() {
  if (queue_ && queue_->has_pipeline()) machine_.counters.pixels += queue_->finish();
  is_queued_ = false;
}

void Painter::write(const Block& block, Fragment::Source kind, const RowFiller& fill, bool is_in_doubt) {
  work_.charge(uint64_t{block.rows} * (1 + block.row_bytes / 4));
  finish();
  std::vector<std::pair<Spot, VeriteFragment>> fragments;
  for (const Spot& spot : spots()) {
    const uint32_t first = spot.plane.address_of(*focus_), last = first + spot.plane.pixel_bytes() - 1;
    bool is_touched = false;
    for (uint32_t address = first; address <= last; ++address) is_touched |= block.contains(address);
    if (!is_touched) continue;
    VeriteFragment& fragment = fragments.emplace_back(spot, VeriteFragment{{kind}}).second;
    (spot.is_depth ? fragment.before.aux : fragment.before.color) = value_at(spot.plane, *focus_);
  }
  for (uint32_t y = 0; y < block.rows; ++y) fill(y, bytes_in(MutableBytes(machine_.memory), block.row(y)));
  tell(fragments);
  if (machine_.page_around(block.base)) machine_.counters.pixels.out += uint64_t{block.row_bytes / 2} * block.rows;
  noted_ = {};
  if (is_in_doubt) return machine_.doubt.add(block);
  if (!machine_.doubt.empty()) machine_.doubt.remove(block);
}

void Painter::set_effort(Effort effort) {
  effort_ = effort;
  noted_ = {};
  if (effort == Effort::kDraw) machine_.doubt = {};
}

// Any pixel may be a texel of the one in focus, so it draws them all.
void Painter::focus(Pixel pixel) {
  focus_ = pixel;
  draws_ = true;
}

void Painter::replace_threads() {
  std::ignore = queue_.release();
  is_queued_ = false;
}

std::vector<Painter::Spot> Painter::spots() const {
  std::vector<Spot> all;
  if (!focus_ || watcher_ == nullptr) return all;
  const auto add = [&](const Plane& plane, bool is_depth) {
    const auto is_it = [&](const Spot& spot) { return spot.plane.base == plane.base && spot.is_depth == is_depth; };
    if (plane.bounds().contains(focus_->x, focus_->y) && std::ranges::none_of(all, is_it))
      all.push_back({plane, is_depth});
  };
  add(machine_.front(), false);
  for (const Plane& page : machine_.pages) add(page, false);
  add(machine_.plane(SurfaceName::kTexture), false);
  add(machine_.plane(SurfaceName::kDepth), true);
  for (const Plane& page : machine_.depth_pages) add(page, true);
  return all;
}

uint32_t Painter::value_at(const Plane& plane, Pixel pixel) const {
  return load_pixel(&machine_.memory[plane.address_of(pixel)], plane.pixel_bytes());
}

// The target may start within a buffer, so its pixel is found by the address.
void Painter::draw_in_focus(const Figure& figure, Fragment::Source kind) {
  std::vector<std::pair<Spot, VeriteFragment>> fragments;
  for (const Spot& spot : spots()) {
    const std::optional<Pixel> at = pipeline_.target.pixel_at(spot.plane.address_of(*focus_));
    if (!at) continue;
    figure.for_each_span(at->y, at->y + 1, [&](const Span& span) {
      if (at->x < span.left || at->x >= span.right) return;
      finish();
      VeriteFragment fragment{
          {kind}, &pipeline_, span, shade_pixel(pipeline_, figure, span, at->x), size_of(pipeline_.source, machine_)};
      (spot.is_depth ? fragment.before.aux : fragment.before.color) = value_at(spot.plane, *focus_);
      if (!spot.is_depth && pipeline_.uses_depths() && at == focus_) {
        fragment.aux_surface = pipeline_.depths.id();
        fragment.before.aux = value_at(pipeline_.depths, *at);
      }
      fragments.emplace_back(spot, fragment);
    });
  }
  queue(figure);
  if (!fragments.empty()) finish();
  tell(fragments);
}

void Painter::tell(std::vector<std::pair<Spot, VeriteFragment>>& fragments) {
  for (auto& [spot, fragment] : fragments) {
    if (fragment.aux_surface != SurfaceId::kNone) fragment.after.aux = value_at(pipeline_.depths, *focus_);
    (spot.is_depth ? fragment.aux_surface : fragment.surface) = spot.plane.id();
    (spot.is_depth ? fragment.after.aux : fragment.after.color) = value_at(spot.plane, *focus_);
    watcher_->see_fragment(fragment);
  }
}

void Painter::doubt_whole_target() {
  const std::array blocks{pipeline_.target.block(pipeline_.clip),
                          pipeline_.writes_depth ? pipeline_.depths.block(pipeline_.clip) : Block()};
  for (size_t i = 0; i < blocks.size(); ++i) {
    if (!blocks[i].empty() && std::exchange(noted_[i], blocks[i]) != blocks[i]) machine_.doubt.add(blocks[i]);
  }
}

// A span that rests on nothing in doubt, and is sure to be written, ends the doubt of what it replaces.
void Painter::follow_doubt(const Figure& figure) {
  const Pipeline& p = pipeline_;
  RangeSet& doubt = machine_.doubt;
  noted_ = {};
  const bool is_opaque = !p.blend && p.stores_as_it_is() && figure.shape <= Figure::Shape::kLine;
  const bool reads_doubt = samples_doubt_ || figure.shape == Figure::Shape::kEdge || p.treads_on_itself();
  figure.for_each_span(0, kMaxScreenSide, [&](const Span& span) {
    const Rect row{span.left, span.y, span.right, span.y + 1};
    const ByteRange colors = p.target.block(row).range(),
                    depths = p.uses_depths() ? p.depths.block(row).range() : ByteRange();
    const ByteRange new_depths = p.writes_depth ? depths : ByteRange();
    if (reads_doubt || (p.depth_mode != DepthMode::kAlways && doubt.touches(depths))) {
      doubt.add(colors);
      doubt.add(new_depths);
    } else if (!p.can_reject()) {
      doubt.remove(is_opaque ? colors : ByteRange());
      doubt.remove(new_depths);
    }
  });
}

}  // namespace glidetrace::redline
