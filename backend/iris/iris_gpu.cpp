#include "backend/iris/iris_gpu.h"

#include "backend/iris/calls/checks.h"
#include "backend/iris/recreate.h"
#include "backend/iris/scan_out.h"

namespace glidetrace::iris {
namespace {

bool is_for_the_library(const Call& call) {
  const Where where = facts_of(function_of(call)).where;
  return call.is_stored || where == Where::kHost || where == Where::kHostListed;
}

uint32_t run_state_call(const Context& context, const Call& call) {
  const bool has_window = context.machine.open;
  if (has_window && run_transform_call(context, call)) return context.geometry.invalidate(), 0;
  context.geometry.invalidate(), context.painter.invalidate();
  if (run_mode_call(context, call) || run_lighting_call(context, call) || run_texture_call(context, call) ||
      (has_window && (run_color_call(context, call) || run_buffer_call(context, call))))
    return 0;
  const std::optional<uint32_t> result = run_window_call(context, call);
  return result ? *result : run_picking_call(context, call).value_or(0);
}

}  // namespace

IrisGpu::IrisGpu(const Board& board, const RasterOptions& options) : machine_(board), painter_(machine_, options) {}

std::unique_ptr<Gpu> Machine::resume(const RasterOptions& options) const {
  auto gpu = std::make_unique<IrisGpu>(board, options);
  gpu->restore(*this);
  return gpu;
}

Answer IrisGpu::execute(const Call& call) {
  painter_.work().charge(output_.size() / 4);  // what the last call read
  painter_.work().charge(call);
  misuses_.start_call(call);
  output_.clear();
  if (is_for_the_library(call) || call.kind() == Kind::kIgnored) return {};
  if (!machine_.open && needs_window(function_of(call))) {
    misuses_.add(Misuse::kNoWindow, "calls that need a window do nothing while none is open");
    return {};
  }
  // The commonest calls have no argument that could do harm.
  if (call.role() != Role::kSetsVertexValue && base_of(call) != Function::v3f && !has_valid_arguments(call, misuses_))
    return {function_of(call) == Function::getgdesc ? UINT32_MAX : 0};
  uint32_t result = 0;
  if (painter_.tells_history() && !draws(call)) {
    painter_.change_colors([&] { result = run(call); });
  } else {
    result = run(call);
  }
  return {result, output_};
}

uint32_t IrisGpu::run(const Call& call) {
  const Context context{machine_, geometry_, painter_, misuses_, output_, scratch_};
  if (call.role() == Role::kSetsVertexValue) return run_vertex_value_call(context, call), 0;
  if (draws(call) && call.vertices.count != 1) check_configuration(context);
  if (machine_.open && (call.changes_screen || call.kind() == Kind::kSwap)) context.window().has_picture = true;
  switch (call.kind()) {
    case Kind::kDraw: return run_draw_call(context, call), 0;
    case Kind::kClear: return run_buffer_call(context, call), 0;
    case Kind::kLfb: return run_pixel_call(context, call);
    case Kind::kQuery: return call.answer ? 0 : run_query(context, call);
    case Kind::kSwap:
    case Kind::kControl: machine_.line_style_phase = 0; [[fallthrough]];
    default: return run_state_call(context, call);
  }
}

void IrisGpu::execute_run(const Call& run) {
  for_each_in_run(run, [this](const Call& call) { execute(call); });
}

void IrisGpu::set_effort(Effort effort) {
  painter_.set_effort(effort);
  for (Window& window : effort == Effort::kDraw ? std::span(machine_.windows) : std::span<Window>())
    Window::for_each_plane(window, [](auto& plane) { plane.doubt = {}; });
}

void IrisGpu::restore(const GpuState& state) {
  invalidate();
  const std::optional<Pixel> own_focus = machine_.focus;
  machine_ = machine_of(state);
  machine_.focus = own_focus;
  painter_.work().restart();
  kept_.reset();
  if (sheet_request_) painter_.divert(sheet_request_->first, sheet_request_->second);
}

void IrisGpu::keep_settings() {
  kept_.reset();
  if (const Window* window = machine_.window())
    kept_.emplace(window->id, SavedAttributes{window->modes.settings, window->modes.pens});
}

void IrisGpu::return_to_kept_settings() {
  if (!kept_ || !machine_.open || machine_.window()->id != kept_->first) return;
  invalidate();
  machine_.window()->modes.settings = kept_->second.settings;
  machine_.window()->modes.pens = kept_->second.pens;
}

void IrisGpu::recreate_kept_settings(const CallSink& sink) const {
  if (!kept_ || !machine_.open || machine_.window()->id != kept_->first) return;
  recreate_settings({machine_.window()->modes.settings, machine_.window()->modes.pens}, kept_->second, sink);
}

// A change of a colour map may show anywhere.
Rect IrisGpu::area_changed_by(const Call& call) {
  if (!draws(call)) return changes_screen(call) || call.kind() == Kind::kSwap ? kAnywhere : Rect();
  return clip_window();
}

Rect IrisGpu::clip_window() {
  const Window* window = machine_.window();
  if (window == nullptr) return {};
  const Rect place = PictureArea(machine_).place_of(*window), mask = window->area_of(window->modes.settings.scrmask);
  return Rect{mask.left + place.left, mask.top + place.top, mask.right + place.left, mask.bottom + place.top} &
         kAnywhere;
}

// Copies and accumulation need the other pixels, so it draws them all.
void IrisGpu::focus(Pixel pixel) {
  machine_.focus = pixel;
  painter_.start_drawing();
}

bool IrisGpu::changes_screen(const Call& call) const {
  const Window* window = machine_.window();
  if (window == nullptr || call.is_stored || call.role() == Role::kSetsVertexValue) return false;
  switch (function_of(call)) {
    case Function::zclear:
    case Function::sclear: return false;
    case Function::mapcolor:
    case Function::setmap:
    case Function::blink: return window->has_picture && !window->draws_rgb() && window->modes.layer() != Layer::kCursor;
    case Function::passRetraces:
    case Function::gsync: return machine_.maps.changes_with_time();
    case Function::blankscreen:
    case Function::gammaramp: return window->has_picture;
    case Function::winpop:
    case Function::winpush:
    case Function::winclose: return machine_.windows.size() > 1;
    case Function::acbuf:
      if (whole(call, 0) != int32_t(Accumulation::kAC_RETURN)) return false;
      [[fallthrough]];
    default:
      return draws(call) && !machine_.collector.began_with &&
             (window->modes.pen().draws_front || !window->configuration.is_double[window->modes.layer_number()]);
  }
}

size_t IrisGpu::output_size_bound(const Call& call) const {
  constexpr size_t kSmallOutputs = sizeof(Transform);
  const PixelModes modes = machine_.open ? machine_.window()->modes.pixel_modes : PixelModes();
  switch (function_of(call)) {
    using enum Function;
    case rectread: return 2 * PixelLayout::of_rectangle(call).pixel_count();
    case lrectread:
      return PixelLayout::of_rectangle(call, modes).row_bytes() * size_t(PixelLayout::of_rectangle(call).height);
    case readpixels:
    case readRGB: return 3 * size_t(std::clamp(whole(call, 0), 0, INT16_MAX));
    case endpick:
    case endselect:
    case endfeedback: return machine_.collector.room * sizeof(float);
    default: return kSmallOutputs;
  }
}

}  // namespace glidetrace::iris
