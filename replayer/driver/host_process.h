// Starts, watches and ends the process that hosts a driver. See host_link.h.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "replayer/driver/host_link.h"

namespace glidetrace {

struct HostEnd {
  enum class Kind : uint8_t { kCrash, kHang, kExit, kRefusal };

  Kind kind;
  std::string cause;  // "crashed (Segmentation fault)"
};

// The host dies with the thread that made this.
class HostProcess {
 public:
  // Throws Error if it cannot be started.
  HostProcess(std::vector<std::string> arguments, std::chrono::seconds patience);
  HostProcess(const HostProcess&) = delete;
  HostProcess& operator=(const HostProcess&) = delete;
  ~HostProcess();

  HostBlock& block() { return *block_; }
  void ask() const;
  // Nothing once the host has answered. It counts as hung when it stays in one call beyond our patience.
  std::optional<HostEnd> wait_for_answer();

 private:
  static constexpr std::chrono::milliseconds kPollTime{50};
  // For a host that waits for a request to run the driver's exit handlers, which give a real card back.
  static constexpr std::chrono::milliseconds kTimeToExit{2000};

  struct System;

  bool poll_for_answer() const;
  std::optional<HostEnd> reap();

  std::chrono::seconds patience_;
  std::unique_ptr<System> system_;
  HostBlock* block_ = nullptr;
  bool idle_ = false;
};

}  // namespace glidetrace
