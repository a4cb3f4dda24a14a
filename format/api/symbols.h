// The names of enumeration values.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "format/api/api.h"
#include "format/api/value_type.h"

namespace glidetrace {

// All the values that an enumeration has in an API. None for any other type.
std::span<const Symbol> symbols(Api api, const ValueType& type);

// Empty if the type has no such value.
std::string_view symbol_name(Api api, const ValueType& type, uint32_t value);

// What all the names of an enumeration start with, up to an underscore.
std::string_view shared_symbol_start(Api api, const ValueType& type);

}  // namespace glidetrace
