// The thread that replays, so that the window never waits.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

namespace glidetrace::inspector {

class Worker {
 public:
  // A lane holds one job that waits, and a new job takes its place. Earlier lanes go first.
  enum class Lane : uint8_t { kFrame, kView, kHistory, kCamera, kSearch, kFind, kBisect };

  using Delivery = std::function<void()>;  // runs on the window's thread
  using Job = std::function<Delivery()>;   // runs on the worker's

  struct Hooks {
    std::function<void()> wake;                    // on the worker's thread, when there is a delivery
    std::function<bool()> spare_time;              // likewise, when there is no job; false if it had nothing to do
    std::function<void(const std::string&)> fail;  // is delivered when either throws
  };

  // It starts paused.
  explicit Worker(Hooks hooks);
  ~Worker();

  void post(Lane lane, std::string label, Job job);
  // Ends the job that runs, drops those that wait, and leaves spare time unused until resume().
  void cancel();
  void resume();
  bool is_paused() const { return paused_; }
  // Runs the deliveries that have come.
  void deliver();
  struct SlowJob {
    std::string label;
    std::optional<double> done;  // from 0 to 1, if it tells
  };
  // One that has been running for long enough to notice.
  std::optional<SlowJob> slow_job() const;
  // Whether a job, or its delivery, is still to come.
  bool is_busy() const;

  // For jobs. The first throws if the job is no longer wanted.
  void check(std::optional<double> done = std::nullopt);
  void send(Delivery delivery);

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr size_t kLanes = 7;
  // A job that is over sooner is left to finish, or scrubbing would show nothing.
  static constexpr std::chrono::milliseconds kNoticeable{150};

  struct Task {
    std::string label;
    Job job;
  };
  struct Running {
    size_t lane;
    SlowJob shown;
    Clock::time_point since;
  };

  void run();
  Delivery guarded(const Job& job) const;

  Hooks hooks_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::array<std::optional<Task>, kLanes> waiting_;
  std::optional<Running> running_;
  std::vector<Delivery> deliveries_;
  bool cancelled_ = false;
  bool announced_ = false;
  std::atomic<bool> paused_ = true;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace glidetrace::inspector
