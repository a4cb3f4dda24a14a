// What Glide 2's gu* combine shortcuts stand for. Each table is indexed by the shortcut's enumeration.
#pragma once

#include <array>

#include "backend/glide/state/glide_state.h"

namespace glidetrace::shortcuts {

using Fn = CombineFunction;
using By = CombineFactor;
constexpr CombineLocal kIterated = CombineLocal::kIterated, kConstant = CombineLocal::kConstant;
constexpr CombineOther kTexture = CombineOther::kTexture, kNoOther = CombineOther::kConstant;

constexpr std::array<Combine, 4> kAlphaSources = {{
    {Fn::kLocal, By::kZero, kConstant, kNoOther},
    {Fn::kLocal, By::kZero, kIterated, kNoOther},
    {Fn::kScaleOther, By::kOne, kConstant, kTexture},
    {Fn::kScaleOther, By::kLocal, kIterated, kTexture},
}};

constexpr size_t kFlatIterated = 3, kTextureTimesFlatIterated = 7;

constexpr std::array<Combine, 17> kColorFunctions = {{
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

// For both RGB and alpha.
constexpr std::array<TexCombine, 11> kTextureFunctions = {{
    {Fn::kZero, By::kZero},                  // ZERO
    {Fn::kLocal, By::kZero},                 // DECAL
    {Fn::kScaleOther, By::kOne},             // OTHER
    {Fn::kScaleOtherAddLocal, By::kOne},     // ADD
    {Fn::kScaleOther, By::kLocal},           // MULTIPLY
    {Fn::kScaleOtherMinusLocal, By::kOne},   // SUBTRACT
    {Fn::kBlend, By::kOneMinusDetail},       // DETAIL
    {Fn::kBlend, By::kDetail},               // DETAIL_OTHER
    {Fn::kBlend, By::kOneMinusLodFraction},  // TRILINEAR_ODD
    {Fn::kBlend, By::kLodFraction},          // TRILINEAR_EVEN
    {Fn::kZero, By::kZero, true},            // ONE
}};

}  // namespace glidetrace::shortcuts
