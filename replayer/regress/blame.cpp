#include "replayer/regress/blame.h"

#include <algorithm>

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
  size_t pixels;                  // a hash
  std::vector<WalkedDraw> draws;  // the last of them ends it, if another epoch follows
};

std::vector<PixelEpoch> walk_epochs(FrameWalk& walk, const Mismatch& pixels) {
  const std::hash<std::string_view> hash;
  const auto hash_pixels = [&] {
    const std::vector<uint32_t> values = walk.sample(pixels);
    return hash(as_text(std::as_bytes(std::span(values))));
  };
  CallText text(walk.playback().state().api, false);
  std::vector<PixelEpoch> epochs{{hash_pixels()}};
  while (const Call* call = walk.next_draw()) {
    epochs.back().draws.push_back({walk.playback().reader().number(), hash(text.format(*call))});
    if (const size_t now = hash_pixels(); now != epochs.back().pixels) epochs.push_back({now});
  }
  return epochs;
}

// Pairs equal epochs off in order, and gives the last pair, or else the first epoch of each.
std::array<size_t, 2> last_common_epochs(const std::array<std::vector<PixelEpoch>, 2>& sides) {
  std::array<size_t, 2> last{};
  auto unpaired = sides[1].begin();
  for (size_t i = 0; i < sides[0].size(); ++i) {
    const auto match = std::ranges::find(unpaired, sides[1].end(), sides[0][i].pixels, &PixelEpoch::pixels);
    if (match == sides[1].end()) continue;
    last = {i, static_cast<size_t>(match - sides[1].begin())};
    unpaired = match + 1;
  }
  return last;
}

}  // namespace

FrameWalk::FrameWalk(const PlaybackSource& source, uint64_t frame, SurfaceName shown)
    : playback_(source), shown_(shown) {
  playback_.keep_warnings_out_of_log();
  while (!ended_ && playback_.reader().frames_read() < frame) ended_ = playback_.step_frame() == nullptr;
}

const Call* FrameWalk::next_draw() {
  while (!ended_) {
    const Call* call = playback_.step();
    ended_ = call == nullptr || call->ends_frame;
    if (call != nullptr && draws(*call)) return call;
  }
  return nullptr;
}

std::vector<uint32_t> FrameWalk::sample(const Mismatch& pixels) {
  const Surface buffer = playback_.buffer(shown_);
  format_ = buffer.format();
  std::vector<uint32_t> values;
  values.reserve(pixels.size());
  for (const MismatchedPixel& pixel : pixels) {
    if (!buffer.bounds().contains(pixel.x, pixel.y)) return {};
    values.push_back(buffer.at(pixel.x, pixel.y));
  }
  return values;
}

DrawPair blame_in_step(FrameWalk& a, FrameWalk& b, const Mismatch& pixels, int tolerance) {
  // For each pixel, the draw since which it has differed, or one of these.
  constexpr uint64_t kDifferedAtStart = kEndless - 1;
  constexpr uint64_t kAgrees = kEndless;
  std::vector<uint64_t> since(pixels.size(), kAgrees);
  const auto compare = [&](uint64_t cause) {
    const std::array values{a.sample(pixels), b.sample(pixels)};
    for (size_t i = 0; i < std::min(values[0].size(), values[1].size()); ++i) {
      const uint32_t one = values[0][i], other = values[1][i];
      if ((one == other && a.format() == b.format()) ||
          channel_error(to_rgb(a.format().color(one)), to_rgb(b.format().color(other))) <= tolerance) {
        since[i] = kAgrees;
      } else if (since[i] == kAgrees) {
        since[i] = cause;
      }
    }
  };
  compare(kDifferedAtStart);
  while (a.next_draw() != nullptr && b.next_draw() != nullptr) compare(a.playback().reader().number());
  const uint64_t first = std::ranges::min(since);
  return first < kDifferedAtStart ? DrawPair{first, first} : DrawPair();
}

DrawPair blame_by_history(FrameWalk& a, FrameWalk& b, const Mismatch& pixels) {
  const std::array sides{walk_epochs(a, pixels), walk_epochs(b, pixels)};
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
