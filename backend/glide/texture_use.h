#pragma once

#include <map>
#include <set>

#include "backend/glide/machine.h"
#include "backend/voodoo/raster/rasterizer.h"
#include "format/glide/functions.h"

namespace glidetrace {

// Stands between the driver and its rasteriser, where each pass of a multipass triangle shows its own textures.
class TextureUse final : public Rasterizer, public DownloadUse {
 public:
  // `machine` is the driver's own.
  TextureUse(const Machine& machine, std::unique_ptr<Rasterizer> next);

  void note(uint64_t number, const Call& call) override;
  const std::set<uint64_t>& idle_downloads() const override { return idle_calls_; }
  size_t drop_idle_levels(GpuState& start) const override;
  std::optional<uint64_t> first_sampled_drawing() const override {
    return first_drawing_ != UINT64_MAX ? std::optional(first_drawing_) : std::nullopt;
  }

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

  void keep_what_canvases_start_from();
  void sample(int tmu, ByteRange range, bool as_texels);

  const Machine& machine_;
  std::unique_ptr<Rasterizer> next_;
  std::vector<Unit> units_;
  std::set<uint64_t> idle_calls_;
  const Pipeline* pipeline_ = nullptr;
  uint64_t first_drawing_ = UINT64_MAX;  // of those before the start that have been sampled
  bool textures_are_noted_ = false;
};

}  // namespace glidetrace
