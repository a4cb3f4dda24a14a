// A buffer of any size and pixel format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "backend/color.h"
#include "backend/rect.h"
#include "format/api/screen.h"
#include "format/base/bytes.h"

namespace glidetrace {

struct BitField {
  uint8_t shift = 0;
  uint8_t bits = 0;  // 0 if the format lacks it

  constexpr uint32_t most() const { return static_cast<uint32_t>((uint64_t{1} << bits) - 1); }
  constexpr uint32_t of(uint32_t pixel) const { return pixel >> shift & most(); }
  bool operator==(const BitField&) const = default;
};

// A pixel is a little-endian number of 1, 2 or 4 bytes.
struct PixelFormat {
  uint8_t bytes = 2;
  BitField red, green, blue;  // of at most 8 bits
  BitField value;             // in place of those: a depth, an alpha or an index
  BitField alpha;             // beside the colour

  bool is_valid() const;
  // Each channel is widened by repeating its bits, and cut again by dropping the low ones.
  Color color(uint32_t pixel) const;
  uint32_t pack(Color color) const;
  bool operator==(const PixelFormat&) const = default;
};

constexpr PixelFormat kPixels565{2, {11, 5}, {5, 6}, {0, 5}};
constexpr PixelFormat kPixels1555{2, {10, 5}, {5, 5}, {0, 5}, {}, {15, 1}};
constexpr PixelFormat kPixels8888{4, {16, 8}, {8, 8}, {0, 8}, {}, {24, 8}};

// The front buffer is on the screen, and the texture is one that draws go to. A Gpu may keep several of these in the
// same memory.
enum class SurfaceName : uint8_t { kFront, kBack, kDepth, kAlpha, kStencil, kTexture };

// Tells one buffer from another, whatever their names are at the time.
enum class SurfaceId : uint64_t { kNone };

// As a rule a view: the bytes belong to whoever handed it out.
class Surface {
 public:
  Surface() = default;
  Surface(Size size, const PixelFormat& format, Bytes pixels, size_t stride, SurfaceId id = SurfaceId::kNone)
      : size_(size), format_(format), pixels_(pixels), stride_(stride), id_(id) {}

  Size size() const { return size_; }
  Rect bounds() const { return {0, 0, size_.width, size_.height}; }
  const PixelFormat& format() const { return format_; }
  SurfaceId id() const { return id_; }
  // The same pixels, with only some of their bits as the value.
  Surface part(BitField value) const;

  // Row 0 is the top one.
  Bytes row(int y) const { return pixels_.subspan(size_t(y) * stride_, size_t(size_.width) * format_.bytes); }
  uint32_t at(int x, int y) const {
    const std::byte* pixel = &row(y)[size_t(x) * format_.bytes];
    return format_.bytes == 2   ? load<uint16_t>(pixel)
           : format_.bytes == 4 ? load<uint32_t>(pixel)
                                : load<uint8_t>(pixel);
  }
  Color color_at(int x, int y) const { return format_.color(at(x, y)); }

  // The same on every host.
  uint64_t hash() const;
  // In size, format and pixels.
  bool operator==(const Surface& other) const;

 private:
  friend class OwnedSurface;

  Size size_;
  PixelFormat format_;
  Bytes pixels_;
  size_t stride_ = 0;
  SurfaceId id_ = SurfaceId::kNone;
  std::shared_ptr<const Buffer> own_rows_;
};

// To the same place among rows of the surface's width, without gaps.
void copy_area(const Surface& surface, const Rect& area, MutableBytes rows);

// A surface that keeps its own bytes, as do its copies of either type.
class OwnedSurface : public Surface {
 public:
  OwnedSurface() = default;
  explicit OwnedSurface(const Surface& surface);
  // The rows have no gaps between them.
  OwnedSurface(Size size, const PixelFormat& format, Buffer rows, SurfaceId id = SurfaceId::kNone);
};

}  // namespace glidetrace
