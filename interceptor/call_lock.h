// Keeps a title's threads out of Glide but for one, which may enter again. A mutex would cost a quarter of recording a
// triangle, so the first thread only counts itself in and out, until a second one comes.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <mutex>
#include <thread>

#include "format/base/thread.h"

namespace glidetrace {

class CallLock {
 public:
  using Clock = std::chrono::steady_clock;

  // A thread is any number that no other thread gives.
  explicit CallLock(uintptr_t first_thread) : first_thread_(first_thread) {}

  // False at the deadline, or if the thread that has the lock was killed.
  bool lock(uintptr_t thread, Clock::time_point deadline = Clock::time_point::max()) {
    if (thread == first_thread_) {
      const int depth = first_depth_.load(std::memory_order_relaxed);
      first_depth_.store(depth + 1, std::memory_order_relaxed);
      std::atomic_signal_fence(std::memory_order_seq_cst);
      if (depth > 0 || !shared_.load(std::memory_order_relaxed)) return true;
      first_depth_.store(0, std::memory_order_release);
    }
    return lock_mutex(deadline);
  }

  void unlock(uintptr_t thread) {
    const int depth = thread == first_thread_ ? first_depth_.load(std::memory_order_relaxed) : 0;
    depth > 0 ? first_depth_.store(depth - 1, std::memory_order_release) : mutex_.unlock();
  }

 private:
  // The first thread may have missed `shared_` while its own store was still on the way. No store takes this long.
  static constexpr std::chrono::milliseconds kTimeForStoresToArrive{10};

  [[gnu::noinline]] bool lock_mutex(Clock::time_point deadline) {
    const NoCancellation no_cancellation;
    if (other_threads_were_killed()) deadline = Clock::now();
    if (deadline == Clock::time_point::max()) {
      mutex_.lock();
    } else if (!mutex_.try_lock_until(deadline)) {
      return false;
    }
    if (!shared_.exchange(true)) std::this_thread::sleep_for(kTimeForStoresToArrive);
    while (first_depth_.load(std::memory_order_acquire) > 0) {
      if (Clock::now() > deadline) {
        mutex_.unlock();
        return false;
      }
      std::this_thread::yield();
    }
    return true;
  }

  uintptr_t first_thread_;
  std::atomic<int> first_depth_ = 0;
  std::atomic<bool> shared_ = false;
  std::recursive_timed_mutex mutex_;
};

}  // namespace glidetrace
