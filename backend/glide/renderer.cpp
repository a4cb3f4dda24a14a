#include "backend/glide/renderer.h"

#include "backend/glide/derive_pipeline.h"

namespace glidetrace {

void Renderer::forget_texels(int tmu, uint32_t address, uint32_t size) {
  if (rasterizer_) rasterizer_->forget_texels(tmu, address, size);
  bound_ = false;
}

void Renderer::derive() {
  pipeline_ = derive_pipeline(machine_, machine_.state);
  fetch_.emplace(machine_, machine_.state, pipeline_);
}

void Renderer::bind() {
  const Pipeline& current = pipeline();
  rasterizer_->bind(current, machine_.tmus, {&machine_.buffers[current.target], &machine_.buffers[BufferName::kAux]});
  bound_ = true;
}

}  // namespace glidetrace
