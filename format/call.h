// The call record: what the interceptor makes, a trace stores, and a device is fed.
#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <optional>

#include "format/api/vertex.h"
#include "format/base/bytes.h"
#include "format/glide/functions.h"

namespace glidetrace {

struct Answer {
  uint32_t result = 0;
  Bytes output;  // what was written through the call's pointers, in the order of its parameters
};

// A view: the bytes belong to whoever handed it out.
struct Call {
  const Signature* signature = nullptr;
  std::array<uint32_t, kMaxArguments> arguments{};
  std::array<Bytes, kMaxData> data;
  Vertices vertices;
  std::optional<Answer> answer;  // missing if the signature has none, or if the title died in the call
  uint32_t repeat = 1;           // a run of equal queries is one record
  bool synthetic = false;        // not made by the title: it sets the scene for a part of a trace
  bool changes_screen = false;   // draws to the front buffer
  bool ends_frame = false;

  Function function() const { return signature->function; }
  Kind kind() const { return signature->kind; }
  uint32_t named(std::string_view parameter) const { return arguments[signature->argument(parameter).value()]; }
  // Whether the driver that it was recorded on refused it.
  bool refused() const { return answer && answer->result == 0; }
};

// Anything that is passed to Glide by value, as the 32 bits that a call holds.
class Word {
 public:
  template <class T>
  constexpr Word(T value) {  // NOLINT(google-explicit-constructor): lists of arguments mix types.
    if constexpr (std::same_as<T, float>) {
      bits_ = std::bit_cast<uint32_t>(value);
    } else {
      bits_ = static_cast<uint32_t>(static_cast<int64_t>(value));
    }
  }
  constexpr uint32_t bits() const { return bits_; }

 private:
  uint32_t bits_ = 0;
};

inline Call make_call(Api api, Function function, std::initializer_list<Word> arguments = {}, Bytes data = {}) {
  Call call;
  call.signature = find_signature(api, function);
  size_t index = 0;
  for (const Word word : arguments) call.arguments.at(index++) = word.bits();
  call.data[0] = data;
  return call;
}

// A call that keeps its own bytes.
class OwnedCall {
 public:
  explicit OwnedCall(const Call& call);
  OwnedCall(const OwnedCall& other) : OwnedCall(other.call_) {}
  OwnedCall(OwnedCall&&) = default;
  OwnedCall& operator=(OwnedCall other) {
    std::swap(call_, other.call_);
    std::swap(storage_, other.storage_);
    return *this;
  }

  const Call& operator*() const { return call_; }
  const Call* operator->() const { return &call_; }

 private:
  Call call_;
  Buffer storage_;
};

// Whether the title asked for the same thing in both.
bool same_request(const Call& a, const Call& b);
bool same_answer(const Call& a, const Call& b);

}  // namespace glidetrace
