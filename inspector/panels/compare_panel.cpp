#include "inspector/panels/compare_panel.h"

#include <fmt/core.h>

#include "inspector/ui/widgets.h"
#include "replayer/compare/image_diff.h"

namespace glidetrace::inspector {
namespace {

std::string side_title(char letter, const Inspection& side) {
  const ViewRequest& shown = side.view()->request;
  return fmt::format("{}: {}, frame {}, call {}", letter, printable(to_utf8(side.path().filename())),
                     shown.frame->number, shown.frame->calls.number(shown.records.last));
}

void draw_verdict(const Comparison& comparison) {
  const std::vector<std::array<std::string, 3>> rows = comparison.differing_state();
  wrapped(comparison.verdict(), colors::kChanged);
  for (const auto& [name, first, second] : rows) {
    text(name, colors::kDim);
    ImGui::Indent();
    wrapped("A: " + first);
    wrapped("B: " + second);
    ImGui::Unindent();
  }
}

}  // namespace

void ComparePanel::take_views(const std::array<std::shared_ptr<const FrameView>, 2>& views, const Look& look) {
  views_ = views;
  look_ = look;
  for (size_t side = 0; side < views.size(); ++side)
    images_[side].load(pictures_[side] = buffer_picture(*views[side], look, WithOverlay::kNo));
  const auto& [a, b] = pictures_;
  images_[2].load(difference_ = a.size == b.size ? difference_picture(a, b, 0) : Picture());
  uint64_t differing = 0;
  for (size_t i = 0; i < difference_.pixels.size(); ++i) differing += a.pixels[i] != b.pixels[i] ? 1 : 0;
  summary_ = a.size != b.size ? "The sizes differ"
             : differing == 0 ? "No pixel differs"
                              : fmt::format("Pixels that differ: {}", grouped(differing));
}

void ComparePanel::draw_picture(PanelContext& context, size_t which, ImVec2 size) {
  const PictureView picture(std::to_string(which).c_str(), images_[which], viewport_, size);
  if (picture.hovered()) pointed_ = picture.hovered();
  if (picture.clicked()) {
    context.trace.wishes.pixel = picture.clicked();
    context.ask(Action::kHistoryTab);
  }
  if (context.trace.wishes.pixel) picture.mark(*context.trace.wishes.pixel);
}

void ComparePanel::draw(PanelContext& context, Comparison* comparison, const Look& look) {
  context.button(comparison == nullptr ? "Open a second trace..." : "Other...", Action::kCompareWith);
  if (comparison == nullptr)
    return placeholder(
        "Compare this trace with another: side by side, as a difference, and at the first draw that differs.");
  ImGui::SameLine();
  context.button("First difference", Action::kFirstDifference);
  same_line_if_room(em(13));
  if (toggle("Side by side", !shows_difference_, "")) shows_difference_ = false;
  ImGui::SameLine(0, 1);
  if (toggle("Difference", shows_difference_, "From red, for the least, to yellow")) shows_difference_ = true;
  same_line_if_room(em(2));
  if (toggle("Fit", viewport_.fits(), "The wheel zooms, a drag pans")) viewport_.fit();
  const Inspection& second = comparison->second();
  if (!second.view()) return placeholder("Reading the second trace...");
  if (const std::array views{context.trace.view(), second.view()}; views != views_ || look != look_)
    take_views(views, look);

  const float line = ImGui::GetTextLineHeightWithSpacing(), gap = ImGui::GetStyle().ItemSpacing.x;
  const ImVec2 start = ImGui::GetCursorScreenPos(), room = ImGui::GetContentRegionAvail();
  const float half = (room.x - gap) / 2;
  draw_text(start, start.x + half, side_title('A', context.trace), colors::kDim);
  draw_text({start.x + half + gap, start.y}, start.x + room.x, side_title('B', second), colors::kDim);
  ImGui::Dummy({room.x, em()});
  const float height = room.y - 2 * line - (comparison->bisection() ? std::min(room.y / 3, 6 * line) : 0);
  pointed_ = context.trace.wishes.pixel;
  if (shows_difference_) {
    draw_picture(context, 2, {room.x, height});
  } else {
    draw_picture(context, 0, {half, height});
    ImGui::SameLine();
    draw_picture(context, 1, {half, height});
  }
  text(summary_);
  for (const Picture& each : pictures_) {
    if (!pointed_ || pointed_->x >= each.size.width || pointed_->y >= each.size.height) continue;
    const Rgb color = each.pixels[size_t(pointed_->y) * size_t(each.size.width) + size_t(pointed_->x)];
    ImGui::SameLine(0, em());
    swatch({color.r, color.g, color.b});
    ImGui::SameLine();
    text(fmt::format("{} {} {}", color.r, color.g, color.b), colors::kDim);
  }
  if (!comparison->bisection()) return;
  ImGui::BeginChild("verdict");
  draw_verdict(*comparison);
  ImGui::EndChild();
}

}  // namespace glidetrace::inspector
