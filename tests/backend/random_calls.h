// Seeded calls to any entry point, with the vertices and the data that their arguments promise.
#pragma once

#include <random>
#include <vector>

#include "backend/glide/glide_gpu.h"

namespace glidetrace {

template <class Wanted>
std::vector<const Signature*> entry_points(Api api, Wanted wanted) {
  std::vector<const Signature*> result;
  for (const Signature* signature : family(api).signatures) {
    if (signature != nullptr && wanted(*signature)) result.push_back(signature);
  }
  return result;
}

class RandomCalls {
 public:
  // `wild_percent` of all values are such as no title should send: NaN, huge, or not in their enumeration.
  // `gpu` is where the calls are going to be made, and tells the sizes that depend on its state.
  RandomCalls(GlideGpu& gpu, uint32_t seed, uint32_t wild_percent)
      : gpu_(gpu), api_(gpu.state().api), random_(seed), wild_percent_(wild_percent) {}

  OwnedCall make(const Signature& signature);
  const Signature& pick(const std::vector<const Signature*>& from) { return *from[below(from.size())]; }

 private:
  // Not a standard distribution, since those differ between C++ libraries.
  uint32_t below(size_t limit) { return static_cast<uint32_t>(random_() % limit); }
  bool wild() { return below(100) < wild_percent_; }
  float between(float low, float high) { return low + (high - low) * static_cast<float>(below(4096)) / 4096; }

  uint32_t wild_word();
  uint32_t word(Type type, std::string_view name);
  Buffer noise(size_t size);
  Buffer data(const Call& call, Type type);
  uint32_t field(Field which);
  Vertices vertices(const Signature& signature, Buffer& words);

  GlideGpu& gpu_;
  Api api_;
  std::mt19937 random_;
  uint32_t wild_percent_;
};

}  // namespace glidetrace
