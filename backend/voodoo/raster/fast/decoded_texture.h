// A texture as ARGB, laid out so that one 16-byte load gives the four texels of a bilinear sample. Its levels are
// decoded when a pixel first needs them, by whichever thread draws that.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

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
    return entries_[level];
  }

  // The most that it comes to take.
  size_t bytes() const { return sizeof *this + texels_.size() + entries_up_to(shape_.large) * sizeof(Entry) * 4 / 3; }

 private:
  size_t entries_up_to(int level) const;
  void decode_from(int level) const;
  void decode_level(int level, Bytes texels, Entry* entries) const;

  TextureShape shape_;
  uint32_t levels_;
  Buffer texels_;
  ColorTable table_;
  // Large levels are seldom needed, so each step to one has memory of its own. Other threads may still read the last.
  mutable std::vector<std::unique_ptr<Entry[]>> memory_;  // NOLINT(*-avoid-c-arrays): a vector would clear them first.
  mutable std::array<const Entry*, kLevels> entries_{};
  mutable std::mutex mutex_;
  mutable std::atomic<int> first_ready_;
};

}  // namespace glidetrace
