#include "backend/voodoo/memory/texture_contents.h"

#include <algorithm>

namespace glidetrace {
namespace {

auto first_ending_after(auto& pieces, uint32_t address) {
  const auto later = pieces.upper_bound(address);
  if (later == pieces.begin()) return later;
  const auto earlier = std::prev(later);
  return earlier->second.place.end() > address ? earlier : later;
}

TextureContents::Piece cut_to(const TextureContents::Piece& piece, ByteRange range) {
  const uint32_t start = std::max(piece.place.address, range.address);
  return {{start, std::min(piece.place.end(), range.end()) - start}, piece.serial, piece.level};
}

}  // namespace

template <class Visit>
void TextureContents::for_each_side_of_wrap(ByteRange range, Visit visit) const {
  const uint32_t address = range.address % memory_size_;
  const uint32_t before_wrap = std::min(range.size, memory_size_ - address);
  if (before_wrap > 0) visit(ByteRange{address, before_wrap});
  if (before_wrap < range.size) visit(ByteRange{0, range.size - before_wrap});
}

template <class Visit>
void TextureContents::for_each_piece_in(ByteRange range, Visit visit) const {
  for_each_side_of_wrap(range, [&](ByteRange side) {
    for (auto each = first_ending_after(pieces_, side.address); each != pieces_.end() && each->first < side.end();
         ++each)
      visit(cut_to(each->second, side));
  });
}

bool TextureContents::note_download(const TextureSource& texture, uint32_t level_address, ByteRange written,
                                    Listing listing) {
  const uint64_t serial = ++downloads_;
  const ByteRange place{level_address % memory_size_, texture.shape.level_bytes(texture.shape.small)};
  // Some rows renew the level that they are of. All of them make a new one.
  uint64_t key = written.size < place.size ? level_at(place) : 0;
  if (key == 0 || !same_mipmap(levels_.at(key).texture, texture)) key = serial;
  if (listing != Listing::kNone) {
    ResidentLevel& level = levels_.try_emplace(levels_.end(), key, ResidentLevel{texture, place})->second;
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
  for_each_side_of_wrap(range, [&](ByteRange side) {
    for (auto each = first_ending_after(pieces_, side.address); each != pieces_.end() && each->first < side.end();) {
      const Piece whole = each->second, part = cut_to(whole, side);
      if (whole.place.address < part.place.address) {
        each++->second.place.size = part.place.address - whole.place.address;
      } else {
        each = pieces_.erase(each);
      }
      if (const uint32_t end = part.place.end(); end < whole.place.end())
        each = pieces_.try_emplace(each, end, Piece{{end, whole.place.end() - end}, whole.serial, whole.level});
      take_from_level(part, newcomer);
    }
  });
}

void TextureContents::take_from_level(const Piece& part, const TextureSource* newcomer) {
  const auto found = levels_.find(part.level);
  if (found == levels_.end()) return;
  const TextureSource texture = found->second.texture;
  const ByteRange place = found->second.place;
  if ((found->second.intact_bytes -= part.place.size) >= texture.shape.row_bytes(texture.shape.small)) return;
  const auto lost = static_cast<uint16_t>(found->second.lost_levels | 1 << texture.shape.small);
  levels_.erase(found);
  if (newcomer == nullptr || same_mipmap(texture, *newcomer)) return;
  // The levels on either side of it remember it. Padding is never wider than this.
  constexpr uint32_t kReach = 32;
  for_each_piece_in({place.address - kReach, place.size + 2 * kReach}, [&](const Piece& neighbour) {
    const auto other = levels_.find(neighbour.level);
    if (other != levels_.end() && same_mipmap(other->second.texture, texture)) other->second.lost_levels |= lost;
  });
}

std::vector<TextureContents::Piece> TextureContents::pieces_in(ByteRange range) const {
  std::vector<Piece> found;
  for_each_piece_in(range, [&](const Piece& piece) { found.push_back(piece); });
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
