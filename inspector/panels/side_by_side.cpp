#include "inspector/panels/side_by_side.h"

#include <fmt/format.h>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

// The first column has names.
bool begin_columns(const char* id, const Columns& columns, float share_of_names) {
  if (!ImGui::BeginTable(id, 3, ImGuiTableFlags_BordersInner)) return false;
  for (const float share : {share_of_names, 1.0F, 1.0F})
    ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthStretch, share);
  ImGui::TableNextColumn();
  for (const std::string& heading : columns.headings) {
    ImGui::TableNextColumn();
    wrapped(heading, colors::kAccent);
  }
  return true;
}

void draw_fields(std::string_view own, std::string_view other) {
  if (own.empty()) return text("absent", colors::kChanged);
  if (own == other) return wrapped(printable(own), colors::kDim);
  for (const MarkedField& field : marked_fields(own, other))
    wrapped(printable(field.text), field.differs ? colors::kChanged : colors::kDim);
}

void draw_fitted(const GlImage& image) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 size = fitted(image.size(), std::min(ImGui::GetContentRegionAvail().x, em(11)));
  ImGui::Dummy(size);
  image.draw(corner, corner + size);
}

std::vector<StateValue> formulas_and_values(const GpuState& state) {
  std::vector<StateValue> all = explainer(state.api).formulas(state);
  std::ranges::move(explainer(state.api).values(state), std::back_inserter(all));
  return all;
}

}  // namespace

void draw_compared_values(const char* id, std::span<const ComparedValue> values, const Columns& columns) {
  if (values.empty() || !begin_columns(id, columns, 0.8F)) return;
  for (const ComparedValue& value : values) {
    ImGui::TableNextColumn();
    wrapped(value.name, value.differs() ? colors::kText : colors::kDim);
    for (const size_t side : columns.sides) {
      ImGui::TableNextColumn();
      side == 0 ? draw_fields(value.a, value.b) : draw_fields(value.b, value.a);
    }
  }
  ImGui::EndTable();
}

void SideBySide::draw_state(const Views& views, const Columns& columns) {
  if (std::exchange(state_views_, views) != views)
    values_ = compare_states(formulas_and_values(*views[0]->after.state), formulas_and_values(*views[1]->after.state));
  const std::vector<ComparedValue> differing = only_differing(values_);
  ImGui::AlignTextToFramePadding();
  text(differing.empty() ? "The state is the same" : fmt::format("Values that differ: {}", differing.size()));
  ImGui::SameLine();
  lists_all_ ^= toggle("All", lists_all_, "List those that are the same too");
  ImGui::BeginChild("state");
  draw_compared_values("values", lists_all_ ? values_ : differing, columns);
  ImGui::EndChild();
}

void SideBySide::draw_textures(const Views& views, const Columns& columns) {
  if (std::exchange(texture_views_, views) != views) {
    const GpuState &a = *views[0]->after.state, &b = *views[1]->after.state;
    textures_ = pair_bound_textures(a, b);
    differing_memory_ =
        &explainer(a.api) == &explainer(b.api) ? explainer(a.api).differing_memory(a, b) : std::vector<std::string>();
    for (size_t i = 0; i < textures_.size(); ++i) {
      for (const size_t side : {0, 1}) {
        if (const auto& own = textures_[i].sides[side]) images_[i][side].load(own->largest);
      }
      images_[i][2].load(textures_[i].marks);
    }
  }
  if (!differing_memory_.empty())
    wrapped(fmt::format("They differ in {}.", fmt::join(differing_memory_, ", ")), colors::kChanged);
  if (textures_.empty()) return placeholder("Neither has a texture bound at this call.");
  ImGui::BeginChild("textures");
  if (begin_columns("bound", columns, 1)) {
    for (size_t i = 0; i < textures_.size(); ++i) {
      const TexturePair& pair = textures_[i];
      ImGui::TableNextColumn();
      wrapped(fmt::format("{}: {}", pair.unit, pair.difference.empty() ? "the same texels" : pair.difference),
              pair.difference.empty() ? colors::kDim : colors::kChanged);
      if (!pair.marks.pixels.empty()) draw_fitted(images_[i][2]);
      for (const size_t side : columns.sides) {
        ImGui::TableNextColumn();
        const auto &own = pair.sides[side], &other = pair.sides[1 - side];
        if (!own) continue;
        wrapped(own->title, other && other->title == own->title ? colors::kDim : colors::kChanged);
        draw_fitted(images_[i][side]);
      }
    }
    ImGui::EndTable();
  }
  ImGui::EndChild();
}

}  // namespace glidetrace::inspector
