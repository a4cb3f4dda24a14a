// The options of `glidetrace inspect`, which it hands on to the inspector as they are.
#pragma once

#include "format/base/error.h"
#include "replayer/cli/common.h"

namespace glidetrace {

struct InspectFlags {
  void declare(Options& options) {
    options.describe("Open a trace in the frame debugger", "In its window, F1 lists the keys.",
                     {"glidetrace inspect game.gtrace", "glidetrace inspect game.gtrace --frame 120 --pixel 320,240",
                      "glidetrace inspect good.gtrace --compare bad.gtrace"});
    options.optional("FILE", "", file, "The trace");
    options.number("--frame", frame, 0, kEndless - 1, "Start at the end of this frame");
    options.number("--call", call, 0, kEndless - 1, "Start at this call");
    options.optional("--pixel", "X,Y", pixel, "Start with the history of this pixel");
    options.optional("--compare", "FILE", other, "A second trace to compare it with");
    raster.declare(options);
  }

  // Throws Error.
  void check() const {
    if (frame && call) throw Error("give --frame or --call, not both");
    if (!file && (frame || call || pixel || other)) throw Error("--frame, --call, --pixel and --compare need a trace");
    if (pixel) parse_pixel(*pixel);
    for (const auto& name : {file, other}) {
      if (name) TraceFile(path_from_utf8(*name));
    }
  }

  std::optional<std::string> file;
  std::optional<uint64_t> frame;
  std::optional<uint64_t> call;
  std::optional<std::string> pixel;
  std::optional<std::string> other;
  RasterFlags raster;
};

}  // namespace glidetrace
