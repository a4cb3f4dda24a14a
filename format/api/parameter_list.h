// Counts the parameters in an API's table of entry points, at compile time.
#pragma once

#include <array>
#include <initializer_list>

#include "format/api/signature.h"

namespace glidetrace {

// A parameter's type is only an address to the compiler, so its family states here what is needed of it.
struct DeclaredParameter {
  Parameter parameter;
  int words;
  bool is_data;
  bool is_output;
  bool is_float = false;
};

template <size_t kCount>
struct ParameterList {
  std::array<Parameter, kCount> parameters{};
  uint8_t argument_count = 0;
  uint8_t data_count = 0;
  uint16_t floats = 0;  // a bit for each argument
  bool has_output = false;
};

template <class... Items>
constexpr auto list_parameters(Items... items) {
  ParameterList<sizeof...(Items)> list;
  size_t next = 0;
  for (const DeclaredParameter& item : std::initializer_list<DeclaredParameter>{items...}) {
    list.parameters.at(next++) = item.parameter;
    if (item.is_float) list.floats |= ((1 << item.words) - 1) << list.argument_count;
    list.argument_count += item.words;
    list.data_count += item.is_data ? 1 : 0;
    list.has_output |= item.is_output;
  }
  return list;
}

}  // namespace glidetrace
