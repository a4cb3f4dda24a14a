// IRIS GL's constants. Each has a k before its name, since programs and tests have macros of those names.
#pragma once

#include <cstdint>

namespace glidetrace::iris {

#define GROUP(type) enum class type : int32_t {
#define VALUE(name, number) k##name = (number),
#define END_GROUP \
  }               \
  ;
#include "format/iris/constants.def"

// The z-buffer is signed, as on a VGX.
constexpr int32_t kNearestZ = -0x800000;
constexpr int32_t kFarthestZ = 0x7FFFFF;
constexpr int kMaxLights = 8;
constexpr int kMaxClipPlanes = 6;
constexpr int kRetracesPerSecond = 60;
constexpr int kCircleSegments = 80;
constexpr int32_t kStartTag = -2;
constexpr int32_t kEndTag = -3;

// A Fontchar.
struct Glyph {
  uint16_t offset;  // of its bottom row in the raster, in 16-bit words
  uint8_t width;
  uint8_t height;
  int8_t left;
  int8_t bottom;
  int16_t advance;
};
static_assert(sizeof(Glyph) == 8);

}  // namespace glidetrace::iris
