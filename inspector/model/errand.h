// A glidetrace command that runs beside the window. What the menus write is so the same as what the commands do.
#pragma once

#include <optional>
#include <vector>

#include "format/base/tool/background_job.h"

namespace glidetrace::inspector {

// It goes on by itself if this is destroyed first.
class Errand {
 public:
  // `arguments` start with the command's name. Throws Error.
  Errand(std::vector<std::string> arguments, const Path& folder);

  // Its last words, when it has ended.
  std::optional<std::string> poll();
  void stop() const { job_.stop(); }

 private:
  BackgroundJob job_;
};

// Split at spaces, but for those within double quotes.
std::vector<std::string> typed_arguments(const std::string& line);

}  // namespace glidetrace::inspector
