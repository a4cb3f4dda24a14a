// A thread that does a round again and again, for as long as the round wants. It stands in for a program that sleeps.
#pragma once

#include <chrono>
#include <optional>
#include <utility>

#include "format/base/crew.h"

namespace glidetrace::iris {

class Lookout {
 public:
  // Gives the time until the next, which has to be short: the crew cannot be dismissed meanwhile.
  using Round = std::function<std::optional<std::chrono::milliseconds>()>;

  explicit Lookout(Round round) : round_(std::move(round)) {}

  void start() {
    const Crew::Lock lock = crew_.lock();
    is_wanted_ = true;
    crew_.wake();
  }

 private:
  bool go_round(Crew::Lock& lock) {
    if (!std::exchange(is_wanted_, false)) return false;
    lock.unlock();
    const std::optional<std::chrono::milliseconds> rest = round_();
    if (rest) std::this_thread::sleep_for(*rest);
    lock.lock();
    is_wanted_ |= rest.has_value();
    return true;
  }

  Round round_;
  bool is_wanted_ = false;
  Crew crew_{1, [this](Crew::Lock& lock, size_t /*member*/) { return go_round(lock); }, [] {}};
};

}  // namespace glidetrace::iris
