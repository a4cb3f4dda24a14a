// grBufferClear and grBufferClearExt.
#include "backend/glide/calls/context.h"
#include "backend/voodoo/pixel/dither.h"

namespace glidetrace {
namespace {

// All but the colour and the area.
Clear clear_for(const Context& context, const Call& call, const Pipeline& p) {
  const bool is_extended = function_of(call) == Function::grBufferClearExt;
  Clear clear{.area = p.clip, .mask = {p.writes_color ? p.color_mask : 0}, .sample_mask = p.sample_mask};
  if (p.aux_write != AuxWrite::kNone) clear.mask.aux = static_cast<uint32_t>(p.farthest());
  clear.aux = p.aux_write == AuxWrite::kAlpha ? call.named("alpha") & 255 : call.named("depth");
  // The older call takes a W to be of 16 bits.
  if (!is_extended && p.is_wide() && p.depth == DepthSource::kW) clear.aux = clear.aux << 8 | 0xFF;
  clear.aux &= clear.mask.aux;
  if (is_extended && p.stencil) {
    clear.mask.aux |= static_cast<uint32_t>(p.stencil->write_mask) << kStencilShift;
    clear.aux |= call.named("stencil") << kStencilShift;
  }
  clear.target = {&context.renderer.buffer(p.target), &context.renderer.buffer(p.aux_target)};
  return clear;
}

}  // namespace

void run_clear(const Context& context, const Call& call) {
  if (!context.require_window(call)) return;
  Machine& machine = context.machine;
  if (may_have_canvas(machine.state)) list_canvases(machine);
  if (!context.renderer.draws()) return;
  const Pipeline& p = context.renderer.pipeline();
  Clear clear = clear_for(context, call, p);
  if (p.clip.empty() || clear.mask == Stored()) return;

  Color color = unpack_color(call.named("color"), machine.window.color_format);
  color.a |= static_cast<int>(call.named("alpha") & 255);  // The driver leaves the colour's own in.
  const auto fill_rows = [&](int top, int bottom, DitherMode mode, bool follows_origin) {
    clear.area.top = top;
    clear.area.bottom = bottom;
    for (int row = 0; row < 4; ++row) {
      for (int x = 0; x < 4; ++x)
        clear.pattern[row][x] = dither(mode, p.bits, color, x, follows_origin ? p.window_y(row) : row);
    }
    if (top < bottom) context.renderer.clear(clear);
  };
  if (machine.board.chip == Chip::kVoodoo2 && p.clip.width() == machine.buffers.size().width) {
    // Whole rows of tiles go to the blitter, which does not dither. The driver fills the rest with the origin on top.
    constexpr int kTileRows = 32;
    const int top = std::min(round_up(p.clip.top, kTileRows), p.clip.bottom);
    const int bottom = std::max(p.clip.bottom / kTileRows * kTileRows, top);
    fill_rows(p.clip.top, top, p.dither, false);
    fill_rows(top, bottom, DitherMode::kDisable, false);
    fill_rows(bottom, p.clip.bottom, p.dither, false);
  } else {
    fill_rows(p.clip.top, p.clip.bottom, machine.board.has_one_pool() ? DitherMode::kDisable : p.dither, true);
  }
  machine.counters.pixels.out += static_cast<uint64_t>(p.clip.width()) * p.clip.height();
}

}  // namespace glidetrace
