// --frame and --call, for the commands that look at one point of a frame.
#pragma once

#include "replayer/cli/common.h"
#include "replayer/frame/frame_view.h"

namespace glidetrace {

class FrameChoice {
 public:
  void declare(Options& options);

  // Throws Error if the trace has no such frame or call.
  ViewRequest load(const Path& trace, const RasterOptions& options) const;

 private:
  std::optional<uint64_t> frame_;
  std::optional<std::string> calls_;
};

}  // namespace glidetrace
