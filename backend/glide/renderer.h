// Keeps a rasteriser in step with a machine.
#pragma once

#include <memory>
#include <optional>

#include "backend/glide/geometry/primitives.h"
#include "backend/glide/geometry/vertex_fetch.h"
#include "backend/voodoo/raster/rasterizer.h"

namespace glidetrace {

class Renderer {
 public:
  // Without a rasteriser, nothing is drawn.
  Renderer(Machine& machine, std::unique_ptr<Rasterizer> rasterizer)
      : machine_(machine), rasterizer_(std::move(rasterizer)) {}

  bool draws() const { return rasterizer_ != nullptr; }

  // Call after any change to the state, to a TMU or to which buffer is which.
  void invalidate() {
    fetch_.reset();
    bound_ = false;
  }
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

  // These two need a rasteriser.
  Primitives primitives() {
    if (!bound_) bind();
    return {machine_, *rasterizer_};
  }
  void clear(const Clear& clear) { rasterizer_->clear(clear); }

  // Brings the machine's buffers and counters up to date.
  void finish() {
    if (rasterizer_) machine_.counters.pixels += rasterizer_->finish();
  }

 private:
  void derive();
  void bind();

  Machine& machine_;
  std::unique_ptr<Rasterizer> rasterizer_;
  Pipeline pipeline_;
  std::optional<VertexFetch> fetch_;
  bool bound_ = false;
};

}  // namespace glidetrace
