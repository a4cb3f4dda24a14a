// A launcher may end before its game does, or even before the game starts. It may also leave what never ends.
#pragma once

#include "format/base/tool/child_process.h"
#include "replayer/capture/ledger.h"

namespace glidetrace {

enum class Recorded : uint8_t { kWhole, kPart };

// After the child has ended: waits for every title that it left, and a while for anything else to become one. Gives
// what is still running then.
std::vector<Process> wait_for_stragglers(ChildProcess& child, const Ledger& ledger, Recorded recorded);

}  // namespace glidetrace
