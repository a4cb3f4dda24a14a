// What the calls of the COMBINE extension come to in the chip.
#pragma once

#include "backend/glide/state/glide_state.h"
#include "backend/voodoo/pixel/pipeline.h"

namespace glidetrace {

enum class CombineStage : uint8_t { kTmu, kPixel };

// A source that a stage lacks reads as zero there.
bool has_source(CombineStage stage, CombineSource source);

Formulas pixel_formulas(const GlideState& state, ColorFormat format);
// `unit` has what grTexCombine set, which still counts for a channel that COMBINE has not been given.
Formulas tmu_formulas(const TmuState& tmu, const TextureUnit& unit, ColorFormat format);

}  // namespace glidetrace
