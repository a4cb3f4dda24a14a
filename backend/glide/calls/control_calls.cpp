// Starting, stopping and resetting.
#include "backend/glide/calls/context.h"
#include "backend/glide/screen_modes.h"
#include "backend/glide/state/leftovers.h"
#include "backend/glide/state/lifetime.h"
#include "format/glide/video_modes.h"

namespace glidetrace {
namespace {

std::optional<Size> screen_size(const Machine& machine, uint32_t resolution) {
  if (const auto& timing = machine.video_timing) return Size{int(timing->width), int(timing->height)};
  if (resolution < kResolutions.size()) return kResolutions[resolution];
  return std::nullopt;
}

bool open_window(const Context& context, const Call& call) {
  if (call.refused()) return false;
  Machine& machine = context.machine;
  Window window{
      .resolution = call.named("resolution") & ~kInWindowFlag,
      .refresh = call.named("refresh"),
      .color_format = static_cast<ColorFormat>(call.named("color_format") % 4),
      .origin = call.named("origin") == uint32_t(Origin::kLowerLeft) ? Origin::kLowerLeft : Origin::kUpperLeft,
      .color_buffers = call.named("color_buffers"),
      .aux_buffers = function_of(call) == Function::grSstOpen ? 1 : call.named("aux_buffers")};
  if (function_of(call) == Function::grSstWinOpenExt) {
    const uint32_t format = call.named("pixel_format");
    if (format >= uint32_t(ScreenFormat::k565) && format <= uint32_t(ScreenFormat::kLast)) {
      window.format = static_cast<ScreenFormat>(format);
    } else {
      context.diagnostics.warn("grSstWinOpenExt: no board draws in pixel format {}", format);
      if (!call.answer) return false;
    }
  }
  std::optional<Size> size = screen_size(machine, window.resolution);
  if (!size && call.answer) {
    size = kUnknownScreen;
    context.diagnostics.warn("grSstWinOpen: resolution {:#x} is unknown; it is played at 640x480", window.resolution);
  }
  if (!size || window.color_buffers < 1 || window.color_buffers > 3) {
    context.diagnostics.warn("grSstWinOpen fails: there is no resolution {:#x} with {} colour buffers",
                             window.resolution, window.color_buffers);
    return false;
  }
  if (!fits_board(machine.board, *size, window.color_buffers + window.aux_buffers, window.buffer_format())) {
    context.diagnostics.warn("grSstWinOpen: a real {} has no room for {}x{} with these buffers; it opens all the same",
                             machine.board.to_string(), size->width, size->height);
  }

  context.renderer.finish();
  machine.open = true;
  machine.window = window;
  machine.buffers = FrameBuffers(*size, window.color_buffers, window.buffer_format());
  machine.state = state_that_outlives_opening(machine.api, machine.state);
  machine.state.grSstOrigin.origin = window.origin;
  machine.state.grViewport = {0, 0, size->width, size->height};
  machine.state.grClipWindow = {0, 0, uint32_t(size->width), uint32_t(size->height)};
  machine.gamma.fill(GammaRamp(machine.board.gamma_entries));
  machine.strip = {};
  machine.color_iterators = {};
  machine.manager = {};
  machine.locks = {};
  machine.lfb_access = {};
  machine.screen_clip.reset();
  // The chip's counters start again, and the driver's own go on.
  machine.counters.pixels = {};
  if (machine.api == Api::kGlide3) machine.counters.triangles_out = 0;
  context.renderer.invalidate();
  return true;
}

void set_video_timing(const Context& context, Bytes bytes) {
  Machine& machine = context.machine;
  machine.video_timing.reset();
  if (bytes.size() != sizeof(VideoTiming)) return;
  const auto timing = load<VideoTiming>(bytes.data());
  const auto fits = [](uint32_t side) { return side >= 1 && side <= kMaxScreenSide; };
  if (fits(timing.width) && fits(timing.height)) {
    machine.video_timing = timing;
  } else {
    context.diagnostics.warn("grSstVidMode: {}x{} is empty or beyond the limit of {} pixels a side, so it is ignored",
                             timing.width, timing.height, kMaxScreenSide);
  }
}

bool reset(const Context& context, std::optional<Selector> what) {
  Counters& counters = context.machine.counters;
  context.renderer.finish();
  switch (what.value_or(Selector::kBitsDepth)) {
    case Selector::kPixels: counters.pixels = {}; break;
    case Selector::kPoints: counters.points = 0; break;
    case Selector::kLines: counters.lines = 0; break;
    case Selector::kTriangles: counters.triangles_in = counters.triangles_out = 0; break;
    case Selector::kVertexParameter:
      context.machine.state.layout.reset();
      context.renderer.invalidate();
      break;
    default: return false;
  }
  return true;
}

}  // namespace

uint32_t run_control_call(const Context& context, const Call& call) {
  Machine& machine = context.machine;
  switch (function_of(call)) {
    case Function::grGlideInit:
      machine.initialised = true;
      reset(context, Selector::kLines);
      reset(context, Selector::kTriangles);
      return 0;
    case Function::grGlideShutdown: machine.open = machine.initialised = false; return 0;
    case Function::grSstSelect:
      if (call.arguments[0] != 0) context.diagnostics.report({"grSstSelect: there is only board 0", true});
      return 0;
    case Function::grSstOpen:
    case Function::grSstWinOpen:
    case Function::grSstWinOpenExt: return open_window(context, call) ? 1 : 0;
    case Function::grSstWinClose: return std::exchange(machine.open, false) ? 1 : 0;
    case Function::grSstVidMode: set_video_timing(context, call.data[0]); return 0;
    case Function::grReset: return reset(context, Arguments(context, call).take<Selector>()) ? 1 : 0;
    case Function::grSstResetPerfStats: reset(context, Selector::kPixels); return 0;
    case Function::grResetTriStats: reset(context, Selector::kTriangles); return 0;
    case Function::carryOver:
      context.renderer.finish();
      if (!load_leftovers(call.data[0], machine))
        context.diagnostics.warn("carryOver has the wrong size, so it is ignored");
      return 0;
    case Function::grSelectContext:
    case Function::grSstControl: return 1;
    default: return 0;  // Whatever reads the buffers waits for them, so there is nothing to finish or flush.
  }
}

}  // namespace glidetrace
