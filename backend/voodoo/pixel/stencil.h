// The stencil unit.
#pragma once

#include <algorithm>
#include <cstdint>

#include "format/glide/constants.h"

namespace glidetrace {

// The reference is compared with what is stored, both under the mask.
struct Stencil {
  Compare test = Compare::kAlways;
  int reference = 0;
  int mask = 0xFF;
  int write_mask = 0;
  StencilOperation on_fail = StencilOperation::kKeep;
  StencilOperation on_depth_fail = StencilOperation::kKeep;
  StencilOperation on_pass = StencilOperation::kKeep;
};

constexpr int apply_stencil(const Stencil& stencil, StencilOperation operation, int stored) {
  int result = stored;
  switch (operation) {
    case StencilOperation::kKeep: break;
    case StencilOperation::kZero: result = 0; break;
    case StencilOperation::kReplace: result = stencil.reference; break;
    case StencilOperation::kRaise: result = std::min(stored + 1, 255); break;
    case StencilOperation::kLower: result = std::max(stored - 1, 0); break;
    case StencilOperation::kInvert: result = ~stored; break;
    case StencilOperation::kRaiseAndWrap: result = stored + 1; break;
    case StencilOperation::kLowerAndWrap: result = stored - 1; break;
  }
  return (result & stencil.write_mask) | (stored & ~stencil.write_mask);
}

}  // namespace glidetrace
