#include "inspector/panels/welcome_panel.h"

#include "format/base/text.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

WelcomeChoice draw_welcome_panel(std::span<const std::string> recent, const std::string& complaint) {
  WelcomeChoice choice;
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const float width = std::min(em(36), room.x);
  ImGui::SetCursorPos({(room.x - width) / 2, room.y / 4});
  ImGui::BeginChild("welcome", {width, 0});
  text("glidetrace", colors::kAccent);
  wrapped("Drop a trace on this window to open it, or a title to record it. From a command line:");
  {
    const FixedFont font;
    text("glidetrace trace -o game.gtrace -- ./game", colors::kFormula);
  }
  ImGui::Spacing();
  choice.wants_dialog = ImGui::Button("Open a trace...");
  ImGui::SameLine();
  choice.wants_recording = ImGui::Button("Record a title...");
  wrapped(complaint, colors::kBad);
  if (!recent.empty()) text("Recent", colors::kDim);
  for (const std::string& name : recent) {
    const Path path = path_from_utf8(name);
    if (link(printable(to_utf8(path.filename())))) choice.recent = name;
    ImGui::SameLine();
    text(printable(to_utf8(path.parent_path())), colors::kDim);
  }
  ImGui::EndChild();
  return choice;
}

}  // namespace glidetrace::inspector
