#include "replayer/frame/edits.h"

#include <algorithm>

#include "format/base/error.h"
#include "replayer/explainer.h"

namespace glidetrace {
namespace {

struct NamedArgument {
  std::string name;
  size_t slot;
  StateArgument argument;
};

std::vector<NamedArgument> named_arguments(const GpuState& state) {
  std::vector<StateSlot> slots;
  explainer(state.api).list_slots(state, slots);
  const std::vector<StateValue> values = explainer(state.api).values(state);
  std::vector<NamedArgument> all;
  for (size_t slot = 0; slot < slots.size(); ++slot) {
    const std::vector<StateArgument> arguments = changeable_arguments(slots[slot]);
    const std::string& name = values[slot].name;
    for (const StateArgument& each : arguments)
      all.push_back({arguments.size() == 1 ? name : fmt::format("{}.{}", name, each.name), slot, each});
  }
  return all;
}

}  // namespace

StateChange StateChange::parse(const GpuState& state, std::string_view text) {
  const size_t equals = text.find('=');
  if (equals == std::string_view::npos)
    throw Error("'{}' is not NAME=VALUE, such as {}", text, explainer(state.api).vocabulary().example_edit);
  const std::string_view name = trimmed(text.substr(0, equals));
  std::string alike;
  for (const auto& [known, slot, argument] : named_arguments(state)) {
    if (lower_case(known) == lower_case(name))
      return {slot, argument.index, parse_argument(state.api, *argument.type, text.substr(equals + 1))};
    if (lower_case(known).starts_with(lower_case(name.substr(0, name.find_first_of("(.")))))
      alike += (alike.empty() ? "" : ", ") + known;
  }
  throw Error("'{}' is no state value that can be changed; {}", name,
              alike.empty() ? "glidetrace state lists the names" : "try " + alike);
}

std::string StateChange::to_string(const GpuState& state) const {
  const std::vector<NamedArgument> all = named_arguments(state);
  const NamedArgument& own = *std::ranges::find_if(
      all, [&](const NamedArgument& each) { return each.slot == slot && each.argument.index == argument; });
  return fmt::format("{} = {}", own.name, short_argument_text(state.api, *own.argument.type, value));
}

bool is_switched_off(const Edits& edits, uint64_t call) {
  return std::ranges::any_of(edits, [&](const Edit& edit) { return !edit.change && edit.calls.contains(call); });
}

}  // namespace glidetrace
