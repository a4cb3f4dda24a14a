#include "format/base/crew.h"

#include <atomic>

#include "format/base/thread.h"

namespace glidetrace {
namespace {

struct Crews {
  std::mutex mutex;
  std::vector<Crew*> all;
  std::atomic<bool> suspended = false;
};

// Never destroyed, since titles draw until they exit.
Crews*& crews() {
  static auto* instance = new Crews;
  return instance;
}

}  // namespace

Crew::Crew(size_t helpers, Task task, std::function<void()> recover)
    : wanted_(helpers), shared_(std::make_shared<Shared>(std::move(task))), recover_(std::move(recover)) {
  if (other_threads_were_killed()) return;
  const std::lock_guard lock(crews()->mutex);
  crews()->all.push_back(this);
}

Crew::~Crew() {
  if (other_threads_were_killed()) {
    for (std::thread& helper : helpers_) helper.detach();
    return;
  }
  const std::lock_guard lock(crews()->mutex);
  std::erase(crews()->all, this);
  dismiss();
}

Crew::Lock Crew::lock() {
  if (!alone_ && other_threads_were_killed()) {
    alone_ = true;
    wanted_ = 0;
    // The dead may hold the old mutex, or count as waiting. Their references keep it from being destroyed.
    shared_ = std::make_shared<Shared>(shared_->task);
    recover_();
  }
  return Lock(shared_->mutex);
}

void Crew::wake() {
  if (helpers_.size() < wanted_ && !crews()->suspended) hire();
  shared_->work_arrived.notify_all();
}

void Crew::wait(Lock& lock) {
  const NoCancellation no_cancellation;
  shared_->task_done.wait(lock);
}

void Crew::hire() {
  try {
    helpers_.reserve(wanted_);
    while (helpers_.size() < wanted_) {
      helpers_.push_back(start_thread([shared = shared_, member = helpers_.size() + 1,
                                       dismissals = shared_->dismissals] { shared->help(member, dismissals); }));
    }
  } catch (const std::exception&) {
    wanted_ = helpers_.size();
  }
}

void Crew::dismiss() {
  const NoCancellation no_cancellation;
  {
    Lock lock(shared_->mutex);
    ++shared_->dismissals;
    while (shared_->at_work > 0) wait(lock);
  }
  shared_->work_arrived.notify_all();
  for (std::thread& helper : helpers_) see_off(std::move(helper));
  helpers_.clear();
}

void Crew::Shared::help(size_t member, uint64_t dismissals_before) {
  Lock lock(mutex);
  while (dismissals == dismissals_before) {
    ++at_work;
    const bool found_work = task(lock, member);
    --at_work;
    found_work ? task_done.notify_one() : work_arrived.wait(lock);
  }
}

void Crew::suspend_all() {
  const std::lock_guard lock(crews()->mutex);
  crews()->suspended = true;
  for (Crew* crew : crews()->all) crew->dismiss();
}

void Crew::resume_all() { crews()->suspended = false; }

void Crew::forget_all() { crews() = new Crews; }

}  // namespace glidetrace
