// A texture as ARGB, laid out so that one 16-byte load gives the four texels of a bilinear sample. Its levels are
// decoded when a pixel first needs them, by whichever thread draws that.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>

#include "backend/voodoo/pixel/texel.h"

namespace glidetrace {

// Where each level starts, in entries: the smallest come first. A vector of levels takes three steps to find theirs.
struct LevelLayout {
  explicit LevelLayout(const TextureShape& shape)
      : area(static_cast<int>((shape.width(shape.large) * shape.height(shape.large) << 2 * shape.large) / 2)),
        side(static_cast<int>(2 * std::max(shape.width(shape.large), shape.height(shape.large)) << shape.large)) {}

  size_t start(int level) const { return static_cast<size_t>(((area >> level) + side) >> level); }

  int area;
  int side;
};

class DecodedTexture {
 public:
  // A texel and the one below it. Each row ends with a copy of its first entry, and the bottom row has the top one
  // below it.
  struct Entry {
    uint32_t texel;
    uint32_t below;
  };

  // Bit n of `levels` is set if level n is sampled. `texels` has those, from the largest on.
  DecodedTexture(const TextureShape& shape, uint32_t levels, Buffer texels, const ColorTable& table);

  // With this level ready, and all smaller ones.
  const Entry* entries_from(int level) const {
    if (level < first_ready_.load(std::memory_order_acquire)) decode_from(level);
    return entries_.get();
  }

  // The most that it comes to take.
  size_t bytes() const { return sizeof *this + texels_.size() + entry_count_ * sizeof(Entry); }

 private:
  void decode_from(int level) const;
  void decode_level(int level, Bytes texels) const;

  TextureShape shape_;
  uint32_t levels_;
  Buffer texels_;
  ColorTable table_;
  size_t entry_count_;
  std::unique_ptr<Entry[]> entries_;  // NOLINT(*-avoid-c-arrays): a vector would write to all of them.
  mutable std::mutex mutex_;
  mutable std::atomic<int> first_ready_;
};

}  // namespace glidetrace
