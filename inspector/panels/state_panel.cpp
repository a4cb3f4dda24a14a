#include "inspector/panels/state_panel.h"

#include <fmt/core.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include "format/base/error.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

constexpr std::array kListings{"Values that calls have set", "All values", "Changes since the last draw"};

bool is_edited(const FrameView& view, size_t slot, std::optional<size_t> argument = std::nullopt) {
  const uint64_t call = view.request.frame->calls.number(view.request.records.last);
  return view.request.selects_draw() && std::ranges::any_of(view.request.edits, [&](const Edit& edit) {
           const auto* change = edit.as<StateChange>();
           return change != nullptr && change->slot == slot && edit.calls.contains(call) &&
                  change->argument == argument.value_or(change->argument);
         });
}

void draw_curve(const Curve& curve) {
  ImGui::PlotLines("##curve", curve.values.data(), static_cast<int>(curve.values.size()), 0, curve.caption.c_str(), 0,
                   255, {ImGui::GetContentRegionAvail().x, em(4)});
}

}  // namespace

void StatePanel::draw(PanelContext& context) {
  if (std::exchange(view_, context.trace.view()) != context.trace.view()) sheet_ = state_sheet(*view_);
  combo("##listed", kListings, listed_, ImGui::GetContentRegionAvail().x);
  ImGui::BeginChild("sheet");
  for (const SheetSection& section : sheet_) {
    if (listed_ == Listed::kChanged && section.changes() == 0) continue;
    ImGui::PushStyleColor(ImGuiCol_Header, ImGui::GetColorU32(ImGuiCol_Button));
    ImGui::PushStyleColor(ImGuiCol_Text, section.is_active ? colors::kText : colors::kDim);
    const bool starts_open = listed_ == Listed::kChanged || (section.is_active && &section != &sheet_.front());
    const bool is_open = ImGui::CollapsingHeader(
        fmt::format("{}{}###{}{}", section.title, section.is_active ? "" : " (not in use)", section.title, starts_open)
            .c_str(),
        starts_open ? ImGuiTreeNodeFlags_DefaultOpen : 0);
    ImGui::PopStyleColor(2);
    if (section.changes() > 0) {
      const std::string count = fmt::format("{} changed", section.changes());
      const ImVec2 end = ImGui::GetItemRectMax();
      draw_text({end.x - width_of(count) - em(0.5F), end.y - em() - ImGui::GetStyle().FramePadding.y}, end.x, count,
                colors::kChanged);
    }
    if (!is_open) continue;
    for (const StateValue& formula : section.formulas) {
      const FixedFont font;
      wrapped(fmt::format("{} = {}", formula.name, formula.text), colors::kFormula);
    }
    for (const SheetEntry& entry : section.entries) {
      if (listed_ == Listed::kAll || entry.changed ||
          (listed_ == Listed::kSet && (entry.origin || is_edited(*view_, entry.slot))))
        draw_entry(context, entry);
    }
  }
  ImGui::EndChild();
}

void StatePanel::draw_entry(PanelContext& context, const SheetEntry& entry) {
  ImGui::PushID(static_cast<int>(entry.slot));
  const std::string origin = entry.origin ? std::to_string(entry.origin->call) : "default";
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const float origin_left = start.x + ImGui::GetContentRegionAvail().x - width_of(origin) - em(0.3F);
  ImGui::SetCursorScreenPos({origin_left, start.y});
  if (!entry.origin) text(origin, colors::kDim);
  if (entry.origin && link(origin)) context.trace.go_to_call(entry.origin->call);
  if (entry.origin) tooltip(fmt::format("Go to the {} that set it", entry.origin->signature->name));
  ImGui::SetCursorScreenPos(start);
  const float name_end =
      draw_text(start, origin_left - em(0.3F), entry.short_name, entry.changed ? colors::kChanged : colors::kDim);
  ImGui::Dummy({std::max(name_end - start.x, 1.0F), em()});
  tooltip(fmt::format("{}: {}", entry.name, entry.text));

  ImGui::Indent();
  if (entry.curve) {
    draw_curve(*entry.curve);
  } else if (!entry.colors.empty()) {
    wrapped(entry.text);
    color_table(entry.colors);
  } else if (!entry.lines.empty()) {
    const FixedFont font;
    for (const std::string& line : entry.lines) wrapped(line);
  } else if (entry.values.empty()) {
    if (name_end + width_of(entry.text) + em() < origin_left) ImGui::SameLine();
    wrapped(entry.text);
  }
  for (const SheetValue& value : entry.values) {
    ImGui::PushID(static_cast<int>(value.argument.index));
    if (entry.values.size() == 1) {
      if (name_end + width_of(value.text) + em() < origin_left) ImGui::SameLine();
    } else {
      if (&value != &entry.values.front())
        same_line_if_room(width_of(value.argument.name) + width_of(value.text) + em(0.4F), em(0.5F));
      text(value.argument.name, colors::kDim);
      same_line_if_room(width_of(value.text));
    }
    text(value.text, is_edited(*view_, entry.slot, value.argument.index) ? colors::kEdited
                     : value.earlier                                     ? colors::kChanged
                                                                         : colors::kText);
    if (ImGui::IsItemHovered()) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
    tooltip(fmt::format("{}Click to see the frame with another value.",
                        value.earlier ? "At the last draw it was " + *value.earlier + ". " : ""));
    if (ImGui::IsItemClicked()) {
      ImGui::OpenPopup("edit");
      typed_ = value.text;
      complaint_.clear();
    }
    if (ImGui::BeginPopup("edit")) {
      draw_editor(context.trace, entry, value);
      ImGui::EndPopup();
    }
    ImGui::PopID();
  }
  ImGui::Unindent();
  ImGui::PopID();
}

void StatePanel::draw_editor(Inspection& trace, const SheetEntry& entry, const SheetValue& value) {
  const Api api = trace.header().api;
  const bool has_draw = trace.request().selects_draw();
  const bool for_all = for_every_draw_ || !has_draw;
  text(fmt::format("What if {} of {} were different?", value.argument.name, entry.short_name));
  ImGui::BeginDisabled(!has_draw);
  if (ImGui::RadioButton("in the selected draw", !for_all)) for_every_draw_ = false;
  ImGui::EndDisabled();
  ImGui::SameLine();
  if (ImGui::RadioButton("in every draw", for_all)) for_every_draw_ = true;
  ImGui::Separator();
  const auto apply = [&](uint32_t chosen) {
    trace.change_state(for_all ? NumberRange() : trace.frame()->whole(trace.selected_calls()),
                       {entry.slot, value.argument.index, chosen});
    ImGui::CloseCurrentPopup();
  };
  const std::vector<uint32_t> choices = argument_choices(api, *value.argument.type);
  for (const uint32_t choice : choices) {
    if (ImGui::Selectable(short_argument_text(api, *value.argument.type, choice).c_str(), choice == value.value))
      apply(choice);
  }
  if (!choices.empty()) return;
  if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
  try {
    if (ImGui::InputText("and Enter", &typed_,
                         ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll))
      apply(parse_argument(api, *value.argument.type, typed_));
  } catch (const Error& error) {
    complaint_ = error.what();
  }
  if (!complaint_.empty()) text(complaint_, colors::kBad);
}

}  // namespace glidetrace::inspector
