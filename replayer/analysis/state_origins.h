#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "replayer/explainer.h"

namespace glidetrace {

// Follows a replay, and knows for each slot the call that last set it.
class StateOrigins {
 public:
  struct Origin {
    uint64_t call;
    const Signature* signature;
  };

  explicit StateOrigins(const GpuState& state);

  // Once `call` has been played. Returns whether it changed any slot.
  bool follow(const GpuState& state, const Call& call, uint64_t number);
  // Nothing for a default.
  const std::optional<Origin>& origin(size_t slot) const { return origins_[slot]; }

 private:
  const Explainer* explainer_;
  std::vector<StateSlot> slots_;
  std::vector<StateSlot> next_;
  std::vector<std::optional<Origin>> origins_;
};

}  // namespace glidetrace
