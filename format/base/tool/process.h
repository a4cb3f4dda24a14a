// Other programs: how one is started, and how it ends.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "format/base/text.h"

namespace glidetrace {

using ProcessId = int32_t;

struct Launch {
  std::vector<std::string> command;
  std::map<std::string, std::string> environment;  // on top of ours
  Path folder;                                     // to work in, if not ours
  // On Windows, for a process that is there and has not run yet. It may throw Error.
  std::function<void(ProcessId)> prepare;

  // In the list that we have in that variable.
  void put_first(const std::string& variable, const std::string& item, char separator);
};

struct Exit {
  int status = 0;
  int signal = 0;  // that killed it, or 0

  // Of the signal or the exception that it died of: "Segmentation fault", "exception 0xc0000005". Empty if none.
  std::string crash() const;
};

// Dies of the same signal, if there was one, so that whoever started us sees what the program did.
int end_like(const Exit& exit);

// Makes way for a program, or where that cannot be done, waits for it and gives its status. Throws Error.
int run_in_place(const Launch& launch);

struct Process {
  ProcessId id = 0;
  ProcessId parent = 0;
  std::string name;           // on Linux, its first 15 bytes
  bool is_mere_fork = false;  // that has not gone on to a program of its own
  bool has_window = false;    // where the system tells
};

// "game (1234), sh (1230)", and no more than a few.
std::string describe(std::span<const Process> processes);

// Whether it is one that may record.
bool uses_our_library(const Process& process);

}  // namespace glidetrace
