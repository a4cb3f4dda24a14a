#pragma once

#include <windows.h>

#include "format/base/tool/process.h"

namespace glidetrace {

// Does to a process of glidetrace's what Ctrl-C would, with no console. False if it has not set out to heed that.
bool interrupt(ProcessId process);

// While it lives, an interrupt sets an event and does not end the process.
class CaughtInterrupts {
 public:
  CaughtInterrupts();
  CaughtInterrupts(const CaughtInterrupts&) = delete;
  CaughtInterrupts& operator=(const CaughtInterrupts&) = delete;
  ~CaughtInterrupts();

  HANDLE event() const;
};

}  // namespace glidetrace
