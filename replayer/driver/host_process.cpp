#include "replayer/driver/host_process.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace glidetrace {
namespace {

HostEnd end_of_host(const Exit& exit) {
  if (const std::string crash = exit.crash(); !crash.empty())
    return {HostEnd::Kind::kCrash, fmt::format("crashed ({})", crash)};
  return {HostEnd::Kind::kExit, fmt::format("ended the process (status {})", exit.status)};
}

}  // namespace

HostProcess::HostProcess(Launch launch, std::chrono::seconds patience)
    : patience_(patience), process_(std::move(launch), sizeof(HostBlock)) {}

HostProcess::~HostProcess() {
  if (idle_) process_.dismiss(kTimeToExit);
}

std::optional<HostEnd> HostProcess::wait_for_answer() {
  using Clock = std::chrono::steady_clock;
  uint64_t call = block_->current_call;
  for (Clock::duration stalled{}; stalled < patience_;) {
    const Clock::time_point start = Clock::now();
    idle_ = process_.wait_for_answer(kPollTime);
    if (idle_ && block_->refusal[0] == 0) return std::nullopt;
    if (idle_) {
      return HostEnd{HostEnd::Kind::kRefusal,
                     {block_->refusal.data(), strnlen(block_->refusal.data(), block_->refusal.size())}};
    }
    if (const std::optional<Exit> exit = process_.exit()) return end_of_host(*exit);
    // Time for which both were suspended does not count.
    stalled += std::min<Clock::duration>(Clock::now() - start, 2 * kPollTime);
    if (const uint64_t now_in = block_->current_call; std::exchange(call, now_in) != now_in) stalled = {};
  }
  return HostEnd{HostEnd::Kind::kHang, fmt::format("hung (no return in {} s)", patience_.count())};
}

}  // namespace glidetrace
