// The state as of the selected call. A click on a value changes it.
#pragma once

#include "inspector/model/state_sheet.h"
#include "inspector/panels/panel_context.h"

namespace glidetrace::inspector {

class StatePanel {
 public:
  void draw(PanelContext& context);

 private:
  enum class Listed : uint8_t { kSet, kAll, kChanged };

  void draw_entry(PanelContext& context, const SheetEntry& entry);
  void draw_editor(Inspection& trace, const SheetEntry& entry, const SheetValue& value);

  std::shared_ptr<const FrameView> view_;
  std::vector<SheetSection> sheet_;
  Listed listed_ = Listed::kSet;
  bool for_every_draw_ = false;
  std::string typed_;
  std::string complaint_;
};

}  // namespace glidetrace::inspector
