#pragma once

#include <thread>
#include <utility>

#ifndef _WIN32
#include <csignal>
#endif

#include "format/base/float_mode.h"

namespace glidetrace {

// Starts a thread that inherits nothing from the title: it takes no signals and has the default floating-point mode.
template <class Work>
std::thread start_thread(Work&& work) {
#ifndef _WIN32
  class BlockedSignals {
   public:
    BlockedSignals() {
      sigset_t all;
      sigfillset(&all);
      pthread_sigmask(SIG_SETMASK, &all, &saved_);
    }
    ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &saved_, nullptr); }

   private:
    sigset_t saved_{};
  } const blocked;
#endif
  return std::thread([work = std::forward<Work>(work)]() mutable {
    const DefaultFloatMode mode;
    work();
  });
}

}  // namespace glidetrace
