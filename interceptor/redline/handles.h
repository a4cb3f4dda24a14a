// The things that a title knows by a handle. That is a small number, so it fits 32 bits, and a stale one does no harm.
#pragma once

#include <map>

#include "format/api/slot.h"
#include "format/redline/types.h"

namespace glidetrace::redline {

// Thrown to fail the title's call.
struct Refusal {
  Status status;
};

inline void require(bool holds, Status otherwise = Status::kBadParameter) {
  if (!holds) throw Refusal{otherwise};
}

template <class T>
T& required(T* pointer) {
  require(pointer != nullptr);
  return *pointer;
}

template <class Handle, class Object>
class Handles {
 public:
  static uint32_t number_of(Handle handle) { return uint32_t(to_slot(handle)); }

  Handle add(Object object) {
    all.emplace(++last_, std::move(object));
    return from_slot<Handle>(last_);
  }
  Object& operator[](Handle handle) {
    const auto found = all.find(number_of(handle));
    require(found != all.end());
    return found->second;
  }
  void remove(Handle handle) { require(all.erase(number_of(handle)) == 1); }

  std::map<uint32_t, Object> all;

 private:
  uint32_t last_ = 0;
};

}  // namespace glidetrace::redline
