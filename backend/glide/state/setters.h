// The calls that simply store their arguments, each tied to the fields that it stores them in. Applying such a call,
// making one from the state, and saving the state all go through here, so they cannot drift apart.
#pragma once

#include <array>
#include <tuple>

#include "backend/glide/state/glide_state.h"
#include "format/glide/functions.h"

namespace glidetrace {

// Saved states are in traces, and hold these in this order: it must not change.
inline constexpr std::array kSetters = {
    Function::grCoordinateSpace,
    Function::grViewport,
    Function::grDepthRange,
    Function::grCullMode,
    Function::grColorCombine,
    Function::grAlphaCombine,
    Function::grAlphaControlsITRGBLighting,
    Function::grConstantColorValue,
    Function::grConstantColorValue4,
    Function::grChromakeyMode,
    Function::grChromakeyValue,
    Function::grChromaRangeModeExt,
    Function::grChromaRangeExt,
    Function::grAlphaTestFunction,
    Function::grAlphaTestReferenceValue,
    Function::grStippleMode,
    Function::grStipplePattern,
    Function::grColorMask,
    Function::grDepthMask,
    Function::grDepthBufferMode,
    Function::grDepthBufferFunction,
    Function::grDepthBiasLevel,
    Function::grFogMode,
    Function::grFogColorValue,
    Function::grAlphaBlendFunction,
    Function::grDitherMode,
    Function::grRenderBuffer,
    Function::grSstOrigin,
    Function::grClipWindow,
    Function::grLfbConstantAlpha,
    Function::grLfbConstantDepth,
    Function::grLfbWriteColorFormat,
    Function::grLfbWriteColorSwizzle,
};

// Likewise for those whose first argument is a TMU.
inline constexpr std::array kTmuSetters = {
    Function::grTexCombine,    Function::grTexClampMode,     Function::grTexFilterMode,
    Function::grTexMipMapMode, Function::grTexLodBiasValue,  Function::grTexDetailControl,
    Function::grTexMultibase,  Function::grTexChromaModeExt, Function::grTexChromaRangeExt,
};

// Calls visit(fields...) and returns true, if `function` is one of kSetters.
template <class State, class Visit>
bool visit_setter(Function function, State& s, Visit visit) {
  const auto combine = [&](auto& unit) { visit(unit.function, unit.factor, unit.local, unit.other, unit.invert); };
  switch (function) {
    case Function::grCoordinateSpace: visit(s.space); break;
    case Function::grViewport: std::apply(visit, s.viewport); break;
    case Function::grDepthRange: std::apply(visit, s.depth_range); break;
    case Function::grCullMode: visit(s.cull); break;
    case Function::grColorCombine: combine(s.color_combine); break;
    case Function::grAlphaCombine: combine(s.alpha_combine); break;
    case Function::grAlphaControlsITRGBLighting: visit(s.alpha_controls_lighting); break;
    case Function::grConstantColorValue: visit(s.constant_color); break;
    case Function::grConstantColorValue4: std::apply(visit, s.flat_color); break;
    case Function::grChromakeyMode: visit(s.chroma_key); break;
    case Function::grChromakeyValue: visit(s.chroma_colors[0]); break;
    case Function::grChromaRangeModeExt: visit(s.chroma_range); break;
    case Function::grChromaRangeExt: visit(s.chroma_colors[0], s.chroma_colors[1], s.chroma_match); break;
    case Function::grAlphaTestFunction: visit(s.alpha_test); break;
    case Function::grAlphaTestReferenceValue: visit(s.alpha_reference); break;
    case Function::grStippleMode: visit(s.stipple_mode); break;
    case Function::grStipplePattern: visit(s.stipple_pattern); break;
    case Function::grColorMask: visit(s.color_mask, s.alpha_mask); break;
    case Function::grDepthMask: visit(s.depth_mask); break;
    case Function::grDepthBufferMode: visit(s.depth_mode); break;
    case Function::grDepthBufferFunction: visit(s.depth_test); break;
    case Function::grDepthBiasLevel: visit(s.depth_bias); break;
    case Function::grFogMode: visit(s.fog_mode); break;
    case Function::grFogColorValue: visit(s.fog_color); break;
    case Function::grAlphaBlendFunction: std::apply(visit, s.blend); break;
    case Function::grDitherMode: visit(s.dither); break;
    case Function::grRenderBuffer: visit(s.render_buffer); break;
    case Function::grSstOrigin: visit(s.origin); break;
    case Function::grClipWindow: std::apply(visit, s.clip); break;
    case Function::grLfbConstantAlpha: visit(s.lfb_alpha); break;
    case Function::grLfbConstantDepth: visit(s.lfb_depth); break;
    case Function::grLfbWriteColorFormat: visit(s.lfb_color_format); break;
    case Function::grLfbWriteColorSwizzle: visit(s.lfb_swizzle_bytes, s.lfb_swap_words); break;
    default: return false;
  }
  return true;
}

// The same for kTmuSetters, without the TMU's number.
template <class Tmu, class Visit>
bool visit_tmu_setter(Function function, Tmu& t, Visit visit) {
  switch (function) {
    case Function::grTexCombine:
      visit(t.rgb.function, t.rgb.factor, t.alpha.function, t.alpha.factor, t.rgb.invert, t.alpha.invert);
      break;
    case Function::grTexClampMode: visit(t.clamp_s, t.clamp_t); break;
    case Function::grTexFilterMode: visit(t.minify, t.magnify); break;
    case Function::grTexMipMapMode: visit(t.mipmap_mode, t.lod_blend); break;
    case Function::grTexLodBiasValue: visit(t.lod_bias); break;
    case Function::grTexDetailControl: visit(t.detail_bias, t.detail_scale, t.detail_max); break;
    case Function::grTexMultibase: visit(t.multibase); break;
    case Function::grTexChromaModeExt: visit(t.chroma); break;
    case Function::grTexChromaRangeExt: visit(t.chroma_colors[0], t.chroma_colors[1], t.chroma_match); break;
    default: return false;
  }
  return true;
}

}  // namespace glidetrace
