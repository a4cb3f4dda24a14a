// The window cut into panes by splitters.
#pragma once

#include <imgui.h>

#include "inspector/model/preferences.h"

namespace glidetrace::inspector {

struct Pane {
  ImVec2 from;
  ImVec2 to;
};

using Panes = std::array<Pane, 5>;  // by PaneName

// Also lets the user drag the splitters. Those that the layout does not show are empty.
Panes split_window(Layout& layout, Pane area);

// What is drawn while it lives is in the pane.
class InPane {
 public:
  InPane(const char* id, Pane pane);
  InPane(const InPane&) = delete;
  InPane& operator=(const InPane&) = delete;
  ~InPane() { ImGui::EndChild(); }
};

// A row of tabs. Returns the one that is chosen now.
size_t choose_tab(std::span<const std::string> titles, size_t chosen);

}  // namespace glidetrace::inspector
