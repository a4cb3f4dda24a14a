#pragma once

#include <nlohmann/json.hpp>

#include "replayer/output/terminal.h"

namespace glidetrace {

using Json = nlohmann::ordered_json;

// All ASCII, whatever bytes its strings hold. With `indent` below 0 it is one line.
inline std::string to_text(const Json& json, int indent = -1) {
  return json.dump(indent, ' ', true, Json::error_handler_t::replace);
}

inline void print_json(const Json& json) { print(to_text(json, 2) + "\n"); }

}  // namespace glidetrace
