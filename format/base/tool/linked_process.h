// A child that shares a block of memory with its parent. Each fills in its part, and then wakes the other.
#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "format/base/bytes.h"
#include "format/base/tool/process.h"

namespace glidetrace {

// The parent's side. The child's standard output is our standard error, and it dies with the thread that made this.
class LinkedProcess {
 public:
  // The memory starts as zeros. Throws Error.
  LinkedProcess(Launch launch, size_t shared_bytes);
  LinkedProcess(const LinkedProcess&) = delete;
  LinkedProcess& operator=(const LinkedProcess&) = delete;
  ~LinkedProcess();

  MutableBytes memory() const;
  void ask() const;
  // False if it has not answered after so long, or has ended.
  bool wait_for_answer(std::chrono::milliseconds longest) const;
  // Nothing while it runs.
  std::optional<Exit> exit();
  // Tells it that nothing more will be asked, and gives it so long to end by itself.
  void dismiss(std::chrono::milliseconds patience);

 private:
  struct System;

  std::unique_ptr<System> system_;
};

// The child's side. `arguments` are those that LinkedProcess added to the caller's. Empty if it did not start this
// process. From now on a crash shows no dialog.
MutableBytes join_parent(std::span<const std::string> arguments, size_t shared_bytes);
// Says that the last request is done, and waits for the next. Returns false if there will be none.
bool answer_and_wait();

// A program of ours that can load a library, and the name that it should load it by.
struct LibraryHost {
  Path program;
  Path library;
};
// A bare name that is not in the working folder is one of the system's.
LibraryHost host_for_library(std::string_view program, const Path& library);

}  // namespace glidetrace
