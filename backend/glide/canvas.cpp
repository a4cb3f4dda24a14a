#include "backend/glide/canvas.h"

#include <utility>

#include "backend/glide/memory_map.h"
#include "format/glide/extents.h"

namespace glidetrace {
namespace {

template <class Arguments>
std::optional<Canvas> canvas_named_by(const Machine& machine, const GlideState& state, const Arguments& named) {
  if (named.fields() == Arguments().fields() || !machine.can_draw_to_textures()) return std::nullopt;
  const BufferFormat screen = machine.buffers.format();
  const bool fits = texel_bits(named.format) == 8 * screen.pixel_size();
  const std::optional<TextureShape> shape = TextureShape::from_api(
      Api::kGlide3, std::to_array<uint32_t>({named.lod, named.large_lod, uint32_t(int{named.aspect}),
                                             uint32_t(fits ? named.format : own_format(screen.bits))}));
  const std::optional<LevelMask> levels = level_mask(uint32_t(named.levels));
  const TextureMemory& memory = machine.tmus[0].memory;
  if (!shape || !levels || named.tmu >= machine.board.tmu_count || shape->level_bytes(shape->small) > memory.size())
    return std::nullopt;
  const TextureSource texture{named.address + texture_origin(machine, state, named.tmu), *levels, *shape};
  const int level = shape->small;
  return Canvas{texture,
                {memory.wrap(texture.level_address(level, machine.board.packing)), shape->level_bytes(level)},
                {int(shape->width(level)), int(shape->height(level))},
                screen.bits};
}

}  // namespace

PixelBuffer Canvas::read(const TextureMemory& memory) const {
  PixelBuffer pixels(size, {bits}, SurfaceId{uint64_t(size.width) << 48 | uint64_t(size.height) << 32 | place.address});
  for (int y = 0; y < size.height; ++y) memory.read(place.address + y * (place.size / size.height), pixels.bytes(y));
  return pixels;
}

bool Canvas::write(const PixelBuffer& pixels, TextureMemory& memory) const {
  bool changed = false;
  for (int y = 0; y < size.height; ++y)
    changed |= memory.write(place.address + y * (place.size / size.height), pixels.bytes(y));
  return changed;
}

std::optional<Canvas> find_canvas(const Machine& machine, const GlideState& state, BufferName name) {
  if (!is_in_texture(name) || name != (is_aux(name) ? state.grAuxBufferExt.buffer : state.grRenderBuffer.buffer))
    return std::nullopt;
  const std::optional<Canvas> canvas = is_aux(name) ? canvas_named_by(machine, state, state.grTextureAuxBufferExt)
                                                    : canvas_named_by(machine, state, state.grTextureBufferExt);
  const std::optional<Canvas> color =
      canvas && is_aux(name) ? find_canvas(machine, state, BufferName::kTexture) : std::nullopt;
  return color && machine.tmus[0].memory.overlap(color->place, canvas->place) ? std::nullopt : canvas;
}

bool samples_any_of(const Pipeline& p, const TextureMemory& pool, ByteRange place) {
  for (const TextureUnit& unit : std::span(p.tmus).first(size_t(p.tmu_count))) {
    for (int level = unit.shape.large; unit.samples && level <= unit.shape.small; ++level) {
      if (pool.overlap(place, {unit.level_address[level], unit.shape.level_bytes(level)})) return true;
    }
  }
  return false;
}

BufferName buffer_in_effect(const Machine& machine, BufferName name) {
  if (!is_in_texture(name) || find_canvas(machine, machine.state, name)) return name;
  return is_aux(name) ? BufferName::kAux : BufferName::kBack;
}

Size buffer_size(const Machine& machine, BufferName name) {
  const std::optional<Canvas> canvas = find_canvas(machine, machine.state, name);
  return canvas ? canvas->size : machine.buffers.size();
}

void list_canvases(Machine& machine) {
  if (std::exchange(machine.canvases_are_listed, true)) return;
  for (const BufferName name : {BufferName::kTextureAux, BufferName::kTexture}) {
    if (const std::optional<Canvas> canvas = find_canvas(machine, machine.state, name))
      machine.tmus[0].contents.note_download(canvas->texture, canvas->place.address, canvas->place,
                                             Listing::kAsDrawnLevel);
  }
}

}  // namespace glidetrace
