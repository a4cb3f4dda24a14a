#include "backend/iris/painter.h"

#include "backend/iris/pixel/iterators.h"
#include "backend/iris/scan_out.h"
#include "backend/iris/watched_figure.h"
#include "backend/scan/line.h"
#include "backend/scan/triangle.h"

namespace glidetrace::iris {
namespace {

constexpr int kMaxLineWidth = 255, kMaxStyleRepeat = 255;

uint64_t work_of(const Span& span) {
  constexpr int kForASpan = 4;
  return kForASpan + span.right - span.left;
}

bool covers(const Figure& triangle, int x, int y) {
  bool is_covered = false;
  scan::for_each_row(triangle.corners[0]->at, triangle.corners[1]->at, triangle.corners[2]->at, {x, y, x + 1, y + 1},
                     [&](int, int, int) { is_covered = true; });
  return is_covered;
}

Fragment::Source source_of(const Figure& figure) {
  using enum Fragment::Source;
  return figure.count == 3 ? kTriangle : figure.count == 2 ? kLine : kPoint;
}

std::span<const VertexStory> nearest_vertices(std::vector<VertexStory>& all, const Window& window, Pixel pixel) {
  constexpr size_t kMost = 4;
  const auto distance = [&](const VertexStory& each) {
    const Vector3 at = each.window.value_or(Vector3{1e9F, 1e9F, 0});
    return std::pair(std::hypot(at[0] - float(pixel.x - window.origin().x), at[1] - float(window.origin().y - pixel.y)),
                     each.number);
  };
  std::ranges::sort(all, {}, distance);
  const auto nearest = std::span(all).first(std::min(all.size(), kMost));
  std::ranges::sort(nearest, {}, &VertexStory::number);
  return nearest;
}

}  // namespace

Painter::Painter(Machine& machine, const RasterOptions& options)
    : machine_(machine), draws_(options.draws && !options.only_for_textures), is_reference_(options.reference) {}

Painter::~Painter() = default;

void Painter::divert(Size size, Color backdrop) {
  sheet_ = std::make_unique<Sheet>(size, backdrop);
  invalidate();
}

Surface Painter::sheet() const { return sheet_ ? sheet_->surface() : Surface(); }

const Pipeline& Painter::pipeline(Use use) {
  const auto number = static_cast<size_t>(use);
  if (!std::exchange(is_derived_[number], true)) {
    pipelines_[number] = derive_pipeline(machine_, use, has_pixels());
    kernels_[number] = is_reference_ ? draw_span_by_pixels : choose_kernel(pipelines_[number]);
  }
  return pipelines_[number];
}

bool Painter::reach(const Pipeline& pipeline, const Rect& area, bool is_doubtful) {
  if (area.empty()) return false;
  if (ScreenBox& box = machine_.window()->modes.screen_box; box.mode == BoxMode::kSB_TRACK)
    box.touched = box.touched | area;
  if (effort_ == Effort::kDraw) return has_pixels();

  const auto targets = std::span(pipeline.targets).first(pipeline.target_count);
  is_doubtful |=
      effort_ == Effort::kSkim || ((pipeline.depth_test || pipeline.stencil) && doubts(*pipeline.depth_plane, area));
  for (const Pipeline::Target& target : targets)
    is_doubtful |= pipeline.reads_destination() && doubts(*target.plane, area);
  if (!is_doubtful) return false;
  for (const Pipeline::Target& target : targets) target.plane->doubt.add(area, pipeline.writemask);
  if (pipeline.depth_plane != nullptr)
    pipeline.depth_plane->doubt.add(area, pipeline.depth_writemask | pipeline.stencil_writemask << kStencilShift);
  return false;
}

void Painter::draw(const Pipeline& pipeline, const Span& span, Fragment::Source source, bool is_outline) {
  work_.charge(work_of(span));
  PixelCounts& counts = machine_.counters.pixels;
  const std::optional<Pixel> pixel = tells_history() ? focus() : std::nullopt;
  if (!pixel || pixel->y != span.y) return kernels_[size_t(&pipeline - pipelines_.data())](pipeline, span, counts);
  for (int x = span.left; x < span.right; ++x) {
    PixelStory story;
    const Shown before = x == pixel->x ? shown_at(*machine_.window(), *pixel) : Shown();
    count_pixel(draw_pixel(pipeline, span, x, &story), counts);
    if (x != pixel->x) continue;
    IrisFragment fragment{{source}, &pipeline, &story};
    fragment.is_outline = is_outline;
    tell(*machine_.window(), *pixel, before, fragment);
  }
}

void Painter::draw(const Pipeline& pipeline, const Figure& figure) {
  if (watcher_ != nullptr) {
    if (batch_ != &pipeline) end_batch(), watcher_->start_batch();
    batch_ = &pipeline;
    watcher_->see(WatchedFigure(machine_, pipeline, figure, sheet_.get()));
  }
  if (!reach(pipeline, bounds_of(figure) & pipeline.clip)) return;
  if (tells_history())
    return scan_figure(pipeline, figure, [&](const Span& span) { draw(pipeline, span, source_of(figure)); });
  const auto to_kernel = [&, kernel = kernels_[size_t(&pipeline - pipelines_.data())]](const Span& span) {
    work_.charge(work_of(span));
    kernel(pipeline, span, machine_.counters.pixels);
  };
  scan_figure(pipeline, figure, std::cref(to_kernel));
}

void Painter::point(const Corner& corner) {
  const bool is_smooth = machine_.window()->modes.settings.pntsmooth.mode != PointSmoothing::kSMP_OFF;
  draw(pipeline(Use::kLine), {{&corner}, 1, is_smooth ? Edges::kSmooth : Edges::kSampled});
}

void Painter::line(const Corner& from, const Corner& to) {
  const WindowSettings& settings = machine_.window()->modes.settings;
  const uint16_t* style = find_in(machine_.definitions.line_styles, settings.setlinestyle.index);
  draw(pipeline(Use::kLine),
       {.corners = {&from, &to},
        .count = 2,
        .edges = settings.linesmooth.mode != LineSmoothing::kSML_OFF ? Edges::kSmooth : Edges::kSampled,
        .ends = settings.subpixel.enable != 0 ? scan::LineEnds::kLeftOrBottom : scan::LineEnds::kBoth,
        .width = std::clamp(settings.linewidth.width, 1, kMaxLineWidth),
        .style = style != nullptr ? *style : uint16_t{0xFFFF},
        .style_repeat = uint32_t(std::clamp(settings.lsrepeat.factor, 1, kMaxStyleRepeat)),
        .style_phase = machine_.line_style_phase,
        .has_solid_end = settings.lsbackup.enable != 0});
  if (style != nullptr) machine_.line_style_phase += uint32_t(scan::Line(from.at, to.at).steps());
}

void Painter::polygon(std::span<const Corner> corners, Use use, bool is_outlined) {
  const Pipeline& own = pipeline(use);
  const WindowSettings& settings = machine_.window()->modes.settings;
  Edges edges = Edges::kSampled;
  if (use == Use::kPolygon && own.is_rgb && settings.polysmooth.mode != PolygonSmoothing::kPYSM_OFF)
    edges = Edges::kSmooth;
  if (use == Use::kPolygon && settings.polymode.mode == PolygonMode::kPYM_HOLLOW) edges = Edges::kHollow;

  points_.clear();
  for (const Corner& corner : corners) points_.push_back(corner.at);
  scan::triangulate(points_, numbers_);
  triangles_.clear();
  for (const scan::CornerNumbers& numbers : numbers_) {
    Figure& triangle =
        triangles_.emplace_back(Figure{{&corners[numbers[0]], &corners[numbers[1]], &corners[numbers[2]]}, 3, edges});
    for (size_t i = 0; edges != Edges::kSampled && i < 3; ++i)
      triangle.is_outer[i] = (numbers[i] + 1) % corners.size() == numbers[(i + 1) % 3];
    draw(own, triangle);
  }
  if (is_outlined && edges == Edges::kSampled) outline(own, corners);
}

void Painter::outline(const Pipeline& pipeline, std::span<const Corner> corners) {
  // Where it matters how often a pixel is drawn, the outline leaves out those of the inside.
  const bool draws_once = pipeline.reads_destination() || pipeline.stencil;
  const SpanSink sink = [&](const Span& span) {
    const auto has_it = [&](const Figure& triangle) { return covers(triangle, span.left, span.y); };
    if (!draws_once || std::ranges::none_of(triangles_, has_it))
      draw(pipeline, span, Fragment::Source::kTriangle, true);
  };
  const bool is_one_pixel = std::ranges::all_of(corners, [&](const Corner& each) { return each.at == corners[0].at; });
  for (size_t i = 0; i < (is_one_pixel ? 1 : corners.size()); ++i) {
    const Figure edge{.corners = {&corners[i], &corners[(i + 1) % corners.size()]},
                      .count = 2,
                      .ends = is_one_pixel ? scan::LineEnds::kBoth : scan::LineEnds::kFirst};
    if (reach(pipeline, bounds_of(edge) & pipeline.clip)) scan_figure(pipeline, edge, sink);
  }
}

void Painter::glyph(const Corner& origin, const Glyph& glyph, std::span<const uint16_t> raster) {
  const Pipeline& own = pipeline(Use::kLine);
  const int left = scan::column_of(origin.at.x) + glyph.left, bottom = scan::row_of(origin.at.y) - glyph.bottom;
  const Rect area = Rect{left, bottom + 1 - glyph.height, left + glyph.width, bottom + 1} & own.clip;
  const size_t row_words = (glyph.width + 15U) / 16;
  if (glyph.offset + row_words * glyph.height > raster.size() || !reach(own, area)) return;
  Span span = Span::of(origin);
  for (span.y = area.top; span.y < area.bottom; ++span.y) {
    const auto row = raster.subspan(glyph.offset + row_words * size_t(bottom - span.y));
    const auto is_set = [&](int x) {
      return x < area.right && (row[size_t(x - left) / 16] << (x - left) % 16 & 0x8000) != 0;
    };
    for (span.left = area.left; span.left < area.right; span.left = span.right + 1) {
      for (span.right = span.left; is_set(span.right);) ++span.right;
      if (span.left < span.right) draw(own, span, Fragment::Source::kText);
    }
  }
}

void Painter::clear(const Shade& color, Use use) {
  const Pipeline& own = pipeline(use);
  const Rect area = machine_.window()->viewport_area() & own.clip;
  for (size_t i = 0; effort_ == Effort::kProbe && !own.pattern && !area.empty() && i < own.target_count; ++i)
    own.targets[i].plane->doubt.settle(area, own.writemask);
  if (!reach(own, area)) return;
  const uint64_t of_primitives = machine_.counters.pixels.in;
  Span span = Span::of({.color = color});
  span.left = area.left, span.right = area.right;
  for (span.y = area.top; span.y < area.bottom; ++span.y) draw(own, span, Fragment::Source::kClear);
  machine_.counters.pixels.in = of_primitives;
}

void Painter::clear_depth(uint32_t value, uint32_t bits) {
  Window& window = *machine_.window();
  const Rect area = window.viewport_area();
  if (area.empty() || bits == 0) return;
  if (effort_ == Effort::kSkim) window.depth.doubt.add(area, bits);
  if (effort_ == Effort::kProbe) window.depth.doubt.settle(area, bits);
  if (!has_pixels()) return;
  work_.charge(area);
  const std::optional<Pixel> pixel = tells_history() ? focus() : std::nullopt;
  const Shown before = pixel ? shown_at(window, *pixel) : Shown();
  uint32_t* const depths = window.depth.writable(window.size);
  for (int y = area.top; y < area.bottom; ++y)
    fill_bits({depths + offset_in(window.size.width, {area.left, y}), size_t(area.width())}, value, bits);
  const Pipeline only_depth;
  if (pixel && area.contains(pixel->x, pixel->y))
    tell(window, *pixel, before, {{Fragment::Source::kClear}, &only_depth});
}

void Painter::pixels(const Rect& whole_area, Use use, bool is_doubtful, const std::function<uint32_t(Pixel)>& value) {
  const Pipeline& own = pipeline(use);
  const Rect area = whole_area & own.clip;
  if (!reach(own, area, is_doubtful)) return;
  const uint64_t of_primitives = machine_.counters.pixels.in;
  Span span = Span::of({.color = machine_.window()->pen_shade()});
  for (int y = area.top; y < area.bottom; ++y) {
    for (int x = area.left; x < area.right; ++x) {
      const uint32_t stored = value({x, y});
      if (use == Use::kDepthPixels) span.z = (int32_t(with_other_sign(stored)) + kNearestZ) * (1 << Span::kZFraction);
      if (use != Use::kDepthPixels) span.color = Span::of(stored, own.is_rgb).color;
      span.y = y, span.left = x, span.right = x + 1;
      draw(own, span, Fragment::Source::kLfb);
    }
  }
  machine_.counters.pixels.in = of_primitives;
}

std::optional<Pixel> Painter::focus() const {
  const auto [window, pixel] = in_focus(machine_);
  return window == machine_.window() ? std::optional(pixel) : std::nullopt;
}

void Painter::change_colors(const std::function<void()>& change) {
  const auto [window, pixel] = in_focus(machine_);
  const int32_t id = window != nullptr ? window->id : 0;
  const Shown before = window != nullptr ? shown_at(*window, pixel) : Shown();
  change();
  const auto [now, its_pixel] = in_focus(machine_);
  if (now != nullptr && now->id == id && its_pixel == pixel) tell(*now, pixel, before, {{Fragment::Source::kColorMap}});
}

Painter::Shown Painter::shown_at(const Window& window, Pixel pixel) const {
  const uint32_t depth = window.depth.at(offset_in(window.size.width, pixel));
  return {
      {{shown_pixel(machine_, window, 0, pixel).color, depth}, {shown_pixel(machine_, window, 1, pixel).color, depth}}};
}

// Once for each buffer of the normal planes that it concerns. Only the first tells of the depth.
void Painter::tell(const Window& window, Pixel pixel, const Shown& before, IrisFragment fragment) {
  const Shown after = shown_at(window, pixel);
  const Pipeline* pipeline = fragment.pipeline;
  if (fragment.source != Fragment::Source::kClear && fragment.source != Fragment::Source::kLfb && pipeline != nullptr) {
    fragment.vertices = nearest_vertices(subject_.vertices, window, pixel);
    fragment.is_back_face = subject_.is_back_face;
    fragment.is_depth_cued = subject_.is_depth_cued;
  }
  fragment.aux_surface = depth_id(window);
  uint32_t depth = before[0].aux;
  const auto tell_of = [&](size_t buffer, bool has_color) {
    const ShownPixel shown = shown_pixel(machine_, window, buffer, pixel);
    fragment.surface = has_color ? color_id(window, buffer) : SurfaceId::kNone;
    fragment.before = {before[buffer].color, std::exchange(depth, after[buffer].aux)};
    fragment.after = after[buffer];
    fragment.shown_layer = shown.layer, fragment.shown_index = shown.index;
    watcher_->see_fragment(fragment);
  };
  if (pipeline == nullptr || pipeline->layer != Layer::kNormal) {
    for (const size_t buffer : {0, 1}) {
      if (pipeline != nullptr || before[buffer] != after[buffer]) tell_of(buffer, true);
    }
  } else if (pipeline->target_count == 0) {
    tell_of(window.back_of(Layer::kNormal), false);
  } else {
    for (; fragment.target < pipeline->target_count; ++fragment.target)
      tell_of(pipeline->targets[fragment.target].buffer, true);
  }
}

}  // namespace glidetrace::iris
