// A set of addresses.
#pragma once

#include <map>

#include "backend/verite/memory/plane.h"
#include "format/base/archive.h"

namespace glidetrace::redline {

class RangeSet {
 public:
  bool empty() const { return ends_.empty(); }
  bool touches(ByteRange range) const;

  void add(ByteRange range);
  void remove(ByteRange range);
  void add(const Block& block) {
    for_each_stretch(block, [this](ByteRange each) { add(each); });
  }
  void remove(const Block& block) {
    for_each_stretch(block, [this](ByteRange each) { remove(each); });
  }

  // Calls visit(range) for what it lacks of a range.
  template <class Visit>
  void for_each_gap(ByteRange range, Visit visit) const {
    uint32_t next = range.address;
    for (auto each = first_after(next); each != ends_.end() && each->first < range.end(); ++each) {
      if (each->first > next) visit(ByteRange{next, each->first - next});
      next = each->second;
    }
    if (next < range.end()) visit(ByteRange{next, range.end() - next});
  }

  void archive(Archive& archive) { archive(ends_); }

 private:
  template <class Visit>
  static void for_each_stretch(const Block& block, Visit visit) {
    if (block.row_bytes == block.stride) return visit(block.range());
    for (uint32_t y = 0; y < block.rows; ++y) visit(block.row(y));
  }

  // The first that ends after this address.
  std::map<uint32_t, uint32_t>::const_iterator first_after(uint32_t address) const;

  std::map<uint32_t, uint32_t> ends_;  // by their starts; no two touch
};

}  // namespace glidetrace::redline
