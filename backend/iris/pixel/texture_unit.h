#pragma once

#include "backend/iris/pixel/span.h"

namespace glidetrace::iris {

// `at` is the span's perspective at the pixel.
PixelStory::Texel sample(const Texture& texture, const Span& span, const Perspective& at);

// What the environment makes of a pixel's colour and a texel.
Color apply(const TextureEnvironment& environment, int components, Color incoming, Color texel);

}  // namespace glidetrace::iris
