// Starts, watches and ends the process that hosts a driver. See host_link.h.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "replayer/regress/host_link.h"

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
  class Descriptor {
   public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { reset(-1); }
    int number() const { return number_; }
    void reset(int number);

   private:
    int number_;
  };

  std::optional<HostEnd> reap();

  std::chrono::seconds patience_;
  Descriptor socket_;
  HostBlock* block_ = nullptr;
  pid_t pid_ = 0;
  bool idle_ = false;
};

}  // namespace glidetrace
