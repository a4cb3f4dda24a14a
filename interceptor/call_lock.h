// Keeps a title's threads out of Glide but for one, which may enter again. A mutex would cost a quarter of recording a
// triangle. This takes one atomic operation while no thread waits, and those that do wait queue up and poll.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <mutex>
#include <thread>

namespace glidetrace {

class CallLock {
 public:
  using Deadline = std::chrono::steady_clock::time_point;

  // `thread` is any number but 0 that no other thread gives.
  bool lock(uintptr_t thread, Deadline deadline = Deadline::max()) {
    if (owner_.load(std::memory_order_relaxed) == thread) {
      ++depth_;
      return true;
    }
    return (waiters_.load(std::memory_order_relaxed) == 0 && take(thread)) || wait(thread, deadline);
  }

  void unlock() {
    if (depth_ > 0) {
      --depth_;
    } else {
      owner_.store(0, std::memory_order_release);
    }
  }

 private:
  bool take(uintptr_t thread) {
    uintptr_t nobody = 0;
    return owner_.compare_exchange_strong(nobody, thread, std::memory_order_acquire);
  }

  [[gnu::noinline]] bool wait(uintptr_t thread, Deadline deadline) {
    constexpr int kTriesBeforeSleeping = 100;
    ++waiters_;
    std::unique_lock turn(queue_, std::defer_lock);
    if (deadline == Deadline::max()) turn.lock();
    bool taken = take(thread);
    for (int tries = 0; !taken && std::chrono::steady_clock::now() < deadline; taken = take(thread)) {
      if (tries < kTriesBeforeSleeping) {
        ++tries;
        std::this_thread::yield();
      } else {
        std::this_thread::sleep_for(std::chrono::microseconds(200));
      }
    }
    --waiters_;
    return taken;
  }

  std::atomic<uintptr_t> owner_ = 0;
  std::atomic<int> waiters_ = 0;
  int depth_ = 0;
  std::mutex queue_;
};

}  // namespace glidetrace
