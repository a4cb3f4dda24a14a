#include "backend/voodoo/memory/texture_contents.h"

#include <algorithm>

namespace glidetrace {

template <class Visit>
void TextureContents::for_each_side_of_wrap(ByteRange range, Visit visit) const {
  const uint32_t address = range.address % memory_size_;
  const uint32_t before_wrap = std::min(range.size, memory_size_ - address);
  if (before_wrap > 0) visit(ByteRange{address, before_wrap});
  if (before_wrap < range.size) visit(ByteRange{0, range.size - before_wrap});
}

bool TextureContents::note_download(const TextureSource& texture, uint32_t level_address, ByteRange written,
                                    Listing listing) {
  const uint64_t serial = ++downloads_;
  const ByteRange place{level_address % memory_size_, texture.shape.level_bytes(texture.shape.small)};
  // Some rows renew the level that they are of. All of them make a new one.
  uint64_t key = written.size < place.size ? level_at(place) : 0;
  if (key == 0 || !same_mipmap(levels_.at(key).texture, texture)) key = serial;
  if (listing != Listing::kNone) {
    ResidentLevel& level = levels_.try_emplace(key, ResidentLevel{texture, place}).first->second;
    level.last_serial = serial;
    level.was_drawn |= listing == Listing::kAsDrawnLevel;
    level.intact_bytes += written.size;
  }
  release(written, &texture);
  if (pieces_.size() >= kMaxPieces) {
    levels_.erase(key);
    return false;
  }
  for_each_side_of_wrap(written, [&](ByteRange side) { pieces_[side.address] = {side, serial, key}; });
  return true;
}

void TextureContents::release(ByteRange range, const TextureSource* newcomer) {
  for (const Piece& part : pieces_in(range)) {
    const auto holder = std::prev(pieces_.upper_bound(part.place.address));
    const Piece whole = holder->second;
    if (whole.place.address < part.place.address) {
      holder->second.place.size = part.place.address - whole.place.address;
    } else {
      pieces_.erase(holder);
    }
    if (const uint32_t end = part.place.end(); end < whole.place.end())
      pieces_[end] = {{end, whole.place.end() - end}, whole.serial, whole.level};
    if (const auto level = levels_.find(part.level); level != levels_.end()) {
      level->second.intact_bytes -= part.place.size;
      drop_if_spent(part.level, newcomer);
    }
  }
}

void TextureContents::drop_if_spent(uint64_t level, const TextureSource* newcomer) {
  const auto found = levels_.find(level);
  const TextureSource texture = found->second.texture;
  const ByteRange place = found->second.place;
  if (found->second.intact_bytes >= texture.shape.row_bytes(texture.shape.small)) return;
  const auto lost = static_cast<uint16_t>(found->second.lost_levels | 1 << texture.shape.small);
  levels_.erase(found);
  if (newcomer == nullptr || same_mipmap(texture, *newcomer)) return;
  // The levels on either side of it remember it. Padding is never wider than this.
  constexpr uint32_t kReach = 32;
  for (const Piece& neighbour : pieces_in({place.address - kReach, place.size + 2 * kReach})) {
    const auto other = levels_.find(neighbour.level);
    if (other != levels_.end() && same_mipmap(other->second.texture, texture)) other->second.lost_levels |= lost;
  }
}

std::vector<TextureContents::Piece> TextureContents::pieces_in(ByteRange range) const {
  std::vector<Piece> found;
  for_each_side_of_wrap(range, [&](ByteRange side) {
    auto each = pieces_.upper_bound(side.address);
    if (each != pieces_.begin() && std::prev(each)->second.place.end() > side.address) --each;
    for (; each != pieces_.end() && each->first < side.end(); ++each) {
      const Piece& piece = each->second;
      const uint32_t start = std::max(piece.place.address, side.address);
      found.push_back({{start, std::min(piece.place.end(), side.end()) - start}, piece.serial, piece.level});
    }
  });
  return found;
}

std::vector<ByteRange> TextureContents::intact_parts(uint64_t level) const {
  const ByteRange place = levels_.at(level).place;
  std::vector<ByteRange> parts;
  for (const Piece& piece : pieces_in(place)) {
    if (piece.level != level) continue;
    const uint32_t address = piece.place.address + (piece.place.address < place.address ? memory_size_ : 0);
    if (parts.empty() || parts.back().end() != address) parts.push_back({address, 0});
    parts.back().size += piece.place.size;
  }
  return parts;
}

std::optional<TextureContents::Piece> TextureContents::intruder(uint64_t level) const {
  for (const Piece& piece : pieces_in(levels_.at(level).place)) {
    if (piece.level != level && piece.serial > level) return piece;
  }
  return std::nullopt;
}

uint64_t TextureContents::level_at(ByteRange place) const {
  place.address %= memory_size_;
  uint64_t newest = 0;
  for (const Piece& piece : pieces_in(place)) {
    const auto level = levels_.find(piece.level);
    if (level != levels_.end() && level->second.place == place) newest = std::max(newest, piece.level);
  }
  return newest;
}

}  // namespace glidetrace
