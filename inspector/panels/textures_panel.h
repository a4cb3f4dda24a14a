// Texture memory as of the selected call: a map, a list, and the viewer for one of them.
#pragma once

#include "inspector/panels/texture_viewer.h"
#include "inspector/ui/long_list.h"

namespace glidetrace::inspector {

class TexturesPanel {
 public:
  void draw(PanelContext& context);
  // Returns false if the action is none of its own.
  bool handle(Action action);
  // Empty if it shows none.
  TextureImage picture() const { return chosen_ != nullptr ? viewer_.picture() : TextureImage(); }

 private:
  struct Choice {
    bool is_bound;
    int unit;
    uint32_t address;
  };

  void take_view(PanelContext& context);
  void choose(const ListedTexture& listed);
  const ListedTexture* chosen() const;
  void draw_map(int unit);
  void draw_filter();
  void draw_row(const LongList::Row& row);

  std::shared_ptr<const FrameView> view_;
  std::vector<TextureUnitFacts> units_;
  std::vector<ListedTexture> textures_;
  TextureFilter filter_;
  bool focuses_filter_ = false;
  std::vector<const ListedTexture*> listed_;
  std::optional<Choice> choice_;
  const ListedTexture* chosen_ = nullptr;
  LongList list_;
  GlImages<uint64_t> thumbnails_;
  TextureViewer viewer_;
};

}  // namespace glidetrace::inspector
