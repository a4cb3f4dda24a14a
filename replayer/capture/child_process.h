#pragma once

#include <sys/types.h>

#include <chrono>
#include <csignal>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "replayer/capture/descendants.h"

namespace glidetrace {

struct Launch {
  std::vector<std::string> command;
  std::map<std::string, std::string> environment;  // on top of ours

  // In the list that we have in that variable.
  void put_first(const std::string& variable, const std::string& item, char separator);
};

struct Exit {
  int status = 0;
  int signal = 0;  // that killed it, or 0
};

// A signal that was sent to us, and that ends a program as a rule.
struct EndRequest {
  int signal = 0;
  bool reached_all = false;  // as one from the terminal has
};

// A program with our standard streams, and all that it starts, which we adopt when their parents end. While this
// lives, signals that are sent to us do not end us.
class ChildProcess {
 public:
  // If `on_trigger` is set, SIGUSR1 calls that. Throws Error if the program cannot be started.
  ChildProcess(const Launch& launch, std::function<void()> on_trigger);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  // Until the program itself ends. Meanwhile it gets the signals that are sent to us.
  Exit wait();
  // The request that it died of, if it did.
  std::optional<EndRequest> fatal_request() const { return fatal_request_; }

  // After wait(): what it has left running.
  std::vector<Process> orphans();
  // Until one of them ends, a signal comes, or the time is up.
  std::optional<EndRequest> pause(std::chrono::milliseconds longest);

 private:
  void reap();

  std::function<void()> on_trigger_;
  std::vector<Process> earlier_children_;  // of a shell that made way for us with exec
  sigset_t awaited_{};
  sigset_t original_mask_{};
  pid_t child_ = 0;
  std::optional<Exit> exit_;
  std::optional<EndRequest> fatal_request_;
};

// Dies of the same signal, if there was one, so that whoever started us sees what the program did.
int end_like(const Exit& exit);

}  // namespace glidetrace
