#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "format/base/log.h"

namespace glidetrace {

// What the API's own driver would tell the title's error callback.
struct DriverError {
  std::string message;
  bool fatal = false;
};

class Diagnostics {
 public:
  // Logs each different message once.
  template <class... Args>
  void warn(fmt::format_string<Args...> format, Args&&... args) {
    if (warnings_.size() >= kMaxWarnings) return;
    std::string message = fmt::format(format, std::forward<Args>(args)...);
    if (std::ranges::find(warnings_, message) != warnings_.end()) return;
    if (!quiet_) log::write(log::Level::kWarning, message);
    warnings_.push_back(std::move(message));
  }

  // For a question about something that the board lacks. Titles ask dozens as they start, so only the first is logged.
  void note_probe(std::string_view what) {
    if (!std::exchange(probed_, true))
      warn("the title is told that there is no {}; the trace has its other questions of this kind", what);
  }

  void report(DriverError error) {
    warn("{}", error.message);
    errors_.push_back(std::move(error));
  }

  const std::vector<std::string>& warnings() const { return warnings_; }
  // Those of the last call.
  std::vector<DriverError>& errors() { return errors_; }
  void keep_out_of_log() { quiet_ = true; }

 private:
  static constexpr size_t kMaxWarnings = 100;

  std::vector<std::string> warnings_;
  std::vector<DriverError> errors_;
  bool quiet_ = false;
  bool probed_ = false;
};

}  // namespace glidetrace
