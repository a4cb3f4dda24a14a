#include "replayer/driver/host_process.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace glidetrace {

std::optional<HostEnd> HostProcess::wait_for_answer() {
  using Clock = std::chrono::steady_clock;
  uint64_t call = block_->current_call;
  for (Clock::duration stalled{}; stalled < patience_;) {
    const Clock::time_point start = Clock::now();
    idle_ = poll_for_answer();
    if (idle_ && block_->refusal[0] == 0) return std::nullopt;
    if (idle_) {
      return HostEnd{HostEnd::Kind::kRefusal,
                     {block_->refusal.data(), strnlen(block_->refusal.data(), block_->refusal.size())}};
    }
    if (std::optional<HostEnd> end = reap()) return end;
    // Time for which both were suspended does not count.
    stalled += std::min<Clock::duration>(Clock::now() - start, 2 * kPollTime);
    if (const uint64_t now_in = block_->current_call; std::exchange(call, now_in) != now_in) stalled = {};
  }
  return HostEnd{HostEnd::Kind::kHang, fmt::format("hung (no return in {} s)", patience_.count())};
}

}  // namespace glidetrace
