#include "replayer/redline/state.h"

#include <fmt/format.h>
#include <xxhash.h>

#include "backend/verite/pixel/pipeline.h"
#include "replayer/analysis/state_arguments.h"
#include "replayer/output/call_text.h"

namespace glidetrace::redline {
namespace {

// These follow the setters' slots.
enum OtherSlot : uint8_t { kPaletteSlot = kSetterCount, kTypeSlot, kModeSlot, kBaseSlot, kLinebytesSlot, kSlotCount };

StateSlot slot_of(const Call& setter, bool is_changeable = false) {
  StateSlot slot{.setter = setter.signature, .is_changeable = is_changeable};
  std::copy_n(setter.arguments.begin(), slot.arguments.size(), slot.arguments.begin());
  return slot;
}

StateSlot register_slot(const Registers& registers, Function setter) {
  return slot_of(setter_call(setter, registers[setter]), true);
}

void list_slots(const Registers& registers, const Display& display, std::vector<StateSlot>& slots) {
  slots.resize(kSlotCount);
  for (size_t i = 0; i < kSetterCount; ++i) slots[i] = register_slot(registers, setter_at(i));
  slots[kPaletteSlot] = slot_of(make_call(Function::VL_SetTexturePalette));
  slots[kPaletteSlot].content = XXH3_64bits(registers.palette.data(), sizeof registers.palette);
  slots[kTypeSlot] = slot_of(make_call(Function::V_SetDisplayType, {display.type}));
  slots[kModeSlot] = slot_of(
      make_call(Function::V_SetDisplayMode, {display.size.width, display.size.height, 16, display.refresh_rate}));
  slots[kBaseSlot] = slot_of(make_call(Function::VL_SetDisplayBase, {display.base}));
  slots[kLinebytesSlot] = slot_of(make_call(Function::V_SetDisplayLinebytes, {display.stride}));
}

std::string factor_text(Factor factor, std::string_view other) {
  const std::array<std::string_view, 5> even{other, "source.alpha", "destination.alpha", "0",
                                             "min(source.alpha, 1 - destination.alpha)"};
  if (factor == Factor::kOne) return "1";
  const std::string_view own = even[size_t(factor) / 2];
  return size_t(factor) % 2 == 0 ? std::string(own) : fmt::format("(1 - {})", own);
}

std::string place_text(std::string_view coordinate, float multiplier, const Axis& axis) {
  const std::string place =
      fmt::format("{} * {} {} {}", coordinate, multiplier, axis.offset < 0 ? '-' : '+', std::abs(axis.offset));
  return axis.clamps ? fmt::format("clamp({}, 0, {})", place, axis.mask) : fmt::format("({}) & {}", place, axis.mask);
}

// A run of setters, as entry_points.def has them.
struct Part {
  std::string_view title;
  Function first;
  bool is_active;
  std::vector<StateValue> formulas;
};

std::vector<Part> parts_of(const Machine& machine) {
  using enum Function;
  const Registers& registers = machine.registers;
  const Pipeline p = derive_pipeline(machine, Style::kWhole);
  constexpr std::array kSources{"color", "texel", "color * (1 - texel.alpha) + texel * texel.alpha", "color * texel"};
  std::vector<StateValue> texture, shading, blending;
  if (p.is_textured()) {
    const bool swaps = registers.is_on(VL_SetSwapUV);
    texture = {{"s", place_text(swaps ? "v" : "u", registers.real(VL_SetUMultiplier), p.source.axes[0])},
               {"t", place_text(swaps ? "u" : "v", registers.real(VL_SetVMultiplier), p.source.axes[1])}};
  }
  texture.push_back({"source", kSources[size_t(p.function)]});
  std::string last = "source";
  if (p.adds_specular) shading.push_back({"lit", std::exchange(last, "lit") + " + specular"});
  if (p.fog) shading.push_back({"fogged", std::exchange(last, "fogged") + " * f + fog colour * (1 - f)"});
  blending.push_back(
      {"pixel", !p.blend ? last
                         : fmt::format("{} * {} + destination * {}", last, factor_text(p.blend->source, "destination"),
                                       factor_text(p.blend->destination, last))});
  return {{"Destination", VL_SetDstBase, true},
          {"Defaults of a vertex", VL_SetFGColorARGB, true},
          {"Pattern", VL_SetPatEnable, p.pattern.has_value()},
          {"Z buffer", VL_SetZBufMode, p.uses_depths()},
          {"Texture", VL_SetSrcFunc, p.is_textured(), texture},
          {"Chroma key and alpha", VL_SetChromaKey, p.source.key || p.alpha_threshold},
          {"Specular and fog", VL_SetSpecularEnable, !shading.empty(), shading},
          {"Blending", VL_SetBlendEnable, p.blend.has_value(), blending},
          {"Dither, ALU and plane mask", VL_SetDitherEnable, p.dither_offset || !p.stores_as_it_is()}};
}

}  // namespace

void list_state_slots(const Machine& machine, std::vector<StateSlot>& slots) {
  list_slots(machine.registers, machine.display, slots);
}

bool list_state_slots_set_by(const Call& call, const Machine& machine, std::vector<StateSlot>& slots) {
  const Function function = function_of(call);
  slots.clear();
  const auto add = [&](Function setter) {
    slots.emplace_back(register_slot(machine.registers, setter)).is_target = true;
  };
  if (is_setter(function)) add(function);
  if (function == Function::VL_SetCurrentTexture) std::ranges::for_each(Registers::kCurrentTexture, add);
  if (function == Function::VL_SetFGColorARGB) std::ranges::for_each(Registers::kDefaultColor, add);
  if (std::ranges::count(Registers::kDefaultColor, function) > 0) add(Function::VL_SetFGColorARGB);
  return !slots.empty() || call.kind() == Kind::kTexture || call.role() == Role::kWaits;
}

std::vector<StateValue> state_values(const Registers& registers, const Display& display) {
  std::vector<StateSlot> slots;
  list_slots(registers, display, slots);
  CallText writer(Api::kRedline, false);
  std::vector<StateValue> values;
  for (size_t i = 0; i < slots.size(); ++i) {
    const Signature& setter = *slots[i].setter;
    values.push_back(
        {std::string(setter.name), i == kPaletteSlot ? fmt::format("{:04x}", fmt::join(registers.palette, " "))
                                   : i == kModeSlot  ? fmt::format("{}x{}", display.size.width, display.size.height)
                                                     : slot_arguments_text(setter, slots[i], writer)});
  }
  return values;
}

std::vector<StateValue> state_formulas(const Machine& machine) {
  std::vector<StateValue> all;
  for (const Part& part : parts_of(machine)) all.insert(all.end(), part.formulas.begin(), part.formulas.end());
  return all;
}

std::vector<StateSection> state_sections(const Machine& machine) {
  using enum Function;
  constexpr std::array kRarelyUsed{VL_SetDstBGR,       VL_SetU,      VL_SetV,       VL_SetZScissorEnable,
                                   VL_SetSwapUV,       VL_SetSrcBGR, VL_SetYUV2RGB, VL_SetDitherOffset,
                                   VL_SetSrcColorNoPad};
  const std::vector<Part> parts = parts_of(machine);
  const Pipeline pipeline = derive_pipeline(machine, Style::kWhole);
  std::vector<StateSection> sections;
  for (size_t slot = 0; slot < kSetterCount; ++slot) {
    const Function setter = setter_at(slot);
    if (const auto part = std::ranges::find(parts, setter, &Part::first); part != parts.end())
      sections.push_back({std::string(part->title), part->is_active, part->formulas});
    const std::string_view name = signature_of(setter).name.substr(std::string_view("VL_Set").size());
    sections.back().entries.push_back({slot, std::string(name), std::ranges::count(kRarelyUsed, setter) > 0});
    if (setter != VL_SetSrcFmt) continue;
    StateSection::Entry palette{kPaletteSlot, "TexturePalette", !pipeline.source.facts.is_indexed()};
    for (const uint32_t entry : palette.is_rarely_used ? std::span<const uint32_t>() : machine.registers.palette)
      palette.colors.push_back(pipeline.source.color(entry));
    sections.back().entries.push_back(std::move(palette));
  }
  sections.push_back({"Display",
                      true,
                      {},
                      {{kTypeSlot, "Type"}, {kModeSlot, "Mode"}, {kBaseSlot, "Base"}, {kLinebytesSlot, "Linebytes"}}});
  return sections;
}

}  // namespace glidetrace::redline
