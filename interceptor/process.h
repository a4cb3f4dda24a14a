// The library's life within the title's process. Each system has its own file for this.
#pragma once

#include <cerrno>

#include "format/base/text.h"

#ifdef _WIN32
// windows.h has macros, such as `near`, that are names of the APIs' parameters.
extern "C" __declspec(dllimport) unsigned long __stdcall GetLastError();
extern "C" __declspec(dllimport) void __stdcall SetLastError(unsigned long code);
#endif

namespace glidetrace {

class Session;

// Gives the title back the last error of its own.
class SavedErrorCodes {
 public:
  SavedErrorCodes() = default;
  SavedErrorCodes(const SavedErrorCodes&) = delete;
  SavedErrorCodes& operator=(const SavedErrorCodes&) = delete;
  ~SavedErrorCodes() {
    errno_ = number_;
#ifdef _WIN32
    SetLastError(last_error_);
#endif
  }

 private:
#ifdef _WIN32
  unsigned long last_error_ = GetLastError();
#endif
  int& errno_ = errno;
  int number_ = errno_;
};

// The one session of this library, made at the first call and never destroyed.
Session& session();

// Of this library's API. It is in that API's exports.cpp.
Session* new_session();

// Has Session::thread_ends() called when the calling thread ends. False if it is too late for that.
bool watch_this_thread();
bool is_main_thread();
// Ends the threads that only this system has, until they are needed again.
void dismiss_system_threads();

// The working directory when the library was loaded.
const Path& start_folder();

// Where a trace and its log go unless the settings say otherwise. An empty log is standard error.
Path default_trace_path();
Path default_log_path(const Path& trace);

// Whether Pause was pressed since the last time, on systems that tell without a window of ours.
bool take_system_hotkey();

void ask_title_to_quit();

}  // namespace glidetrace
