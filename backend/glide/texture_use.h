// Finds the downloads whose texels no later draw can sample.
#pragma once

#include <map>
#include <set>

#include "backend/voodoo/raster/rasterizer.h"
#include "format/glide/functions.h"

namespace glidetrace {

// Stands between a Voodoo and its rasteriser, where each pass of a multipass triangle shows its own textures.
class TextureUse final : public Rasterizer {
 public:
  TextureUse(const Machine& start, std::unique_ptr<Rasterizer> next);

  // After each call, with the machine as the call left it.
  void note(uint64_t number, const Call& call, const Machine& machine);

  // The numbers of the calls that can be left out.
  const std::set<uint64_t>& idle_downloads() const { return idle_calls_; }
  // Takes the downloads that were never sampled out of the starting machine, and returns how many levels that ends.
  size_t drop_idle_levels(Machine& start) const;

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) override;
  void draw(const Corner& a, const Corner& b, const Corner& c) override;
  void clear(const Clear& clear) override { next_->clear(clear); }
  void forget_texels(int tmu, uint32_t address, uint32_t size) override { next_->forget_texels(tmu, address, size); }
  PixelCounts finish() override { return next_->finish(); }

 private:
  // Downloads are known by their serials.
  struct Unit {
    uint64_t downloads_at_start = 0;
    std::map<uint64_t, uint64_t> calls;  // those since, by the last serial of each
    std::set<uint64_t> sampled_at_start;
  };

  void sample(int tmu, ByteRange range);

  std::unique_ptr<Rasterizer> next_;
  std::vector<Unit> units_;
  std::set<uint64_t> idle_calls_;
  const Pipeline* pipeline_ = nullptr;
  std::span<const Tmu> tmus_;
  bool textures_are_noted_ = false;
};

}  // namespace glidetrace
