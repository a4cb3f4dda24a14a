#include "backend/voodoo/memory/pixel_buffer.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace glidetrace {

PixelBuffer::PixelBuffer(Size size, BufferFormat format, SurfaceId id) : size_(size), format_(format), id_(id) {
  const size_t count = offset(0, size.height + 1);
  format.is_wide() ? wide_.resize(count) : narrow_.resize(count);
}

Color PixelBuffer::mean_color(int x, int y) const {
  // Two channels side by side in each sum.
  uint32_t red_blue = 0;
  uint32_t alpha_green = 0;
  for (int sample = 0; sample < format_.samples; ++sample) {
    const uint32_t pixel = at(column_of(sample) + x, y);
    const uint32_t argb = format_.is_wide() ? pixel : from_buffer(format_.bits, pixel).argb();
    red_blue += argb & 0x00FF00FF;
    alpha_green += argb >> 8 & 0x00FF00FF;
  }
  const auto count = static_cast<uint32_t>(format_.samples);
  const auto mean = [&](uint32_t sums) {
    return (sums + count / 2 * 0x00010001) >> std::countr_zero(count) & 0x00FF00FF;
  };
  return Color::from_argb(mean(alpha_green) << 8 | mean(red_blue));
}

Surface PixelBuffer::as_surface(SurfaceName name) const {
  Surface whole(size_, format_.pixel_format(),
                format_.is_wide() ? std::as_bytes(std::span(wide_)) : std::as_bytes(std::span(narrow_)),
                format_.pixel_size() * size_t(stride()), id_);
  if (name == SurfaceName::kDepth) return whole.part({0, uint8_t(format_.is_wide() ? 24 : 16)});
  if (name == SurfaceName::kAlpha) return whole.part({0, 8});
  if (name == SurfaceName::kStencil) return format_.is_wide() ? whole.part({kStencilShift, 8}) : Surface();
  if (format_.samples == 1) return whole;
  Buffer rows(size_t{4} * size_.width * size_.height);
  for (int y = 0; y < size_.height; ++y) {
    for (int x = 0; x < size_.width; ++x) store(&rows[4 * (size_t(y) * size_.width + x)], shown_color(x, y));
  }
  return OwnedSurface(size_, kPixels8888, std::move(rows), id_);
}

void PixelBuffer::copy_to_all_samples(const PixelBuffer& from) {
  for (int y = 0; y < size_.height; ++y) {
    for (int sample = 0; sample < format_.samples; ++sample) std::ranges::copy(from.bytes(y), bytes(y, sample).begin());
  }
}

void PixelBuffer::become_stand_in() {
  const Rect area = doubt.area() & bounds();
  stands_in_for = std::exchange(doubt, {}).bits();
  std::ranges::fill(narrow_, 0);
  std::ranges::fill(wide_, 0);
  const size_t size = format_.pixel_size();
  for (int y = area.top; !area.empty() && y < area.bottom; ++y) {
    for (int sample = 0; sample < format_.samples; ++sample)
      std::ranges::fill(bytes(y, sample).subspan(area.left * size, area.width() * size), std::byte{1});
  }
}

bool PixelBuffer::is_certain() const {
  const auto is_blank = [](const auto& words) {
    return std::reduce(words.begin(), words.end(), 0U, std::bit_or()) == 0;
  };
  return doubt.bits() == 0 && (!stands_in_for || (is_blank(narrow_) && is_blank(wide_)));
}

}  // namespace glidetrace
