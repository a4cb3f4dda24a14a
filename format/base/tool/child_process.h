#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>

#include "format/base/tool/process.h"

namespace glidetrace {

// Ctrl-C, or another signal that was sent to us and that ends a program as a rule.
struct EndRequest {
  int signal = 0;
  bool reached_all = false;  // as one from a Linux terminal has
};

// A program with our standard streams, and all that it starts, which we adopt when their parents end. While this
// lives, requests to end do not end us.
class ChildProcess {
 public:
  // If `on_trigger` is set, SIGUSR1 calls that. Throws Error if the program cannot be started.
  ChildProcess(const Launch& launch, std::function<void()> on_trigger);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  // Until the program itself ends. Meanwhile it gets the requests that are made of us.
  Exit wait();
  // The request that it died of, if it did.
  std::optional<EndRequest> fatal_request() const;

  // After wait(): what it has left running.
  std::vector<Process> orphans();
  // Until a request comes, or the time is up at the latest.
  std::optional<EndRequest> pause(std::chrono::milliseconds longest);
  void pass_on(const EndRequest& request, std::span<const Process> processes);

 private:
  struct System;

  std::unique_ptr<System> system_;
};

}  // namespace glidetrace
