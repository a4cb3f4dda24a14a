// Making traces from calls, and reading them back.
#pragma once

#include <random>
#include <vector>

#include "format/trace/trace_reader.h"
#include "format/trace/trace_writer.h"

namespace glidetrace {

using Calls = std::vector<OwnedCall>;

class RandomCalls {
 public:
  explicit RandomCalls(uint32_t seed) : random_(seed) {}

  Buffer bytes(size_t size);
  // Any call with this signature that a trace can hold.
  OwnedCall call(const Signature& signature);
  // Each function of the API so many times, in any order. The last call ends a frame.
  Calls every_function(Api api, int times);

 private:
  uint32_t below(uint32_t limit) { return static_cast<uint32_t>(random_() % limit); }
  uint32_t word();
  Buffer data();

  std::mt19937 random_;
  Buffer earlier_data_;
};

OwnedCall swap_call();
OwnedCall download_call(Bytes texels);

std::unique_ptr<TraceWriter> start_trace(const Path& path, Api api, const Calls& calls);
inline void write_trace(const Path& path, Api api, const Calls& calls) { start_trace(path, api, calls)->finish(); }

// The rest of the calls, with runs taken apart.
Calls read_calls(TraceReader& reader);
Calls read_calls(const Path& path);

bool same_calls(std::span<const OwnedCall> a, std::span<const OwnedCall> b);

}  // namespace glidetrace
