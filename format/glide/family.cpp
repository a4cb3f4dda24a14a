#include "format/glide/functions.h"

#include <array>

namespace glidetrace {
namespace {

template <class T, class... Items>
constexpr std::array<T, sizeof...(Items)> list_of(Items... items) {
  return {items...};
}

#define PARAMETER(type, name) \
  Parameter { Type::k##type, #name }
#define PARAMETERS(name, ...) constexpr auto name = list_of<Parameter>(GLIDETRACE_EACH(PARAMETER, __VA_ARGS__));
#define ENTRY(number, name, where, kind, result, ...) PARAMETERS(k_##name, __VA_ARGS__)
#define GLIDE2_FORM(name, kind, result, ...) PARAMETERS(k_glide2_##name, __VA_ARGS__)
#include "format/glide/entry_points.def"

constexpr Signature with_counts(Signature signature) {
  signature.answers = signature.result != Type::kVoid;
  for (const Parameter& parameter : signature.parameters) {
    signature.argument_count += argument_words(parameter.type);
    signature.data_count += is_data(parameter.type) ? 1 : 0;
    signature.answers |= is_output(parameter.type);
  }
  return signature;
}

constexpr std::array kSignatures = {
#define ENTRY(number, name, where, kind, result, ...) \
  with_counts({Function::name, #name, Where::k##where, Kind::k##kind, Type::k##result, k_##name}),
#define GLIDE2_FORM(name, kind, result, ...) \
  with_counts({Function::name, #name, Where::kGlide2, Kind::k##kind, Type::k##result, k_glide2_##name}),
#include "format/glide/entry_points.def"
};

constexpr std::array<const Signature*, kFunctionSlots> table_of(Api api) {
  std::array<const Signature*, kFunctionSlots> table{};
  for (const Signature& signature : kSignatures) {
    const bool shared = signature.where == Where::kBoth || signature.where == Where::kInternal;
    if (shared || (signature.where == Where::kGlide2) == (api == Api::kGlide2)) {
      table[static_cast<size_t>(signature.function)] = &signature;
    }
  }
  return table;
}

constexpr auto kGlide2Table = table_of(Api::kGlide2);
constexpr auto kGlide3Table = table_of(Api::kGlide3);

}  // namespace

std::optional<size_t> Signature::argument(std::string_view parameter) const {
  size_t index = 0;
  for (const Parameter& each : parameters) {
    if (each.name == parameter) return index;
    index += argument_words(each.type);
  }
  return std::nullopt;
}

std::span<const Signature* const, kFunctionSlots> signatures(Api api) {
  return api == Api::kGlide2 ? kGlide2Table : kGlide3Table;
}

const Signature* find_signature(Api api, std::string_view name) {
  for (const Signature* signature : signatures(api)) {
    if (signature != nullptr && signature->name == name) return signature;
  }
  return nullptr;
}

}  // namespace glidetrace
