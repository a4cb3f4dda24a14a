// Texture memory as of the selected call: a map, a gallery, and one texture in full.
#pragma once

#include "inspector/panels/panel_context.h"
#include "inspector/ui/gl_image.h"

namespace glidetrace::inspector {

class TexturesPanel {
 public:
  void draw(PanelContext& context);

 private:
  struct Choice {
    bool is_bound;
    int unit;
    uint32_t address;
  };
  void take_view(std::shared_ptr<const FrameView> view);
  const StoredTexture* chosen() const;
  const GlImage& image_of(const StoredTexture::Level& level);
  std::string title_of(const StoredTexture& texture) const;
  void draw_map(int unit);
  void draw_gallery(std::span<const StoredTexture> textures, bool are_bound);
  void draw_levels(const StoredTexture& texture);
  void draw_details(PanelContext& context, const StoredTexture& texture);

  std::shared_ptr<const FrameView> view_;
  std::vector<TextureUnitFacts> units_;
  std::vector<StoredTexture> bound_;
  std::vector<StoredTexture> resident_;
  std::optional<Choice> choice_;
  const StoredTexture* chosen_ = nullptr;
  size_t level_ = 0;
  GlImages<uint64_t> images_;
};

}  // namespace glidetrace::inspector
