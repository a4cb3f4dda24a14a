#include "backend/verite/memory/range_set.h"

namespace glidetrace::redline {

std::map<uint32_t, uint32_t>::const_iterator RangeSet::first_after(uint32_t address) const {
  const auto later = ends_.upper_bound(address);
  return later != ends_.begin() && std::prev(later)->second > address ? std::prev(later) : later;
}

bool RangeSet::touches(ByteRange range) const {
  const auto first = first_after(range.address);
  return range.size > 0 && first != ends_.end() && first->first < range.end();
}

void RangeSet::add(ByteRange range) {
  if (range.size == 0) return;
  uint32_t start = range.address, end = range.end();
  for (auto each = first_after(std::max(start, 1U) - 1); each != ends_.end() && each->first <= end;) {
    start = std::min(start, each->first);
    end = std::max(end, each->second);
    each = ends_.erase(each);
  }
  ends_.emplace(start, end);
}

void RangeSet::remove(ByteRange range) {
  while (touches(range)) {
    const auto [start, end] = *first_after(range.address);
    ends_.erase(start);
    if (start < range.address) ends_.emplace(start, range.address);
    if (end > range.end()) ends_.emplace(range.end(), end);
  }
}

}  // namespace glidetrace::redline
