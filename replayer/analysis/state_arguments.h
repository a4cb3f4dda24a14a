// The single values of a state slot, to be shown and changed one by one.
#pragma once

#include <string>

#include "replayer/explainer.h"

namespace glidetrace {

class CallText;

struct StateArgument {
  size_t index;  // among the slot's arguments
  std::string_view name;
  const ValueType* type;
};

// Those after the keys. None for a slot that its setter's arguments do not simply replace, such as a table.
std::vector<StateArgument> changeable_arguments(const StateSlot& slot);

// As a dump shows a slot's arguments after the keys. The name of a lone one says nothing, and is left out.
std::string slot_arguments_text(const Signature& setter, const StateSlot& slot, CallText& writer);
// As a dump shows it, but without the start that an enumeration's names share.
std::string short_argument_text(Api api, const ValueType& type, uint32_t value);
// Takes that, or what a dump shows, in either case. Throws Error.
uint32_t parse_argument(Api api, const ValueType& type, std::string_view text);

float parse_float(std::string_view text);

// All that an argument can be. Empty for a number.
std::vector<uint32_t> argument_choices(Api api, const ValueType& type);

}  // namespace glidetrace
