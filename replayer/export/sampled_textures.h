// The textures that draws sample, each once, whatever addresses it has had.
#pragma once

#include <map>

#include "backend/memory/tmu.h"
#include "backend/pixel/pipeline.h"
#include "format/api/video_modes.h"

namespace glidetrace {

struct TextureImage {
  Size size;
  Buffer rgba;
};

TextureImage decode_level(const Tmu& tmu, const TextureUnit& unit, int level);

class SampledTextures {
 public:
  struct Number {
    size_t value;  // from 0, in the order of first use
    bool is_new;
  };

  // Textures are the same if their largest levels look the same.
  Number number(const Tmu& tmu, const TextureUnit& unit);

 private:
  std::map<uint64_t, size_t> numbers_;  // by hash
  Buffer texels_;
};

// The largest level that the TMU holds.
inline int largest_level(const TextureUnit& unit) { return unit.level_for_lod[unit.shape.large]; }

}  // namespace glidetrace
