#include "backend/glide/calls/lfb_writer.h"

#include "backend/glide/derive_pipeline.h"

namespace glidetrace {
namespace {

Pipeline lfb_pipeline(const Machine& machine, const Lock& lock) {
  GlideState state = machine.state;
  state.grSstOrigin.origin = lock.origin;
  if (lock.buffer != BufferName::kTexture) {
    state.grRenderBuffer.buffer = BufferName::kBack;
    state.grClipWindow = machine.screen_clip.value_or(state.grClipWindow);
  }
  Pipeline p = derive_pipeline(machine, state);
  // The register of the depth bias holds the constant depth during a lock.
  p.depth_bias = static_cast<int>(state.grLfbConstantDepth.depth) & p.farthest();
  return p;
}

}  // namespace

LfbWriter::LfbWriter(const Context& context, const Lock& lock)
    : machine_(context.machine),
      watch_(context.pixel_watch),
      lock_(lock),
      format_(lock.mode, machine_.buffers.format().bits, machine_.state.lfb_control()),
      pipeline_(lfb_pipeline(machine_, lock)) {
  Renderer& renderer = context.renderer;
  renderer.finish();
  own_ = &renderer.buffer(lock.buffer);
  // Depth that goes round the pipeline with a colour is for the buffer that draws use.
  target_ = is_aux(lock.buffer) ? Target{nullptr, own_} : Target{own_, &renderer.buffer(pipeline_.aux_target)};
  if (is_in_texture(lock.buffer) || pipeline_.aux_target != BufferName::kAux) renderer.invalidate();
  pipeline_.screen_height = own_->size().height;
  if (!lock.pipeline) pipeline_.samples = own_->format().samples;
  pipeline_.sample_mask = pipeline_.samples > 1 ? machine_.state.grTBufferWriteMaskExt.samples : 1;
  if (target_.aux->format().samples < pipeline_.samples) target_.aux = nullptr;
  // Later boards let such pixels straight into memory.
  if (!lock.pipeline && format_.is_native() && (machine_.board.has_one_pool() || !format_.has_color()))
    pipeline_.dither = DitherMode::kDisable;
  if (!lock.pipeline || renderer.effort() == Effort::kDraw) return;
  const std::optional<Pipeline> scouting = scouting_pipeline(pipeline_, target_, renderer.effort());
  if (scouting) pipeline_ = *scouting;
  if (!scouting) pipeline_.sample_mask = 0;
}

void LfbWriter::write_sample(const LfbPixel& pixel, int x, int row, int sample) {
  const Stored before = target_.at(x, row, sample);
  const bool is_watched = watch_ != nullptr && watch_->pixel == Pixel{x, row};
  if (!lock_.pipeline) {
    Stored stored =
        format_.bypass(pixel, before, pipeline_.has_alpha_buffer(), pipeline_.dither, x, pipeline_.window_y(row));
    if (own_->stands_in_for && format_.has_color()) stored.color = 0;
    return is_watched ? watch_->write(Fragment::Source::kLfb, target_, sample, {.result = stored}, nullptr)
                      : target_.set(x, row, sample, stored);
  }
  const PixelStory story = shade_lfb_pixel(pipeline_, pixel.color, pixel.depth, x, row, before);
  ++machine_.counters.pixels.in;
  count_verdict(story.verdict, machine_.counters.pixels);
  is_watched ? watch_->write(Fragment::Source::kLfb, target_, sample, story, &pipeline_)
             : target_.set(x, row, sample, story.result);
}

void LfbWriter::write(int x, int y, Bytes pixels) {
  const Size screen = own_->size();
  if (y >= screen.height || x >= screen.width || pixels.empty()) return;
  const int row = pipeline_.window_y(y);
  const size_t size = format_.pixel_size();
  const size_t count = std::min(pixels.size() / size, static_cast<size_t>(screen.width - x));
  if (!lock_.pipeline) machine_.counters.pixels.out += count;
  const bool is_copied = !lock_.pipeline && format_.is_native() && pipeline_.dither == DitherMode::kDisable &&
                         !(format_.has_alpha() && pipeline_.has_alpha_buffer()) && !own_->stands_in_for &&
                         (watch_ == nullptr || watch_->pixel.y != row);
  for (int sample = 0; sample < pipeline_.samples; ++sample) {
    if ((pipeline_.sample_mask >> sample & 1) == 0) continue;
    if (is_copied) std::memcpy(&own_->bytes(row, sample)[x * size], pixels.data(), count * size);
    for (size_t i = 0; !is_copied && i < count; ++i) {
      const int column = format_.column(x + static_cast<int>(i));
      if (column < screen.width && (!lock_.pipeline || pipeline_.clip.contains(column, row)))
        write_sample(format_.decode(&pixels[i * size]), column, row, sample);
    }
  }
}

}  // namespace glidetrace
