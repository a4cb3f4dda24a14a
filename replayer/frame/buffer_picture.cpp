#include "replayer/frame/buffer_picture.h"

#include <algorithm>

#include "replayer/playback/buffer_after.h"

namespace glidetrace {
namespace {

Picture grey_picture(const Surface& surface, ValueRange range) {
  Picture picture{surface.size()};
  for (int y = 0; y < surface.size().height; ++y) {
    for (int x = 0; x < surface.size().width; ++x) {
      const uint8_t shade = stretched(surface.format().value.of(surface.at(x, y)), range);
      picture.pixels.push_back({shade, shade, shade});
    }
  }
  return picture;
}

int greatest_value(const Surface& surface) {
  uint32_t greatest = 0;
  for (int y = 0; y < surface.size().height; ++y) {
    for (int x = 0; x < surface.size().width; ++x)
      greatest = std::max(greatest, surface.format().value.of(surface.at(x, y)));
  }
  return static_cast<int>(greatest);
}

void mask_channels(Picture& picture, std::array<bool, 3> kept) {
  const auto count = std::ranges::count(kept, true);
  for (Rgb& pixel : count < 3 ? picture.pixels : std::span<Rgb>()) {
    pixel = {kept[0] ? pixel.r : uint8_t{0}, kept[1] ? pixel.g : uint8_t{0}, kept[2] ? pixel.b : uint8_t{0}};
    if (count == 1) pixel.r = pixel.g = pixel.b = std::max({pixel.r, pixel.g, pixel.b});
  }
}

}  // namespace

ValueRange automatic_depth_range(const Surface& depths) {
  const ValueRange whole = whole_depth_range(depths);
  ValueRange range{whole.white, 0};
  for (int y = 0; y < depths.size().height; ++y) {
    for (int x = 0; x < depths.size().width; ++x) {
      const auto depth = static_cast<int>(depths.format().value.of(depths.at(x, y)));
      if (depth != 0 && depth != whole.white) range = {std::min(range.black, depth), std::max(range.white, depth)};
    }
  }
  return range.black < range.white ? range : whole;
}

ValueRange automatic_color_range(Bytes values) {
  std::array<size_t, 256> counts{};
  for (const std::byte value : values) ++counts[size_t(value)];
  ValueRange range = kWholeColorRange;
  while (range.black < range.white && counts[size_t(range.black)] == 0) ++range.black;
  for (size_t above = 0; range.white > range.black && (above += counts[size_t(range.white)]) <= values.size() / 100;)
    --range.white;
  return range.black < range.white ? range : kWholeColorRange;
}

Surface color_buffer(const FrameView& view, ShownBuffer buffer) {
  const GpuState& state = *view.after.state;
  if (buffer == ShownBuffer::kFinished && view.finished.size() == state.screen()) return view.finished;
  return state.surface(buffer == ShownBuffer::kFront  ? SurfaceName::kFront
                       : buffer == ShownBuffer::kBack ? SurfaceName::kBack
                                                      : view.drawn);
}

Surface grey_buffer(const FrameView& view, ShownBuffer buffer) {
  const GpuState& state = *view.after.state;
  if (buffer == ShownBuffer::kAlpha)
    return alphas_of(state, view.drawn, [&](SurfaceName name) { return state.surface(name); });
  return state.surface(buffer == ShownBuffer::kStencil ? SurfaceName::kStencil : SurfaceName::kDepth);
}

Picture looked_at(const Surface& surface, const Look& look, const GammaTable& gamma) {
  switch (look.buffer) {
    case ShownBuffer::kDepth:
      return grey_picture(surface, look.depth_range ? *look.depth_range : automatic_depth_range(surface));
    case ShownBuffer::kAlpha: return grey_picture(surface, whole_depth_range(surface));
    // Most stencils hold only the first few numbers.
    case ShownBuffer::kStencil: return grey_picture(surface, {0, greatest_value(surface)});
    default: break;
  }
  Picture picture = to_picture(surface, look.gamma ? std::optional(gamma) : std::nullopt);
  mask_channels(picture, look.channels);
  for (Rgb& pixel : look.color_range != kWholeColorRange ? picture.pixels : std::span<Rgb>())
    pixel = {stretched(pixel.r, look.color_range), stretched(pixel.g, look.color_range),
             stretched(pixel.b, look.color_range)};
  return picture;
}

Picture buffer_picture(const FrameView& view, const Look& look, WithOverlay with_overlay) {
  Picture picture = looked_at(shown_buffer(view, look.buffer), look, view.after.state->gamma_table());
  if (with_overlay == WithOverlay::kYes && view.overlay.size() == picture.size) view.overlay.paint(picture);
  return picture;
}

}  // namespace glidetrace
