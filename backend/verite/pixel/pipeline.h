// What the registers make of a pixel, in the order of the stages.
#pragma once

#include "backend/verite/pixel/texture_unit.h"

namespace glidetrace::redline {

// Which stages a command goes through. All have the scissor, the pattern, the ALU and the plane mask.
enum class Style : uint8_t {
  kWhole,
  kUntextured,
  kFlat,  // the foreground colour, and dither
  kCopy,  // the source as it is, less what the chroma key or its alpha rejects
  kEdge,  // the Z test
};

struct Pattern {
  uint32_t bits = 0;
  uint32_t length = 32;
  uint32_t offset = 0;
  std::optional<Color> background;
};

struct Blend {
  Factor source = Factor::kOne;
  Factor destination = Factor::kZero;
  std::optional<Color> constant;  // in the place of the destination
};

struct Pipeline {
  MutableBytes memory;
  Plane target;
  Rect clip;  // within the target, and within the depths if those are used

  std::optional<Pattern> pattern;
  Plane depths;  // empty unless they are tested or written
  DepthMode depth_mode = DepthMode::kAlways;
  bool writes_depth = false;
  SourceFunction function = SourceFunction::kNoTexture;
  Source source;
  std::optional<int> alpha_threshold;
  bool adds_specular = false;
  std::optional<Color> fog;
  std::optional<Blend> blend;
  std::optional<Pixel> dither_offset;
  Channels channels;  // of the target
  AluMode alu = AluMode::kSource;
  uint32_t plane_mask = UINT32_MAX;

  bool is_textured() const { return function != SourceFunction::kNoTexture; }
  bool uses_depths() const { return depth_mode != DepthMode::kAlways || writes_depth; }
  bool can_reject() const {
    return pattern || depth_mode != DepthMode::kAlways || (is_textured() && source.key) || alpha_threshold;
  }
  bool stores_as_it_is() const { return alu == AluMode::kSource && plane_mask == UINT32_MAX; }
  // Whether what it reads or writes for one pixel may be another's, so that their order counts.
  bool treads_on_itself() const;
  // Whether its texture is in the same memory as its pixels.
  bool samples_memory() const { return is_textured() && source.memory.data() == memory.data(); }
};

inline SourceFunction source_function_of(const Registers& registers) {
  return SourceFunction{registers[Function::VL_SetSrcFunc] & 3};
}

// It has no memory yet.
Pipeline derive_pipeline(const Machine& machine, Style style);

}  // namespace glidetrace::redline
