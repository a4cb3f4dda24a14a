#include "backend/glide/machine.h"

#include "backend/glide/derive_pipeline.h"
#include "backend/glide/glide_gpu.h"
#include "backend/glide/recreate.h"
#include "backend/voodoo/watch/sampled_textures.h"

namespace glidetrace {

std::unique_ptr<Gpu> Machine::resume(const RasterOptions& options) const {
  auto gpu = std::make_unique<GlideGpu>(api, board, options);
  gpu->restore(*this);
  return gpu;
}

void Machine::recreate(const CallSink& sink) const { recreate_machine(*this, sink); }

size_t Machine::bytes_beyond(const GpuState& earlier) const {
  constexpr size_t kBytesForMapEntry = 80;
  const PixelBuffer& buffer = buffers[BufferName::kAux];
  size_t bytes = sizeof *this + manager.mipmaps.size() * sizeof(Mipmap) +
                 (buffers.color_count() + 1) * 2 * size_t(buffer.stride() * buffer.size().height);
  for (size_t tmu = 0; tmu < tmus.size(); ++tmu) {
    const TextureContents& contents = tmus[tmu].contents;
    bytes += sizeof(Tmu) + tmus[tmu].memory.bytes_not_in(machine_of(earlier).tmus[tmu].memory) +
             (contents.levels().size() + contents.piece_count()) * kBytesForMapEntry;
  }
  return bytes;
}

SurfaceName Machine::drawn_to() const {
  return state.grRenderBuffer.buffer == BufferName::kFront ? SurfaceName::kFront : SurfaceName::kBack;
}

GammaTable Machine::gamma_table() const {
  GammaTable table;
  for (size_t channel = 0; channel < table.size(); ++channel) {
    for (size_t level = 0; level < table[channel].size(); ++level)
      table[channel][level] = gamma[channel](uint8_t(level));
  }
  return table;
}

std::vector<SampledTexture> Machine::sampled_textures() const {
  return textures_sampled_by(derive_pipeline(*this, state), tmus);
}

}  // namespace glidetrace
