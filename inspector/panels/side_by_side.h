// The state and the textures of two traces in two columns, with their differences marked.
#pragma once

#include "inspector/model/texture_pairs.h"
#include "inspector/ui/gl_image.h"
#include "replayer/compare/compared_values.h"
#include "replayer/frame/frame_view.h"

namespace glidetrace::inspector {

// From the left: the side that each column has, and its heading.
struct Columns {
  std::array<size_t, 2> sides;
  std::array<std::string, 2> headings;
};

void draw_compared_values(const char* id, std::span<const ComparedValue> values, const Columns& columns);

class SideBySide {
 public:
  using Views = std::array<std::shared_ptr<const FrameView>, 2>;

  void draw_state(const Views& views, const Columns& columns);
  void draw_textures(const Views& views, const Columns& columns);

 private:
  Views state_views_;
  std::vector<ComparedValue> values_;
  bool lists_all_ = false;

  Views texture_views_;
  std::vector<TexturePair> textures_;
  std::vector<std::string> differing_memory_;
  std::array<std::array<GlImage, 3>, kMaxTextureUnits> images_;  // the two, and their marks
};

}  // namespace glidetrace::inspector
