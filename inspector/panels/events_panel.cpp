#include "inspector/panels/events_panel.h"

#include <fmt/core.h>
#include <imgui_stdlib.h>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

constexpr std::array<ImU32, kCallGroupNames.size()> kGroupColors{
    colors::kText, IM_COL32(150, 190, 235, 255), IM_COL32(160, 215, 150, 255), IM_COL32(235, 185, 130, 255),
    IM_COL32(170, 176, 188, 255)};

std::string lint_text(const RecordedFrame& frame, RecordRange records) {
  const std::span<const LintMark> marks = frame.marks_in(records);
  if (marks.empty()) return "";
  const Finding& first = *std::ranges::find(frame.findings, marks[0].rule, &Finding::rule);
  const bool is_first = first.call == frame.calls.number(marks[0].record);
  return fmt::format("{}{}{}. {}", first.rule->name, is_first ? ": " : "", is_first ? first.message : "",
                     first.rule->remedy);
}

}  // namespace

bool EventsPanel::handle(PanelContext& context, Action action) {
  Inspection& trace = context.trace;
  rows_.update(trace, filter_, context.bookmarks);
  const uint64_t call = trace.selected_calls().first;
  switch (action) {
    case Action::kPreviousCall: trace.select(rows_.step(trace.selection(), -1)); break;
    case Action::kNextCall: trace.select(rows_.step(trace.selection(), 1)); break;
    case Action::kFold: trace.select(rows_.toggle(trace.selection().first)); break;
    case Action::kGoToCall:
    case Action::kSearch: focus_ = action; break;
    case Action::kBookmark:
      if (context.bookmarks.erase(call) == 0) context.bookmarks.insert(call);
      break;
    case Action::kNextBookmark:
      if (const auto next = next_bookmark(context.bookmarks, call)) trace.go_to_call(*next);
      break;
    default: return false;
  }
  return true;
}

void EventsPanel::draw(PanelContext& context) {
  Inspection& trace = context.trace;
  draw_tools(context);
  rows_.update(trace, filter_, context.bookmarks);
  if (std::get<0>(followed_) != trace.frame()->number || std::get<1>(followed_) != trace.selection())
    rows_.reveal(trace.selection());
  const std::optional<size_t> selected = rows_.row_of(trace.selection());
  const std::tuple now{trace.frame()->number, trace.selection(), rows_.rows().size()};
  if (std::exchange(followed_, now) != now && selected) list_.bring_into_sight(*selected);

  ImGui::BeginChild("list", {0, -std::min(em(7.5F), ImGui::GetContentRegionAvail().y / 3)});
  if (rows_.rows().empty()) {
    placeholder("No call of this frame matches.");
  } else {
    list_.draw(rows_.rows().size(), selected, [&](const LongList::Row& place) { draw_row(context, place); });
  }
  ImGui::EndChild();
  if (toggled_) trace.select(rows_.toggle(*std::exchange(toggled_, std::nullopt)));
  ImGui::Separator();
  ImGui::BeginChild("details");
  draw_details(trace);
  ImGui::EndChild();
}

void EventsPanel::draw_tools(PanelContext& context) {
  Inspection& trace = context.trace;
  const float call_width = em(6.3F), filter_width = width_of("Filter") + em(0.8F);
  ImGui::SetNextItemWidth(-(call_width + filter_width + 2 * ImGui::GetStyle().ItemSpacing.x));
  if (focus_ == Action::kSearch) ImGui::SetKeyboardFocusHere();
  ImGui::InputTextWithHint("##search", "Search", &trace.wishes.search);
  tooltip("Any part of a function's name or arguments (Ctrl+F)");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(call_width);
  if (std::exchange(focus_, std::nullopt) == Action::kGoToCall) ImGui::SetKeyboardFocusHere();
  if (ImGui::InputTextWithHint("##call", "Go to call", &typed_call_, ImGuiInputTextFlags_EnterReturnsTrue)) {
    const std::optional<uint64_t> call = parse_number(trimmed(typed_call_));
    if (call) trace.go_to_call(*call);
    if (!call && !typed_call_.empty()) trace.notice = fmt::format("'{}' is not the number of a call", typed_call_);
    typed_call_.clear();
  }
  tooltip("In any frame (Ctrl+G)");
  ImGui::SameLine();
  if (toggle("Filter", filter_ != EventFilter(), "Choose the kinds of call to list")) ImGui::OpenPopup("filter");
  if (ImGui::BeginPopup("filter")) {
    for (size_t group = 0; group < kCallGroupNames.size(); ++group)
      ImGui::Checkbox(kCallGroupNames[group], &filter_.groups[group]);
    ImGui::Separator();
    ImGui::Checkbox("Only bookmarks and lint findings", &filter_.only_marked);
    ImGui::EndPopup();
  }
  if (!trace.matches()) return;
  text(fmt::format("{} in this frame", grouped(trace.matches()->records.size())), colors::kDim);
  same_line_if_room(width_of("Find in later frames"));
  if (link("Find in later frames")) trace.find_in_later_frames();
}

void EventsPanel::draw_row(PanelContext& context, const LongList::Row& place) {
  using Shape = EventRow::Shape;
  Inspection& trace = context.trace;
  const RecordedFrame& frame = *trace.frame();
  const EventRow row = rows_.rows()[place.number];
  const uint64_t number = frame.calls.number(row.first), last = frame.calls.number(row.last);
  const Call call = frame.calls[row.first];
  const bool is_draw_row = row.shape == Shape::kFolded || row.shape == Shape::kOpened;
  const auto at = [&](float x) { return place.text_start + ImVec2(x, 0); };
  const auto middle = [&](float x) { return place.text_start + ImVec2(x, em(0.5F)); };

  const auto bookmark = context.bookmarks.lower_bound(number);
  if (bookmark != context.bookmarks.end() && *bookmark <= last)
    draw_icon(Icon::kBookmark, middle(em(0.4F)), colors::kAccent);
  const std::string digits = std::to_string(number);
  float x = em(0.9F) + width_of(std::to_string(frame.end_call));
  draw_text(at(x - width_of(digits)), place.right, digits, colors::kDim);
  if (is_draw_row)
    draw_icon(row.shape == Shape::kFolded ? Icon::kFolded : Icon::kOpened, middle(x + em(0.65F)), colors::kText);
  const float fold_end = at(x + em(1.2F)).x;
  x += em(row.shape == Shape::kInner ? 2.0F : 1.2F);

  const std::string lint = lint_text(frame, row.records());
  if (!lint.empty()) draw_icon(Icon::kWarning, {place.right - em(0.7F), middle(0).y}, colors::kWarning);
  const float right = place.right - em(lint.empty() ? 0.2F : 1.4F);
  const bool is_off =
      draws(call) && is_switched_off(trace.wishes.edits, number) && is_switched_off(trace.wishes.edits, last);
  const std::string name = is_draw_row ? draw_summary(frame, row.records()) : std::string(call.signature->name);
  const float name_end =
      draw_text(at(x), right, name, is_off ? colors::kEdited : kGroupColors[size_t(group_of(*call.signature))]);
  draw_text({name_end, place.text_start.y}, right,
            is_draw_row ? fmt::format("  {}", call.signature->name) : words_.arguments(call), colors::kDim);
  if (is_off) ImGui::GetWindowDrawList()->AddLine(middle(x), {name_end, middle(0).y}, colors::kEdited);
  if (place.is_hovered) tooltip(lint);

  if (place.is_clicked || ImGui::IsItemClicked(ImGuiMouseButton_Right)) trace.select(row.records());
  if (place.is_clicked && is_draw_row &&
      (ImGui::GetMousePos().x < fold_end || ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)))
    toggled_ = row.first;
  if (!ImGui::BeginPopupContextItem("menu")) return;
  if (ImGui::MenuItem(is_off ? "Switch on" : "Switch off", "D", false, draws(call))) context.ask(Action::kToggleDraw);
  if (ImGui::MenuItem("Bookmark", "B", context.bookmarks.contains(number))) context.ask(Action::kBookmark);
  if (ImGui::MenuItem("Copy")) ImGui::SetClipboardText(fmt::format("{} {}", number, words_.whole(call)).c_str());
  ImGui::EndPopup();
}

void EventsPanel::draw_details(const Inspection& trace) {
  const RecordedFrame& frame = *trace.frame();
  const RecordRange records = trace.selection();
  if (const std::string lint = lint_text(frame, records); !lint.empty()) wrapped(lint, colors::kWarning);
  if (frame.end == RecordedFrame::End::kTooLarge && records.last == frame.last_record()) {
    wrapped(fmt::format("The rest of this frame is left out: it exceeds the limit of {} of calls.",
                        byte_size(RecordedFrame::kMaxBytes)),
            colors::kWarning);
  }
  const FrameView& view = *trace.view();
  if (view.request == trace.request() && view.counters.triangles_in + view.counters.pixels.in > 0) {
    const auto& [in, depth, chroma, alpha, out] = view.counters.pixels;
    std::string counts =
        fmt::format("{}, {} culled. Of {} pixels, {} written", counted(view.counters.triangles_in, "triangle"),
                    view.counters.triangles_in - view.counters.triangles_out, grouped(in), grouped(out));
    for (const auto& [fails, test] : {std::pair{depth, "depth"}, {chroma, "chroma key"}, {alpha, "alpha"}})
      counts += fails > 0 ? fmt::format(", {} rejected by {}", grouped(fails), test) : "";
    wrapped(counts + ".");
  }
  const NumberRange calls = trace.selected_calls();
  wrapped(records.first == records.last
              ? words_.whole(frame.calls[records.first])
              : fmt::format("Calls {} to {}, under one state. Enter opens them.", calls.first, calls.last),
          colors::kDim);
}

}  // namespace glidetrace::inspector
