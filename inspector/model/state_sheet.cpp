#include "inspector/model/state_sheet.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/glide/derive_pipeline.h"

namespace glidetrace::inspector {
namespace {

// The TMUs come after the first.
enum class Unit : uint8_t { kVertices, kCombine, kChromaKey, kFog, kTests, kBlend, kOutput, kLfb };
constexpr std::array kUnitTitles{"Vertices", "Combine", "Chroma key", "Fog", "Tests", "Blend", "Output", "LFB"};

Unit unit_of(const Signature& setter) {
  const auto has = [&](std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(parts, [&](std::string_view part) { return setter.name.find(part) != part.npos; });
  };
  if (has({"Vertex", "Hints", "Enable", "CoordinateSpace", "Viewport", "DepthRange", "Cull"})) return Unit::kVertices;
  if (has({"Lfb"})) return Unit::kLfb;
  if (has({"Combine", "Lighting", "ConstantColor"})) return Unit::kCombine;
  if (has({"Chroma"})) return Unit::kChromaKey;
  if (has({"Fog"})) return Unit::kFog;
  if (has({"AlphaTest", "Depth", "Stipple", "ClipWindow"})) return Unit::kTests;
  return has({"Blend"}) ? Unit::kBlend : Unit::kOutput;
}

SheetEntry entry_of(const FrameView& view, size_t number, const StateSlot& slot, const StateValue& whole) {
  const Api api = view.after.machine.api;
  const StateSlot& earlier = view.earlier_state[number];
  SheetEntry entry{
      number, slot.setter, whole.name, whole.text, {}, view.after.provenance.state().origin(number), slot != earlier};
  for (const StateArgument& argument : changeable_arguments(api, slot)) {
    const uint32_t now = slot.arguments[argument.index], then = earlier.arguments[argument.index];
    entry.values.push_back(
        {argument, now, short_argument_text(api, *argument.type, now),
         now != then ? std::optional(short_argument_text(api, *argument.type, then)) : std::nullopt});
  }
  return entry;
}

}  // namespace

std::string SheetEntry::short_name() const {
  const size_t tmu = name.find("(GR_TMU");
  if (tmu == std::string::npos) return name;
  const size_t comma = name.find(", ");
  return comma == std::string::npos ? name.substr(0, tmu)
                                    : fmt::format("{}({}", name.substr(0, tmu), name.substr(comma + 2));
}

size_t SheetSection::changes() const {
  return static_cast<size_t>(std::ranges::count(entries, true, &SheetEntry::changed));
}

std::vector<SheetSection> state_sheet(const FrameView& view) {
  const Machine& machine = view.after.machine;
  const Pipeline p = derive_pipeline(machine, machine.state);
  const int tmus = machine.board.tmu_count;
  std::vector<SheetSection> sheet{{kUnitTitles[0]}};
  for (int tmu = tmus - 1; tmu >= 0; --tmu) sheet.push_back({fmt::format("TMU {}", tmu), tmu < p.tmu_count});
  for (const char* title : std::span(kUnitTitles).subspan(1)) sheet.push_back({title});
  const auto section = [&](Unit unit) -> SheetSection& {
    return sheet[unit == Unit::kVertices ? 0 : size_t(unit) + tmus];
  };
  const auto tmu_section = [&](uint32_t tmu) -> SheetSection& { return sheet[tmus - tmu]; };
  section(Unit::kChromaKey).is_active = p.chroma;
  section(Unit::kFog).is_active = p.fog != FogSource::kNone;
  section(Unit::kLfb).is_active = view.request.frame->calls.signature(view.request.records.last).kind == Kind::kLfb;

  for (const StateValue& formula : formulas(machine)) {
    const std::string& name = formula.name;
    SheetSection& own = name.starts_with("texture") ? tmu_section(0)
                        : name.starts_with("tmu")   ? tmu_section(static_cast<uint32_t>(name[3] - '0'))
                                                    : section(name == "fogged"  ? Unit::kFog
                                                              : name == "pixel" ? Unit::kBlend
                                                                                : Unit::kCombine);
    own.formulas.push_back(formula);
  }

  std::vector<StateSlot> slots;
  list_state_slots(machine, slots);
  const std::vector<StateValue> values = state_values(machine);
  for (size_t number = 0; number < slots.size(); ++number) {
    const StateSlot& slot = slots[number];
    const Signature& setter = *find_signature(machine.api, slot.setter);
    SheetEntry entry = entry_of(view, number, slot, values[number]);
    const bool is_unused = slot.setter == Function::grVertexLayout || slot.setter == Function::grTexMultibaseAddress;
    if (is_unused && !entry.origin) continue;
    (setter.name.starts_with("grTex") ? tmu_section(slot.key_count > 0 ? slot.arguments[0] : 0)
                                      : section(unit_of(setter)))
        .entries.push_back(std::move(entry));
  }
  return sheet;
}

}  // namespace glidetrace::inspector
