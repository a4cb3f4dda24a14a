// What the two libraries share, beyond the headers that a title has.
#pragma once

#include <redline.h>

#include <type_traits>

#include "format/redline/types.h"
#include "interceptor/exporting.h"

namespace glidetrace::redline {

constexpr Routine routine_named(std::string_view name) {
  constexpr auto kAll = std::to_array<std::pair<std::string_view, Routine>>({
#define ROUTINE(own, number) {#own, Routine::own},
#include "format/redline/routines.def"
  });
  size_t at = 0;
  while (kAll.at(at).first != name) ++at;
  return kAll[at].second;
}

// A call of the title's.
struct Origin {
  Routine routine;
  CallFrame frame;
};

// That of the exported function in which it stands.
#define GLIDETRACE_ORIGIN \
  (Origin{std::integral_constant<Routine, routine_named(__func__)>::value, GLIDETRACE_OWN_FRAME})

// As V_EnumVeriteBoards tells them.
constexpr uint32_t kV1000Device = 0x0001, kV2000Device = 0x2000;

// There is one board.
inline v_handle board_handle() { return from_slot<v_handle>(1); }

// The last error, and whom to tell of the next.
struct ErrorLog {
  v_error_handler handler = nullptr;
  Routine routine{};
  Status error;
};

}  // namespace glidetrace::redline

extern "C" {
// From now on this thread's calls of verite are made for the call of redline that has this frame, or with no address
// for the title again. It leaves the one from before in its place.
void glidetrace_speak_for(glidetrace::CallFrame* frame);
// For the trace.
void glidetrace_note_failure(v_routine routine, v_error error);
}
