// The combine units as the VSA-100 has them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "backend/voodoo/pixel/packed_color.h"

namespace glidetrace {

// clamp(((a + b) * c + d) << shift), inverted or not.
struct Formula {
  // The texel is what a TMU has filtered or, after the TMUs, what comes out of them. Only they have the last three.
  enum class Input : uint8_t { kZero, kIterated, kConstant, kTexel, kUpstream, kDetail, kLodFraction };
  static constexpr size_t kInputCount = 7;

  struct Term {
    Input input = Input::kZero;
    bool takes_alpha = false;  // for every channel
    TermMode mode = TermMode::kAsItIs;
  };

  Term a, b, c, d;
  int shift = 0;
  bool invert = false;

  constexpr bool reads(Input input, bool alpha) const {
    const auto is_it = [&](const Term& term) {
      return term.input == input && term.takes_alpha == alpha && term.mode != TermMode::kZero;
    };
    return is_it(a) || is_it(b) || is_it(c) || is_it(d);
  }
};

struct Formulas {
  Formula rgb;
  Formula alpha;  // all of its terms take alpha
  Color constant;

  constexpr bool reads_rgb(Formula::Input input) const { return rgb.reads(input, false); }
  constexpr bool reads_alpha(Formula::Input input) const { return rgb.reads(input, true) || alpha.reads(input, true); }
  constexpr bool reads(Formula::Input input) const { return reads_rgb(input) || reads_alpha(input); }
  constexpr bool reads_lod() const { return reads(Formula::Input::kDetail) || reads(Formula::Input::kLodFraction); }
};

// By Formula::Input.
using FormulaInputs = std::array<Color, Formula::kInputCount>;

// Before its mode.
constexpr Color input_of(const Formula::Term& term, const FormulaInputs& inputs) {
  const Color input = inputs[static_cast<size_t>(term.input)];
  return term.takes_alpha ? grey(input.a) : input;
}

// `reverse` turns c into one minus it.
constexpr int evaluate(const Formula& formula, const FormulaInputs& inputs, bool reverse, int Color::*channel) {
  const auto value = [&](const Formula::Term& term) {
    const int x = input_of(term, inputs).*channel;
    return std::array{0, x, 255 - x, -x, x - 128}[static_cast<size_t>(term.mode)];
  };
  const int factor = reverse ? 255 - value(formula.c) : value(formula.c);
  const int result =
      clamp_byte((scale(value(formula.a) + value(formula.b), factor) + value(formula.d)) * (1 << formula.shift));
  return formula.invert ? 255 - result : result;
}

constexpr Color evaluate(const Formulas& formulas, const FormulaInputs& inputs, bool reverse) {
  return {evaluate(formulas.rgb, inputs, reverse, &Color::r), evaluate(formulas.rgb, inputs, reverse, &Color::g),
          evaluate(formulas.rgb, inputs, reverse, &Color::b), evaluate(formulas.alpha, inputs, reverse, &Color::a)};
}

}  // namespace glidetrace
