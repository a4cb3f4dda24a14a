// The constants of an API, from a table that its .def files fill to a list for each enumeration.
#pragma once

#include <array>
#include <vector>

#include "format/api/value_type.h"

namespace glidetrace {

// `Type` numbers the `kCount` types of an API.
template <class Type, size_t kCount>
struct SpellingRow {
  using Lists = std::array<std::vector<Symbol>, kCount>;

  Type type;
  int64_t value;
  const char* name;  // null in the row that starts a group, which alone has a type

  static Lists grouped(std::span<const SpellingRow> rows) {
    Lists all;
    Type group{};
    for (const SpellingRow& row : rows) {
      if (row.name == nullptr) group = row.type;
      if (row.name != nullptr) all[size_t(group)].push_back({uint32_t(row.value), row.name});
    }
    return all;
  }
};

}  // namespace glidetrace
