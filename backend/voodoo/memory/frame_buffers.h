// The colour buffers, and the auxiliary buffer, which holds depth or alpha, or depth and stencil.
#pragma once

#include <algorithm>
#include <vector>

#include "backend/voodoo/memory/pixel_buffer.h"
#include "format/glide/constants.h"

namespace glidetrace {

class FrameBuffers {
 public:
  FrameBuffers() = default;
  FrameBuffers(Size size, size_t color_buffers, BufferFormat format) : color_(0), aux_(size, format, SurfaceId{1}) {
    for (size_t i = 0; i < color_buffers; ++i) color_.emplace_back(size, format, SurfaceId{2 + i});
  }

  const BufferFormat& format() const { return aux_.format(); }
  Size size() const { return aux_.size(); }
  Rect bounds() const { return aux_.bounds(); }
  size_t color_count() const { return color_.size(); }
  size_t front_index() const { return front_; }

  // The colour buffer that will be on the screen after so many swaps.
  const PixelBuffer& color(size_t swaps) const { return color_[(front_ + swaps) % color_.size()]; }

  const PixelBuffer& operator[](BufferName name) const { return select(*this, name); }
  PixelBuffer& operator[](BufferName name) { return select(*this, name); }

  void swap() { front_ = (front_ + 1) % color_.size(); }

  void archive(Archive& archive) { archive(color_, aux_, front_); }

  bool is_certain() const { return aux_.is_certain() && std::ranges::all_of(color_, &PixelBuffer::is_certain); }
  void stand_in_for_colors() { std::ranges::for_each(color_, &PixelBuffer::become_stand_in); }
  void drop_doubts() {
    aux_.doubt = {};
    for (PixelBuffer& buffer : color_) buffer.doubt = {};
  }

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
