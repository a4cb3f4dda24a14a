// The names of enumeration values, as Glide's headers spell them.
#pragma once

#include "format/api/symbols.h"
#include "format/glide/types.h"

namespace glidetrace {

std::span<const Symbol> spellings(Api api, const ValueType& enumeration);

inline std::span<const Symbol> symbols(Api api, Type type) { return symbols(api, value_type(type)); }
inline std::string_view symbol_name(Api api, Type type, uint32_t value) {
  return symbol_name(api, value_type(type), value);
}

}  // namespace glidetrace
