#include <unistd.h>

#include <atomic>
#include <csignal>

#include "format/base/tool/interrupt.h"

namespace glidetrace {
namespace {

std::atomic<void (*)()> cleaner;

void clean_up_and_end(int signal) {
  cleaner.load()();  // NOLINT(bugprone-signal-handler): it is written to be one.
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void clean_up_at_interrupt(void (*clean_up)()) {
  cleaner = clean_up;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (const auto before = std::signal(signal, clean_up_and_end); before != SIG_DFL) std::signal(signal, before);
  }
}

void remove_at_interrupt(const Path::value_type* file) { unlink(file); }

}  // namespace glidetrace
