#pragma once

#include "backend/glide/machine.h"
#include "replayer/explainer.h"

namespace glidetrace {

// See Explainer::replace_textures().
void download_replacements(const Machine& original, const Machine& copy, TextureReplacements& replacements,
                           const CallSink& sink);

}  // namespace glidetrace
