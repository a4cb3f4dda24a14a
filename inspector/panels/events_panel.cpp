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

// The name of a row, and what follows it faintly.
std::pair<std::string, std::string> row_words(const RecordedFrame& frame, const EventRow& row, const Call& call,
                                              EventText& words) {
  const std::string function(call.signature->name);
  if (row.shape == EventRow::Shape::kCall)
    return {function, words.arguments(call) + (call.is_stored ? "  stored" : "")};
  const std::string count = grouped(call_count(frame, row.records()));
  switch (row.content) {
    case EventRow::Content::kPolling: return {count + " polls", "  " + function};
    case EventRow::Content::kStoredCalls: return {count + " stored calls", "  " + function};
    case EventRow::Content::kPlayedList:
      return {function + words.arguments(call), "  " + draw_summary(frame, row.records())};
    case EventRow::Content::kDraw: break;
  }
  return {draw_summary(frame, row.records()), "  " + function};
}

void draw_argument_links(const PanelContext& context, size_t record, const Call& call) {
  if (call.signature->argument_count == 0 || call.kind() == Kind::kQuery) return;
  text("Change", colors::kDim);
  size_t index = 0;
  for (const Parameter& parameter : call.signature->parameters) {
    for (const auto& [type, name] : scalars_of(parameter)) {
      const uint32_t value = call.arguments[index++];
      same_line_if_room(width_of(name));
      if (link(name))
        context.ask_for_value(record, std::string(name), short_argument_text(context.trace.header().api, *type, value));
    }
  }
}

}  // namespace

bool EventsPanel::handle(PanelContext& context, Action action) {
  Inspection& trace = context.trace;
  rows_.update(trace, context.filter, context.bookmarks);
  const uint64_t call = trace.selected_calls().first;
  switch (action) {
    case Action::kPreviousCall: trace.select(rows_.step(trace.selection(), -1)); break;
    case Action::kNextCall: trace.select(rows_.step(trace.selection(), 1)); break;
    case Action::kFold: trace.select(rows_.toggle(trace.selection().first)); break;
    case Action::kGoToCall:
    case Action::kSearch: focus_ = action; break;
    case Action::kChangeCall: ask_for_change(context); break;
    case Action::kCopy: copy_selection(trace); break;
    case Action::kOnlyThisCaller:
      context.filter.caller =
          context.filter.caller ? nullptr : share(trace.frame()->calls.caller(trace.selection().last));
      break;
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

void EventsPanel::ask_for_change(const PanelContext& context) {
  Inspection& trace = context.trace;
  const size_t record = trace.selection().first;
  context.prompt.ask({"What if",
                      fmt::format("NAME=VALUE, for an argument or a field such as v2.x of call {}: {}",
                                  trace.selected_calls().first, words_.whole(trace.edited_call(record))),
                      "", [&trace, record, shown = trace.frame()](const std::string& text) {
                        if (trace.frame() == shown) trace.change_call(record, CallChange::parse(text));
                      }});
}

void EventsPanel::copy_selection(Inspection& trace) const {
  CallText writer(trace.header().api, false);
  std::string lines;
  for (size_t record = trace.selection().first; record <= trace.selection().last; ++record) {
    const Call call = trace.edited_call(record);
    lines += fmt::format("{} {}{}{}\n", trace.frame()->calls.number(record), std::string(2 * size_t{call.depth}, ' '),
                         writer.format(call),
                         call.caller != nullptr ? "  // from " + trace.caller_names.text(*call.caller) : "");
  }
  ImGui::SetClipboardText(lines.c_str());
  trace.notice = fmt::format("Copied {}", counted(call_count(*trace.frame(), trace.selection()), "call"));
}

void EventsPanel::draw(PanelContext& context) {
  Inspection& trace = context.trace;
  draw_tools(context);
  rows_.update(trace, context.filter, context.bookmarks);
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
  draw_details(context);
  context.stack_lines(trace.frame()->calls.caller(trace.selection().first));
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
    const std::optional<uint64_t> call = parse_grouped_number(typed_call_);
    if (call) trace.go_to_call(*call);
    if (!call && !typed_call_.empty()) trace.notice = fmt::format("'{}' is not the number of a call", typed_call_);
    typed_call_.clear();
  }
  tooltip("In any frame (Ctrl+G)");
  ImGui::SameLine();
  if (toggle("Filter", context.filter != EventFilter(), "Choose the kinds of call to list")) ImGui::OpenPopup("filter");
  if (ImGui::BeginPopup("filter")) {
    for (size_t group = 0; group < kCallGroupNames.size(); ++group)
      ImGui::Checkbox(group_name(CallGroup(group), trace.header().api).c_str(), &context.filter.groups[group]);
    ImGui::Separator();
    ImGui::Checkbox("Only bookmarks and lint findings", &context.filter.only_marked);
    ImGui::EndPopup();
  }
  if (context.filter.caller) {
    if (link("All callers")) context.ask(Action::kOnlyThisCaller);
    ImGui::SameLine();
    wrapped("Only " + trace.caller_names.text(*context.filter.caller), colors::kChanged);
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
  const Call call = trace.edited_call(row.first);
  const bool is_fold = row.shape == Shape::kFolded || row.shape == Shape::kOpened;
  const auto at = [&](float x) { return place.text_start + ImVec2(x, 0); };
  const auto middle = [&](float x) { return place.text_start + ImVec2(x, em(0.5F)); };

  const auto bookmark = context.bookmarks.lower_bound(number);
  if (bookmark != context.bookmarks.end() && *bookmark <= last)
    draw_icon(Icon::kBookmark, middle(em(0.4F)), colors::kAccent);
  const std::string digits = std::to_string(number);
  float x = em(0.9F) + width_of(std::to_string(frame.end_call));
  draw_text(at(x - width_of(digits)), place.right, digits, colors::kDim);
  constexpr int kMostIndents = 12;
  x += em(0.8F) * float(std::min<int>(row.level, kMostIndents));
  if (is_fold)
    draw_icon(row.shape == Shape::kFolded ? Icon::kFolded : Icon::kOpened, middle(x + em(0.65F)), colors::kText);
  const float fold_end = at(x + em(1.2F)).x;
  x += em(1.2F);

  const std::string lint = lint_text(frame, row.records());
  if (!lint.empty()) draw_icon(Icon::kWarning, {place.right - em(0.7F), middle(0).y}, colors::kWarning);
  const float right = place.right - em(lint.empty() ? 0.2F : 1.4F);
  const bool can_be_off = draws(call) || (is_fold && row.content == EventRow::Content::kPlayedList);
  const bool is_off =
      can_be_off && is_switched_off(trace.wishes.edits, number) && is_switched_off(trace.wishes.edits, last);
  const auto [name, rest] = row_words(frame, row, call, words_);
  if (const std::optional<size_t> group = draws(call) ? frame.caller_group_of(row.first) : std::nullopt) {
    const Rgb color = caller_color(*group);
    ImGui::GetWindowDrawList()->AddRectFilled(at(0), at(em(0.2F)) + ImVec2(0, em()),
                                              opaque({color.r, color.g, color.b}));
  }
  const float name_end =
      draw_text(at(x), right, name, is_off ? colors::kEdited : kGroupColors[size_t(group_of(frame.calls, row.first))]);
  draw_text({name_end, place.text_start.y}, right, rest, colors::kDim);
  if (is_off) ImGui::GetWindowDrawList()->AddLine(middle(x), {name_end, middle(0).y}, colors::kEdited);
  if (place.is_hovered) tooltip(lint);

  if (place.is_clicked || ImGui::IsItemClicked(ImGuiMouseButton_Right)) trace.select(row.records());
  if (place.is_clicked && is_fold &&
      (ImGui::GetMousePos().x < fold_end || ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)))
    toggled_ = row.first;
  if (!ImGui::BeginPopupContextItem("menu")) return;
  if (ImGui::MenuItem(is_off ? "Switch on" : "Switch off", "D", false, can_be_off)) context.ask(Action::kToggleDraw);
  if (ImGui::MenuItem("Bookmark", "B", context.bookmarks.contains(number))) context.ask(Action::kBookmark);
  if (ImGui::MenuItem("Change a value...", "E")) context.ask(Action::kChangeCall);
  if (ImGui::MenuItem("Only this caller", "K", context.filter.caller != nullptr, call.caller != nullptr))
    context.ask(Action::kOnlyThisCaller);
  if (ImGui::MenuItem("Copy", "Ctrl+C")) context.ask(Action::kCopy);
  ImGui::EndPopup();
}

void EventsPanel::draw_details(const PanelContext& context) {
  Inspection& trace = context.trace;
  const RecordedFrame& frame = *trace.frame();
  const RecordRange records = trace.selection();
  if (const std::string lint = lint_text(frame, records); !lint.empty()) wrapped(lint, colors::kWarning);
  if (frame.end == RecordedFrame::End::kTooLarge && records.last == frame.last_record()) {
    wrapped(fmt::format("The rest of this frame is left out: it exceeds the limit of {} of calls.",
                        byte_size(RecordedFrame::kMaxBytes)),
            colors::kWarning);
  }
  context.caller_line(frame.calls.caller(records.first));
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
  if (records.first != records.last)
    return wrapped(fmt::format("Calls {} to {}{}. Enter opens them.", calls.first, calls.last,
                               draws(frame.calls[records.first]) ? ", under one state" : ""),
                   colors::kDim);
  const Call call = trace.edited_call(records.first);
  draw_argument_links(context, records.first, call);
  wrapped(words_.whole(call), colors::kDim);
}

}  // namespace glidetrace::inspector
