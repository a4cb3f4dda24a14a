// The state of a machine as the arguments of the Glide calls that would set it: small enough to compare after any call.
#pragma once

#include <array>
#include <vector>

#include "backend/glide/machine.h"
#include "format/call.h"

namespace glidetrace {

struct StateSlot {
  Function setter;
  uint8_t key_count = 0;  // so many arguments, such as a TMU, tell the slots of one setter apart
  std::array<uint32_t, 8> arguments{};
  uint64_t content = 0;  // a hash, where the setter takes a table

  bool is_set_by(const Call& call) const;
  bool operator==(const StateSlot&) const = default;
};

// Machines of one API and one board have the same slots, in the same order.
void list_state_slots(const Machine& machine, std::vector<StateSlot>& slots);

// Follows a replay, and knows for each slot the call that last set it.
class StateOrigins {
 public:
  struct Origin {
    uint64_t call;
    const Signature* signature;
  };

  explicit StateOrigins(const Machine& machine);

  // Once `call` has been played. Returns whether it changed any slot.
  bool follow(const Machine& machine, const Call& call, uint64_t number);
  // Nothing for a default.
  const std::optional<Origin>& origin(size_t slot) const { return origins_[slot]; }

 private:
  std::vector<StateSlot> slots_;
  std::vector<StateSlot> next_;
  std::vector<std::optional<Origin>> origins_;
};

}  // namespace glidetrace
