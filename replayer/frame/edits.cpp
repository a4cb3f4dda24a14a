#include "replayer/frame/edits.h"

#include <algorithm>
#include <set>

#include "format/api/symbols.h"
#include "format/base/error.h"
#include "replayer/explainer.h"
#include "replayer/output/call_text.h"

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

// Returns false if the call has no such field.
bool change_vertex(Api api, const CallChange& change, Call& call, Buffer& storage) {
  const size_t dot = change.name.find('.');
  const uint64_t vertex = parse_number(std::string_view(change.name).substr(1, dot - 1)).value_or(kEndless);
  std::optional<Field> named;
  call.vertices.fields.for_each([&](Field field) {
    if (CallChange::name_of(api, vertex, field) == change.name) named = field;
  });
  if (!named || vertex >= call.vertices.count) return false;
  const ValueType type{.look = family(api).field(*named).look};
  if (call.vertices.words.data() != storage.data())
    storage.assign(call.vertices.words.begin(), call.vertices.words.end());
  store(&storage[4 * (vertex * call.vertices.fields.size() + call.vertices.fields.slot(*named))],
        parse_argument(api, type, change.value));
  call.vertices.words = storage;
  return true;
}

// Returns whether the edit has anything to change in the call's values.
bool rewrite(Api api, const Edit& edit, Call& call, Buffer& storage) {
  const auto* change = edit.as<CallChange>();
  const auto* substitution = edit.as<Substitution>();
  if (change == nullptr && substitution == nullptr) return false;
  if (change != nullptr && change->name.find('.') != std::string::npos)
    return change_vertex(api, *change, call, storage);
  bool is_changed = false;
  size_t index = 0;
  for (const Parameter& parameter : call.signature->parameters) {
    for (const auto& [type, name] : scalars_of(parameter)) {
      uint32_t& value = call.arguments[index++];
      if (change != nullptr && name == change->name) {
        value = parse_argument(api, *type, change->value);
        is_changed = true;
      }
      for (const auto& swap : substitution != nullptr ? substitution->swaps : std::span<const Substitution::Swap>()) {
        if (swap.type != type || swap.from != value) continue;
        value = swap.to;
        is_changed = true;
      }
    }
  }
  return is_changed;
}

std::optional<uint32_t> constant_named(Api api, const ValueType& type, std::string_view name) {
  for (const Symbol& each : symbols(api, type)) {
    if (lower_case(each.name) == lower_case(name)) return each.value;
  }
  for (const uint32_t value : argument_choices(api, type)) {
    if (lower_case(scalar_text(api, type, value)) == lower_case(name)) return value;
  }
  return std::nullopt;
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

CallChange CallChange::parse(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, "=");
  if (parts.size() != 2) throw Error("'{}' is not NAME=VALUE, such as color=0xff0000 or v2.x=100", text);
  return {lower_case(parts[0]), std::string(parts[1])};
}

std::string CallChange::name_of(Api api, size_t vertex, Field field) {
  return fmt::format("v{}.{}", vertex, family(api).field(field).name);
}

Substitution Substitution::parse(Api api, std::string_view text) {
  text = trimmed(text);
  std::vector<std::string_view> names;
  if (text.size() > 2 && text[0] == 's') names = split(text.substr(2), text.substr(1, 1));
  if (names.size() == 3 && names[2] == "g") names.pop_back();
  if (names.size() != 2) throw Error("'{}' is not s/CONSTANT/CONSTANT/", text);
  Substitution result{std::string(text)};
  std::set<const ValueType*> types;
  for (const Signature* signature : family(api).signatures) {
    for (const Parameter& parameter : signature != nullptr ? signature->parameters : std::span<const Parameter>()) {
      for (const Parameter& scalar : scalars_of(parameter)) types.insert(scalar.type);
    }
  }
  std::array<bool, 2> is_known{};
  for (const ValueType* type : types) {
    const auto from = constant_named(api, *type, names[0]), to = constant_named(api, *type, names[1]);
    if (from && to) result.swaps.push_back({type, *from, *to});
    is_known = {is_known[0] || from, is_known[1] || to};
  }
  if (!is_known[0] || !is_known[1]) throw Error("{} has no constant {}", family(api).name, names[is_known[0] ? 1 : 0]);
  if (result.swaps.empty()) throw Error("no argument takes both {} and {}", names[0], names[1]);
  return result;
}

bool Edit::concerns(Api api, const Call& call) const {
  if (is_for_draws()) return draws(call);
  Call copy = call;
  Buffer storage;
  return rewrite(api, *this, copy, storage);
}

std::array<std::string, 2> Edit::option(const GpuState& state) const {
  const std::string range = calls == NumberRange() ? "" : calls.text() + ":";
  if (const auto* change = as<StateChange>()) return {"--set", range + change->to_string(state)};
  if (const auto* change = as<CallChange>())
    return {"--change", fmt::format("{}{} = {}", range, change->name, change->value)};
  if (const auto* substitution = as<Substitution>()) return {"-e", range + substitution->text};
  return {"--without", calls.text()};
}

bool is_switched_off(const Edits& edits, uint64_t call) {
  return std::ranges::any_of(
      edits, [&](const Edit& edit) { return edit.as<SwitchOff>() != nullptr && edit.calls.contains(call); });
}

Call rewritten(Api api, const Edits& edits, uint64_t number, Call call, Buffer& storage) {
  for (const Edit& edit : edits) {
    if (edit.calls.contains(number)) rewrite(api, edit, call, storage);
  }
  return call;
}

}  // namespace glidetrace
