// RRedline's commands and calls by name.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <tuple>

#include "format/api/family.h"
#include "format/redline/types.h"

namespace glidetrace::redline {

enum class Function : FunctionNumber {
#define ENTRY(number, name, ...) name = (number),
#include "format/redline/entry_points.def"
};

constexpr auto kFirstFunction = FunctionNumber(Function::V_CreateVerite);
constexpr auto kFirstSetter = Function::VL_SetDstBase, kLastSetter = Function::VL_SetPMask;
constexpr size_t kFunctionCount = size_t(kLastSetter) + 1 - kFirstFunction;
constexpr size_t kSetterCount = size_t(kLastSetter) + 1 - size_t(kFirstSetter);

extern const Family kFamily;
inline constexpr FunctionOf<Function> function_of;

inline const Signature& signature_of(Function function) {
  return *kFamily.signatures[size_t(function) - kFirstFunction];
}

constexpr bool is_setter(Function function) { return function >= kFirstSetter; }
constexpr Function setter_at(size_t index) { return static_cast<Function>(size_t(kFirstSetter) + index); }

inline constexpr auto kFirstWords = [] {
  std::array<uint16_t, kFunctionCount> words{};
#define ENTRY(...)
#define COMMAND(number, name, word, ...) words.at((number)-kFirstFunction) = static_cast<uint16_t>(word);
#include "format/redline/entry_points.def"
  return words;
}();

// Without its upper half. It is 0 for what is no command.
constexpr uint32_t first_word_of(Function function) { return kFirstWords[size_t(function) - kFirstFunction]; }

inline Call make_call(Function function, std::initializer_list<Word> arguments = {}, Bytes data = {}) {
  return call_of(signature_of(function), arguments, {data});
}

// The word of a setter, from its one or two arguments, and back.
inline uint32_t setter_value(const Call& call) {
  const auto& [high, low] = std::tie(call.arguments[0], call.arguments[1]);
  return call.signature->argument_count == 1 ? high : high << 16 | (low & UINT16_MAX);
}
inline Call setter_call(Function setter, uint32_t value) {
  return signature_of(setter).argument_count == 1 ? make_call(setter, {value})
                                                  : make_call(setter, {value >> 16, value & UINT16_MAX});
}

// Calls visit(offset, bytes) for each run of a lockedWrite.
template <class Visit>
void for_each_locked_run(Bytes runs, Visit visit) {
  while (runs.size() > 2 * sizeof(uint32_t)) {
    const Bytes rest = runs.subspan(2 * sizeof(uint32_t));
    const size_t size = std::min<size_t>(load<uint32_t>(&runs[sizeof(uint32_t)]), rest.size());
    visit(load<uint32_t>(runs.data()), rest.first(size));
    runs = rest.subspan(size);
  }
}
inline void add_locked_run(Buffer& runs, uint32_t offset, Bytes bytes) {
  append_value(runs, std::array{offset, uint32_t(bytes.size())});
  append(runs, bytes);
}

}  // namespace glidetrace::redline
