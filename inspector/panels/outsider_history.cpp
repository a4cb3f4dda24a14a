#include "inspector/panels/outsider_history.h"

#include <fmt/core.h>

#include <map>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

using ColorPair = std::array<std::optional<Samples>, 2>;  // on B, and on A

// A side that a call left alone has nothing.
std::map<uint64_t, ColorPair> merged_changes(const Outsider::History& theirs, const PixelHistory& ours) {
  std::map<uint64_t, ColorPair> rows;
  for (const Outsider::Change& change : theirs.changes) rows[change.call][0] = change.color;
  for (const PixelEvent& event : ours.events) {
    if (event.before.color != event.after.color) rows[event.call][1] = samples_of(ours.format, event.after.color);
  }
  return rows;
}

void draw_colors(const ColorPair& pair) {
  for (const std::optional<Samples>& color : pair) {
    ImGui::TableNextColumn();
    if (color) swatch({(*color)[0], (*color)[1], (*color)[2]});
    if (color) ImGui::SameLine();
    text(color ? fmt::format("{} {} {}", (*color)[0], (*color)[1], (*color)[2]) : "left alone",
         pair[0] == pair[1] ? colors::kDim : colors::kChanged);
  }
}

}  // namespace

void draw_outsider_history(const PanelContext& context, const Outsider& outsider) {
  if (!context.trace.wishes.pixel) return placeholder("Click a pixel to see what B makes of it.");
  if (!outsider.history() || !context.trace.history()) return placeholder("Following the pixel...");
  const Outsider::History& theirs = *outsider.history();
  const PixelHistory& ours = context.trace.history()->history;
  text(fmt::format("Pixel {},{} in frame {}", theirs.pixel.x, theirs.pixel.y, theirs.frame));
  if (!theirs.end) return wrapped("B has no such pixel.", colors::kWarning);
  wrapped(outsider.is_driver() ? "A driver shows no stages, so this is its colour after each draw. X gives A's stages."
                               : "A screenshot has no history. X gives that of A.",
          colors::kDim);
  if (!ImGui::BeginTable("changes", 3, ImGuiTableFlags_SizingFixedFit | ImGuiTableFlags_ScrollY)) return;
  const auto label = [](std::string_view words) {
    ImGui::TableNextColumn();
    text(words, colors::kDim);
  };
  for (const char* heading : {"", "B", "A"}) label(heading);
  if (outsider.is_driver()) {
    label("starts as");
    draw_colors({theirs.start, samples_of(ours.format, ours.start.color)});
    for (const auto& [call, pair] : merged_changes(theirs, ours)) {
      ImGui::TableNextColumn();
      context.call_link(call, "Go to it");
      draw_colors(pair);
    }
  }
  label("ends as");
  draw_colors({theirs.end, samples_of(ours.format, ours.end.color)});
  ImGui::EndTable();
}

}  // namespace glidetrace::inspector
