// Rectangles in the board's one flat memory.
#pragma once

#include "backend/texture.h"
#include "backend/verite/memory/formats.h"

namespace glidetrace::redline {

inline bool overlap(ByteRange a, ByteRange b) { return std::max(a.address, b.address) < std::min(a.end(), b.end()); }

// Rows of bytes.
struct Block {
  uint32_t base = 0;
  uint32_t stride = 0;
  uint32_t row_bytes = 0;
  uint32_t rows = 0;

  static Block of(ByteRange range) { return {range.address, range.size, range.size, 1}; }

  // The part that is in a memory of this size, with no row running into the next. The other members need such a one.
  Block within(uint32_t memory) const {
    if (base >= memory || row_bytes == 0 || rows == 0) return {};
    if (rows == 1 || stride == 0) return of({base, std::min(row_bytes, memory - base)});
    const uint32_t width = std::min(row_bytes, stride);
    return width > memory - base ? Block()
                                 : Block{base, stride, width, std::min(rows, (memory - base - width) / stride + 1)};
  }

  bool empty() const { return row_bytes == 0 || rows == 0; }
  ByteRange row(uint32_t y) const { return {base + y * stride, row_bytes}; }
  ByteRange range() const { return {base, empty() ? 0 : (rows - 1) * stride + row_bytes}; }
  bool contains(uint32_t address) const {
    return address - base < range().size && (address - base) % stride < row_bytes;
  }

  // It may say so of two that only lie between each other's rows, but not of interleaved buffers.
  bool overlaps(const Block& other) const {
    const auto is_beside = [](const Block& first, const Block& second) {
      const uint32_t gap = second.base - first.base;
      return first.stride == second.stride && gap >= first.row_bytes && gap <= first.stride - second.row_bytes;
    };
    return overlap(range(), other.range()) && !is_beside(*this, other) && !is_beside(other, *this);
  }

  bool operator==(const Block&) const = default;
};

// Rows of pixels. Depths are as if they were of a format of their size.
struct Plane {
  uint32_t base = 0;
  uint32_t stride = 0;
  Size size;
  Format format = Format::k565;

  Block block() const {
    return {base, stride, uint32_t(facts_of(format).row_bytes(size.width)), uint32_t(size.height)};
  }

  // The rest is for formats of whole bytes.
  uint32_t pixel_bytes() const { return uint32_t(facts_of(format).bits / 8); }
  Rect bounds() const { return {0, 0, size.width, size.height}; }
  uint32_t address_of(Pixel pixel) const { return base + pixel.y * stride + pixel.x * pixel_bytes(); }
  Block block(const Rect& area) const {
    if (area.empty()) return {};
    return {address_of({area.left, area.top}), stride, area.width() * pixel_bytes(), uint32_t(area.height())};
  }
  std::optional<Pixel> pixel_at(uint32_t address) const {
    if (!block().contains(address)) return std::nullopt;
    return Pixel{int((address - base) % stride / pixel_bytes()), int((address - base) / stride)};
  }

  // Holds the pixels that a block touches.
  Rect area_of(const Block& other) const {
    if (!block().overlaps(other)) return {};
    const std::optional<Pixel> first = pixel_at(other.base), last = pixel_at(other.range().end() - 1);
    if (!first || !last) return bounds();
    const bool is_upright = first->x <= last->x && (other.stride == stride || first->y == last->y);
    return {is_upright ? first->x : 0, first->y, is_upright ? last->x + 1 : size.width, last->y + 1};
  }

  Plane within(uint32_t memory) const {
    const int width = std::min({size.width, kMaxScreenSide, int(std::min(stride, memory) / pixel_bytes())});
    Plane part{base, stride, {width, std::min(size.height, kMaxScreenSide)}, format};
    const Block rows = part.block().within(memory);
    part.size = rows.empty() || rows.row_bytes != part.block().row_bytes ? Size() : Size{width, int(rows.rows)};
    return part;
  }

  SurfaceId id() const { return SurfaceId{uint64_t{base} + 1}; }
  bool operator==(const Plane&) const = default;
};

// An empty range may start anywhere.
template <class Byte>
std::span<Byte> bytes_in(std::span<Byte> memory, ByteRange range) {
  return range.size == 0 ? std::span<Byte>() : memory.subspan(range.address, range.size);
}

inline uint32_t load_pixel(const std::byte* at, uint32_t bytes) {
  return bytes == 2 ? load<uint16_t>(at) : bytes == 4 ? load<uint32_t>(at) : load<uint8_t>(at);
}

inline void store_pixel(std::byte* at, uint32_t bytes, uint32_t pixel) {
  bytes == 2 ? store(at, uint16_t(pixel)) : bytes == 4 ? store(at, pixel) : store(at, uint8_t(pixel));
}

}  // namespace glidetrace::redline
