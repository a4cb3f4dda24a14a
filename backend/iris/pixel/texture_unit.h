#pragma once

#include "backend/iris/pixel/span.h"

namespace glidetrace::iris {

// `at` is the span's perspective at the pixel.
uint32_t sample(const Texture& texture, const Span& span, const Perspective& at, PixelStory* story);

// What the environment makes of a pixel's colour and a texel.
uint32_t apply(const TextureEnvironment& environment, int components, uint32_t incoming, uint32_t texel);

}  // namespace glidetrace::iris
