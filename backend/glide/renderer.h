// Keeps a rasteriser in step with a machine.
#pragma once

#include <memory>
#include <optional>

#include "backend/glide/canvas.h"
#include "backend/glide/geometry/primitives.h"
#include "backend/glide/geometry/vertex_fetch.h"
#include "backend/voodoo/raster/rotating_stipple.h"
#include "backend/voodoo/raster/scout.h"

namespace glidetrace {

class Renderer {
 public:
  // Without a rasteriser, nothing is drawn.
  Renderer(Machine& machine, std::unique_ptr<Rasterizer> rasterizer)
      : machine_(machine), rasterizer_(std::move(rasterizer)) {}

  bool draws() const { return rasterizer_ != nullptr; }
  WorkMeter& work() { return work_; }

  // Call after any change to the state, to a TMU or to which buffer is which.
  void invalidate() {
    fetch_.reset();
    bound_ = false;
  }
  // Call the first before texture memory is changed, and the second after.
  void settle_canvases();
  void forget_texels(int tmu, uint32_t address, uint32_t size);

  const Pipeline& pipeline() {
    if (!fetch_) derive();
    return pipeline_;
  }
  VertexFetch& vertex_fetch() {
    if (!fetch_) derive();
    return *fetch_;
  }

  std::unique_ptr<Rasterizer> exchange_rasterizer(std::unique_ptr<Rasterizer> other) {
    bound_ = false;
    return std::exchange(rasterizer_, std::move(other));
  }

  // After finish(). It needs a rasteriser that stays.
  void set_effort(Effort effort);
  Effort effort() const { return effort_; }
  // After primitives(): whether triangles only leave their colours in the chip's iterators, so the last alone counts.
  bool needs_only_last_triangle() { return scout_ && sends_rgb_ && !stipple_ && scout_->leaves_out(); }

  // These two need a rasteriser.
  Primitives primitives() {
    if (!bound_) bind();
    return {machine_, stipple_ ? *stipple_ : chip(), sends_rgb_, work_, pipeline_.clip};
  }
  void clear(const Clear& clear) { work_.charge(clear.area), chip().clear(clear); }

  // Room that a title's stack may not have.
  static constexpr size_t kSpareTriangles = 32;
  std::span<Corner> spare_corners() { return spare_corners_; }

  // To be written to, by the rasteriser or after finish(). It lasts until the state changes.
  PixelBuffer& buffer(BufferName name);
  // With all drawing complete, and colours as the mean of their samples. Only `area` need be right, until the next
  // read.
  const PixelBuffer& read(BufferName name, const Rect& area);

  // Brings the machine's buffers, texture memory and counters up to date.
  void finish();

 private:
  // Rasterisers draw to a copy of a canvas.
  struct Easel {
    std::optional<Canvas> canvas;
    PixelBuffer pixels;
    bool is_ahead = false;  // of texture memory
  };

  Rasterizer& chip() { return scout_ ? *scout_ : *rasterizer_; }
  void derive();
  void bind();
  void put_away_old_canvases();
  Easel& easel_for(BufferName name, const Canvas& canvas);
  bool is_fed_back(const Pipeline& p) const;

  Machine& machine_;
  std::unique_ptr<Rasterizer> rasterizer_;
  WorkMeter work_;
  Effort effort_ = Effort::kDraw;
  std::optional<Scout> scout_;
  std::optional<RotatingStipple> stipple_;
  Pipeline pipeline_;
  std::optional<VertexFetch> fetch_;
  bool sends_rgb_ = false;
  bool bound_ = false;
  std::array<Easel, 2> easels_;  // for colour, and for the auxiliary buffer
  PixelBuffer resolved_;
  std::array<Corner, 3 * kSpareTriangles> spare_corners_{};
};

}  // namespace glidetrace
