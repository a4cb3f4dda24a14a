// The colour buffers, in RGB 565, and the auxiliary buffer, which holds depth or alpha.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "backend/rect.h"
#include "backend/surface.h"
#include "format/api/screen.h"
#include "format/glide/constants.h"

namespace glidetrace {

// Depth and alpha are both in the auxiliary buffer.
constexpr BufferName buffer_of(SurfaceName name) {
  return name == SurfaceName::kFront  ? BufferName::kFront
         : name == SurfaceName::kBack ? BufferName::kBack
                                      : BufferName::kAux;
}

class PixelBuffer {
 public:
  PixelBuffer() = default;
  explicit PixelBuffer(Size size)
      : size_(size), pixels_(static_cast<size_t>(stride()) * static_cast<size_t>(size.height + 1)) {}

  Size size() const { return size_; }
  Rect bounds() const { return {0, 0, size_.width, size_.height}; }
  // Vector code may touch up to 16 pixels past the end of a row, and one row past the last.
  int stride() const { return (size_.width + 47) / 32 * 32; }

  std::span<uint16_t> row(int y) { return {&pixels_[offset(y)], static_cast<size_t>(size_.width)}; }
  std::span<const uint16_t> row(int y) const { return {&pixels_[offset(y)], static_cast<size_t>(size_.width)}; }

  Surface as_surface(SurfaceName name = SurfaceName::kFront) const {
    const PixelFormat aux{.bytes = 2, .value = {0, uint8_t(name == SurfaceName::kDepth ? 16 : 8)}};
    return {size_, buffer_of(name) == BufferName::kAux ? aux : kPixels565, std::as_bytes(std::span(pixels_)),
            2 * size_t(stride())};
  }

  bool operator==(const PixelBuffer&) const = default;

 private:
  size_t offset(int y) const { return static_cast<size_t>(y) * static_cast<size_t>(stride()); }

  Size size_;
  std::vector<uint16_t> pixels_;
};

class FrameBuffers {
 public:
  FrameBuffers() = default;
  FrameBuffers(Size size, size_t color_buffers) : color_(color_buffers, PixelBuffer(size)), aux_(size) {}

  Size size() const { return aux_.size(); }
  Rect bounds() const { return aux_.bounds(); }
  size_t color_count() const { return color_.size(); }
  size_t front_index() const { return front_; }

  // The colour buffer that will be on the screen after so many swaps.
  const PixelBuffer& color(size_t swaps) const { return color_[(front_ + swaps) % color_.size()]; }

  const PixelBuffer& operator[](BufferName name) const { return select(*this, name); }
  PixelBuffer& operator[](BufferName name) { return select(*this, name); }

  void swap() { front_ = (front_ + 1) % color_.size(); }

 private:
  template <class Self>
  static auto select(Self& self, BufferName name) -> decltype((self.aux_)) {
    if (name != BufferName::kFront && name != BufferName::kBack) return self.aux_;
    return self.color_[(self.front_ + (name == BufferName::kBack ? 1 : 0)) % self.color_.size()];
  }

  std::vector<PixelBuffer> color_{1};
  PixelBuffer aux_;
  size_t front_ = 0;
};

}  // namespace glidetrace
