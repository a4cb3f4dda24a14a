// Textures decoded to ARGB and laid out so that one 16-byte load gives the four texels of a bilinear sample.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <map>
#include <memory>

#include "backend/voodoo/pixel/texel.h"

namespace glidetrace {

// An entry is a texel and the one below it. Each row ends with a copy of its first entry, and the bottom row has the
// top one below it. All levels have the same pitch, and the k-th starts at row 2h - (2h >> k) + k, where h is the
// height of the first.
struct DecodedTexture {
  struct Entry {
    uint32_t texel;
    uint32_t below;
  };

  std::unique_ptr<Entry[]> entries;  // NOLINT(*-avoid-c-arrays): a vector would write to the gaps between levels too.
  int pitch = 0;
  size_t bytes = 0;
};

class TextureCache {
 public:
  // Adds to `decoded_bytes` if the texture was not there.
  std::shared_ptr<const DecodedTexture> find(const TexelSource& texels, const TextureUnit& unit, size_t& decoded_bytes);

  // Drops the textures that have texels in this range.
  void forget(int index, uint32_t address, uint32_t size);

 private:
  struct Key {
    int tmu;
    uint32_t start;  // kScattered unless the levels follow each other
    std::array<uint32_t, kLevels> addresses;
    std::array<int, 5> shape;
    uint64_t table_hash;

    auto operator<=>(const Key&) const = default;
  };
  struct Cached {
    std::shared_ptr<const DecodedTexture> texture;
    uint32_t end;
    uint64_t last_use;
  };
  using Textures = std::map<Key, Cached>;

  Textures::iterator drop(Textures::iterator cached);
  void make_room(size_t budget);

  Textures textures_;
  size_t bytes_ = 0;
  uint32_t longest_ = 0;  // of those that are not scattered
  uint64_t clock_ = 0;
};

}  // namespace glidetrace
