// What if: draws that are switched off, and state values that are changed for them.
#pragma once

#include <string>
#include <vector>

#include "format/call_set.h"
#include "replayer/analysis/state_arguments.h"

namespace glidetrace {

struct StateChange {
  size_t slot = 0;  // of Explainer::list_slots()
  size_t argument = 0;
  uint32_t value = 0;

  // "grFogMode=DISABLE", or "grTexFilterMode(GR_TMU0).magnify=POINT". Throws Error.
  static StateChange parse(const GpuState& state, std::string_view text);
  std::string to_string(const GpuState& state) const;

  bool operator==(const StateChange&) const = default;
};

// It concerns the calls of its range that draw, clear or write pixels.
struct Edit {
  NumberRange calls;
  std::optional<StateChange> change;  // without one, they are switched off

  bool operator==(const Edit&) const = default;
};

using Edits = std::vector<Edit>;

bool is_switched_off(const Edits& edits, uint64_t call);

}  // namespace glidetrace
