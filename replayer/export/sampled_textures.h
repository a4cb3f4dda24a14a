// The textures that draws sample, each once, whatever addresses it has had.
#pragma once

#include <map>

#include "replayer/playback/player.h"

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

// Those of one frame, or of all, each at its first use. `player` has played nothing yet.
void for_each_new_texture(Player& player, std::optional<uint64_t> frame, const Progress& progress,
                          const std::function<void(const SampledTexture&, size_t number)>& visit);

}  // namespace glidetrace
