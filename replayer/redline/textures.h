#pragma once

#include "backend/verite/machine.h"
#include "replayer/explainer.h"

namespace glidetrace::redline {

std::vector<StoredTexture> resident_textures(const Machine& machine);
std::vector<StoredTexture> bound_textures(const Machine& machine);
uint64_t sampled_serial(const Machine& machine);
// See Explainer::replace_textures().
void load_replacement(const Machine& original, const Machine& copy, TextureReplacements& replacements,
                      const CallSink& sink);

}  // namespace glidetrace::redline
