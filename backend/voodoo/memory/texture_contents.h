// Which download each byte of a TMU's memory is from, and so which levels are there now, whole or in part.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "backend/texture.h"
#include "backend/voodoo/memory/texture_source.h"
#include "format/base/archive.h"

namespace glidetrace {

// Downloads are counted from 1, a level at a time, and known by that serial number.
struct ResidentLevel {
  TextureSource texture;  // down to this level, which is `texture.shape.small`
  ByteRange place;        // which may run past the end of memory, and wrap
  uint64_t last_serial = 0;
  uint32_t intact_bytes = 0;
  uint16_t lost_levels = 0;  // bit n: level n of the same mipmap was there, and another texture has replaced it
  bool was_drawn = false;
};

enum class Listing : uint8_t { kAsLevel, kAsDrawnLevel, kNone };

// Rows of 8 bytes, which can start at any multiple of 8. A part of a run downloads what is of no level in this shape.
constexpr TextureShape kShapeOfLooseBytes{2, 2, -3, TexFormat::kIntensity8};

class TextureContents {
 public:
  // Bytes that one download wrote and none has since.
  struct Piece {
    ByteRange place;
    uint64_t serial = 0;
    uint64_t level = 0;  // its key in levels(), which lacks it once less than a row is left
  };

  // More are stored and drawn, but the analyses do not learn of them.
  static constexpr size_t kMaxPieces = size_t{1} << 17;

  explicit TextureContents(uint32_t memory_size) : memory_size_(memory_size) {}

  // `written` is all or some rows of the level at `level_address`. Returns false at the limit.
  bool note_download(const TextureSource& texture, uint32_t level_address, ByteRange written, Listing listing);
  // As if nothing had been downloaded there.
  void forget(ByteRange range) { release(range, nullptr); }

  void archive(Archive& archive) { archive(downloads_, pieces_, levels_); }

  uint64_t downloads() const { return downloads_; }
  size_t piece_count() const { return pieces_.size(); }
  // By the serial of their first download.
  const std::map<uint64_t, ResidentLevel>& levels() const { return levels_; }

  // From the start of the range on, and cut to it.
  std::vector<Piece> pieces_in(ByteRange range) const;
  std::vector<Piece> pieces() const { return pieces_in({0, memory_size_}); }
  // What is left of a level, joined, with addresses that do not wrap.
  std::vector<ByteRange> intact_parts(uint64_t level) const;
  // The first piece that a later download of something else has put inside a level.
  std::optional<Piece> intruder(uint64_t level) const;
  // The key of the level with just this place that has some of its bytes left, or 0.
  uint64_t level_at(ByteRange place) const;

 private:
  template <class Visit>
  void for_each_side_of_wrap(ByteRange range, Visit visit) const;
  template <class Visit>
  void for_each_piece_in(ByteRange range, Visit visit) const;
  void release(ByteRange range, const TextureSource* newcomer);
  void take_from_level(const Piece& part, const TextureSource* newcomer);

  uint32_t memory_size_;  // a power of two
  uint64_t downloads_ = 0;
  std::map<uint32_t, Piece> pieces_;  // by address; none overlap, and none wraps
  std::map<uint64_t, ResidentLevel> levels_;
};

// Whether two levels were downloaded as parts of one mipmap.
inline bool same_mipmap(const TextureSource& a, const TextureSource& b) {
  return a.address == b.address && a.levels == b.levels && a.shape.only(a.shape.large) == b.shape.only(b.shape.large);
}

}  // namespace glidetrace
