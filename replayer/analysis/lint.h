// The mistakes that the Glide guide warns of.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "backend/glide/glide_gpu.h"
#include "format/trace/trace_reader.h"
#include "replayer/analysis/state_slots.h"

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

class FindingList;

// Follows calls on a Voodoo of its own, which draws nothing.
class Linter {
 public:
  explicit Linter(const Machine& start);
  ~Linter();

  // Gives the rules that the call breaks, which last until the next one.
  std::span<const LintRule* const> check(const Call& call, uint64_t number, uint64_t frame);
  // In the order of their first calls.
  const std::vector<Finding>& findings() const;

  Diagnostics& diagnostics() { return voodoo_.diagnostics(); }

 private:
  std::unique_ptr<FindingList> findings_;
  Voodoo voodoo_;
  StateOrigins origins_;
  uint64_t state_change_ = 0;  // the last call since a draw that changed the state, or 0
};

// Reads the whole trace.
std::vector<Finding> lint(TraceReader& reader, const std::function<void()>& on_frame);

}  // namespace glidetrace
