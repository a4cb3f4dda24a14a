#pragma once

#include <cstdint>
#include <map>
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

  // For one that was made of the same state.
  void archive(Archive& archive);

 private:
  bool follow_all_slots(const GpuState& state, const Call& call, uint64_t number);
  bool note(size_t slot, const StateSlot& now, const Call& call, uint64_t number);

  Api api_;
  const Explainer* explainer_;
  std::multimap<const Signature*, size_t> by_setter_;
  std::vector<StateSlot> slots_;
  std::vector<StateSlot> next_;
  std::vector<std::optional<Origin>> origins_;
};

}  // namespace glidetrace
