#include "replayer/frame/buffer_picture.h"

#include <algorithm>

namespace glidetrace {
namespace {

template <class Level>
Picture grey_picture(const PixelBuffer& buffer, Level level) {
  Picture picture{buffer.size()};
  for (int y = 0; y < buffer.size().height; ++y) {
    for (const uint16_t value : buffer.row(y)) {
      const auto shade = static_cast<uint8_t>(level(value));
      picture.pixels.push_back({shade, shade, shade});
    }
  }
  return picture;
}

void mask_channels(Picture& picture, std::array<bool, 3> kept) {
  const auto count = std::ranges::count(kept, true);
  for (Rgb& pixel : count < 3 ? picture.pixels : std::span<Rgb>()) {
    pixel = {kept[0] ? pixel.r : uint8_t{0}, kept[1] ? pixel.g : uint8_t{0}, kept[2] ? pixel.b : uint8_t{0}};
    if (count == 1) pixel.r = pixel.g = pixel.b = std::max({pixel.r, pixel.g, pixel.b});
  }
}

}  // namespace

DepthRange automatic_depth_range(const PixelBuffer& aux) {
  DepthRange range{0xFFFF, 0};
  for (int y = 0; y < aux.size().height; ++y) {
    for (const int depth : aux.row(y)) {
      if (depth != 0 && depth != 0xFFFF) range = {std::min(range.black, depth), std::max(range.white, depth)};
    }
  }
  return range.black < range.white ? range : DepthRange();
}

const PixelBuffer& color_buffer(const FrameView& view, ShownBuffer buffer) {
  const FrameBuffers& buffers = view.after.machine.buffers;
  if (buffer == ShownBuffer::kFinished && view.finished.size() == buffers.size()) return view.finished;
  return buffers[buffer == ShownBuffer::kFront  ? BufferName::kFront
                 : buffer == ShownBuffer::kBack ? BufferName::kBack
                                                : view.drawn];
}

Picture buffer_picture(const FrameView& view, const Look& look, WithOverlay with_overlay) {
  const Machine& machine = view.after.machine;
  const PixelBuffer& aux = machine.buffers[BufferName::kAux];
  Picture picture;
  if (look.buffer == ShownBuffer::kDepth) {
    const DepthRange range = look.depth_range ? *look.depth_range : automatic_depth_range(aux);
    const int span = std::max(range.white - range.black, 1);
    picture = grey_picture(aux, [&](int depth) { return clamp_byte((depth - range.black) * 255 / span); });
  } else if (look.buffer == ShownBuffer::kAlpha) {
    picture = grey_picture(aux, [](int alpha) { return alpha & 255; });
  } else {
    picture = to_picture(color_buffer(view, look.buffer), look.gamma ? machine.gamma : std::array<GammaRamp, 3>());
    mask_channels(picture, look.channels);
  }
  if (with_overlay == WithOverlay::kYes) view.overlay.paint(picture);
  return picture;
}

}  // namespace glidetrace
