#pragma once

#include <string>

#include "replayer/output/call_text.h"

namespace glidetrace {

// A call for a report, where an array of vertices would fill the screen.
inline std::string abridged_call_text(Api api, const Call& call) {
  constexpr size_t kLongest = 400;
  const std::string text(CallText(api, false).format(call));
  return text.size() <= kLongest ? text : text.substr(0, kLongest) + " ...";
}

}  // namespace glidetrace
