// Holds traces against their baselines.
#pragma once

#include <functional>
#include <span>

#include "format/base/progress.h"
#include "format/call_set.h"
#include "replayer/compare/pixel_mismatch.h"
#include "replayer/driver/driver_player.h"
#include "replayer/regress/check_cases.h"

namespace glidetrace {

struct CheckOptions {
  std::optional<DriverOptions> driver;
  bool update = false;
  bool pictures = false;
  Criteria criteria;
  std::optional<CallSet> frames;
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
