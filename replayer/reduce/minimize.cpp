#include "replayer/reduce/minimize.h"

#include <algorithm>

#include "format/base/error.h"
#include "format/call_set.h"
#include "replayer/playback/player.h"

namespace glidetrace {
namespace {

class Shrinker {
 public:
  Shrinker(const ShrinkGoal& goal, const Progress& progress) : goal_(goal), progress_(progress) {}

  // Takes the calls from `first_frame` on, and returns whether they are enough.
  bool load(const Path& trace, uint64_t first_frame, const RasterOptions& raster) {
    Player player(trace, raster, progress_);
    player.gpu().diagnostics().keep_out_of_log();
    const TraceReader& reader = player.reader();
    player.play_to_frame(first_frame);
    header_ = reader.header();
    header_.first_frame += first_frame;
    calls_.clear();
    player.gpu().finished().recreate([&](const Call& call) { calls_.push_back({OwnedCall(call), {}}); });
    while (reader.frames_read() <= goal_.frame && reader.calls_read() <= goal_.last_call.value_or(kEndless)) {
      const Call* call = player.pass();
      if (call == nullptr) break;
      Call own = *call;
      own.depth = 0;  // The call that played it will go.
      calls_.push_back({OwnedCall(own), reader.number()});
    }
    kept_.assign(calls_.size(), true);
    return holds();
  }

  Minimized shrink() {
    // Draws go first: most of the state is needed only for as long as they are there.
    remove_runs([](const Call& call) { return draws(call); });
    while (remove_runs([](const Call&) { return true; })) continue;
    Minimized result{.header = header_, .calls_at_start = calls_.size(), .trials = trials_};
    for (size_t i = 0; i < calls_.size(); ++i) {
      if (kept_[i]) result.calls.push_back(std::move(calls_[i]));
    }
    return result;
  }

 private:
  bool is_fixed(size_t index) const {
    const Role role = calls_[index].call->role();
    return index + 1 == calls_.size() || role == Role::kStarts || role == Role::kOpens || role == Role::kCloses ||
           role == Role::kStops;
  }

  bool holds() {
    std::vector<const Call*> selection;
    for (size_t i = 0; i < calls_.size(); ++i) {
      if (kept_[i]) selection.push_back(&*calls_[i].call);
    }
    ++trials_;
    if (!goal_.holds(header_, selection)) return false;
    progress_(1 - double(selection.size()) / double(std::max<size_t>(calls_.size(), 1)), goal_.frame);
    return true;
  }

  // Delta debugging: tries to do without ever shorter runs of the eligible calls. Returns whether any went.
  bool remove_runs(bool (*eligible)(const Call&)) {
    std::vector<size_t> left;
    for (size_t i = 0; i < calls_.size(); ++i) {
      if (kept_[i] && !is_fixed(i) && eligible(*calls_[i].call)) left.push_back(i);
    }
    const size_t at_first = left.size();
    for (size_t length = std::bit_ceil(at_first); length > 0; length /= 2) {
      for (size_t start = 0; start < left.size(); start += length) {
        const auto run = std::span(left).subspan(start, std::min(length, left.size() - start));
        for (const size_t index : run) kept_[index] = false;
        if (holds()) continue;
        for (const size_t index : run) kept_[index] = true;
      }
      std::erase_if(left, [&](size_t index) { return !kept_[index]; });
    }
    return left.size() < at_first;
  }

  const ShrinkGoal& goal_;
  const Progress& progress_;
  Header header_;
  std::vector<KeptCall> calls_;
  std::vector<bool> kept_;
  uint64_t trials_ = 0;
};

}  // namespace

Minimized minimize(const Path& trace, const ShrinkGoal& goal, const RasterOptions& raster, const Progress& progress) {
  Shrinker shrinker(goal, progress);
  // One frame is mostly enough, but a driver may go wrong over something that it was told earlier.
  for (uint64_t earlier = 0;; earlier = 4 * earlier + 1) {
    const uint64_t first_frame = goal.frame - std::min(earlier, goal.frame);
    if (shrinker.load(trace, first_frame, raster)) return shrinker.shrink();
    if (first_frame == 0)
      throw Error("a second replay of {} does not repeat that {}", to_utf8(trace), goal.description);
  }
}

}  // namespace glidetrace
