#include "inspector/panels/vertices_panel.h"

#include <fmt/core.h>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

// Dear ImGui's tables scroll smoothly up to about this.
constexpr size_t kRowsOnPage = 100000;

void draw_vertex_value(const PanelContext& context, const VertexTable& table, size_t row, Field field) {
  const VertexTable::Row place = table.row(row);
  const ViewRequest& request = table.view()->request;
  const Api api = request.frame->api();
  const std::string name = table.name_of(row, field), value = table.text(row, field);
  const bool is_edited = std::ranges::any_of(request.edits, [&](const Edit& edit) {
    const auto* change = edit.as<CallChange>();
    return change != nullptr && change->name == name && edit.calls.contains(request.frame->calls.number(place.record));
  });
  text(value, is_edited ? colors::kEdited : table.fields_read().has(field) ? colors::kText : colors::kDim);
  if (value.empty() || request.frame != context.trace.frame() ||
      !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem))
    return;
  tooltip("Double-click to see the frame with another value");
  if (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left))
    context.ask_for_value(place.record, name,
                          (family(api).field(field).look == ValueType::Look::kHex ? "0x" : "") + value);
}

}  // namespace

void VerticesPanel::draw(PanelContext& context) {
  const std::shared_ptr<const FrameView>& view = context.trace.view();
  if (!context.vertices || context.vertices->view() != view) {
    const ViewRequest* earlier = context.vertices ? &context.vertices->view()->request : nullptr;
    if (earlier == nullptr || earlier->frame != view->request.frame || earlier->records != view->request.records)
      context.vertex.reset();
    context.vertices.emplace(view);
  }
  const VertexTable& table = *context.vertices;
  if (table.size() == 0) return placeholder("Select a draw to see its vertices, and its outline on the picture.");
  const auto last_page = static_cast<int>((table.size() - 1) / kRowsOnPage);
  if (context.vertex && context.vertex != followed_) page_ = static_cast<int>(*context.vertex / kRowsOnPage);
  if (last_page > 0) ImGui::SliderInt("Page of 100,000", &page_, 0, last_page);
  page_ = std::clamp(page_, 0, last_page);

  const FixedFont font;
  constexpr ImGuiTableFlags kFlags = ImGuiTableFlags_ScrollX | ImGuiTableFlags_ScrollY | ImGuiTableFlags_RowBg |
                                     ImGuiTableFlags_BordersInnerV | ImGuiTableFlags_SizingFixedFit;
  if (!ImGui::BeginTable(fmt::format("vertices{}", table.fields().bits()).c_str(), 2 + int(table.fields().size()),
                         kFlags))
    return;
  ImGui::TableSetupScrollFreeze(2, 1);
  // A true header row would not count towards the width of its columns.
  ImGui::TableNextRow();
  ImGui::TableSetBgColor(ImGuiTableBgTarget_RowBg0, ImGui::GetColorU32(ImGuiCol_TableHeaderBg));
  for (const char* title : {"call", "#"}) {
    ImGui::TableNextColumn();
    text(title);
  }
  table.fields().for_each([&](Field field) {
    ImGui::TableNextColumn();
    text(family(context.trace.header().api).field(field).name,
         table.fields_read().has(field) ? colors::kText : colors::kDim);
    tooltip(table.fields_read().has(field) ? "" : "The state has no use for it");
  });
  const size_t first = size_t(page_) * kRowsOnPage;
  draw_rows(context, first, std::min(kRowsOnPage, table.size() - first));
  ImGui::EndTable();
}

void VerticesPanel::draw_rows(PanelContext& context, size_t first, size_t count) {
  const VertexTable& table = *context.vertices;
  const float pitch = em() + 2 * ImGui::GetStyle().CellPadding.y;
  if (std::exchange(followed_, context.vertex) != context.vertex && context.vertex)
    ImGui::SetScrollY(float(*context.vertex - first) * pitch);
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(count));
  while (clipper.Step()) {
    for (size_t row = first + size_t(clipper.DisplayStart); row < first + size_t(clipper.DisplayEnd); ++row) {
      const auto [record, vertex] = table.row(row);
      ImGui::TableNextRow();
      ImGui::TableNextColumn();
      const std::string call = fmt::format("{}##{}", table.view()->request.frame->calls.number(record), row);
      if (ImGui::Selectable(call.c_str(), context.vertex == row, ImGuiSelectableFlags_SpanAllColumns))
        followed_ = context.vertex = row;
      ImGui::TableNextColumn();
      text(std::to_string(vertex), colors::kDim);
      table.fields().for_each([&](Field field) {
        ImGui::TableNextColumn();
        draw_vertex_value(context, table, row, field);
      });
    }
  }
}

}  // namespace glidetrace::inspector
