#include "format/api/symbols.h"

#include <algorithm>

#include "format/api/family.h"

namespace glidetrace {

std::span<const Symbol> symbols(Api api, const ValueType& type) {
  return type.look == ValueType::Look::kEnumeration ? family(api).symbols(type) : std::span<const Symbol>();
}

std::string_view symbol_name(Api api, const ValueType& type, uint32_t value) {
  for (const Symbol& symbol : symbols(api, type)) {
    if (symbol.value == value) return symbol.name;
  }
  return {};
}

std::string_view shared_symbol_start(Api api, const ValueType& type) {
  const std::span<const Symbol> all = symbols(api, type);
  std::string_view start = all.empty() ? std::string_view() : all[0].name;
  for (const Symbol& each : all) start = {start.begin(), std::ranges::mismatch(start, each.name).in1};
  return start.substr(0, start.rfind('_') + 1);
}

}  // namespace glidetrace
