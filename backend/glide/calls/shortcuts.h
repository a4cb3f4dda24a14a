// What Glide 2's gu* combine shortcuts stand for. Each table is indexed by the shortcut's enumeration.
#pragma once

#include <array>

#include "backend/glide/state/glide_state.h"

namespace glidetrace::shortcuts {

using Fn = CombineFunction;
using By = CombineFactor;
constexpr CombineLocal kIterated = CombineLocal::kIterated, kConstant = CombineLocal::kConstant;
constexpr CombineOther kTexture = CombineOther::kTexture, kNoOther = CombineOther::kConstant;

constexpr std::array<arguments::grAlphaCombine, 4> kAlphaSources = {{
    {Fn::kLocal, By::kZero, kConstant, kNoOther},
    {Fn::kLocal, By::kZero, kIterated, kNoOther},
    {Fn::kScaleOther, By::kOne, kConstant, kTexture},
    {Fn::kScaleOther, By::kLocal, kIterated, kTexture},
}};

constexpr size_t kFlatIterated = 3, kTextureTimesFlatIterated = 7;

constexpr std::array<arguments::grColorCombine, 17> kColorFunctions = {{
    {Fn::kZero, By::kZero, kConstant, kNoOther},                          // ZERO
    {Fn::kLocal, By::kZero, kConstant, kNoOther},                         // CCRGB
    {Fn::kLocal, By::kZero, kIterated, kNoOther},                         // ITRGB
    {Fn::kLocal, By::kZero, kIterated, kNoOther},                         // ITRGB_DELTA0
    {Fn::kScaleOther, By::kOne, kConstant, kTexture},                     // DECAL_TEXTURE
    {Fn::kScaleOther, By::kLocal, kConstant, kTexture},                   // TEXTURE_TIMES_CCRGB
    {Fn::kScaleOther, By::kLocal, kIterated, kTexture},                   // TEXTURE_TIMES_ITRGB
    {Fn::kScaleOther, By::kLocal, kIterated, kTexture},                   // TEXTURE_TIMES_ITRGB_DELTA0
    {Fn::kScaleOtherAddLocalAlpha, By::kLocal, kIterated, kTexture},      // TEXTURE_TIMES_ITRGB_ADD_ALPHA
    {Fn::kScaleOther, By::kLocalAlpha, kConstant, kTexture},              // TEXTURE_TIMES_ALPHA
    {Fn::kScaleOtherAddLocal, By::kLocalAlpha, kIterated, kTexture},      // TEXTURE_TIMES_ALPHA_ADD_ITRGB
    {Fn::kScaleOtherAddLocal, By::kOne, kIterated, kTexture},             // TEXTURE_ADD_ITRGB
    {Fn::kScaleOtherMinusLocal, By::kOne, kIterated, kTexture},           // TEXTURE_SUB_ITRGB
    {Fn::kBlend, By::kTextureAlpha, kConstant, CombineOther::kIterated},  // CCRGB_BLEND_ITRGB_ON_TEXALPHA
    {Fn::kScaleOtherAddLocal, By::kLocalAlpha, kIterated, kTexture},      // DIFF_SPEC_A
    {Fn::kScaleOtherAddLocalAlpha, By::kLocal, kIterated, kTexture},      // DIFF_SPEC_B
    {Fn::kZero, By::kZero, kConstant, kNoOther, true},                    // ONE
}};

constexpr size_t kDecal = 1;

constexpr arguments::grTexCombine for_rgb_and_alpha(Fn function, By factor, bool invert = false) {
  return {function, factor, function, factor, invert, invert};
}

constexpr std::array<arguments::grTexCombine, 11> kTextureFunctions = {{
    for_rgb_and_alpha(Fn::kZero, By::kZero),                  // ZERO
    for_rgb_and_alpha(Fn::kLocal, By::kZero),                 // DECAL
    for_rgb_and_alpha(Fn::kScaleOther, By::kOne),             // OTHER
    for_rgb_and_alpha(Fn::kScaleOtherAddLocal, By::kOne),     // ADD
    for_rgb_and_alpha(Fn::kScaleOther, By::kLocal),           // MULTIPLY
    for_rgb_and_alpha(Fn::kScaleOtherMinusLocal, By::kOne),   // SUBTRACT
    for_rgb_and_alpha(Fn::kBlend, By::kOneMinusDetail),       // DETAIL
    for_rgb_and_alpha(Fn::kBlend, By::kDetail),               // DETAIL_OTHER
    for_rgb_and_alpha(Fn::kBlend, By::kOneMinusLodFraction),  // TRILINEAR_ODD
    for_rgb_and_alpha(Fn::kBlend, By::kLodFraction),          // TRILINEAR_EVEN
    for_rgb_and_alpha(Fn::kZero, By::kZero, true),            // ONE
}};

}  // namespace glidetrace::shortcuts
