// A buffer group, and where its buffers lie.
#pragma once

#include "backend/verite/memory/plane.h"

namespace glidetrace::redline {

constexpr uint32_t kMicrocodeBytes = 128 * kKibibyte;
// Of the first buffer of a primary surface.
constexpr uint32_t kScreenAddress = kMicrocodeBytes;

// A stride is the bytes of a row, so rows are padded only to whole words.
constexpr uint32_t stride_for(uint32_t linebytes) { return round_up(linebytes, 4U); }

struct Group {
  static constexpr uint32_t kMostBuffers = 16, kMemoryPage = 4 * kKibibyte;

  uint32_t mask = 0;
  uint32_t count = 0;
  Format format = Format::k565;
  uint32_t width = 0;
  uint32_t height = 0;
  uint32_t address = 0;  // of the buffers that are not the screen, which follow each other
  bool is_pointed = false;

  bool has(BufferBit bit) const { return (mask & uint32_t(bit)) != 0; }
  bool is_depth(uint32_t buffer) const { return has(BufferBit::kDepth) && buffer + 1 == count; }
  // The other members need such a one.
  bool is_valid() const {
    return count >= 1 && count <= kMostBuffers && facts_of(format).bits > 0 && width >= 1 && width <= UINT16_MAX &&
           height >= 1 && height <= 1U << 24;
  }

  // Of one row of each buffer before this one.
  uint32_t row_bytes_before(uint32_t buffer) const {
    uint32_t bytes = 0;
    for (uint32_t i = 0; i < buffer; ++i) bytes += stride_for(uint32_t(facts_of(format_of(i)).row_bytes(width)));
    return bytes;
  }

  // From `address` on.
  uint64_t bytes() const {
    return uint64_t{height} *
           (has(BufferBit::kInterleaved) ? interleaved_stride() : row_bytes_before(count) - row_bytes_of_screen());
  }
  ByteRange range() const { return {address, uint32_t(bytes())}; }

  Plane buffer(uint32_t index) const {
    const uint32_t before = row_bytes_before(index);
    Plane plane{kScreenAddress, row_bytes_before(index + 1) - before, {int(width), int(height)}, format_of(index)};
    if (has(BufferBit::kInterleaved)) {
      plane.base = address + before;
      plane.stride = interleaved_stride();
    } else if (index > 0 || !has(BufferBit::kPrimary)) {
      plane.base = address + (before - row_bytes_of_screen()) * height;
    }
    return plane;
  }

 private:
  Format format_of(uint32_t buffer) const { return is_depth(buffer) ? Format::k565 : format; }
  uint32_t row_bytes_of_screen() const { return row_bytes_before(has(BufferBit::kPrimary) ? 1 : 0); }
  uint32_t interleaved_stride() const { return round_up(row_bytes_before(count), kMemoryPage / 2); }
};

}  // namespace glidetrace::redline
