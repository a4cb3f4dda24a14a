#include "backend/glide/state/leftovers.h"

namespace glidetrace {
namespace {

struct Leftovers {
  Counters counters;
  std::array<Corner, 2> strip_corners{};
  uint32_t strip_known = 0;
  uint32_t strip_is_odd = 0;
  ColorIterators iterators;
};
static_assert(sizeof(Leftovers) == 304, "traces hold these bytes, the same on every host");

}  // namespace

Buffer save_leftovers(const Machine& machine) {
  Leftovers own{
      machine.counters, {}, uint32_t(machine.strip.known), machine.strip.odd ? 1U : 0U, machine.color_iterators};
  std::copy_n(machine.strip.corners.begin(), machine.strip.known, own.strip_corners.begin());
  Buffer bytes;
  if (!same_bytes(bytes_of(own), bytes_of(Leftovers()))) append_value(bytes, own);
  return bytes;
}

bool load_leftovers(Bytes bytes, Machine& machine) {
  if (bytes.size() != sizeof(Leftovers)) return false;
  const auto own = load<Leftovers>(bytes.data());
  machine.counters = own.counters;
  machine.strip = {own.strip_corners, int(std::min(own.strip_known, 2U)), own.strip_is_odd != 0};
  machine.color_iterators = own.iterators;
  return true;
}

}  // namespace glidetrace
