#include "inspector/panels/timeline_panel.h"

#include <imgui_stdlib.h>

#include <fmt/core.h>

#include <algorithm>

#include "inspector/model/event_text.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

std::string cost_text(uint64_t amount, Cost cost, Api api) {
  return cost == Cost::kTime ? fmt::format("{:.2f} ms in the title", double(amount) / 1000)
                             : fmt::format("{} {}", grouped(amount), cost_name(cost, api));
}

// One pause for loading would flatten all other times.
uint64_t top_of_graph(std::vector<uint64_t> heights, Cost cost) {
  constexpr uint64_t kTimesTheMedian = 4;
  if (heights.empty()) return 0;
  std::ranges::sort(heights);
  return cost == Cost::kTime ? std::min(heights.back(), kTimesTheMedian * heights[heights.size() / 2]) : heights.back();
}

std::string frame_facts(const Overview& overview, uint64_t frame, Api api) {
  if (frame >= overview.frames().size()) return fmt::format("Frame {} has not been read yet", frame);
  const FrameSummary& summary = overview.frames()[frame];
  std::string facts = summary.shown ? fmt::format("Frame {}", frame) : "The calls after the last frame";
  for (size_t cost = 0; cost < kCostNames.size(); ++cost) {
    if (Cost(cost) != Cost::kTime || summary.work.microseconds > 0)
      facts += "\n" + cost_text(cost_of(summary.work, Cost(cost)), Cost(cost), api);
  }
  return facts;
}

}  // namespace

void TimelinePanel::draw(PanelContext& context, bool is_playing) {
  if (const auto& frames = context.trace.overview().frames(); !cost_ && !frames.empty())
    cost_ = frames[0].work.microseconds > 0 ? Cost::kTime : Cost::kPixels;
  const float height = ImGui::GetContentRegionAvail().y;
  ImGui::BeginGroup();
  draw_controls(context, is_playing);
  ImGui::EndGroup();
  ImGui::SameLine(0, em(0.7F));
  ImGui::BeginGroup();
  const float width = std::max(ImGui::GetContentRegionAvail().x, 1.0F);
  const float strip = height < em(4.5F) ? 0 : std::floor(std::min(height * 0.66F, em(7)));
  if (strip > 0) draw_thumbnails(context.trace, {width, strip});
  draw_graph(context.trace, {width, std::max(ImGui::GetContentRegionAvail().y, 1.0F)});
  ImGui::EndGroup();
}

void TimelinePanel::draw_controls(PanelContext& context, bool is_playing) {
  const std::array<std::pair<Icon, Action>, 5> buttons{{{Icon::kFirst, Action::kFirstFrame},
                                                        {Icon::kPrevious, Action::kPreviousFrame},
                                                        {is_playing ? Icon::kPause : Icon::kPlay, Action::kPlay},
                                                        {Icon::kNext, Action::kNextFrame},
                                                        {Icon::kLast, Action::kLastFrame}}};
  for (const auto& [icon, action] : buttons) {
    if (icon != Icon::kFirst) ImGui::SameLine();
    if (icon_button(icon, hint_for(action))) context.ask(action);
  }
  const float right = ImGui::GetItemRectMax().x;
  ImGui::AlignTextToFramePadding();
  text("Frame", colors::kDim);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(right - ImGui::GetCursorScreenPos().x);
  typed_frame_ = std::to_string(context.trace.wanted_frame());
  if (ImGui::InputText("##frame", &typed_frame_,
                       ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll)) {
    const std::optional<uint64_t> frame = parse_grouped_number(typed_frame_);
    if (frame) context.trace.go_to_frame(*frame);
    if (!frame) context.trace.notice = fmt::format("'{}' is not the number of a frame", typed_frame_);
  }
  const std::string traffic = cost_name(Cost::kLfbBytes, context.trace.header().api);
  std::array names = kCostNames;
  names[size_t(Cost::kLfbBytes)] = traffic.c_str();
  if (Cost cost = cost_.value_or(Cost::kPixels); combo("##cost", names, cost, right - ImGui::GetCursorScreenPos().x))
    cost_ = cost;
  tooltip("What the graph shows");
}

void TimelinePanel::draw_thumbnails(Inspection& trace, ImVec2 size) {
  const Overview& overview = trace.overview();
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 corner = ImGui::GetCursorScreenPos(), each{std::floor(size.y * 4 / 3), size.y};
  const float pitch = each.x + std::round(em(0.25F));
  const auto whole = std::max<int64_t>(static_cast<int64_t>(size.x / pitch), 1);
  const auto count = static_cast<int64_t>(std::min<uint64_t>(overview.frame_count(), INT32_MAX));
  const uint64_t current = trace.wanted_frame();
  const auto place = static_cast<int64_t>(std::min<uint64_t>(current, INT32_MAX));
  if (std::exchange(centred_on_, current) != current && (place < leftmost_ || place >= leftmost_ + whole))
    leftmost_ = place - whole / 2;

  const bool is_clicked = ImGui::InvisibleButton("thumbnails", size);
  if (ImGui::IsItemHovered()) leftmost_ -= std::lround(ImGui::GetIO().MouseWheel * 3);
  leftmost_ = std::max<int64_t>(std::min(leftmost_, std::max(count, place + 1) - whole), 0);
  const int64_t hovered =
      ImGui::IsItemHovered() ? leftmost_ + int64_t((ImGui::GetMousePos().x - corner.x) / pitch) : count;
  if (hovered < count) tooltip(frame_facts(overview, uint64_t(hovered), trace.header().api));
  if (hovered < count && is_clicked) trace.go_to_frame(uint64_t(hovered));

  list.PushClipRect(corner, corner + size, true);
  for (int64_t number = leftmost_; number < std::min(count, leftmost_ + whole + 1); ++number) {
    const auto frame = static_cast<uint64_t>(number);
    const ImVec2 from = corner + ImVec2(float(number - leftmost_) * pitch, 0), to = from + each;
    const bool is_shown = frame >= overview.frames().size() || overview.frames()[frame].shown;
    list.AddRectFilled(from, to, colors::kWell);
    if (const auto kept = overview.thumbnail_frame(frame); kept && is_shown)
      thumbnails_.get(*kept, [&] { return overview.frames()[*kept].thumbnail_picture(); }).draw(from, to, true);
    const std::string label = is_shown ? std::to_string(frame) : "end";
    list.AddRectFilled({from.x, to.y - em(1.1F)}, {from.x + width_of(label) + em(0.5F), to.y},
                       frame == current ? colors::kSelected : IM_COL32(0, 0, 0, 170));
    draw_text({from.x + em(0.25F), to.y - em(1.1F)}, to.x, label, colors::kText);
    if (frame == current || number == hovered)
      list.AddRect(from + ImVec2(1, 1), to - ImVec2(1, 1), frame == current ? colors::kAccent : colors::kDim, 0, 0, 2);
  }
  list.PopClipRect();
}

void TimelinePanel::draw_graph(Inspection& trace, ImVec2 size) {
  const Overview& overview = trace.overview();
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 corner = ImGui::GetCursorScreenPos(), end = corner + size;
  const auto count = static_cast<double>(std::max<uint64_t>(overview.frame_count(), 1));
  ImGui::InvisibleButton("graph", size);
  const auto pointed = static_cast<uint64_t>(
      std::clamp((double{ImGui::GetMousePos().x} - corner.x) / size.x * count, 0.0, std::min(count - 1, 1e18)));
  if (ImGui::IsItemActive() && pointed != trace.wanted_frame()) trace.go_to_frame(pointed);
  tooltip(frame_facts(overview, pointed, trace.header().api));

  list.AddRectFilled(corner, end, colors::kWell);
  const auto columns = static_cast<size_t>(std::min<double>(count, size.x));
  const Cost cost = cost_.value_or(Cost::kPixels);
  const std::vector<uint64_t> heights = overview.graph(cost, columns);
  const uint64_t highest = top_of_graph(heights, cost);
  const float pitch = size.x / float(columns), gap = pitch > 4 ? 1 : 0;
  for (size_t i = 0; i < heights.size(); ++i) {
    const float height =
        std::max(1.0F, (size.y - 2) * float(std::min(heights[i], highest)) / float(std::max<uint64_t>(highest, 1)));
    list.AddRectFilled({std::floor(corner.x + float(i) * pitch), end.y - height},
                       {std::floor(corner.x + float(i + 1) * pitch) - gap, end.y},
                       heights[i] > highest ? colors::kWarning : colors::kSelected);
  }
  const float now = corner.x + size.x * float(std::min((double(trace.wanted_frame()) + 0.5) / count, 1.0));
  list.AddRectFilled({now - 1, corner.y}, {now + 1, end.y}, colors::kChanged);
  const std::string scale = cost == Cost::kTime && highest == 0
                                ? "the trace has no times"
                                : "up to " + cost_text(highest, cost, trace.header().api);
  draw_text(end - ImVec2(width_of(scale) + em(0.4F), em(1.1F)), end.x, scale, colors::kText);
}

}  // namespace glidetrace::inspector
