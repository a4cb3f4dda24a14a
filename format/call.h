// The call record: what the interceptor makes, a trace stores, and a device is fed.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>

#include "format/api/signature.h"
#include "format/api/vertex.h"
#include "format/base/bytes.h"
#include "format/caller.h"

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
  bool is_stored = false;           // in a display list, and not carried out
  uint8_t depth = 0;                // of the display lists that it is played from
  uint32_t frame_microseconds = 0;  // that the title took for the frame which it ends, or 0
  const Caller* caller = nullptr;   // if it is known

  Kind kind() const { return is_stored ? Kind::kIgnored : signature->kind; }
  Role role() const { return is_stored ? Role::kPlain : signature->role; }
  [[gnu::always_inline]] uint32_t named(std::string_view parameter) const {
    return arguments[signature->argument(parameter).value()];
  }
  // Whether the driver that it was recorded on refused it.
  bool refused() const { return answer && answer->result == 0; }
};

// Anything that is passed by value, as the 32 bits that a call holds.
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

inline Call call_of(const Signature& signature, std::initializer_list<Word> arguments,
                    std::initializer_list<Bytes> data) {
  Call call{.signature = &signature};
  std::ranges::transform(arguments, call.arguments.begin(), &Word::bits);
  std::ranges::copy(data, call.data.begin());
  return call;
}

// For an API's function_of. That is an object, since a function would be ambiguous with Glide's, which the types of its
// arguments bring along.
template <class Function>
struct FunctionOf {
  Function operator()(const Signature& signature) const { return static_cast<Function>(signature.number); }
  Function operator()(const Call& call) const { return (*this)(*call.signature); }
};

// A call that keeps its own bytes.
class OwnedCall {
 public:
  explicit OwnedCall(const Call& call);
  OwnedCall(const OwnedCall& other) : OwnedCall(other.call_) {}
  OwnedCall(OwnedCall&&) = default;
  OwnedCall& operator=(OwnedCall other) {
    std::swap(call_, other.call_);
    std::swap(storage_, other.storage_);
    std::swap(caller_, other.caller_);
    return *this;
  }

  const Call& operator*() const { return call_; }
  const Call* operator->() const { return &call_; }

 private:
  Call call_;
  Buffer storage_;
  SharedCaller caller_;
};

using CallSink = std::function<void(const Call&)>;
using CallSource = std::function<void(const CallSink&)>;

// Whether it puts pixels into a buffer.
inline bool draws(const Call& call) {
  return call.kind() == Kind::kDraw || call.kind() == Kind::kClear || call.role() == Role::kWritesPixels;
}

// The refreshes of the screen that a call waits for. A swap that can wait for several has an argument of this name.
inline int32_t swap_interval(const Call& call) {
  return call.kind() == Kind::kSwap && call.signature->argument("interval") ? int32_t(call.named("interval")) : 1;
}

// Calls `visit` for each draw of what TraceReader::next_run() gives, and once for any other call.
template <class Visit>
void for_each_in_run(const Call& run, const Visit& visit) {
  if (run.repeat == 1 || run.signature->kind != Kind::kDraw) return visit(run);
  Call draw = run;
  draw.repeat = 1;
  const size_t size = run.vertices.words.size() / run.repeat;
  for (size_t i = 0; i < run.repeat; ++i) {
    draw.vertices.words = run.vertices.words.subspan(i * size, size);
    visit(draw);
  }
}

// Whether the title asked for the same thing in both.
bool same_request(const Call& a, const Call& b);
bool same_answer(const Call& a, const Call& b);

}  // namespace glidetrace
