#include "inspector/panels/textures_panel.h"

#include <fmt/core.h>

#include "inspector/model/texture_pairs.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

std::string size_text(const TextureLevel& level) { return fmt::format("{}x{}", level.size.width, level.size.height); }

void draw_color_table(const StoredTexture::ColorTable& table) {
  wrapped(fmt::format("{} {}", table.name, table.is_loaded ? "as it is at this call" : "was never downloaded"),
          table.is_loaded ? colors::kDim : colors::kWarning);
  constexpr size_t kColumns = 32;
  const float side = std::floor(std::min(ImGui::GetContentRegionAvail().x / kColumns, em(0.9F)));
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::Dummy({side * kColumns, side * float(table.argb.size()) / kColumns});
  for (size_t i = 0; i < table.argb.size(); ++i) {
    const size_t row = i / kColumns;
    const ImVec2 from = corner + ImVec2(float(i % kColumns) * side, float(row) * side), to = from + ImVec2(side, side);
    const Color color = Color::from_argb(table.argb[i]);
    ImGui::GetWindowDrawList()->AddRectFilled(from, to, opaque(color));
    if (ImGui::IsMouseHoveringRect(from, to))
      tooltip(fmt::format("Entry {}: {} {} {} {}", i, color.r, color.g, color.b, color.a));
  }
}

}  // namespace

void TexturesPanel::take_view(std::shared_ptr<const FrameView> view) {
  view_ = std::move(view);
  const GpuState& state = *view_->after.state;
  const Explainer& words = explainer(state.api);
  units_ = words.texture_units(state);
  bound_ = words.bound_textures(state);
  resident_ = words.resident_textures(state);
}

const StoredTexture* TexturesPanel::chosen() const {
  for (const StoredTexture& each : choice_ && !choice_->is_bound ? resident_ : bound_) {
    if (choice_ && each.unit == choice_->unit && (choice_->is_bound || each.levels[0].address == choice_->address))
      return &each;
  }
  return !bound_.empty() ? bound_.data() : resident_.empty() ? nullptr : resident_.data();
}

const GlImage& TexturesPanel::image_of(const StoredTexture::Level& level) {
  return images_.get(level.looks, [&] { return level.image(); });
}

std::string TexturesPanel::title_of(const StoredTexture& texture) const {
  return fmt::format("{} at {:#x}: {}{}", units_[texture.unit].name, texture.levels[0].address,
                     shape_text(view_->after.state->api, texture),
                     texture.partly_overwritten ? ", partly overwritten" : "");
}

void TexturesPanel::draw(PanelContext& context) {
  if (view_ != context.trace.view()) take_view(context.trace.view());
  chosen_ = chosen();
  if (chosen_ == nullptr) return placeholder("No texture has been downloaded up to this call.");
  for (int unit = 0; unit < std::ssize(units_); ++unit) draw_map(unit);
  ImGui::BeginChild("gallery", {ImGui::GetContentRegionAvail().x * 0.42F, 0});
  text(bound_.empty() ? "None is bound" : "Bound", colors::kDim);
  draw_gallery(bound_, true);
  text(fmt::format("In memory: {}", grouped(resident_.size())), colors::kDim);
  draw_gallery(resident_, false);
  ImGui::EndChild();
  ImGui::SameLine();
  ImGui::BeginChild("details", {}, false, ImGuiWindowFlags_AlwaysVerticalScrollbar);
  draw_details(context, *chosen_);
  ImGui::EndChild();
}

void TexturesPanel::draw_map(int unit) {
  const TextureUnitFacts& facts = units_[unit];
  if (facts.bytes == 0) return;
  text(units_.back().bytes == 0 ? "Pool" : facts.name, colors::kDim);
  ImGui::SameLine();
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 corner = ImGui::GetCursorScreenPos(),
               size{std::max(ImGui::GetContentRegionAvail().x - em(9.5F), em()), em()};
  ImGui::Dummy(size);
  list.AddRectFilled(corner, corner + size, colors::kWell);
  const float scale = size.x / float(facts.addresses);
  const auto draw_texture = [&](const StoredTexture& texture, ImU32 color) {
    bool is_pointed_at = false;
    for (const StoredTexture::Level& level : texture.levels) {
      for (const ByteRange part : level.intact) {
        const ImVec2 from = corner + ImVec2(std::floor(float(part.address % facts.addresses) * scale), 0);
        const ImVec2 to{std::min(from.x + std::ceil(float(part.size) * scale), corner.x + size.x), from.y + size.y};
        if (&level == texture.levels.data() || to.x - from.x > 1) list.AddRectFilled(from, to, color);
        is_pointed_at |= ImGui::IsItemHovered() && ImGui::IsMouseHoveringRect(from, to);
      }
    }
    return is_pointed_at;
  };
  uint64_t used = 0;
  const StoredTexture* pointed = nullptr;
  for (const StoredTexture& texture : resident_) {
    if (texture.memory() != unit) continue;
    if (draw_texture(texture, (&texture - resident_.data()) % 2 == 0 ? colors::kSelected : colors::kAccent))
      pointed = &texture;
    used += texture.intact_bytes();
  }
  if (chosen_->unit == unit) draw_texture(*chosen_, colors::kChanged);
  if (pointed != nullptr) tooltip(title_of(*pointed));
  if (pointed != nullptr && ImGui::IsItemClicked()) choice_ = {false, unit, pointed->levels[0].address};
  ImGui::SameLine();
  text(fmt::format("{:.0f}% of {}", 100 * double(used) / facts.bytes, byte_size(facts.bytes)), colors::kDim);
}

void TexturesPanel::draw_gallery(std::span<const StoredTexture> textures, bool are_bound) {
  const float side = std::floor(em(4.5F)), pitch = side + ImGui::GetStyle().ItemSpacing.x;
  const auto columns = static_cast<size_t>(std::max(1.0F, ImGui::GetContentRegionAvail().x / pitch));
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>((textures.size() + columns - 1) / columns));
  while (clipper.Step()) {
    for (size_t i = size_t(clipper.DisplayStart) * columns;
         i < std::min(size_t(clipper.DisplayEnd) * columns, textures.size()); ++i) {
      const StoredTexture& texture = textures[i];
      const StoredTexture::Level& top = texture.levels[0];
      if (i % columns != 0) ImGui::SameLine();
      const ImVec2 corner = ImGui::GetCursorScreenPos(), end = corner + ImVec2(side, side);
      ImGui::Dummy({side, side + em(1.1F)});
      tooltip(title_of(texture));
      if (ImGui::IsItemClicked()) choice_ = {are_bound, texture.unit, top.address};
      ImGui::GetWindowDrawList()->AddRectFilled(corner, end, colors::kWell);
      const GlImage& image = image_of(top);
      image.draw(corner, corner + fitted(image.size(), side));
      if (texture.partly_overwritten) {
        ImGui::GetWindowDrawList()->AddTriangleFilled({end.x - em(), corner.y}, {end.x, corner.y},
                                                      {end.x, corner.y + em()}, colors::kWarning);
      }
      if (&texture == chosen_)
        ImGui::GetWindowDrawList()->AddRect(corner + ImVec2(1, 1), end - ImVec2(1, 1), colors::kChanged, 0, 0, 2);
      draw_text({corner.x, end.y}, end.x + 2, are_bound ? units_[texture.unit].name : size_text(top), colors::kDim);
    }
  }
}

// The chosen level large, and all of them in a row below it.
void TexturesPanel::draw_levels(const StoredTexture& texture) {
  const size_t chosen = std::min(level_, texture.levels.size() - 1);
  const StoredTexture::Level& level = texture.levels[chosen];
  const ImVec2 room = ImGui::GetContentRegionAvail(), corner = ImGui::GetCursorScreenPos();
  const GlImage& image = image_of(level);
  const ImVec2 size =
      fitted(image.size(), std::floor(std::min(room.x, std::max(ImGui::GetWindowHeight() - em(11.5F), em(8)))));
  ImGui::Dummy(size);
  image.draw(corner, corner + size);
  if (ImGui::IsItemHovered()) {
    const int s = int((ImGui::GetMousePos().x - corner.x) / size.x * float(image.size().width));
    const int t = int((ImGui::GetMousePos().y - corner.y) / size.y * float(image.size().height));
    const Color texel = level.texel(s, t);
    tooltip(fmt::format("Texel {},{}: {} {} {} {}", s, t, texel.r, texel.g, texel.b, texel.a));
  }
  constexpr size_t kUsualLevels = 9;
  const float side = std::floor(std::min(room.x / float(std::max(texture.levels.size(), kUsualLevels)) - 2, em(3)));
  for (size_t i = 0; i < texture.levels.size() && texture.levels.size() > 1; ++i) {
    if (i > 0) ImGui::SameLine(0, 2);
    const ImVec2 from = ImGui::GetCursorScreenPos(), to = from + fitted(image.size(), side);
    ImGui::Dummy(to - from);
    image_of(texture.levels[i]).draw(from, to);
    if (i == chosen) ImGui::GetWindowDrawList()->AddRect(from, to, colors::kChanged);
    tooltip(fmt::format("{} at {:#x}", size_text(texture.levels[i]), texture.levels[i].address));
    if (ImGui::IsItemClicked()) level_ = i;
  }
}

void TexturesPanel::draw_details(PanelContext& context, const StoredTexture& texture) {
  constexpr size_t kMostUsers = 200;
  const RecordedFrame& frame = *view_->request.frame;
  wrapped(title_of(texture));
  draw_levels(texture);
  const StoredTexture::Level& level = texture.levels[std::min(level_, texture.levels.size() - 1)];
  const std::string name = fmt::format("Level {}", size_text(level));
  text(name + (level.serial == 0 ? " was never downloaded" : " is from"),
       level.serial == 0 ? colors::kWarning : colors::kDim);
  if (level.serial != 0) {
    ImGui::SameLine();
    context.call_link(view_->after.provenance.download_call(texture.memory(), level.serial), "Go to the download");
  }
  if (level.partly_overwritten) text("A later download has overwritten a part of it", colors::kWarning);
  const std::vector<const Draw*> users = frame.draws_using(texture);
  text(users.empty() ? "No draw of this frame uses it" : fmt::format("Used by {}:", counted(users.size(), "draw")),
       colors::kDim);
  for (const Draw* draw : std::span(users).first(std::min(users.size(), kMostUsers))) {
    const std::string number = std::to_string(frame.calls.number(draw->records.first));
    same_line_if_room(width_of(number));
    if (link(number))
      context.trace.go_to_frame(frame.number, [records = draw->records](const RecordedFrame&) { return records; });
  }
  if (users.size() > kMostUsers) text("and more, which glidetrace textures lists", colors::kDim);
  if (texture.table) draw_color_table(*texture.table);
}

}  // namespace glidetrace::inspector
