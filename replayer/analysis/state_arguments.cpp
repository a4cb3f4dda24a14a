#include "replayer/analysis/state_arguments.h"

#include <algorithm>
#include <charconv>

#include "format/api/fixed_point.h"
#include "format/api/symbols.h"
#include "format/base/error.h"
#include "replayer/output/call_text.h"

namespace glidetrace {
namespace {

template <class T, class... Base>
std::optional<T> whole_number(std::string_view text, Base... base) {
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base...);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

template <class T>
T parse_real(std::string_view text) {
  if (const auto value = whole_number<T>(lower_case(trimmed(text)))) return *value;
  throw Error("'{}' is not a number", text);
}

}  // namespace

std::vector<StateArgument> changeable_arguments(const StateSlot& slot) {
  std::vector<StateArgument> list;
  if (!slot.is_changeable) return list;
  for (const Parameter& parameter : slot.setter->parameters.subspan(slot.key_count)) {
    for (const auto& [type, name] : scalars_of(parameter)) list.push_back({slot.key_count + list.size(), name, type});
  }
  return list;
}

std::string slot_arguments_text(const Signature& setter, const StateSlot& slot, CallText& writer) {
  Call call{.signature = &setter};
  std::ranges::copy(slot.arguments, call.arguments.begin());
  std::string_view text = writer.format(call).substr(setter.name.size() + 1);
  text.remove_suffix(1);
  const size_t skipped = setter.role == Role::kOpens ? 1 : slot.key_count;
  for (size_t key = 0; key < skipped; ++key) text.remove_prefix(text.find(", ") + 2);
  if (setter.parameters.size() == skipped + 1) text.remove_prefix(text.find(" = ") + 3);
  return std::string(text);
}

std::string short_argument_text(Api api, const ValueType& type, uint32_t value) {
  if (type.look == ValueType::Look::kBool) return value != 0 ? "true" : "false";
  const std::string_view name = symbol_name(api, type, value);
  return name.empty() ? scalar_text(api, type, value) : std::string(name.substr(shared_symbol_start(api, type).size()));
}

std::vector<uint32_t> argument_choices(Api api, const ValueType& type) {
  if (type.look == ValueType::Look::kBool) return {0, 1};
  std::vector<uint32_t> values;
  for (const Symbol& each : symbols(api, type)) {
    if (std::ranges::count(values, each.value) == 0) values.push_back(each.value);
  }
  return values;
}

float parse_float(std::string_view text) { return parse_real<float>(text); }

uint32_t parse_argument(Api api, const ValueType& type, std::string_view text) {
  const std::string word = lower_case(trimmed(text));
  std::string names;
  for (const uint32_t value : argument_choices(api, type)) {
    const std::string name = short_argument_text(api, type, value);
    if (word == lower_case(name) || word == lower_case(scalar_text(api, type, value))) return value;
    names += (names.empty() ? "" : ", ") + name;
  }
  if (!names.empty()) throw Error("'{}' is none of {}", text, names);
  if (type.look == ValueType::Look::kFloat) return std::bit_cast<uint32_t>(parse_float(text));
  if (is_fixed_point(type.look)) return fixed_point_word(type.look, parse_real<double>(text));
  if (const auto value =
          word.starts_with("0x") ? whole_number<int64_t>(word.substr(2), 16) : whole_number<int64_t>(word)) {
    if (*value < type.least || *value > type.most) throw Error("{} is not from {} to {}", text, type.least, type.most);
    return static_cast<uint32_t>(*value);
  }
  throw Error("'{}' is not a number", text);
}

}  // namespace glidetrace
