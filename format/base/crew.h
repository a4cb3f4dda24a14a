// Threads that help with work which their owner could do alone. The owner never waits for one to start, only for one
// that is in the middle of a task. So the work gets done under Windows' loader lock, where no thread starts or ends,
// and in a process that may have no more threads.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "format/base/light_lock.h"
#include "format/base/spare_stack.h"

namespace glidetrace {

// One thread at a time may be its owner.
class Crew {
 public:
  using Lock = std::unique_lock<LightMutex>;
  // Does a piece of the work, with the lock released meanwhile, or returns false if there is none. The owner is
  // member 0, and the helpers count from 1.
  using Task = std::function<bool(Lock& lock, size_t member)>;

  // `recover` is called by the owner if the system has killed the helpers, to take back the tasks that they were in.
  Crew(size_t helpers, Task task, std::function<void()> recover);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  // Guards what the owner shares with the task.
  Lock lock();
  // Tells of new work, which was added under the lock. Starts the helpers if need be.
  void wake();

  template <class Condition>
  void work_until(Lock& lock, Condition done) {
    if (done()) return;
    const auto work = [&] {
      while (!done()) {
        if (!shared_->task(lock, 0)) wait(lock);
      }
    };
    owners_stack_.run(std::ref(work));
  }

  // Ends the helpers of all crews, whose owners have to be idle, and starts none until resume_all().
  static void suspend_all();
  static void resume_all();
  // In a forked child, which must not use or destroy its parent's crews.
  static void forget_all();

 private:
  // A helper may outlive its crew, though it does no more tasks.
  struct Shared {
    explicit Shared(Task given) : task(std::move(given)) {}

    Task task;
    alignas(64) LightMutex mutex;
    LightCondition work_arrived;
    LightCondition task_done;
    size_t at_work = 0;
    uint64_t dismissals = 0;

    void help(size_t member, uint64_t dismissals_before);
  };

  void wait(Lock& lock);
  void hire();
  void dismiss();

  size_t wanted_;
  std::shared_ptr<Shared> shared_;
  std::function<void()> recover_;
  std::vector<std::thread> helpers_;
  SpareStack owners_stack_;
  bool alone_ = false;
};

}  // namespace glidetrace
