// Following one pixel.
#pragma once

#include "backend/voodoo/pixel/pixel.h"
#include "backend/voodoo/raster/rasterizer.h"
#include "backend/watcher.h"

namespace glidetrace {

struct VoodooFragment : Fragment {
  Stored found;  // in its own sample
  int sample = 0;
  int samples = 1;
  PixelStory story;
  const Pipeline* pipeline = nullptr;  // null for a clear, and for an LFB write that goes round it
  std::span<const Tmu> tmus;           // for a triangle
};

struct PixelWatch {
  Pixel pixel;
  Watcher* watcher = nullptr;

  // As the surfaces show it.
  PixelValue value_in(Target target) const {
    return {Target::has(target.color, pixel.x, pixel.y) ? target.color->shown_color(pixel.x, pixel.y) : 0,
            target.at(pixel.x, pixel.y, 0).aux};
  }

  // Once the pixel has been changed. The rest of `fragment` is filled in here.
  void tell(VoodooFragment fragment, Target target) const {
    const auto id_of = [&](const PixelBuffer* buffer) {
      return Target::has(buffer, pixel.x, pixel.y) ? buffer->id() : SurfaceId::kNone;
    };
    fragment.surface = id_of(target.color);
    fragment.aux_surface = id_of(target.aux);
    fragment.after = value_in(target);
    if (watcher != nullptr) watcher->see_fragment(fragment);
  }

  // Stores the story's result in one sample. Without a pipeline, nothing else of the story counts.
  void write(Fragment::Source source, Target target, int sample, const PixelStory& story, const Pipeline* pipeline,
             std::span<const Tmu> tmus = {}) const {
    const int samples = (target.color != nullptr ? target.color : target.aux)->format().samples;
    const VoodooFragment fragment{{.source = source, .before = value_in(target)},
                                  target.at(pixel.x, pixel.y, sample),
                                  sample,
                                  samples,
                                  story,
                                  pipeline,
                                  tmus};
    target.set(pixel.x, pixel.y, sample, story.result);
    tell(fragment, target);
  }
};

}  // namespace glidetrace
