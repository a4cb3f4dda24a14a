// Two calls of one function, value by value.
#pragma once

#include <string>
#include <vector>

#include "format/api/api.h"
#include "format/call.h"

namespace glidetrace {

struct ComparedValue {
  std::string name;  // "tmu", "info.format", "vertices[2].x", "result"
  std::string a;     // empty if that call has no such value
  std::string b;

  bool differs() const { return a != b; }
  bool is_nested() const { return name.find_first_of(".[") != std::string::npos; }
};

// What the calls wrote through their pointers is left out, unless `with_outputs` is set.
std::vector<ComparedValue> compare_arguments(Api api, const Call& a, const Call& b, bool with_outputs);

}  // namespace glidetrace
