#include "backend/glide/machine.h"

#include "backend/glide/canvas.h"
#include "backend/glide/derive_pipeline.h"
#include "backend/glide/glide_gpu.h"
#include "backend/glide/recreate.h"
#include "backend/voodoo/watch/sampled_textures.h"

namespace glidetrace {

Machine::Machine(Api its_api, const Board& its_board) : GpuState(its_api), board(its_board) {
  const uint32_t pool = std::max(board.fb_bytes, board.tmu_bytes * static_cast<uint32_t>(board.tmu_count));
  for (int tmu = 0; tmu < board.tmu_count; ++tmu)
    tmus.emplace_back(!board.has_one_pool() ? board.tmu_bytes : tmu == 0 ? pool : kMebibyte);
}

BufferName Machine::buffer_of(SurfaceName name) const {
  switch (name) {
    case SurfaceName::kFront: return BufferName::kFront;
    case SurfaceName::kBack: return BufferName::kBack;
    case SurfaceName::kTexture: return buffer_in_effect(*this, BufferName::kTexture);
    default: return buffer_in_effect(*this, BufferName::kTextureAux);
  }
}

Surface Machine::surface(SurfaceName name) const {
  if (const std::optional<Canvas> canvas = find_canvas(*this, state, buffer_of(name)))
    return OwnedSurface(canvas->read(tmus[0].memory).as_surface(name));
  return buffers[buffer_of(name)].as_surface(name);
}

Size Machine::size_of(SurfaceName name) const { return buffer_size(*this, buffer_of(name)); }

std::unique_ptr<Gpu> Machine::resume(const RasterOptions& options) const {
  auto gpu = std::make_unique<GlideGpu>(api, board, options);
  gpu->restore(*this);
  return gpu;
}

void Machine::recreate(const CallSink& sink) const { recreate_machine(*this, sink); }

void Machine::archive(Archive& archive) {
  archive(open, counters, board, initialised, window, video_timing, state, fog_table, gamma, strip, color_iterators,
          manager.mipmaps, manager.first_free, multipass, locks, lfb_access, stipple_turns, screen_clip,
          canvases_are_listed, buffers, texels_are_in_doubt, beam_line);
  for (Tmu& tmu : tmus) archive(tmu);
}

size_t Machine::bytes_beyond(const GpuState& earlier) const {
  constexpr size_t kBytesForMapEntry = 80;
  size_t bytes = sizeof *this + manager.mipmaps.size() * sizeof(Mipmap) +
                 (buffers.color_count() + 1) * buffers[BufferName::kAux].memory();
  for (size_t tmu = 0; tmu < tmus.size(); ++tmu) {
    const TextureContents& contents = tmus[tmu].contents;
    bytes += sizeof(Tmu) + tmus[tmu].memory.bytes_not_in(machine_of(earlier).tmus[tmu].memory) +
             (contents.levels().size() + contents.piece_count()) * kBytesForMapEntry;
  }
  return bytes;
}

SurfaceName Machine::drawn_to() const {
  if (find_canvas(*this, state, BufferName::kTexture)) return SurfaceName::kTexture;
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
