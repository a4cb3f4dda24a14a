#include "backend/glide/renderer.h"

#include <algorithm>

#include "backend/glide/derive_pipeline.h"

namespace glidetrace {

void Renderer::forget_texels(int tmu, uint32_t address, uint32_t size) {
  bound_ = false;
  for (Easel& easel : easels_) {
    if (easel.canvas && !easel.is_ahead && machine_.tmus[0].memory.overlap(easel.canvas->place, {address, size}))
      easel.canvas.reset();
  }
  if (!rasterizer_) return;
  rasterizer_->forget_texels(tmu, address, size);
  if (const uint32_t end = machine_.tmus[tmu].memory.size(); address + size > end)
    rasterizer_->forget_texels(tmu, 0, address + size - end);
}

void Renderer::set_effort(Effort effort) {
  effort_ = effort;
  bound_ = false;
  scout_.reset();
  if (effort != Effort::kDraw) scout_.emplace(*rasterizer_, effort);
  if (effort == Effort::kProbe) machine_.buffers.stand_in_for_colors();
  if (effort == Effort::kDraw) machine_.buffers.drop_doubts();
}

void Renderer::derive() {
  pipeline_ = derive_pipeline(machine_, machine_.state);
  fetch_.emplace(machine_, machine_.state, pipeline_).note_shared_iterators(pipeline_);
  sends_rgb_ = machine_.state.sends_rgb();
}

// Whether its draws read bytes that they write, other than as the same pixel.
bool Renderer::is_fed_back(const Pipeline& p) const {
  return std::ranges::any_of(std::array{p.target, p.aux_target}, [&](BufferName name) {
    const std::optional<Canvas> canvas = find_canvas(machine_, machine_.state, name);
    return canvas && samples_any_of(p, machine_.tmus[0].memory, canvas->place);
  });
}

void Renderer::bind() {
  const Pipeline& p = pipeline();
  // Such draws see the texels as each call finds them, however often somebody else has the drawing finished.
  const bool is_fed = may_have_canvas(machine_.state) && is_fed_back(p);
  is_fed ? finish() : put_away_old_canvases();
  const Target target{&buffer(p.target), p.uses_aux() ? &buffer(p.aux_target) : nullptr};
  stipple_.reset();
  if (p.stipple_rotates) stipple_.emplace(chip(), machine_.stipple_turns);
  (stipple_ ? *stipple_ : chip()).bind(p, machine_.tmus, target);
  bound_ = !is_fed;
}

// Those that draws no longer go to.
void Renderer::put_away_old_canvases() {
  for (const BufferName name : {BufferName::kTexture, BufferName::kTextureAux}) {
    const Easel& easel = easels_[is_aux(name) ? 1 : 0];
    if (!easel.is_ahead) continue;
    const std::optional<Canvas> now = find_canvas(machine_, machine_.state, name);
    if (!now || !now->has_pixels_of(*easel.canvas)) finish();
  }
}

Renderer::Easel& Renderer::easel_for(BufferName name, const Canvas& canvas) {
  put_away_old_canvases();
  Easel& easel = easels_[is_aux(name) ? 1 : 0];
  if (!easel.canvas || !easel.canvas->has_pixels_of(canvas)) easel = {canvas, canvas.read(machine_.tmus[0].memory)};
  return easel;
}

PixelBuffer& Renderer::buffer(BufferName name) {
  if (!is_in_texture(name)) return machine_.buffers[name];
  const std::optional<Canvas> canvas = find_canvas(machine_, machine_.state, name);
  if (!canvas) return machine_.buffers[buffer_in_effect(machine_, name)];
  Easel& easel = easel_for(name, *canvas);
  easel.is_ahead = true;
  return easel.pixels;
}

const PixelBuffer& Renderer::read(BufferName name, const Rect& area) {
  finish();
  if (const std::optional<Canvas> canvas = find_canvas(machine_, machine_.state, name))
    return easel_for(name, *canvas).pixels;
  const PixelBuffer& whole = machine_.buffers[buffer_in_effect(machine_, name)];
  if (whole.format().samples == 1 || is_aux(name)) return whole;
  const BufferFormat format{whole.format().bits};
  if (resolved_.size() != whole.size() || resolved_.format() != format) resolved_ = PixelBuffer(whole.size(), format);
  const Rect within = area & whole.bounds();
  work_.charge(within);
  for (int y = within.top; y < within.bottom; ++y) {
    for (int x = within.left; x < within.right; ++x)
      resolved_.set(x, y, truncate_to(format.bits, whole.mean_color(x, y)));
  }
  return resolved_;
}

void Renderer::settle_canvases() {
  if (easels_[0].is_ahead || easels_[1].is_ahead) finish();
}

void Renderer::finish() {
  if (rasterizer_) machine_.counters.pixels += chip().finish();
  for (Easel& easel : easels_) {
    if (!easel.is_ahead) continue;
    machine_.texels_are_in_doubt |= std::exchange(easel.pixels.doubt, {}).bits() != 0;
    const ByteRange place = easel.canvas->place;
    if (easel.canvas->write(easel.pixels, machine_.tmus[0].memory)) forget_texels(0, place.address, place.size);
    easel.is_ahead = bound_ = false;
  }
}

}  // namespace glidetrace
