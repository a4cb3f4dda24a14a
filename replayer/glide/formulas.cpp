#include <fmt/format.h>

#include "backend/glide/derive_pipeline.h"
#include "backend/voodoo/pixel/pipeline.h"
#include "replayer/glide/state_values.h"

namespace glidetrace {
namespace {

// The inputs of a combine unit, by CombineUnit::Factor.
struct InputNames {
  std::string local, other, local_alpha, other_alpha, texture_alpha, texture_rgb;
};

std::string factor_formula(const CombineUnit& unit, const InputNames& in) {
  const std::array<std::string, 6> names{"0",           in.local, in.other_alpha, in.local_alpha, in.texture_alpha,
                                         in.texture_rgb};
  const std::string& name = names[static_cast<size_t>(unit.factor)];
  return !unit.one_minus ? name : name == "0" ? "1" : "(1 - " + name + ")";
}

std::string scaled_formula(const std::string& value, const std::string& factor) {
  return value == "0" || factor == "0" ? "0" : factor == "1" ? value : value + " * " + factor;
}

std::string sum_formula(const std::string& a, const std::string& b) {
  return a == "0" ? b : b == "0" ? a : a + " + " + b;
}

std::string combine_formula(const CombineUnit& unit, const InputNames& in) {
  const std::string difference = !unit.subtract_local ? (unit.use_other ? in.other : "0")
                                 : unit.use_other     ? "(" + in.other + " - " + in.local + ")"
                                                      : "-" + in.local;
  const std::array<std::string, 3> addends{"0", in.local, in.local_alpha};
  const std::string sum =
      sum_formula(scaled_formula(difference, factor_formula(unit, in)), addends[static_cast<size_t>(unit.addend)]);
  return unit.invert ? "1 - (" + sum + ")" : sum;
}

std::string blend_formula(BlendFactor factor, const std::string& value, const std::string& other, const char* special) {
  const std::array<std::string, 10> factors{"0",
                                            "alpha",
                                            other,
                                            "destination.a",
                                            "1",
                                            "(1 - alpha)",
                                            "(1 - " + other + ")",
                                            "(1 - destination.a)",
                                            value,
                                            "(1 - " + value + ")"};
  return scaled_formula(value,
                        factor == BlendFactor::kSaturateOrPrefog ? special : factors[static_cast<size_t>(factor)]);
}

std::string blend_formula(const Blend& how, const std::string& source, const std::string& destination) {
  const std::string first = blend_formula(how.source, source, destination, "min(alpha, 1 - destination.a)");
  const std::string second = blend_formula(how.destination, destination, source, "rgb");
  if (how.operation == BlendOperation::kAdd) return sum_formula(first, second);
  return how.operation == BlendOperation::kSubtract ? first + " - " + second : second + " - " + first;
}

// By Formula::Input.
using FormulaNames = std::array<std::string, Formula::kInputCount>;

std::string formula_text(const Formula& formula, const FormulaNames& names) {
  const auto term = [&](const Formula::Term& each) -> std::string {
    std::string name = names[size_t(each.input)];
    if (each.takes_alpha && name != "0" && each.input < Formula::Input::kDetail) name += ".a";
    switch (each.mode) {
      case TermMode::kZero: return "0";
      case TermMode::kOneMinus: return name == "0" ? "1" : "(1 - " + name + ")";
      case TermMode::kNegative: return name == "0" ? name : "-" + name;
      case TermMode::kMinusHalf: return "(" + name + " - 0.5)";
      default: return name;
    }
  };
  const std::string a = term(formula.a);
  const std::string b = term(formula.b);
  const std::string inner = a == "0" || b == "0" ? sum_formula(a, b)
                            : b[0] == '-'        ? "(" + a + " - " + b.substr(1) + ")"
                                                 : "(" + a + " + " + b + ")";
  std::string text = sum_formula(scaled_formula(inner, term(formula.c)), term(formula.d));
  if (formula.shift > 0) text = fmt::format("{} * ({})", 1 << formula.shift, text);
  return formula.invert ? "1 - (" + text + ")" : text;
}

void add_tmu_formulas(const Pipeline& p, std::vector<StateValue>& values) {
  for (int tmu = p.tmu_count - 1; tmu >= 0; --tmu) {
    const std::string own = tmu == 0 ? "texture" : fmt::format("tmu{}", tmu);
    const std::string texel = fmt::format("texel{}", tmu);
    const std::string upstream = tmu + 1 < p.tmu_count ? fmt::format("tmu{}", tmu + 1) : "0";
    const std::string upstream_alpha = upstream == "0" ? upstream : upstream + ".a";
    if (const std::optional<Formulas>& extended = p.tmus[tmu].formulas) {
      const FormulaNames names{"0",      "iterated",    fmt::format("constant{}", tmu), texel, upstream,
                               "detail", "lod_fraction"};
      values.push_back({own, formula_text(extended->rgb, names)});
      values.push_back({own + ".a", formula_text(extended->alpha, names)});
      continue;
    }
    InputNames in{texel, upstream, texel + ".a", upstream_alpha, "detail", "lod_fraction"};
    values.push_back({own, combine_formula(p.tmus[tmu].rgb, in)});
    in.local = in.local_alpha;
    in.other = in.other_alpha;
    values.push_back({own + ".a", combine_formula(p.tmus[tmu].alpha, in)});
  }
}

}  // namespace

std::vector<StateValue> formulas(const Machine& machine) {
  const Pipeline p = derive_pipeline(machine, machine.state);
  std::vector<StateValue> values;
  add_tmu_formulas(p, values);

  const std::array<std::string, 3> locals{"iterated", "constant", "depth"};
  const std::array<std::string, 3> others{"iterated", "texture", "constant"};
  InputNames in{p.alpha_controls_lighting ? "(texture.a >= 128 ? constant : iterated)" : locals[size_t(p.rgb_local)],
                others[size_t(p.rgb_other)],
                locals[size_t(p.alpha_local)] + (p.alpha_local == CombineLocal::kDepth ? "" : ".a"),
                others[size_t(p.alpha_other)] + ".a",
                "texture.a",
                "texture"};
  const FormulaNames names{"0", "iterated", "constant", "texture"};
  values.push_back({"rgb", p.formulas ? formula_text(p.formulas->rgb, names) : combine_formula(p.rgb, in)});
  in.local = in.local_alpha;
  in.other = in.other_alpha;
  values.push_back({"alpha", p.formulas ? formula_text(p.formulas->alpha, names) : combine_formula(p.alpha, in)});

  std::string source = "rgb";
  if (p.fog != FogSource::kNone) {
    const std::array<std::string, 5> densities{"", "table[w]", "table[fog_coordinate]", "iterated.a", "z"};
    const std::string& density = densities[size_t(p.fog)];
    source = "fogged";
    values.push_back({source, sum_formula(p.fog_keeps_pixel ? "rgb * (1 - " + density + ")" : "0",
                                          p.fog_adds_color ? "fog_color * " + density : "0")});
  }
  values.push_back({"pixel", !p.writes_color ? "destination" : blend_formula(p.blend, source, "destination")});
  if (p.bits != ColorBits::k565 && p.writes_color)
    values.push_back({"pixel.a", blend_formula(p.alpha_blend, "alpha", "destination.a")});
  return values;
}

}  // namespace glidetrace
