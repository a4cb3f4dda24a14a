#include "replayer/regress/draw_pairs.h"

#include <algorithm>

#include "replayer/compare/align.h"
#include "replayer/compare/call_diff.h"

namespace glidetrace {
namespace {

// From the strictest on: all of the call, where its vertices are, and its function.
using DrawKeys = std::array<uint64_t, 3>;

std::vector<DrawKeys> read_draw_keys(const Path& trace, uint64_t frame) {
  TraceReader reader(trace);
  reader.skip_to_frame(frame);
  while (reader.frames_read() < frame && reader.next_run() != nullptr) continue;
  std::vector<DrawKeys> keys;
  while (const Call* call = reader.next()) {
    if (draws(*call)) {
      uint64_t place = call->signature->number;
      for (size_t i = 0; i < call->vertices.count; ++i) {
        for (const Field field : {Field::kX, Field::kY})
          place = (std::rotl(place, 23) ^ call->vertices.bits(i, field)) * 0x9E3779B97F4A7C15;
      }
      keys.push_back({whole_call_key(*call, false), place, call->signature->number});
    }
    if (call->ends_frame) break;
  }
  return keys;
}

// What one key leaves unpaired is tried with the next.
void pair_by_key(std::span<const DrawKeys> a, std::span<const DrawKeys> b, size_t key, std::vector<DrawStep>& steps) {
  if (a.empty() || b.empty() || key == std::tuple_size_v<DrawKeys>) {
    steps.insert(steps.end(), a.size(), {true, false});
    steps.insert(steps.end(), b.size(), {false, true});
    return;
  }
  const auto keys_of = [key](std::span<const DrawKeys> draws) {
    std::vector<uint64_t> keys(draws.size());
    std::ranges::transform(draws, keys.begin(), [key](const DrawKeys& each) { return each[key]; });
    return keys;
  };
  AlignedPair at;
  for (const AlignedPair pair : align_keys(keys_of(a), keys_of(b))) {
    pair_by_key(a.subspan(at.a, pair.a - at.a), b.subspan(at.b, pair.b - at.b), key + 1, steps);
    steps.push_back({true, true});
    at = {pair.a + 1, pair.b + 1};
  }
  pair_by_key(a.subspan(at.a), b.subspan(at.b), key + 1, steps);
}

}  // namespace

std::vector<DrawStep> pair_draws(const std::array<Path, 2>& traces, uint64_t frame) {
  std::vector<DrawStep> steps;
  pair_by_key(read_draw_keys(traces[0], frame), read_draw_keys(traces[1], frame), 0, steps);
  return steps;
}

}  // namespace glidetrace
