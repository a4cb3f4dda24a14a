// The library's life within the title's process. Each system has its own file for this.
#pragma once

#include "format/api/types.h"
#include "format/base/text.h"

namespace glidetrace {

class Session;

// The one session of this library, made at the first call and never destroyed.
Session& session();

// The API of this library. It is in exports.cpp.
Api library_api();

// The working directory when the library was loaded.
const Path& start_folder();

// Where a trace and its log go unless the settings say otherwise. An empty log is standard error.
Path default_trace_path();
Path default_log_path(const Path& trace);

// Whether Pause was pressed since the last time, on systems that tell without a window of ours.
bool take_system_hotkey();

void ask_title_to_quit();

}  // namespace glidetrace
