// The frame's calls, grouped into draws.
#pragma once

#include "inspector/model/event_text.h"
#include "inspector/panels/panel_context.h"
#include "inspector/ui/long_list.h"

namespace glidetrace::inspector {

class EventsPanel {
 public:
  explicit EventsPanel(Api api) : words_(api) {}

  void draw(PanelContext& context);
  // Returns false if the action is none of its own.
  bool handle(PanelContext& context, Action action);

 private:
  void draw_tools(PanelContext& context);
  void draw_row(PanelContext& context, const LongList::Row& place);
  void draw_details(const PanelContext& context);
  void ask_for_change(const PanelContext& context);
  void copy_selection(Inspection& trace) const;

  EventText words_;
  EventRows rows_;
  LongList list_;
  std::optional<Action> focus_;  // the field that is to get the keys
  std::string typed_call_;
  std::optional<size_t> toggled_;
  std::tuple<uint64_t, RecordRange, size_t> followed_{kEndless, {}, 0};  // frame, selection, rows
};

}  // namespace glidetrace::inspector
