#include "format/api/family.h"

namespace glidetrace {

const Signature* Family::find(std::string_view function) const {
  for (const Signature* signature : signatures) {
    if (signature != nullptr && signature->name == function) return signature;
  }
  return nullptr;
}

}  // namespace glidetrace
