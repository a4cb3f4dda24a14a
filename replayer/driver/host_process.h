// Starts, watches and ends the process that hosts a driver. See host_link.h.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "format/base/tool/linked_process.h"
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
  HostProcess(Launch launch, std::chrono::seconds patience);
  HostProcess(const HostProcess&) = delete;
  HostProcess& operator=(const HostProcess&) = delete;
  ~HostProcess();

  HostBlock& block() { return *block_; }
  void ask() const { process_.ask(); }
  // Nothing once the host has answered. It counts as hung when it stays in one call beyond our patience.
  std::optional<HostEnd> wait_for_answer();

 private:
  static constexpr std::chrono::milliseconds kPollTime{50};
  // For a host that waits for a request to run the driver's exit handlers, which give a real card back.
  static constexpr std::chrono::milliseconds kTimeToExit{2000};

  std::chrono::seconds patience_;
  LinkedProcess process_;
  HostBlock* block_ = reinterpret_cast<HostBlock*>(process_.memory().data());
  bool idle_ = false;
};

}  // namespace glidetrace
