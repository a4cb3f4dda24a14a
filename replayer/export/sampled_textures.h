// The textures that draws sample, each once, whatever addresses it has had.
#pragma once

#include <map>

#include "backend/texture.h"

namespace glidetrace {

class SampledTextures {
 public:
  struct Number {
    size_t value;  // from 0, in the order of first use
    bool is_new;
  };

  Number number(const SampledTexture& texture) {
    const auto [entry, is_new] = numbers_.try_emplace(texture.fingerprint(), numbers_.size());
    return {entry->second, is_new};
  }

 private:
  std::map<uint64_t, size_t> numbers_;  // by fingerprint
};

}  // namespace glidetrace
