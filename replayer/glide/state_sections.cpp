// Glide's state, laid out as the pipeline.
#include <fmt/format.h>

#include <optional>

#include "backend/glide/derive_pipeline.h"
#include "replayer/glide/state_slots.h"
#include "replayer/glide/state_values.h"

namespace glidetrace {
namespace {

StateUnit unit_of(Function setter) {
  std::optional<StateUnit> declared;
  const GlideState state;
  for_each_setter(state, [&](const auto& own) {
    if (own.kFunction == setter) declared = own.kUnit;
  });
  if (declared) return *declared;
  switch (setter) {
    case Function::grVertexLayout:
    case Function::grHints:
    case Function::grEnable: return StateUnit::kVertices;
    case Function::grFogTable: return StateUnit::kFog;
    case Function::grSstWinOpen:
    case Function::grSstWinOpenExt:
    case Function::grLoadGammaTable:
    case Function::grGammaCorrectionValue: return StateUnit::kOutput;
    default: return StateUnit::kTmu;
  }
}

std::string without_tmu(const std::string& name) {
  const size_t tmu = name.find("(GR_TMU");
  if (tmu == std::string::npos) return name;
  const size_t comma = name.find(", ");
  return comma == std::string::npos ? name.substr(0, tmu)
                                    : fmt::format("{}({}", name.substr(0, tmu), name.substr(comma + 2));
}

}  // namespace

std::vector<StateSection> state_sections(const Machine& machine, const Signature& last_call) {
  const Pipeline p = derive_pipeline(machine, machine.state);
  const int tmus = machine.board.tmu_count;
  std::vector<StateSection> sections{{"Vertices"}};
  for (int tmu = tmus - 1; tmu >= 0; --tmu) sections.push_back({fmt::format("TMU {}", tmu), tmu < p.tmu_count});
  sections.insert(sections.end(), {{"Combine"},
                                   {"Chroma key", p.chroma},
                                   {"Fog", p.fog != FogSource::kNone},
                                   {"Tests"},
                                   {"Blend"},
                                   {"Output"},
                                   {"LFB", last_call.kind == Kind::kLfb}});
  const auto section = [&](StateUnit unit, uint32_t tmu = 0) -> StateSection& {
    return sections[unit == StateUnit::kVertices ? 0 : unit == StateUnit::kTmu ? tmus - tmu : size_t(unit) + tmus - 1];
  };

  for (const StateValue& formula : formulas(machine)) {
    const std::string& name = formula.name;
    StateSection& own = name.starts_with("texture") ? section(StateUnit::kTmu)
                        : name.starts_with("tmu")   ? section(StateUnit::kTmu, static_cast<uint32_t>(name[3] - '0'))
                                                    : section(name == "fogged"            ? StateUnit::kFog
                                                              : name.starts_with("pixel") ? StateUnit::kBlend
                                                                                          : StateUnit::kCombine);
    own.formulas.push_back(formula);
  }

  std::vector<StateSlot> slots;
  list_state_slots(machine, slots);
  const std::vector<StateValue> values = state_values(machine);
  for (size_t number = 0; number < slots.size(); ++number) {
    const StateSlot& slot = slots[number];
    const Function setter = function_of(*slot.setter);
    StateSection::Entry entry{number, without_tmu(values[number].name),
                              setter == Function::grVertexLayout || setter == Function::grTexMultibaseAddress};
    if (setter == Function::grFogTable)
      entry.curve = {"density by entry", {machine.fog_table.begin(), machine.fog_table.end()}};
    const bool is_of_stencil = setter == Function::grEnable && slot.arguments[0] == uint32_t(Capability::kStencil);
    section(is_of_stencil ? StateUnit::kTests : unit_of(setter), slot.key_count > 0 ? slot.arguments[0] : 0)
        .entries.push_back(std::move(entry));
  }
  return sections;
}

}  // namespace glidetrace
