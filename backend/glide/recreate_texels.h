// A TMU's memory as downloads.
#pragma once

#include "backend/glide/recreate.h"

namespace glidetrace {

// Makes one for each byte of `contents`, which is all or a part of what the TMU has.
void recreate_texels(const Machine& machine, int tmu, TextureContents contents, const CallSink& sink);

}  // namespace glidetrace
