// The textures that draws sample, each once, whatever addresses it has had.
#pragma once

#include <map>

#include "replayer/analysis/textures.h"

namespace glidetrace {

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

}  // namespace glidetrace
