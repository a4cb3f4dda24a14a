#include "tests/end_to_end/support/recording.h"

#include <algorithm>

#include "replayer/playback/player.h"

namespace glidetrace {

Recording::Recording(const Path& path) {
  Player player(path, RasterOptions{});
  player.gpu().diagnostics().keep_out_of_log();
  while (const Call* call = player.step()) {
    calls.emplace_back(*call);
    if (call->ends_frame) frames.emplace_back(player.gpu().finished().surface(SurfaceName::kFront));
  }
  header = player.reader().header();
  ending = player.reader().ending();
}

std::vector<Call> Recording::all(Function function) const {
  std::vector<Call> found;
  for (const OwnedCall& call : calls) {
    if (function_of(*call) == function) found.push_back(*call);
  }
  return found;
}

bool Recording::is_part_of(const Recording& whole) const {
  return !frames.empty() && header.first_frame + frames.size() <= whole.frames.size() &&
         std::equal(frames.begin(), frames.end(), whole.frames.begin() + static_cast<ptrdiff_t>(header.first_frame));
}

}  // namespace glidetrace
