#pragma once

#include <windows.h>

#include <optional>

#include "format/base/handle_windows.h"
#include "format/base/tool/process.h"

namespace glidetrace {

struct StandardStreams {
  HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
  HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE);
  HANDLE error = GetStdHandle(STD_ERROR_HANDLE);
};

struct Spawned {
  ProcessId id = 0;
  Handle process;

  // Nothing if it still runs after so long.
  std::optional<Exit> wait(DWORD milliseconds) const;
};

// It gets all handles that can be inherited, and joins `job`, if there is one. Throws Error.
Spawned spawn(const Launch& launch, const StandardStreams& streams, HANDLE job);

// With these JOB_OBJECT_LIMIT flags.
Handle make_job(DWORD flags);

}  // namespace glidetrace
