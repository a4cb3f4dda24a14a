#include "inspector/panels/textures_panel.h"

#include <imgui_stdlib.h>

#include <algorithm>
#include <cmath>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void TexturesPanel::take_view(PanelContext& context) {
  if (std::exchange(view_, context.trace.view()) != context.trace.view()) {
    units_ = explainer(view_->after.state->api).texture_units(*view_->after.state);
    textures_ = list_textures(*view_);
    listed_ = filtered(textures_, filter_);
  }
  if (!context.texel || context.texel->first != view_->request.frame->calls.number(view_->request.records.last)) return;
  const TexelPlace texel = context.texel->second;
  context.texel.reset();
  for (const ListedTexture& each : textures_) {
    if (!each.is_bound || each.texture.unit != texel.unit) continue;
    choose(each);
    viewer_.show_texel(each.texture, texel);
  }
}

void TexturesPanel::choose(const ListedTexture& listed) {
  choice_ = {listed.is_bound, listed.texture.unit, listed.texture.levels[0].address};
}

const ListedTexture* TexturesPanel::chosen() const {
  for (const ListedTexture& each : textures_) {
    if (choice_ && each.is_bound == choice_->is_bound && each.texture.unit == choice_->unit &&
        (each.is_bound || each.texture.levels[0].address == choice_->address))
      return &each;
  }
  return listed_.empty() ? nullptr : listed_.front();
}

bool TexturesPanel::handle(Action action) {
  focuses_filter_ |= action == Action::kSearch;
  return action == Action::kSearch || viewer_.handle(action);
}

void TexturesPanel::draw(PanelContext& context) {
  take_view(context);
  chosen_ = chosen();
  if (textures_.empty()) return placeholder("No texture has been downloaded up to this call.");
  for (int unit = 0; unit < std::ssize(units_); ++unit) draw_map(unit);
  ImGui::BeginChild("list", {std::min(ImGui::GetContentRegionAvail().x * 0.42F, em(19)), 0});
  draw_filter();
  const auto row = static_cast<size_t>(std::ranges::find(listed_, chosen_) - listed_.begin());
  list_.draw(
      listed_.size(), row, [&](const LongList::Row& each) { draw_row(each); }, 2);
  ImGui::EndChild();
  ImGui::SameLine();
  ImGui::BeginChild("viewer", {}, false, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  chosen_ != nullptr ? viewer_.draw(context, *view_, *chosen_) : placeholder("No texture matches.");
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
  const ListedTexture* pointed = nullptr;
  for (const ListedTexture& listed : textures_) {
    const StoredTexture& texture = listed.texture;
    if (listed.is_bound || texture.memory() != unit) continue;
    if (draw_texture(texture, (&listed - textures_.data()) % 2 == 0 ? colors::kSelected : colors::kAccent))
      pointed = &listed;
    used += texture.intact_bytes();
  }
  if (chosen_ != nullptr && chosen_->texture.memory() == unit) draw_texture(chosen_->texture, colors::kChanged);
  if (pointed != nullptr) tooltip(pointed->title());
  if (pointed != nullptr && ImGui::IsItemClicked()) choose(*pointed);
  ImGui::SameLine();
  text(fmt::format("{:.0f}% of {}", 100 * double(used) / facts.bytes, byte_size(facts.bytes)), colors::kDim);
}

void TexturesPanel::draw_filter() {
  const TextureFilter before = filter_;
  const std::string count = fmt::format("{} of {}", listed_.size(), textures_.size());
  ImGui::SetNextItemWidth(-width_of(count) - em(0.6F));
  if (std::exchange(focuses_filter_, false)) ImGui::SetKeyboardFocusHere();
  ImGui::InputTextWithHint("##filter", "Filter", &filter_.words);
  tooltip(explainer(view_->after.state->api).vocabulary().has_texture_addresses
              ? "Words such as 64x64, 4444, TMU 1, 0x2000 or overwritten (Ctrl+F)"
              : "Words such as 64x64, RGB or bound (Ctrl+F)");
  ImGui::SameLine();
  text(count, colors::kDim);
  combo("##order", kTextureOrderNames, filter_.order);
  same_line_if_room(em(3));
  filter_.only_used ^= toggle("Used", filter_.only_used, "Only those that a draw of this frame uses");
  if (filter_ == before) return;
  listed_ = filtered(textures_, filter_);
  choice_.reset();
  list_.bring_into_sight(0);
}

void TexturesPanel::draw_row(const LongList::Row& row) {
  const ListedTexture& listed = *listed_[row.number];
  const StoredTexture::Level& top = listed.texture.levels[0];
  const float side = std::floor(2 * LongList::row_height() - 4);
  const ImVec2 corner = ImGui::GetItemRectMin() + ImVec2(2, 2), words = row.text_start + ImVec2(side + em(0.5F), 0);
  const GlImage& image = thumbnails_.get(top.looks, [&] { return top.image(); });
  image.draw(corner, corner + fitted(image.size(), side));
  draw_text(words, row.right, listed.shape, listed.texture.partly_overwritten ? colors::kWarning : colors::kText);
  draw_text(words + ImVec2(0, em(1.2F)), row.right,
            listed.is_bound ? "Bound to " + units_[listed.texture.unit].name
                            : listed.place + (listed.users.empty() ? "" : ", " + counted(listed.users.size(), "draw")),
            listed.is_bound ? colors::kChanged : colors::kDim);
  tooltip(listed.title());
  if (row.is_clicked) choose(listed);
}

}  // namespace glidetrace::inspector
