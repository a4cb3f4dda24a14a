#include "backend/glide/calls/lfb_writer.h"

#include "backend/glide/derive_pipeline.h"
#include "backend/voodoo/pixel/dither.h"

namespace glidetrace {
namespace {

Pipeline lfb_pipeline(const Machine& machine, const Lock& lock) {
  GlideState state = machine.state;
  state.grSstOrigin.origin = lock.origin;
  // The register of the depth bias holds the constant depth during a lock.
  state.grDepthBiasLevel.level = static_cast<int16_t>(state.grLfbConstantDepth.depth);
  return derive_pipeline(machine, state);
}

}  // namespace

LfbWriter::LfbWriter(const Context& context, const Lock& lock)
    : machine_(context.machine),
      watch_(context.pixel_watch),
      lock_(lock),
      format_(lock.mode, machine_.state.lfb_control()),
      pipeline_(lfb_pipeline(machine_, lock)) {
  context.renderer.finish();
}

// Of all the pipeline, only dithering applies. The masks and the clip window do not.
Stored LfbWriter::bypass(const LfbPixel& pixel, int x, int y, Stored before) const {
  if (format_.has_color()) before.color = dither(pipeline_.dither, pixel.color, x, y);
  if (format_.has_color() && pipeline_.has_destination_alpha) {
    if (format_.has_alpha()) before.aux = static_cast<uint16_t>(pixel.color.a);
  } else if (format_.has_depth()) {
    before.aux = static_cast<uint16_t>(pixel.depth);
  }
  return before;
}

void LfbWriter::write(int x, int y, Bytes pixels) {
  const Size screen = machine_.buffers.size();
  if (y >= screen.height || x >= screen.width || pixels.empty()) return;
  const int row = pipeline_.window_y(y);
  const std::span<uint16_t> color = machine_.buffers[lock_.buffer].row(row);
  const std::span<uint16_t> aux = machine_.buffers[BufferName::kAux].row(row);
  const size_t size = format_.pixel_size();
  const size_t count = std::min(pixels.size() / size, static_cast<size_t>(screen.width - x));
  PixelCounts& counts = machine_.counters.pixels;
  if (!lock_.pipeline) counts.out += count;
  const bool watched = watch_ != nullptr && watch_->pixel.y == row;
  if (!lock_.pipeline && !watched && format_.is_native() &&
      (pipeline_.dither == DitherMode::kDisable || !format_.has_color())) {
    std::memcpy(&color[x], pixels.data(), count * size);
    return;
  }
  for (size_t i = 0; i < count; ++i) {
    const int column = format_.column(x + static_cast<int>(i));
    if (column >= screen.width || (lock_.pipeline && !pipeline_.clip.contains(column, row))) continue;
    const LfbPixel pixel = format_.decode(&pixels[i * size]);
    const Stored before{color[column], aux[column]};
    const bool tells = watched && watch_->pixel.x == column;
    Stored stored;
    if (lock_.pipeline) {
      const PixelStory story = shade_lfb_pixel(pipeline_, pixel.color, pixel.depth, column, row, before);
      ++counts.in;
      count_verdict(story.verdict, counts);
      stored = story.result;
      if (tells) watch_->tell(Fragment::Source::kLfb, &machine_.buffers[lock_.buffer], before, story, &pipeline_);
    } else {
      stored = bypass(pixel, column, y, before);
      if (tells)
        watch_->tell(Fragment::Source::kLfb, &machine_.buffers[lock_.buffer], before, {.result = stored}, nullptr);
    }
    color[column] = stored.color;
    aux[column] = stored.aux;
  }
}

}  // namespace glidetrace
