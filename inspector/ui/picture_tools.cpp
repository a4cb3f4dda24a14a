#include "inspector/ui/picture_tools.h"

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void channel_buttons(std::span<bool> channels) {
  constexpr std::array kChannels{"R", "G", "B", "A"};
  for (size_t i = 0; i < channels.size(); ++i) {
    i == 0 ? same_line_if_room(em(1.5F) * float(channels.size())) : ImGui::SameLine(0, 1);
    channels[i] ^= toggle(kChannels[i], channels[i], "Show this channel. A right click shows it alone, or all again.");
    if (!ImGui::IsItemClicked(ImGuiMouseButton_Right)) continue;
    std::ranges::fill(channels, channels[i] && std::ranges::count(channels, true) == 1);
    channels[i] = true;
  }
}

bool range_control(ValueRange& range, int most) {
  const float width = em(most > kWholeColorRange.white ? 7.5F : 5);
  same_line_if_room(width + em(3));
  ImGui::SetNextItemWidth(width);
  const bool is_dragged =
      ImGui::DragIntRange2("##range", &range.black, &range.white, most > kWholeColorRange.white ? 32 : 1, 0, most, "%d",
                           nullptr, ImGuiSliderFlags_AlwaysClamp);
  tooltip("The values that are black and white. Drag to change them.");
  ImGui::SameLine(0, 1);
  return is_dragged;
}

void color_range_control(ValueRange& range, const std::function<ValueRange()>& automatic) {
  range_control(range, kWholeColorRange.white);
  if (toggle("Auto", range != kWholeColorRange, hint_for(Action::kAutoRange)))
    range = range != kWholeColorRange ? kWholeColorRange : automatic();
}

void zoom_buttons(Viewport& viewport) {
  same_line_if_room(em(5.5F));
  if (toggle("Fit", viewport.fits(), hint_for(Action::kFit))) viewport.fit();
  ImGui::SameLine(0, 1);
  const std::string zoom = fmt::format("{:.0f}%###zoom", viewport.zoom() * 100);
  if (toggle(zoom.c_str(), !viewport.fits(), "Go to 100%. The wheel, + and - zoom.")) viewport.zoom_to(1);
}

bool handle_zoom(Viewport& viewport, Action action, std::optional<Pixel> pixel) {
  if (action == Action::kFit) return viewport.fit(), true;
  if (action != Action::kZoomIn && action != Action::kZoomOut) return false;
  if (pixel) viewport.centre_on_pixel(*pixel);
  viewport.zoom_by(action == Action::kZoomIn ? 1 : -1);
  return true;
}

}  // namespace glidetrace::inspector
