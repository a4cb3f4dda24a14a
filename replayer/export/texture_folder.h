// The files of `export --textures`, and the way back from them.
#pragma once

#include "backend/raster_options.h"
#include "format/base/progress.h"
#include "replayer/explainer.h"

namespace glidetrace {

// PREFIX0007.png, or for a smaller level PREFIX0007-32x16.png.
std::string texture_file_name(std::string_view prefix, size_t number, std::optional<Size> level);

// The numbers count within one frame if only that was exported, and then a file beside the pictures says so.
void note_exported_frame(std::string_view prefix, std::optional<uint64_t> frame);

struct ChangedTextures {
  TextureReplacements replacements;
  std::map<uint64_t, Path> files;  // by the same keys
};

// Those pictures in a folder, or with a prefix, that differ from the trace's textures. Throws Error.
ChangedTextures read_changed_textures(const Path& folder_or_prefix, const Path& trace, const Progress& progress);

}  // namespace glidetrace
