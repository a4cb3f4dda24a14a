// Following one pixel.
#pragma once

#include "backend/voodoo/memory/frame_buffers.h"
#include "backend/voodoo/pixel/pixel.h"
#include "backend/watcher.h"

namespace glidetrace {

struct VoodooFragment : Fragment {
  PixelStory story;
  const Pipeline* pipeline = nullptr;  // null for a clear, and for an LFB write that goes round it
};

struct PixelWatch {
  Pixel pixel;
  Watcher* watcher = nullptr;

  // Without a pipeline, only the story's result counts.
  void tell(Fragment::Source source, const PixelBuffer* color, Stored before, const PixelStory& story,
            const Pipeline* pipeline) const {
    const Fragment touch{source,
                         color != nullptr ? color->as_surface().address() : nullptr,
                         {before.color, before.aux},
                         {story.result.color, story.result.aux}};
    if (watcher != nullptr) watcher->see_fragment(VoodooFragment{touch, story, pipeline});
  }
};

}  // namespace glidetrace
