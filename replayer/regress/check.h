// Holds traces against their baselines.
#pragma once

#include <functional>
#include <span>

#include "format/base/progress.h"
#include "replayer/driver/driver_player.h"

namespace glidetrace {

struct CheckCase {
  std::string name;  // its path within the folder that was named
  Path trace;
  Path baseline;
};

struct Shard {
  uint64_t number = 1;  // from 1
  uint64_t count = 1;

  // "2/5". Throws Error.
  static Shard parse(std::string_view text);
};

// A trace, or those anywhere in a folder, in order of name. Throws Error if there is none before sharding.
std::vector<CheckCase> find_check_cases(const Path& path, const std::optional<Path>& baselines, Shard shard);

struct CheckOptions {
  std::optional<DriverOptions> driver;
  bool update = false;
  bool pictures = false;
  int tolerance = 0;
  std::optional<Path> output;  // for the first frame that differs
  int jobs = 1;
};

struct CheckResult {
  // From best to worst.
  enum class Outcome : uint8_t { kPassed, kUpdated, kDiffers, kDriverFailed, kError, kDriverUnavailable };

  std::string name;
  Outcome outcome = Outcome::kPassed;
  std::string message;
  uint64_t frames = 0;
  std::vector<uint64_t> differing_frames;
  std::optional<DriverFailure> failure;
  double seconds = 0;
};

// `on_result` is called on this thread, in the order of the cases, and so is `progress`.
std::vector<CheckResult> run_checks(std::span<const CheckCase> cases, const CheckOptions& options,
                                    const std::function<void(const CheckResult&)>& on_result, const Progress& progress);

}  // namespace glidetrace
