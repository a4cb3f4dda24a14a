// TEXTUREBUFFER: a level in texture memory as the colour or the auxiliary buffer.
#pragma once

#include <array>
#include <optional>

#include "backend/glide/machine.h"
#include "backend/voodoo/pixel/pipeline.h"

namespace glidetrace {

struct Canvas {
  TextureSource texture;  // down to the level
  ByteRange place;        // in the pool
  Size size;
  ColorBits bits = ColorBits::k565;  // the screen's, whatever the texture's format

  PixelBuffer read(const TextureMemory& memory) const;
  // Returns whether any byte changed.
  bool write(const PixelBuffer& pixels, TextureMemory& memory) const;

  bool has_pixels_of(const Canvas& other) const {
    return place == other.place && size == other.size && bits == other.bits;
  }
};

// The format whose texels are just what a colour buffer stores.
constexpr TexFormat own_format(ColorBits bits) {
  return std::array{TexFormat::kRgb565, TexFormat::kArgb1555, TexFormat::kArgb8888}[static_cast<size_t>(bits)];
}

// Nothing unless the name is one of the two, and draws go to it. An auxiliary canvas gives way to a colour one in the
// same bytes.
std::optional<Canvas> find_canvas(const Machine& machine, const GlideState& state, BufferName name);

inline bool may_have_canvas(const GlideState& state) {
  return state.grRenderBuffer.buffer == BufferName::kTexture || state.grAuxBufferExt.buffer == BufferName::kTextureAux;
}

// Whether a pipeline can take texels from these bytes of the pool.
bool samples_any_of(const Pipeline& p, const TextureMemory& pool, ByteRange place);

// The window's own buffers stand in for a canvas that is not drawn to.
BufferName buffer_in_effect(const Machine& machine, BufferName name);
Size buffer_size(const Machine& machine, BufferName name);

// Before a call draws: enters the canvases among the pool's contents, once for each time that draws turn to them.
void list_canvases(Machine& machine);

}  // namespace glidetrace
