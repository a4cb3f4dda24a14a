// What has been written off the screen. The chip knows of no textures, so this is only for showing them.
#pragma once

#include <map>

#include "backend/verite/memory/plane.h"
#include "format/base/archive.h"

namespace glidetrace::redline {

struct Texture {
  Plane plane;
  uint64_t serial = 0;  // of the last write to it
};

class TextureList {
 public:
  // By their addresses. No two overlap.
  const std::map<uint32_t, Texture>& all() const { return all_; }
  uint64_t writes() const { return writes_; }
  const Texture* around(uint32_t address) const;

  // Returns false, and does nothing, unless the block is a part of one.
  bool note_rewritten(const Block& block);
  void add(const Plane& plane);
  void forget(ByteRange range);
  // A title that keeps a heap of its own tells a texture's format only by drawing with it.
  void note_format(uint32_t address, Format format);

  void archive(Archive& archive) { archive(all_, writes_); }

 private:
  std::map<uint32_t, Texture> all_;
  uint64_t writes_ = 0;
};

// Whether the block lies in the plane's rows.
bool is_part_of(const Block& block, const Plane& plane);
// With as many whole pixels as its rows hold.
Plane plane_of(const Block& block, Format format);

}  // namespace glidetrace::redline
