#include "inspector/panels/texture_viewer.h"

#include "inspector/model/texture_pairs.h"
#include "inspector/ui/picture_tools.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

std::string level_name(const TextureLevel& level) { return fmt::format("{}x{}", level.size.width, level.size.height); }

void draw_color_table(const StoredTexture::ColorTable& table) {
  wrapped(fmt::format("{} {}", table.name, table.is_loaded ? "as it is at this call" : "was never downloaded"),
          table.is_loaded ? colors::kDim : colors::kWarning);
  std::vector<Color> entries(table.argb.size());
  std::ranges::transform(table.argb, entries.begin(), Color::from_argb);
  color_table(entries);
}

void draw_texture_facts(const PanelContext& context, const FrameView& view, const ListedTexture& listed,
                        const StoredTexture::Level& level) {
  constexpr size_t kMostUsers = 200;
  const RecordedFrame& frame = *view.request.frame;
  wrapped(listed.title());
  text(fmt::format("Level {} {}", level_name(level), level.serial == 0 ? "was never downloaded" : "is from"),
       level.serial == 0 ? colors::kWarning : colors::kDim);
  if (level.serial != 0) {
    ImGui::SameLine();
    context.call_link(view.after.provenance.download_call(listed.texture.memory(), level.serial), "Go to the download");
  }
  if (level.partly_overwritten) wrapped("A later download has overwritten a part of it", colors::kWarning);
  const std::span<const Draw* const> users = listed.users;
  text(users.empty() ? "No draw of this frame uses it" : fmt::format("Used by {}:", counted(users.size(), "draw")),
       colors::kDim);
  for (const Draw* draw : users.first(std::min(users.size(), kMostUsers))) {
    const std::string number = std::to_string(frame.calls.number(draw->records.first));
    same_line_if_room(width_of(number));
    if (link(number))
      context.trace.go_to_frame(frame.number, [records = draw->records](const RecordedFrame&) { return records; });
  }
  if (users.size() > kMostUsers) text("and more, which glidetrace textures lists", colors::kDim);
  if (listed.texture.table) draw_color_table(*listed.texture.table);
}

}  // namespace

bool TextureViewer::handle(Action action) {
  if (action != Action::kAutoRange) return handle_zoom(viewport_, action, texel_);
  look_.range = look_.range != kWholeColorRange ? kWholeColorRange : automatic_range(texels_, look_);
  return true;
}

void TextureViewer::show_texel(const StoredTexture& texture, const TexelPlace& texel) {
  level_ =
      static_cast<size_t>(std::ranges::find(texture.levels, texel.level, &TextureLevel::size) - texture.levels.begin());
  texel_ = texel.at;
  zooms_to_texel_ = true;
}

void TextureViewer::draw(PanelContext& context, const FrameView& view, const ListedTexture& listed) {
  draw_tools(context, listed.texture);
  const StoredTexture::Level& level = listed.texture.levels[std::min(level_, listed.texture.levels.size() - 1)];
  if (const std::pair now{level.looks, look_}; std::exchange(shown_, now) != now) {
    if (level.size != texels_.size) viewport_.fit();
    texels_ = level.image();
    image_.load(picture());
  }
  draw_picture(level);
  ImGui::BeginChild("facts");
  draw_texture_facts(context, view, listed, level);
  ImGui::EndChild();
}

void TextureViewer::draw_tools(PanelContext& context, const StoredTexture& texture) {
  const size_t chosen = std::min(level_, texture.levels.size() - 1);
  ImGui::SetNextItemWidth(em(6.8F));
  if (ImGui::BeginCombo("##level", level_name(texture.levels[chosen]).c_str(), ImGuiComboFlags_HeightLarge)) {
    for (size_t i = 0; i < texture.levels.size(); ++i) {
      const std::string label = fmt::format("{}{}##{}", level_name(texture.levels[i]),
                                            address_text(context.trace.header().api, texture.levels[i]), i);
      if (ImGui::Selectable(label.c_str(), i == chosen)) level_ = i;
    }
    ImGui::EndCombo();
  }
  tooltip(fmt::format("One of its {}", counted(texture.levels.size(), "level")));
  channel_buttons(look_.channels);
  color_range_control(look_.range, [&] { return automatic_range(texels_, look_); });
  zoom_buttons(viewport_);
  same_line_if_room(em(3));
  context.button("Save", Action::kSavePicture);
}

void TextureViewer::draw_picture(const StoredTexture::Level& level) {
  constexpr float kZoomForTexel = 16;
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const ImVec2 size{room.x, std::max(room.y - ImGui::GetTextLineHeightWithSpacing() * 4.2F, room.y / 2)};
  if (texel_ && std::exchange(zooms_to_texel_, false)) {
    viewport_.lay_out(level.size, {size.x, size.y});
    viewport_.zoom_to(kZoomForTexel);
    viewport_.centre_on_pixel(*texel_);
  }
  if (texel_ && (texel_->x >= level.size.width || texel_->y >= level.size.height)) texel_.reset();
  std::optional<Pixel> pointed;
  {
    const PictureView picture("texture", image_, viewport_, size);
    if (picture.clicked()) texel_ = picture.clicked();
    if (texel_) picture.mark(*texel_);
    pointed = picture.hovered() ? picture.hovered() : texel_;
  }
  if (!pointed) return text("Point at a texel for its value.", colors::kDim);
  const Color color = texels_.at(pointed->x, pointed->y);
  swatch(color);
  ImGui::SameLine();
  const FixedFont font;
  text(fmt::format("{:3},{:<3} rgba {:3} {:3} {:3} {:3}", pointed->x, pointed->y, color.r, color.g, color.b, color.a));
}

}  // namespace glidetrace::inspector
