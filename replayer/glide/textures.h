// What is in the TMUs' memory, as mipmaps. See Explainer.
#pragma once

#include <vector>

#include "backend/glide/machine.h"
#include "replayer/explainer.h"

namespace glidetrace {

std::vector<StoredTexture> resident_textures(const Machine& machine);
std::vector<StoredTexture> bound_textures(const Machine& machine);
SampledDownloads sampled_downloads(const Machine& machine);

}  // namespace glidetrace
