// Drawing on the way to a later frame. A skim leaves it out, and keeps each buffer's doubt. A probe finds out whether
// drawing would end those doubts: its auxiliary buffer is real, and its colour buffers stand in for their doubt.
#pragma once

#include <optional>

#include "backend/raster_options.h"
#include "backend/voodoo/raster/rasterizer.h"

namespace glidetrace {

// Notes the doubts that come of drawing with this pipeline, and returns the one to draw with in its place, if any.
std::optional<Pipeline> scouting_pipeline(const Pipeline& p, Target target, Effort effort);

class Scout final : public Rasterizer {
 public:
  Scout(Rasterizer& next, Effort effort) : next_(next), effort_(effort) {}

  // Whether triangles are left out now. From here on they are taken to have been asked for.
  bool leaves_out();

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) override;
  void draw(const Corner& a, const Corner& b, const Corner& c) override;
  void clear(const Clear& clear) override;
  void forget_texels(int tmu, uint32_t address, uint32_t size) override { next_.forget_texels(tmu, address, size); }
  PixelCounts finish() override;

 private:
  Rasterizer& next_;
  Effort effort_;
  const Pipeline* pipeline_ = nullptr;
  std::span<const Tmu> tmus_;
  Target target_;
  std::optional<Pipeline> in_its_place_;
  bool has_decided_ = false;  // since doubts could last change
};

}  // namespace glidetrace
