#include "inspector/model/worker.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "format/base/thread.h"

namespace glidetrace::inspector {
namespace {

// No std::exception, so that it passes every handler of errors.
struct Unwanted {};

}  // namespace

Worker::Worker(Hooks hooks) : hooks_(std::move(hooks)), thread_(start_thread([this] { run(); })) {}

Worker::~Worker() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = cancelled_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

void Worker::post(Lane lane, std::string label, Job job) {
  const std::lock_guard lock(mutex_);
  waiting_[static_cast<size_t>(lane)] = {std::move(label), std::move(job)};
  changed_.notify_all();
}

void Worker::cancel() {
  const std::lock_guard lock(mutex_);
  waiting_ = {};
  cancelled_ = paused_ = true;
}

void Worker::resume() {
  const std::lock_guard lock(mutex_);
  paused_ = false;
  changed_.notify_all();
}

void Worker::deliver() {
  std::unique_lock lock(mutex_);
  const std::vector<Delivery> due = std::exchange(deliveries_, {});
  lock.unlock();
  for (const Delivery& delivery : due) delivery();
}

std::optional<Worker::SlowJob> Worker::slow_job() const {
  const std::lock_guard lock(mutex_);
  return running_ && announced_ ? std::optional(running_->shown) : std::nullopt;
}

bool Worker::is_busy() const {
  const std::lock_guard lock(mutex_);
  return running_ || !deliveries_.empty() || std::ranges::any_of(waiting_, &std::optional<Task>::has_value);
}

void Worker::check(std::optional<double> done) {
  const std::lock_guard lock(mutex_);
  if (cancelled_) throw Unwanted();
  if (!running_ || Clock::now() - running_->since < kNoticeable) return;
  if (waiting_[running_->lane]) throw Unwanted();
  constexpr double kVisibleStep = 0.01;
  const bool has_moved = done && std::abs(*done - running_->shown.done.value_or(-1)) >= kVisibleStep;
  if (has_moved) running_->shown.done = done;
  if (!std::exchange(announced_, true) || has_moved) hooks_.wake();
}

void Worker::send(Delivery delivery) {
  const std::lock_guard lock(mutex_);
  deliveries_.push_back(std::move(delivery));
  hooks_.wake();
}

Worker::Delivery Worker::guarded(const Job& job) const {
  try {
    return job();
  } catch (const Unwanted&) {
    return nullptr;
  } catch (const std::bad_alloc&) {
    return [this] { hooks_.fail("out of memory"); };
  } catch (const std::exception& error) {
    return [this, text = std::string(error.what())] { hooks_.fail(text); };
  }
}

void Worker::run() {
  bool has_spare_work = true;
  const Job spare_job = [&] {
    has_spare_work = false;
    has_spare_work = hooks_.spare_time();
    return nullptr;
  };
  for (std::unique_lock lock(mutex_); !stopping_;) {
    auto* const next = std::ranges::find_if(waiting_, &std::optional<Task>::has_value);
    if (next == waiting_.end() && (paused_ || !has_spare_work)) {
      changed_.wait(lock);
      continue;
    }
    Job job = spare_job;
    if (next != waiting_.end()) {
      job = std::move((*next)->job);
      running_ = {static_cast<size_t>(next - waiting_.begin()), {std::move((*next)->label)}, Clock::now()};
      next->reset();
    }
    cancelled_ = announced_ = false;
    lock.unlock();
    Delivery delivery = guarded(job);
    job = nullptr;
    lock.lock();
    if (delivery || running_) hooks_.wake();
    if (delivery) deliveries_.push_back(std::move(delivery));
    running_.reset();
  }
}

}  // namespace glidetrace::inspector
