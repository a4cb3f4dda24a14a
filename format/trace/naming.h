// The names that a recording uses. The interceptor and `glidetrace trace` agree on them.
#pragma once

#include <fmt/core.h>

#include "format/base/text.h"

namespace glidetrace {

// game.gtrace, game.1.gtrace, game.2.gtrace: a recording takes the first that is free.
inline Path numbered_name(const Path& path, int number) {
  if (number == 0) return path;
  return Path(path).replace_extension().concat(fmt::format(".{}", number)).concat(path.extension().native());
}

// When recording waits for a trigger, making this file is one.
inline Path trigger_name(Path trace) { return trace.concat(".trigger"); }

// `glidetrace trace` learns of the traces of its run through a folder, the ledger, which this variable names.
constexpr const char* kLedgerVariable = "GLIDETRACE_LEDGER";
// Each recording makes a numbered file of this name there, and then writes the path of its trace to it.
inline Path ledger_entry(const Path& ledger) { return ledger / "entry"; }

// Names a file that may be replaced. The first recording to make `ledger_claim` moves it to `ledger_replaced`.
constexpr const char* kReplaceVariable = "GLIDETRACE_REPLACE";
inline Path ledger_claim(const Path& ledger) { return ledger / "claim"; }
inline Path ledger_replaced(const Path& ledger) { return ledger / "replaced.gtrace"; }

// If this is set and no driver is, the library whose place ours has taken is the driver.
constexpr const char* kFindDriverVariable = "GLIDETRACE_FIND_DRIVER";

}  // namespace glidetrace
