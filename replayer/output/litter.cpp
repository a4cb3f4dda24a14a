#include "replayer/output/litter.h"

#include <array>
#include <atomic>
#include <mutex>

#include "format/base/tool/interrupt.h"

namespace glidetrace {
namespace {

// A handler may read a name at any moment, so names are never freed. With no slot free, a file is left behind.
struct LitterSlot {
  std::atomic<bool> is_taken = false;
  std::atomic<bool> has_name = false;
  std::array<Path::value_type, 4096> name{};
};
std::array<LitterSlot, 32> litter_slots;

void remove_litter() {
  for (const LitterSlot& slot : litter_slots) {
    if (slot.has_name) remove_at_interrupt(slot.name.data());
  }
}

}  // namespace

Litter::Litter(const Path& path) {
  static std::once_flag once;
  std::call_once(once, clean_up_at_interrupt, remove_litter);
  while (slot_ < litter_slots.size() && litter_slots[slot_].is_taken.exchange(true)) ++slot_;
  if (slot_ == litter_slots.size()) return;
  LitterSlot& slot = litter_slots[slot_];
  const Path::string_type& name = path.native();
  if (name.size() >= slot.name.size()) return;
  slot.name[name.copy(slot.name.data(), name.size())] = 0;
  slot.has_name = true;
}

Litter::~Litter() {
  if (slot_ == litter_slots.size()) return;
  litter_slots[slot_].has_name = false;
  litter_slots[slot_].is_taken = false;
}

}  // namespace glidetrace
