// The options of `glidetrace inspect`, which it hands on to the inspector as they are.
#pragma once

#include "format/base/error.h"
#include "replayer/cli/criteria_flags.h"
#include "replayer/cli/driver_flags.h"
#include "replayer/cli/symbol_flags.h"
#include "replayer/output/image_file.h"

namespace glidetrace {

struct InspectFlags {
  void declare(Options& options) {
    options.describe("Open a trace in the frame debugger", "In its window, F1 lists the keys.",
                     {"glidetrace inspect game.gtrace", "glidetrace inspect game.gtrace --frame 120 --pixel 320,240",
                      "glidetrace inspect good.gtrace --compare bad.gtrace",
                      "glidetrace inspect game.gtrace --driver ./libglide3.so --loose"});
    options.optional("FILE", "", file, "The trace");
    options.place(Unit::kFrame, frame, "Start at the end of this frame");
    options.place(Unit::kCall, call, "Start at this call");
    options.optional("--pixel", "X,Y", pixel, "Start with the history of this pixel");
    options.optional("--compare", "FILE", other, "A second trace, or a screenshot, to compare it with");
    symbols.declare(options);
    driver.declare(options, "A library to compare our software renderer with");
    criteria.declare(options);
    raster.declare(options);
  }

  // Throws Error.
  void check() const {
    if (frame && call) throw Error("give --frame or --call, not both");
    if (!file && (frame || call || pixel || other || driver.options() || !symbols.files.empty()))
      throw Error("--frame, --call, --pixel, --symbols, --compare and --driver need a trace");
    if (other && driver.options()) throw Error("give --compare or --driver, not both");
    criteria.criteria();
    if (pixel) parse_pixel(*pixel);
    if (file) TraceFile(path_from_utf8(*file));
    if (other && !is_image_file(path_from_utf8(*other))) TraceFile(path_from_utf8(*other));
  }

  std::optional<std::string> file;
  std::optional<uint64_t> frame;
  std::optional<uint64_t> call;
  std::optional<std::string> pixel;
  std::optional<std::string> other;
  SymbolFlags symbols;
  DriverFlags driver;
  CriteriaFlags criteria;
  RasterFlags raster;
};

}  // namespace glidetrace
