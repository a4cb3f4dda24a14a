// The mistakes that the Glide guide warns of.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "format/trace/trace_reader.h"

namespace glidetrace {

struct LintRule {
  std::string_view name;
  std::string_view remedy;
};

// All the calls that break a rule. The rest is about the first of them.
struct Finding {
  const LintRule* rule;
  uint64_t count;
  uint64_t call;
  uint64_t frame;
  std::string_view function;
  std::string message;
};

// Reads the whole trace, and draws nothing. In the order of their first calls.
std::vector<Finding> lint(TraceReader& reader, const std::function<void()>& on_frame);

}  // namespace glidetrace
