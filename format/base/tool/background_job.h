#pragma once

#include <memory>

#include "format/base/tool/process.h"

namespace glidetrace {

// A program that has no input, and whose output goes to a file: a pipe would stall a talkative one, or kill it when we
// end. It goes on by itself if this is destroyed first.
class BackgroundJob {
 public:
  // Throws Error.
  explicit BackgroundJob(const Launch& launch);
  BackgroundJob(const BackgroundJob&) = delete;
  BackgroundJob& operator=(const BackgroundJob&) = delete;
  ~BackgroundJob();

  bool has_ended();
  std::string last_output(size_t most_bytes) const;
  // Asks it to end.
  void stop() const;

 private:
  struct System;

  std::unique_ptr<System> system_;
};

}  // namespace glidetrace
