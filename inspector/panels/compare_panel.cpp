#include "inspector/panels/compare_panel.h"

#include <fmt/core.h>

#include "inspector/ui/widgets.h"
#include "replayer/compare/image_diff.h"

namespace glidetrace::inspector {
namespace {

std::string side_title(Comparison& comparison, size_t side) {
  const Inspection* trace = comparison.trace(side);
  if (trace == nullptr) return comparison.name(side);
  const ViewRequest& shown = trace->view()->request;
  return fmt::format("{}, frame {}, call {}", comparison.name(side), shown.frame->number,
                     shown.frame->calls.number(shown.records.last));
}

void draw_verdict(const Comparison& comparison, const Columns& columns) {
  const Bisection& found = comparison.bisection().value();
  std::vector<ComparedValue> values = found.origins;
  for (const auto& more : {found.differing_state, found.differing_fields})
    values.insert(values.end(), more.begin(), more.end());
  ImGui::BeginChild("verdict");
  wrapped(comparison.verdict(), colors::kChanged);
  draw_compared_values("causes", values,
                       {columns.sides, {comparison.name(columns.sides[0]), comparison.name(columns.sides[1])}});
  ImGui::EndChild();
}

}  // namespace

void ComparePanel::take(const Subject& subject, const Criteria& criteria) {
  subject_ = subject;
  Look look = subject.look;
  const std::array<Surface, 2> buffers{
      shown_buffer(*subject.views[0], look.buffer),
      subject.outsider ? Surface(*subject.outsider) : shown_buffer(*subject.views[1], look.buffer)};
  if (look.buffer == ShownBuffer::kDepth && !look.depth_range) look.depth_range = automatic_depth_range(buffers[0]);
  for (const size_t side : {0, 1}) {
    const GpuState& state = *subject.views[subject.outsider ? 0 : side]->after.state;
    const bool is_of_its_kind = is_deep(buffers[side].format()) == (look.buffer >= ShownBuffer::kDepth);
    images_[side].load(pictures_[side] =
                           is_of_its_kind ? looked_at(buffers[side], look, state.gamma_table()) : Picture());
  }
  const bool is_comparable = pictures_[0].size == pictures_[1].size && !pictures_[0].pixels.empty();
  const Mismatch mismatch = is_comparable ? Judge(criteria).mismatch(buffers[0], buffers[1]) : Mismatch();
  images_[2].load(difference_ = is_comparable ? difference_picture(to_image(buffers[0]), mismatch) : Picture());
  summary_ = !is_comparable     ? "The two have no such buffer of one size"
             : mismatch.empty() ? (criteria.is_exact() ? "No pixel differs" : "No difference that counts")
                                : fmt::format("Pixels that differ: {}", grouped(mismatch.size()));
}

void ComparePanel::draw_picture(PanelContext& context, Comparison& comparison, size_t which, ImVec2 size) {
  const PictureView picture(std::to_string(which).c_str(), images_[which], viewport_, size);
  if (picture.hovered()) pointed_ = picture.hovered();
  if (picture.clicked()) {
    if (which < pictures_.size()) comparison.leader = which;
    for (Inspection* trace : {comparison.trace(0), comparison.trace(1)}) {
      if (trace != nullptr) trace->wishes.pixel = picture.clicked();
    }
    context.ask(Action::kHistoryTab);
  }
  if (context.trace.wishes.pixel) picture.mark(*context.trace.wishes.pixel);
}

void ComparePanel::draw_tools(PanelContext& context, Comparison& comparison) {
  ImGui::SameLine();
  context.button("First difference", Action::kFirstDifference);
  same_line_if_room(em(4));
  comparison.criteria.loose ^=
      toggle("Loose", comparison.criteria.loose, "Overlook dither, bits, filtering, LOD and edges");
  same_line_if_room(em(4));
  context.button("Swap", Action::kSwapSides);
  same_line_if_room(em(8));
  combo("##shown", kShownNames, shown_);
  tooltip(hint_for(Action::kNextComparedView));
  if (shown_ > Shown::kDifference) return;
  same_line_if_room(em(2));
  if (toggle("Fit", viewport_.fits(), "The wheel zooms, a drag pans")) viewport_.fit();
}

void ComparePanel::draw_pictures(PanelContext& context, Comparison& comparison, const Columns& columns) {
  const float line = ImGui::GetTextLineHeightWithSpacing(), gap = ImGui::GetStyle().ItemSpacing.x;
  const ImVec2 start = ImGui::GetCursorScreenPos(), room = ImGui::GetContentRegionAvail();
  const float half = (room.x - gap) / 2;
  for (const size_t column : {0, 1}) {
    const float left = start.x + float(column) * (half + gap);
    draw_text({left, start.y}, left + half, columns.headings[column],
              columns.sides[column] == comparison.leader ? colors::kAccent : colors::kDim);
  }
  ImGui::Dummy({room.x, em()});
  const float height = room.y - 2 * line - (comparison.bisection() ? std::min(room.y / 3, 8 * line) : 0);
  pointed_ = context.trace.wishes.pixel;
  if (shown_ == Shown::kDifference) {
    draw_picture(context, comparison, 2, {room.x, height});
  } else {
    draw_picture(context, comparison, columns.sides[0], {half, height});
    ImGui::SameLine();
    draw_picture(context, comparison, columns.sides[1], {half, height});
  }
  text(summary_);
  for (const size_t side : columns.sides) {
    const Picture& each = pictures_[side];
    if (!pointed_ || pointed_->x >= each.size.width || pointed_->y >= each.size.height) continue;
    const Rgb color = each.pixels[size_t(pointed_->y) * size_t(each.size.width) + size_t(pointed_->x)];
    ImGui::SameLine(0, em());
    swatch({color.r, color.g, color.b});
    ImGui::SameLine();
    text(fmt::format("{} {} {}", color.r, color.g, color.b), colors::kDim);
  }
  if (comparison.bisection()) draw_verdict(comparison, columns);
}

void ComparePanel::draw(PanelContext& context, Comparison* comparison, const Look& look) {
  context.button(comparison == nullptr ? "Choose side B..." : "Other...", Action::kCompareWith);
  if (comparison == nullptr)
    return placeholder(
        "Compare this trace with another, with a driver or with a screenshot, and go to the first draw that differs.");
  draw_tools(context, *comparison);
  const Inspection* second = comparison->trace(1);
  const Outsider* outsider = comparison->outsider();
  const Subject subject{{comparison->trace(0)->view(), second != nullptr ? second->view() : nullptr},
                        outsider != nullptr ? outsider->picture() : nullptr,
                        look,
                        comparison->criteria.loose};
  if (!subject.views[0] || (!subject.views[1] && !subject.outsider))
    return placeholder(comparison->failure().empty() ? "Waiting for side B..." : printable(comparison->failure()));
  Columns columns{{is_swapped_ ? 1U : 0U, is_swapped_ ? 0U : 1U}};
  columns.headings = {side_title(*comparison, columns.sides[0]), side_title(*comparison, columns.sides[1])};
  if (shown_ <= Shown::kDifference) {
    if (subject != subject_) take(subject, comparison->criteria);
    return draw_pictures(context, *comparison, columns);
  }
  if (outsider != nullptr) {
    return placeholder(outsider->is_driver() ? "The driver gets A's calls, so it should have A's state and textures."
                                             : "A screenshot has no state and no textures.");
  }
  shown_ == Shown::kState ? side_by_side_.draw_state(subject.views, columns)
                          : side_by_side_.draw_textures(subject.views, columns);
}

}  // namespace glidetrace::inspector
