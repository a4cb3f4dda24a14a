#include "backend/verite/memory/texture_list.h"

namespace glidetrace::redline {

const Texture* TextureList::around(uint32_t address) const {
  const auto later = all_.upper_bound(address);
  if (later == all_.begin()) return nullptr;
  const Texture& texture = std::prev(later)->second;
  return address < texture.plane.block().range().end() ? &texture : nullptr;
}

bool TextureList::note_rewritten(const Block& block) {
  const Texture* texture = around(block.base);
  if (texture == nullptr || !is_part_of(block, texture->plane)) return false;
  all_[texture->plane.base].serial = ++writes_;
  return true;
}

void TextureList::add(const Plane& plane) {
  if (plane.block().empty()) return;
  forget(plane.block().range());
  all_[plane.base] = {plane, ++writes_};
}

void TextureList::forget(ByteRange range) {
  if (range.size == 0) return;
  const Texture* first = around(range.address);
  all_.erase(all_.lower_bound(first != nullptr ? first->plane.base : range.address), all_.lower_bound(range.end()));
}

void TextureList::note_format(uint32_t address, Format format) {
  const auto found = all_.find(address);
  if (found == all_.end() || found->second.plane.format == format) return;
  const Plane anew = plane_of(found->second.plane.block(), format);
  if (anew.block() == found->second.plane.block()) found->second.plane = anew;
}

bool is_part_of(const Block& block, const Plane& plane) {
  const Block whole = plane.block();
  return (block.rows == 1 || block.stride == whole.stride) && whole.contains(block.base) &&
         block.range().end() <= whole.range().end();
}

Plane plane_of(const Block& block, Format format) {
  return {
      block.base, block.stride, {int(block.row_bytes * 8 / uint32_t(facts_of(format).bits)), int(block.rows)}, format};
}

}  // namespace glidetrace::redline
