#include "replayer/glide/state_values.h"

#include <fmt/format.h>

#include "format/base/text.h"
#include "format/glide/symbols.h"
#include "replayer/analysis/state_arguments.h"
#include "replayer/glide/state_slots.h"
#include "replayer/output/call_text.h"

namespace glidetrace {
namespace {

std::string slot_name(const Signature& signature, const StateSlot& slot, Api api) {
  std::vector<std::string_view> keys;
  keys.reserve(slot.key_count);
  for (size_t i = 0; i < slot.key_count; ++i)
    keys.push_back(symbol_name(api, *signature.parameters[i].type, slot.arguments[i]));
  return keys.empty() ? std::string(signature.name) : fmt::format("{}({})", signature.name, fmt::join(keys, ", "));
}

std::string slot_text(const Machine& machine, const Signature& signature, const StateSlot& slot, CallText& writer) {
  switch (function_of(signature)) {
    case Function::grEnable: return slot.arguments[1] != 0 ? "enabled" : "disabled";
    case Function::grTexMultibaseAddress: return fmt::format("level 0 would be at {:#010x}", slot.arguments[2]);
    case Function::grFogTable: return fmt::format("{}", fmt::join(machine.fog_table, " "));
    case Function::grLoadGammaTable:
      if (std::ranges::all_of(machine.gamma, &GammaRamp::is_as_it_started)) return "linear";
      [[fallthrough]];
    case Function::grTexDownloadTable:
    case Function::grTexDownloadTableExt:
      return slot.content == 0 ? "none" : fmt::format("hash {:08x}", static_cast<uint32_t>(slot.content));
    default: return slot_arguments_text(signature, slot, writer);
  }
}

}  // namespace

std::vector<StateValue> state_values(const Machine& machine) {
  std::vector<StateSlot> slots;
  list_state_slots(machine, slots);
  CallText writer(machine.api, false);
  std::vector<StateValue> values;
  for (const StateSlot& slot : slots) {
    Signature signature = *slot.setter;
    if (function_of(signature) == Function::grTexDownloadTableExt) signature.name = "grTexDownloadTable";
    values.push_back({slot_name(signature, slot, machine.api), slot_text(machine, signature, slot, writer)});
  }
  return values;
}

}  // namespace glidetrace
