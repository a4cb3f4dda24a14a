#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace glidetrace {

struct Launch {
  std::vector<std::string> command;
  std::map<std::string, std::string> environment;  // on top of ours
};

struct Exit {
  int status = 0;
  int signal = 0;  // that killed it, or 0
};

// Runs a program with our standard streams, and passes on to it the signals that are sent to us. If `on_trigger` is
// set, SIGUSR1 calls that instead. Throws Error if the program cannot be started.
Exit run_child(const Launch& launch, const std::function<void()>& on_trigger);

// Dies of the same signal, if there was one, so that whoever started us sees what the program did.
int end_like(const Exit& exit);

}  // namespace glidetrace
