// What is in texture memory, as mipmaps and as pictures.
#pragma once

#include "backend/voodoo/pixel/pipeline.h"
#include "format/glide/video_modes.h"
#include "replayer/analysis/provenance.h"

namespace glidetrace {

struct TextureImage {
  Size size;
  Buffer rgba;
};

struct TextureLevel {
  int level = 0;
  uint32_t address = 0;
  uint32_t bytes = 0;
};

// With the palette or NCC table that the TMU has now.
TextureImage decode_level(const Tmu& tmu, const TextureShape& shape, bool second_ncc, const TextureLevel& level);

inline TextureImage decode_level(const Tmu& tmu, const TextureUnit& unit, int level) {
  return decode_level(tmu, unit.shape, unit.second_ncc, {level, unit.level_address[level]});
}

// The largest level that the TMU holds.
inline int largest_level(const TextureUnit& unit) { return unit.level_for_lod[unit.shape.large]; }

// The last serial of the resident level that a unit samples as this one of its own, or 0.
uint64_t download_serial(const Tmu& tmu, const TextureUnit& unit, int level);

// The levels that were downloaded as parts of one mipmap, and of which at least a row is left.
struct ResidentTexture {
  struct Level : TextureLevel {
    uint64_t serial = 0;
    uint64_t call = 0;  // that last downloaded it
    std::vector<ByteRange> intact;
    bool partly_overwritten = false;
  };

  int tmu = 0;
  TextureShape shape;
  std::vector<Level> levels;        // the largest first
  bool partly_overwritten = false;  // other textures have taken some of its bytes, or of its levels

  // How many bytes of memory are still its own.
  uint32_t intact_bytes() const;
  bool has_download(uint64_t serial) const;
};

// What a TMU samples, whether or not it was downloaded in that shape. A level that never was has the serial 0.
ResidentTexture bound_texture(const Snapshot& snapshot, int tmu, const TextureUnit& unit);

// By TMU and address.
std::vector<ResidentTexture> resident_textures(const Snapshot& snapshot);

}  // namespace glidetrace
