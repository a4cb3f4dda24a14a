#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "format/base/file.h"

namespace glidetrace {

// A temporary file for the log of titles that have no standard error. Its lines are shown on ours as they come.
class LogRelay {
 public:
  // Throws Error.
  LogRelay();
  LogRelay(const LogRelay&) = delete;
  LogRelay& operator=(const LogRelay&) = delete;
  // Shows the last of them.
  ~LogRelay();

  const Path& path() const { return file_.path(); }

 private:
  void show_new_lines();

  File file_;
  uint64_t shown_ = 0;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool is_ending_ = false;
  std::thread thread_;
};

}  // namespace glidetrace
