#include "replayer/regress/blame.h"

#include <algorithm>
#include <set>

#include "format/call_set.h"
#include "replayer/output/call_text.h"

namespace glidetrace {
namespace {

struct WalkedDraw {
  uint64_t call;
  size_t request;  // a hash
};

// A time in which the watched pixels stay as they are.
struct PixelEpoch {
  uint64_t pixels;                // a hash
  std::vector<WalkedDraw> draws;  // the last of them ends it, if another epoch follows
};

std::vector<PixelEpoch> walk_epochs(FrameWalk& walk) {
  const std::hash<std::string_view> hash;
  CallText text(walk.playback().state().api, false);
  std::vector<PixelEpoch> epochs{{walk.hash()}};
  while (const Call* call = walk.next_draw()) {
    epochs.back().draws.push_back({walk.playback().reader().number(), hash(text.format(*call))});
    if (walk.hash() != epochs.back().pixels) epochs.push_back({walk.hash()});
  }
  return epochs;
}

// Pairs equal epochs off in order, and gives the last pair, or else the first epoch of each.
std::array<size_t, 2> last_common_epochs(const std::array<std::vector<PixelEpoch>, 2>& sides) {
  std::array<size_t, 2> last{};
  std::set<std::pair<uint64_t, size_t>> others;  // the pixels of each, and its index
  for (size_t i = 0; i < sides[1].size(); ++i) others.emplace(sides[1][i].pixels, i);
  size_t unpaired = 0;
  for (size_t i = 0; i < sides[0].size(); ++i) {
    const auto match = others.lower_bound({sides[0][i].pixels, unpaired});
    if (match == others.end() || match->first != sides[0][i].pixels) continue;
    last = {i, match->second};
    unpaired = match->second + 1;
  }
  return last;
}

}  // namespace

std::optional<DrawInStep> blame_in_step(FrameWalk& a, FrameWalk& b, int tolerance) {
  // For each pixel, the draw since which it has differed, or one of these.
  constexpr DrawInStep kDifferedAtStart{kEndless - 1};
  constexpr DrawInStep kAgrees{kEndless};
  std::vector<DrawInStep> since(a.values().size(), kAgrees);
  const auto compare = [&](DrawInStep cause) {
    for (const std::span<const size_t> changed : {a.changed(), b.changed()}) {
      for (const size_t i : changed) {
        const uint64_t one = a.values()[i], other = b.values()[i];
        if (one == FrameWalk::kMissing || other == FrameWalk::kMissing) continue;
        if ((one == other && a.format() == b.format()) ||
            channel_error(to_rgb(a.format().color(uint32_t(one))), to_rgb(b.format().color(uint32_t(other)))) <=
                tolerance) {
          since[i] = kAgrees;
        } else if (since[i] == kAgrees) {
          since[i] = cause;
        }
      }
    }
  };
  compare(kDifferedAtStart);
  while (a.next_draw() != nullptr && b.next_draw() != nullptr)
    compare({a.playback().reader().number(), a.draws_passed() - 1});
  const DrawInStep first = std::ranges::min(since);
  return first < kDifferedAtStart ? std::optional(first) : std::nullopt;
}

DrawPair blame_by_history(FrameWalk& a, FrameWalk& b) {
  const std::array sides{walk_epochs(a), walk_epochs(b)};
  const std::array<size_t, 2> common = last_common_epochs(sides);
  std::array<std::optional<WalkedDraw>, 2> changes;
  DrawPair pair;
  for (const size_t side : {0, 1}) {
    if (common[side] + 1 == sides[side].size()) continue;
    changes[side] = sides[side][common[side]].draws.back();
    pair[side] = changes[side]->call;
  }
  if (changes[0] && changes[1] && changes[0]->request == changes[1]->request) return pair;

  // The draw that changed the pixels on one side may have left them alone on the other.
  for (const size_t side : {0, 1}) {
    if (!changes[side]) continue;
    const std::vector<WalkedDraw>& others = sides[1 - side][common[1 - side]].draws;
    const auto twin = std::ranges::find(others, changes[side]->request, &WalkedDraw::request);
    if (twin == others.end()) continue;
    pair[1 - side] = twin->call;
    break;
  }
  return pair;
}

}  // namespace glidetrace
