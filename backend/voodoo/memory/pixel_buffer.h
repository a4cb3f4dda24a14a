// A colour buffer or an auxiliary one.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "backend/doubt.h"
#include "backend/rect.h"
#include "backend/surface.h"
#include "backend/voodoo/pixel/packed_color.h"
#include "format/base/archive.h"

namespace glidetrace {

struct BufferFormat {
  ColorBits bits = ColorBits::k565;
  int samples = 1;

  bool is_wide() const { return bits == ColorBits::k8888; }
  size_t pixel_size() const { return is_wide() ? 4 : 2; }
  PixelFormat pixel_format() const {
    return bits == ColorBits::k565 ? kPixels565 : bits == ColorBits::k1555 ? kPixels1555 : kPixels8888;
  }
  bool operator==(const BufferFormat&) const = default;
};

// Each sample of a pixel has a picture of its own, and those lie side by side.
class PixelBuffer {
 public:
  PixelBuffer() = default;
  explicit PixelBuffer(Size size, BufferFormat format = {}, SurfaceId id = SurfaceId::kNone);

  Size size() const { return size_; }
  Rect bounds() const { return {0, 0, size_.width, size_.height}; }
  const BufferFormat& format() const { return format_; }
  SurfaceId id() const { return id_; }
  size_t memory() const { return 2 * narrow_.size() + 4 * wide_.size(); }

  // Vector code may touch up to 16 pixels past the end of a row, and one row past the last. Patterns of dither and
  // stipple fall alike on every sample, since they are a multiple of 32 apart.
  int column_of(int sample) const { return sample * ((size_.width + 47) / 32 * 32); }
  int stride() const { return column_of(format_.samples); }

  // `Word` has to be of the pixels' size.
  template <class Word = uint16_t>
  std::span<Word> row(int y, int sample = 0) {
    return {&words<Word>(*this)[offset(column_of(sample), y)], size_t(size_.width)};
  }
  template <class Word = uint16_t>
  std::span<const Word> row(int y, int sample = 0) const {
    return {&words<Word>(*this)[offset(column_of(sample), y)], size_t(size_.width)};
  }
  MutableBytes bytes(int y, int sample = 0) {
    return format_.is_wide() ? std::as_writable_bytes(row<uint32_t>(y, sample))
                             : std::as_writable_bytes(row(y, sample));
  }
  Bytes bytes(int y, int sample = 0) const {
    return format_.is_wide() ? std::as_bytes(row<uint32_t>(y, sample)) : std::as_bytes(row(y, sample));
  }

  // A column may be that of any sample.
  uint32_t at(int column, int y) const {
    return format_.is_wide() ? wide_[offset(column, y)] : narrow_[offset(column, y)];
  }
  void set(int column, int y, uint32_t value) {
    if (format_.is_wide()) {
      wide_[offset(column, y)] = value;
    } else {
      narrow_[offset(column, y)] = static_cast<uint16_t>(value);
    }
  }

  // The colour of a pixel's samples, and that as as_surface() has it.
  Color mean_color(int x, int y) const;
  uint32_t shown_color(int x, int y) const { return format_.samples > 1 ? mean_color(x, y).argb() : at(x, y); }
  // Colour is the mean of the samples, in 32 bits if there are several. Anything else is the first of them.
  Surface as_surface(SurfaceName name = SurfaceName::kFront) const;

  // Gives every sample the pixels of one of the same size and bits.
  void copy_to_all_samples(const PixelBuffer& from);

  void archive(Archive& archive) { archive(size_, format_, id_, narrow_, wide_, doubt); }

  // In place of its pixels, it comes to hold its doubt: they are 0 where there is none.
  void become_stand_in();
  bool is_certain() const;

  Doubt doubt;
  std::optional<uint32_t> stands_in_for;  // the bits that are in doubt where it is not 0

  bool operator==(const PixelBuffer& other) const {
    return size_ == other.size_ && format_ == other.format_ && narrow_ == other.narrow_ && wide_ == other.wide_;
  }

 private:
  size_t offset(int column, int y) const { return size_t(y) * size_t(stride()) + size_t(column); }

  template <class Word, class Self>
  static auto& words(Self& self) {
    if constexpr (std::same_as<Word, uint32_t>) {
      return self.wide_;
    } else {
      return self.narrow_;
    }
  }

  Size size_;
  BufferFormat format_;
  SurfaceId id_ = SurfaceId::kNone;
  std::vector<uint16_t> narrow_;  // one of these two is empty
  std::vector<uint32_t> wide_;
};

}  // namespace glidetrace
