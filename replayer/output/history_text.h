// A pixel's history as lines of text.
#pragma once

#include "replayer/analysis/history.h"
#include "replayer/symbols/caller_names.h"

namespace glidetrace {

struct HistoryQuestion {
  Pixel pixel;
  uint64_t frame = 0;
  std::optional<uint64_t> last_call;  // unless it is of the whole frame
  bool is_brief = false;              // a line for each event
};

// "callobj(7)".
std::string list_call_text(Api api, const ListCall& played);

std::string history_text(const PixelHistory& history, const HistoryQuestion& question, CallerNames& names);

}  // namespace glidetrace
