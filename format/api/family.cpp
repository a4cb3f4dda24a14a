#include "format/api/family.h"

namespace glidetrace {

std::optional<size_t> Signature::argument(std::string_view parameter) const {
  size_t index = 0;
  for (const Parameter& each : parameters) {
    if (each.name == parameter) return index;
    index += scalars_of(each).size();
  }
  return std::nullopt;
}

const Signature* Family::find(std::string_view function) const {
  for (const Signature* signature : signatures) {
    if (signature != nullptr && signature->name == function) return signature;
  }
  return nullptr;
}

}  // namespace glidetrace
