#include "backend/verite/texture_use.h"

#include "backend/verite/reach.h"

namespace glidetrace::redline {

void TextureUse::note(uint64_t number, const Call& call) {
  if (call.kind() == Kind::kTexture) {
    waiting_.add(ranges_[number] = block_changed_by(machine_, call).range());
    idle_.insert(number);
  } else if (draws(call)) {
    note_use(block_changed_by(machine_, call).range());
    note_use(machine_.plane(SurfaceName::kDepth).block().range());
  }
  note_use(range_sampled_by(machine_, call));
  if (call.ends_frame) note_use(machine_.front().block().range());
}

void TextureUse::note_use(ByteRange range) {
  used_.add(range);
  if (!waiting_.touches(range)) return;
  waiting_.remove(range);
  std::erase_if(ranges_, [&](const auto& each) { return overlap(each.second, range) && idle_.erase(each.first) > 0; });
}

size_t TextureUse::drop_idle_levels(GpuState& start) const {
  auto& machine = static_cast<Machine&>(start);
  RangeSet kept = used_;
  for (const Plane& plane : machine.display_planes()) kept.add(plane.block());
  const TextureList textures = machine.textures;
  for (const auto& [address, texture] : textures.all()) {
    const ByteRange range = texture.plane.block().range();
    used_.touches(range) ? kept.add(range) : machine.textures.forget(range);
  }
  kept.for_each_gap({0, machine.memory_size()}, [&](ByteRange gap) {
    std::ranges::fill(bytes_in(MutableBytes(machine.memory), gap), std::byte());
  });
  return textures.all().size() - machine.textures.all().size();
}

}  // namespace glidetrace::redline
