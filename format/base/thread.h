// What threads need of the operating system, in a process that may be a title's.
#pragma once

#include <thread>
#include <utility>

#ifndef _WIN32
#include <pthread.h>

#include <csignal>
#endif

#include "format/base/float_mode.h"

namespace glidetrace {

#ifdef _WIN32
constexpr bool kThreadsCanBeCancelled = false;
inline bool suspend_cancellation() { return false; }
inline void resume_cancellation() {}

// Windows kills all other threads, wherever they are, before it lets DLLs know that the process ends.
bool other_threads_were_killed();

// For a thread that has been told to end. It cannot while the caller holds the loader lock, so it is not waited for.
void see_off(std::thread thread);
// For a thread that is ending. The last one gives a process its exit code, so this passes the caller's on to a thread
// that outlasts all those that were seen off.
void follow_this_thread_out();

void mark_own_thread();
// Whether start_thread() or follow_this_thread_out() made the calling thread.
bool is_own_thread();

class [[maybe_unused]] BlockedSignals {};
#else
constexpr bool kThreadsCanBeCancelled = true;
// Whether the thread could be cancelled until now.
inline bool suspend_cancellation() {
  int before = 0;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &before);
  return before == PTHREAD_CANCEL_ENABLE;
}
inline void resume_cancellation() { pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, nullptr); }

constexpr bool other_threads_were_killed() { return false; }

inline void see_off(std::thread thread) { thread.join(); }

class BlockedSignals {
 public:
  BlockedSignals() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &saved_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &saved_, nullptr); }

 private:
  sigset_t saved_{};
};
#endif

// Glide has no cancellation points, so a title does not expect its thread to be cancelled at ours.
class NoCancellation {
 public:
  NoCancellation() = default;
  NoCancellation(const NoCancellation&) = delete;
  NoCancellation& operator=(const NoCancellation&) = delete;
  ~NoCancellation() {
    if (suspended_) resume_cancellation();
  }

 private:
  bool suspended_ = suspend_cancellation();
};

// Starts a thread that inherits nothing from the title: it takes no signals and has the default floating-point mode.
template <class Work>
std::thread start_thread(Work&& work) {
  const BlockedSignals blocked;
  return std::thread([work = std::forward<Work>(work)]() mutable {
#ifdef _WIN32
    mark_own_thread();
#endif
    const DefaultFloatMode mode;
    work();
  });
}

}  // namespace glidetrace
