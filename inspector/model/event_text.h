// Calls and draws in the few words that a row has room for.
#pragma once

#include "replayer/frame/recorded_frame.h"
#include "replayer/output/call_text.h"

namespace glidetrace::inspector {

class EventText {
 public:
  explicit EventText(Api api) : api_(api), writer_(api, false) {}

  // As a dump has it, but for the vertices after the first few.
  std::string whole(Call call);
  // What follows the function's name in that, without the names of the arguments and the starts of symbols.
  std::string arguments(const Call& call);

 private:
  Api api_;
  CallText writer_;
};

// A record may stand for many.
uint64_t call_count(const RecordedFrame& frame, RecordRange records);

// As parse_number(), but its digits may be in groups: "2,134".
std::optional<uint64_t> parse_grouped_number(std::string_view text);

// Of the draws that begin among these records: "753 triangles", or for points and lines "12 calls".
std::string draw_summary(const RecordedFrame& frame, RecordRange records);

}  // namespace glidetrace::inspector
