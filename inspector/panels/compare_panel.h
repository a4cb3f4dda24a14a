// Two sides at the same draw: their pictures, their difference, their state or their textures.
#pragma once

#include "inspector/model/comparison.h"
#include "inspector/panels/panel_context.h"
#include "inspector/panels/side_by_side.h"
#include "inspector/ui/picture_view.h"

namespace glidetrace::inspector {

class ComparePanel {
 public:
  // `comparison` is null if there is no side B.
  void draw(PanelContext& context, Comparison* comparison, const Look& look);
  void swap_columns() { is_swapped_ = !is_swapped_; }
  void show_next_view() { shown_ = static_cast<Shown>((size_t(shown_) + 1) % kShownNames.size()); }

  // The difference, as it was last shown.
  const Picture& difference() const { return difference_; }

 private:
  enum class Shown : uint8_t { kPictures, kDifference, kState, kTextures };
  static constexpr std::array kShownNames{"Pictures", "Difference", "State", "Textures"};

  // All that the pictures are made of.
  struct Subject {
    SideBySide::Views views;
    std::shared_ptr<const OwnedSurface> outsider;
    Look look;
    bool loose = false;

    bool operator==(const Subject&) const = default;
  };

  void draw_tools(PanelContext& context, Comparison& comparison);
  void take(const Subject& subject, const Criteria& criteria);
  void draw_pictures(PanelContext& context, Comparison& comparison, const Columns& columns);
  void draw_picture(PanelContext& context, Comparison& comparison, size_t which, ImVec2 size);

  Shown shown_ = Shown::kPictures;
  bool is_swapped_ = false;
  Viewport viewport_;
  Subject subject_;
  std::array<Picture, 2> pictures_;
  Picture difference_;
  std::array<GlImage, 3> images_;  // the two, and their difference
  std::string summary_;
  std::optional<Pixel> pointed_;
  SideBySide side_by_side_;
};

}  // namespace glidetrace::inspector
