#pragma once

#include "backend/iris/state/modes.h"

namespace glidetrace::iris {

// The share of its own colour that is left of something so far from the eye.
inline float fog_factor(const Fog& fog, float distance) {
  if (fog.is_linear()) return within((fog.end - distance) / (fog.end - fog.start), 0.0F, 1.0F);
  constexpr double kThickness = 5.5;  // so a density of 1 hides all at a distance of 1
  const double depth = double{fog.density} * distance;
  const bool is_squared = fog.formula == FogMode::kFG_VTX_EXP2 || fog.formula == FogMode::kFG_PIX_EXP2;
  return static_cast<float>(within(std::exp(-kThickness * (is_squared ? depth * depth : depth)), 0.0, 1.0));
}

}  // namespace glidetrace::iris
