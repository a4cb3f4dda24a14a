// What the panels of one trace share.
#pragma once

#include "inspector/model/event_rows.h"
#include "inspector/model/vertex_table.h"
#include "inspector/panels/prompt.h"
#include "inspector/ui/actions.h"

namespace glidetrace::inspector {

// Panels other than the timeline are drawn only once `trace` has a frame and a view.
struct PanelContext {
  Inspection& trace;
  Bookmarks& bookmarks;
  std::function<void(Action)> ask;
  Prompt& prompt;
  EventFilter filter;
  // A texel that the texture viewer is to show, once the view has come to this call.
  std::optional<std::pair<uint64_t, TexelPlace>> texel;

  // While the table of vertices is in sight: it, and its chosen row.
  std::optional<VertexTable> vertices;
  std::optional<size_t> vertex;
  bool shows_outline = true;

  // A link that says "call N" and leads there.
  void call_link(uint64_t call, std::string_view hint = "") const;
  // "from game.exe+0x1a2b", and the rest of its stack. Both show nothing for null.
  void caller_line(const Caller* caller) const;
  void stack_lines(const Caller* caller) const;
  // Asks what a value of a record's call should be instead of `now`.
  void ask_for_value(size_t record, const std::string& name, std::string now) const;
  // A button that does what a key does.
  void button(const char* label, Action action) const;
};

}  // namespace glidetrace::inspector
