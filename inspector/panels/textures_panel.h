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
    int tmu;
    uint32_t address;
  };
  using ImageKey = std::tuple<int, uint32_t, int, int, TexFormat, uint64_t, uint32_t>;

  void take_view(std::shared_ptr<const FrameView> view);
  const ResidentTexture* chosen() const;
  const GlImage& image_of(const ResidentTexture& texture, const TextureLevel& level);
  void draw_map(int tmu);
  void draw_gallery(std::span<const ResidentTexture> textures, bool are_bound);
  void draw_levels(const ResidentTexture& texture);
  void draw_details(PanelContext& context, const ResidentTexture& texture);

  std::shared_ptr<const FrameView> view_;
  std::vector<ResidentTexture> bound_;
  std::vector<ResidentTexture> resident_;
  std::optional<Choice> choice_;
  const ResidentTexture* chosen_ = nullptr;
  size_t level_ = 0;
  GlImages<ImageKey> images_;
};

}  // namespace glidetrace::inspector
