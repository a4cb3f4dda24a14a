#include "replayer/capture/stragglers.h"

#include <algorithm>
#include <array>

#include "format/base/log.h"

namespace glidetrace {
namespace {

// How long processes without Glide get to start it. If nothing has been drawn yet, the game is likely still to come.
constexpr std::chrono::seconds kPatienceForAGame{10};
constexpr std::chrono::seconds kPatienceForAnother{2};
constexpr std::chrono::milliseconds kTimeBetweenLooks{200};

// Wine's own, and our live window, whose name is cut short.
bool is_a_service(const Process& process) {
  constexpr std::array<std::string_view, 9> kNames = {"wineserver",   "services.exe", "winedevice.exe",
                                                      "plugplay.exe", "svchost.exe",  "rpcss.exe",
                                                      "explorer.exe", "conhost.exe",  "glidetrace-wind"};
  return std::ranges::any_of(kNames, [&](std::string_view name) { return process.name.starts_with(name); });
}

std::vector<Process> those_with_our_library(std::vector<Process> processes) {
  std::erase_if(processes, std::not_fn(uses_our_library));
  return processes;
}

// A mere fork has the library from its parent, and is more often a sound server than a game that has detached itself.
bool is_any_a_title(std::span<const Process> with_library, const Ledger& ledger, Recorded recorded) {
  const auto is_title = [&](const Process& each) { return !each.is_mere_fork || recorded == Recorded::kPart; };
  return std::ranges::any_of(with_library, is_title) || std::ranges::any_of(ledger.traces(), is_being_written);
}

// On Windows, a game may show films and menus for long before it starts Glide.
bool may_yet_be_the_game(std::span<const Process> left, const Ledger& ledger) {
  return std::ranges::any_of(left, &Process::has_window) && !std::ranges::any_of(ledger.traces(), has_frames);
}

}  // namespace

std::vector<Process> wait_for_stragglers(ChildProcess& child, const Ledger& ledger, Recorded recorded) {
  using Clock = std::chrono::steady_clock;
  constexpr Clock::time_point kNever = Clock::time_point::max();
  Clock::time_point deadline = kNever;
  size_t traces_seen = 0;
  bool is_ending = false;
  bool expects_game = false;
  bool said_title = false;
  bool said_others = false;
  for (std::optional<EndRequest> request = child.fatal_request();; request = child.pause(kTimeBetweenLooks)) {
    std::vector<Process> left = child.orphans();
    std::erase_if(left, is_a_service);
    if (left.empty()) return left;
    const std::vector<Process> with_library = those_with_our_library(left);
    const size_t traces = ledger.traces().size();
    if (request) {
      child.pass_on(*request, with_library);
      if (with_library.empty() || std::exchange(is_ending, true)) return left;
      deadline = Clock::now() + kPatienceForAnother;
    } else if (is_ending) {
      if (with_library.empty()) return left;
    } else if (is_any_a_title(with_library, ledger, recorded) || may_yet_be_the_game(left, ledger)) {
      deadline = kNever;
      if (!std::exchange(said_title, true))
        log::info("waiting for {} to end", describe(with_library.empty() ? left : with_library));
    } else if (std::exchange(traces_seen, traces) != traces || deadline == kNever) {
      expects_game = !std::ranges::any_of(ledger.traces(), has_frames);
      deadline = Clock::now() + (expects_game ? kPatienceForAGame : kPatienceForAnother);
    } else if (expects_game && !std::exchange(said_others, true)) {
      // Not at the first look, which often finds a process that is about to end or to become the game.
      log::info("waiting up to {} s for {} to start Glide", kPatienceForAGame.count(), describe(left));
    }
    if (Clock::now() > deadline) return left;
  }
}

}  // namespace glidetrace
