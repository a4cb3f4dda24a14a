// Decoded textures, by their place in memory and by their content: titles download the same bytes again and again.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <map>
#include <memory>

#include "backend/voodoo/raster/fast/decoded_texture.h"
#include "format/base/hash.h"

namespace glidetrace {

class TextureCache {
 public:
  // Adds to `new_bytes` if the texture was not there.
  std::shared_ptr<const DecodedTexture> find(const TexelSource& texels, const TextureUnit& unit, size_t& new_bytes);

  // The textures that have texels in this range are no longer there.
  void forget(int index, uint32_t address, uint32_t size);

 private:
  // How bytes are to be read.
  struct Reading {
    std::array<int, 4> shape;
    uint32_t levels;  // a bit for each that is sampled
    uint64_t table_hash;

    auto operator<=>(const Reading&) const = default;
  };
  struct Content {
    Hash128 hash;
    Reading reading;

    auto operator<=>(const Content&) const = default;
  };
  struct Cached {
    std::shared_ptr<const DecodedTexture> texture;
    uint64_t last_use = 0;
  };
  struct Place {
    int tmu;
    uint32_t start;  // kScattered unless the levels follow each other
    std::array<uint32_t, kLevels> addresses;
    Reading reading;

    auto operator<=>(const Place&) const = default;
  };
  struct Tenant {
    Cached* cached;
    uint32_t end;
  };

  Cached& find_by_content(const TexelSource& texels, const TextureUnit& unit, const Reading& reading,
                          size_t& new_bytes);
  void make_room(size_t budget);

  std::map<Content, Cached> textures_;
  std::map<Place, Tenant> places_;
  Buffer texels_;
  size_t bytes_ = 0;
  uint32_t longest_ = 0;  // of those that are not scattered
  uint64_t clock_ = 0;
};

}  // namespace glidetrace
