#include "replayer/analysis/state_arguments.h"

#include <algorithm>
#include <charconv>

#include "backend/glide/state/setters.h"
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

}  // namespace

std::vector<StateArgument> changeable_arguments(Api api, const StateSlot& slot) {
  std::vector<StateArgument> list;
  if (std::ranges::count(kSetters, slot.setter) + std::ranges::count(kTmuSetters, slot.setter) == 0 &&
      slot.setter != Function::grTexSource)
    return list;
  const auto add = [&](std::string_view name, Type type) {
    list.push_back({slot.key_count + list.size(), name, type});
  };
  for (const auto& [type, name] : find_signature(api, slot.setter)->parameters.subspan(slot.key_count)) {
    if (!is_tex_info(type)) add(name, type);
    for (const Parameter& field : is_tex_info(type) ? kTexInfoFields : std::span<const Parameter>())
      add(field.name, field.type);
  }
  return list;
}

std::string short_argument_text(Api api, Type type, uint32_t value) {
  if (type == Type::kBool) return value != 0 ? "true" : "false";
  const std::string_view name = symbol_name(api, type, value);
  return name.empty() ? scalar_text(api, type, value) : std::string(name.substr(shared_symbol_start(api, type).size()));
}

std::vector<uint32_t> argument_choices(Api api, Type type) {
  if (type == Type::kBool) return {0, 1};
  std::vector<uint32_t> values;
  for (const Symbol& each : symbols(api, type)) {
    if (std::ranges::count(values, each.value) == 0) values.push_back(each.value);
  }
  return values;
}

uint32_t parse_argument(Api api, Type type, std::string_view text) {
  const std::string word = lower_case(trimmed(text));
  std::string names;
  for (const uint32_t value : argument_choices(api, type)) {
    const std::string name = short_argument_text(api, type, value);
    if (word == lower_case(name) || word == lower_case(scalar_text(api, type, value))) return value;
    names += (names.empty() ? "" : ", ") + name;
  }
  if (!names.empty()) throw Error("'{}' is none of {}", text, names);
  if (type == Type::kFloat) {
    if (const auto value = whole_number<float>(word)) return std::bit_cast<uint32_t>(*value);
  } else if (const auto value =
                 word.starts_with("0x") ? whole_number<int64_t>(word.substr(2), 16) : whole_number<int64_t>(word)) {
    const int64_t most = type == Type::kByte ? UINT8_MAX : type == Type::kDepth ? UINT16_MAX : UINT32_MAX;
    const int64_t least = type == Type::kInt || type == Type::kDepthBias ? INT32_MIN : 0;
    if (*value < least || *value > most) throw Error("{} is not from {} to {}", text, least, most);
    return static_cast<uint32_t>(*value);
  }
  throw Error("'{}' is not a number", text);
}

}  // namespace glidetrace
