// What if: draws that are switched off, state that is changed for them, and calls that are made otherwise.
#pragma once

#include <variant>
#include <vector>

#include "format/call_set.h"
#include "replayer/analysis/state_arguments.h"

namespace glidetrace {

// These two concern the calls that draw, clear or write pixels.
struct SwitchOff {
  bool operator==(const SwitchOff&) const = default;
};

struct StateChange {
  size_t slot = 0;  // of Explainer::list_slots()
  size_t argument = 0;
  uint32_t value = 0;

  // "grFogMode=DISABLE", or "grTexFilterMode(GR_TMU0).magnify=POINT". Throws Error.
  static StateChange parse(const GpuState& state, std::string_view text);
  std::string to_string(const GpuState& state) const;
  bool operator==(const StateChange&) const = default;
};

// It concerns the calls that have a value of this name.
struct CallChange {
  std::string name;  // of an argument, or "v2.x" for a field of a vertex
  std::string value;

  // "color=0xff0000". Throws Error.
  static CallChange parse(std::string_view text);
  static std::string name_of(Api api, size_t vertex, Field field);
  bool operator==(const CallChange&) const = default;
};

// One constant for another, in each argument whose type has both.
struct Substitution {
  struct Swap {
    const ValueType* type;
    uint32_t from;
    uint32_t to;
    bool operator==(const Swap&) const = default;
  };

  std::string text;
  std::vector<Swap> swaps;

  // "s/GR_TEXTUREFILTER_BILINEAR/GR_TEXTUREFILTER_POINT_SAMPLED/". Throws Error.
  static Substitution parse(Api api, std::string_view text);
  bool operator==(const Substitution&) const = default;
};

struct Edit {
  NumberRange calls;
  std::variant<SwitchOff, StateChange, CallChange, Substitution> what;

  template <class Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&what);
  }
  bool is_for_draws() const { return as<SwitchOff>() != nullptr || as<StateChange>() != nullptr; }
  // Whether it does something to this call of its range. Throws Error if the call cannot take its value.
  bool concerns(Api api, const Call& call) const;
  // The option of `edit` and `view` that asks for it, and its value.
  std::array<std::string, 2> option(const GpuState& state) const;
  bool operator==(const Edit&) const = default;
};

using Edits = std::vector<Edit>;

bool is_switched_off(const Edits& edits, uint64_t call);

// With each CallChange and Substitution. Changed vertices are in `storage`. Throws Error as concerns() does.
Call rewritten(Api api, const Edits& edits, uint64_t number, Call call, Buffer& storage);

}  // namespace glidetrace
