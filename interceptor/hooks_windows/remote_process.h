// Another process of our width, which has been made and has not run.
#pragma once

#include <windows.h>
// This needs windows.h first.
#include <winternl.h>

#include <bit>
#include <string>

#include "format/base/bytes.h"
#include "format/base/handle_windows.h"
#include "format/base/host_hooks_windows.h"

namespace glidetrace::hooks {

// All of this throws the Outcome of a failure.
class RemoteProcess {
 public:
  explicit RemoteProcess(DWORD id);

  template <class T>
  T read(uintptr_t address) const {
    T value{};
    if (!ReadProcessMemory(handle_.get(), std::bit_cast<LPCVOID>(address), &value, sizeof value, nullptr))
      throw Outcome::kNoAccess;
    return value;
  }
  std::string read_text(uintptr_t address) const;
  // Whatever the memory's protection.
  void write(uintptr_t address, Bytes bytes) const;
  // Fresh memory, a little above `address`.
  uintptr_t allocate_above(uintptr_t address, size_t size) const;

  uintptr_t image_base() const { return std::bit_cast<uintptr_t>(block_.Reserved3[1]); }
  bool has_run() const { return block_.Ldr != nullptr; }
  // Such a one would not start with a library of ours.
  bool is_sandboxed() const;
  // Windows 10 would load its imports on several threads, and so in any order.
  void load_in_order() const;

 private:
  Handle handle_;
  PEB block_{};
};

}  // namespace glidetrace::hooks
