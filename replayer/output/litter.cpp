#include "replayer/output/litter.h"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

namespace glidetrace {
namespace {

// A handler may read a name at any moment, so names are never freed. With no slot free, a file is left behind.
struct LitterSlot {
  std::atomic<bool> is_taken = false;
  std::atomic<bool> has_name = false;
  std::array<char, 4096> name{};
};
std::array<LitterSlot, 32> litter_slots;

void remove_litter_and_end(int signal) {
  for (const LitterSlot& slot : litter_slots) {
    if (slot.has_name) unlink(slot.name.data());  // NOLINT(bugprone-signal-handler): POSIX allows it.
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void catch_ending_signals() {
#ifdef _WIN32
  constexpr std::array kSignals{SIGINT, SIGTERM};
#else
  constexpr std::array kSignals{SIGINT, SIGTERM, SIGHUP};
#endif
  for (const int signal : kSignals) {
    if (const auto before = std::signal(signal, remove_litter_and_end); before != SIG_DFL) std::signal(signal, before);
  }
}

}  // namespace

Litter::Litter(const Path& path) {
  static std::once_flag once;
  std::call_once(once, catch_ending_signals);
  while (slot_ < litter_slots.size() && litter_slots[slot_].is_taken.exchange(true)) ++slot_;
  if (slot_ == litter_slots.size()) return;
  LitterSlot& slot = litter_slots[slot_];
  const std::string name = to_utf8(path);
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
