// --symbols, for the commands that show callers.
#pragma once

#include "format/base/log.h"
#include "replayer/cli/command.h"
#include "replayer/symbols/caller_names.h"

namespace glidetrace {

struct SymbolFlags {
  void declare(Options& options) {
    options.repeated("--symbols", "[MODULE=]FILE", files,
                     "Name the callers' functions and lines from this ELF or PE with DWARF, or linker map");
  }

  // Throws Error.
  CallerNames load(const Path& trace) const {
    CallerNames names;
    for (const std::string& each : files) {
      if (const std::string remark = names.add_symbols(each, trace); !remark.empty()) log::warn("{}", remark);
    }
    return names;
  }

  std::vector<std::string> files;
};

}  // namespace glidetrace
