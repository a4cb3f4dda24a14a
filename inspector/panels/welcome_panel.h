#pragma once

#include <optional>
#include <span>
#include <string>

namespace glidetrace::inspector {

struct WelcomeChoice {
  bool wants_dialog = false;
  bool wants_recording = false;
  std::optional<std::string> recent;
};

// For a window that has no trace.
WelcomeChoice draw_welcome_panel(std::span<const std::string> recent, const std::string& complaint);

}  // namespace glidetrace::inspector
