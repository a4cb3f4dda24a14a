// The names of enumeration values, as Glide's headers spell them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "format/glide/types.h"

namespace glidetrace {

struct Symbol {
  uint32_t value;
  std::string name;
};

// All the values that an enumeration has in an API.
std::span<const Symbol> symbols(Api api, Type type);

// Empty if the enumeration has no such value.
std::string_view symbol_name(Api api, Type type, uint32_t value);

// What all the names of an enumeration start with, up to an underscore.
std::string_view shared_symbol_start(Api api, Type type);

}  // namespace glidetrace
