// One texture in full: any level of it to zoom into, where it came from, and what uses it.
#pragma once

#include "inspector/model/texture_list.h"
#include "inspector/panels/panel_context.h"
#include "inspector/ui/picture_view.h"

namespace glidetrace::inspector {

class TextureViewer {
 public:
  void draw(PanelContext& context, const FrameView& view, const ListedTexture& listed);
  // Returns false if the action is none of its own.
  bool handle(Action action);
  // Of the texture that it is to draw next.
  void show_texel(const StoredTexture& texture, const TexelPlace& texel);
  // As it was last drawn.
  TextureImage picture() const { return looked_at(texels_, look_); }

 private:
  void draw_tools(PanelContext& context, const StoredTexture& texture);
  void draw_picture(const StoredTexture::Level& level);

  size_t level_ = 0;
  TextureLook look_;
  Viewport viewport_;
  std::optional<Pixel> texel_;
  bool zooms_to_texel_ = false;
  TextureImage texels_;
  GlImage image_;
  std::optional<std::pair<uint64_t, TextureLook>> shown_;
};

}  // namespace glidetrace::inspector
