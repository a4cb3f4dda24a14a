// The colour, alpha and texture combine units, which share one design.
#pragma once

#include "backend/voodoo/pixel/pipeline.h"

namespace glidetrace {

struct CombineInputs {
  Color local;
  Color other;
  int texture_alpha = 0;  // in a TMU, the detail factor
  Color texture_rgb;      // in a TMU, the LOD's fraction
  bool reverse = false;   // turns each factor into one minus it
};

constexpr int combine_channel(const CombineUnit& unit, const CombineInputs& in, int Color::*channel) {
  int factor = 0;
  switch (unit.factor) {
    case CombineUnit::Factor::kZero: break;
    case CombineUnit::Factor::kLocal: factor = in.local.*channel; break;
    case CombineUnit::Factor::kOtherAlpha: factor = in.other.a; break;
    case CombineUnit::Factor::kLocalAlpha: factor = in.local.a; break;
    case CombineUnit::Factor::kTextureAlpha: factor = in.texture_alpha; break;
    case CombineUnit::Factor::kTextureRgb: factor = in.texture_rgb.*channel; break;
  }
  if (unit.one_minus != in.reverse) factor = 255 - factor;
  int value = scale((unit.use_other ? in.other.*channel : 0) - (unit.subtract_local ? in.local.*channel : 0), factor);
  if (unit.addend == CombineUnit::Addend::kLocal) value += in.local.*channel;
  if (unit.addend == CombineUnit::Addend::kLocalAlpha) value += in.local.a;
  return unit.invert ? 255 - clamp_byte(value) : clamp_byte(value);
}

constexpr Color combine(const CombineUnit& rgb, const CombineUnit& alpha, const CombineInputs& in) {
  return {combine_channel(rgb, in, &Color::r), combine_channel(rgb, in, &Color::g), combine_channel(rgb, in, &Color::b),
          combine_channel(alpha, in, &Color::a)};
}

// What the colour and alpha combine units are fed. `z` is the iterated 16-bit Z.
inline CombineInputs select_inputs(const Pipeline& p, Color iterated, Color texture, int z) {
  const auto other = [&](CombineOther source) {
    return source == CombineOther::kIterated ? iterated : source == CombineOther::kTexture ? texture : p.constant;
  };
  const bool constant_local = p.alpha_controls_lighting ? texture.a >= 0x80 : p.rgb_local == CombineLocal::kConstant;
  CombineInputs in{constant_local ? p.constant : iterated, other(p.rgb_other), texture.a, texture};
  in.other.a = other(p.alpha_other).a;
  in.local.a = p.alpha_local == CombineLocal::kIterated ? iterated.a
               : p.alpha_local == CombineLocal::kDepth  ? z >> 8
                                                        : p.constant.a;
  return in;
}

}  // namespace glidetrace
