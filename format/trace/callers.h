// Each segment numbers the callers that it has, and defines each in the first call that comes from it.
#pragma once

#include <unordered_map>

#include "format/trace/call_codec.h"

namespace glidetrace {

class CallerNamer {
 public:
  // For a new segment.
  void restart() {
    numbers_.clear();
    recent_ = {};
  }
  bool is_full() const { return numbers_.size() == kMaxCallerNumber; }

  // 0 if it has none yet.
  uint16_t number_of(const Caller& caller) {
    Recent& recent = recent_[caller.key() % recent_.size()];
    if (recent.key != caller.key()) recent = {caller.key(), look_up(caller)};
    return recent.number;
  }

  // A Caller message, which lasts until the next one.
  Bytes definition_of(const Caller& caller);
  // For one that has no number.
  uint16_t add(const Caller& caller);

 private:
  struct Recent {
    uint64_t key = 0;
    uint16_t number = 0;
  };

  uint16_t look_up(const Caller& caller) const;

  std::unordered_map<uint64_t, uint16_t> numbers_;  // by key
  std::array<Recent, 256> recent_;
  std::string definition_;
};

class CallerTable {
 public:
  // For a new segment.
  void restart() { callers_.clear(); }
  // Throws protozero::exception. A definition without a place, or out of turn, is ignored.
  void define(uint16_t number, Bytes definition);
  // Null if it has not been defined.
  const Caller* find(uint16_t number) const {
    return number - size_t{1} < callers_.size() ? callers_[number - 1].get() : nullptr;
  }

 private:
  std::vector<SharedCaller> callers_;
};

}  // namespace glidetrace
