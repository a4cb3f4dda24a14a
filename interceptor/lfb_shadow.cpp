#include "interceptor/lfb_shadow.h"

#include <new>

#include "format/api/pixel_runs.h"

namespace glidetrace {
namespace {

// All that a title can address in the widest mode. Pages cost nothing until they are touched.
constexpr size_t kShadowBytes = size_t{lfb_stride(kMaxScreenSide, 4)} * kMaxScreenSide;

template <class Pixel>
void append_runs(int left, int y, Bytes now, MutableBytes known, Buffer& runs) {
  const size_t count = now.size() / sizeof(Pixel);
  const auto changed = [&](size_t x) {
    return load<Pixel>(&now[x * sizeof(Pixel)]) != load<Pixel>(&known[x * sizeof(Pixel)]);
  };
  for (size_t x = 0; x < count; ++x) {
    const size_t first = x;
    while (x < count && changed(x)) ++x;
    if (x == first) continue;
    const MutableBytes pixels = known.subspan(first * sizeof(Pixel), (x - first) * sizeof(Pixel));
    std::memcpy(pixels.data(), &now[first * sizeof(Pixel)], pixels.size());
    append_value(runs, PixelRun{static_cast<uint16_t>(left + first), static_cast<uint16_t>(y),
                                static_cast<uint16_t>(x - first)});
    append(runs, pixels);
  }
}

}  // namespace

void LfbShadow::aim(const Lock& lock, LockType type, Size screen) {
  if (!memory_) memory_.reset(static_cast<std::byte*>(std::calloc(kShadowBytes, 1)));
  if (!memory_) throw std::bad_alloc();
  lock_ = lock;
  type_ = type;
  screen_ = screen;
  known_.resize(pixel_size(lock.mode) * static_cast<size_t>(screen.width) * static_cast<size_t>(screen.height));
}

MutableBytes LfbShadow::title_row(int y, const Rect& area) const {
  const size_t size = pixel_size(lock_->mode);
  return {memory_.get() + static_cast<size_t>(pointer_row(y)) * stride() + area.left * size, area.width() * size};
}

MutableBytes LfbShadow::known_row(int y, const Rect& area) {
  const size_t size = pixel_size(lock_->mode);
  return MutableBytes(known_).subspan((static_cast<size_t>(y) * screen_.width + area.left) * size, area.width() * size);
}

void LfbShadow::fill(Rect area, const LfbFormat& format, const PixelBuffer& color, const PixelBuffer& aux,
                     bool aux_is_alpha) {
  for (int y = area.top; y < area.bottom; ++y) {
    const MutableBytes known = known_row(y, area);
    format.encode_row(color.row(y).subspan(area.left, area.width()), aux.row(y).subspan(area.left, area.width()),
                      aux_is_alpha, known);
    std::memcpy(title_row(y, area).data(), known.data(), known.size());
  }
}

void LfbShadow::take_changes(Rect area, Buffer& runs) {
  const auto append_row = pixel_size(lock_->mode) == 2 ? append_runs<uint16_t> : append_runs<uint32_t>;
  for (int y = area.top; y < area.bottom; ++y) {
    const Bytes now = title_row(y, area);
    const MutableBytes known = known_row(y, area);
    if (!same_bytes(now, known)) append_row(area.left, pointer_row(y), now, known, runs);
  }
}

}  // namespace glidetrace
