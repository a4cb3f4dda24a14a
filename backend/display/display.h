// A window that shows pictures.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "backend/picture.h"

namespace glidetrace {

enum class DisplayEvent : uint8_t { kClose, kEscape, kSpace, kRightArrow };

class Display {
 public:
  // Whether this machine has a screen to open one on.
  static bool is_available();
  // On Windows it uses `native_window`, if that is a window. Throws Error.
  static std::unique_ptr<Display> open(const std::string& title, Size size, uintptr_t native_window = 0);

  virtual ~Display() = default;

  virtual void show(Picture picture) = 0;
  virtual void set_title(const std::string& title) = 0;
  virtual std::vector<DisplayEvent> take_events() = 0;
  // Whether Pause was pressed in it since the last time.
  virtual bool take_hotkey() = 0;
};

// Spaces out pictures as a monitor would.
class FramePacer {
 public:
  void wait(uint32_t refresh, uint32_t refreshes) {
    constexpr uint32_t kLongestWait = 60;
    const int hertz = kRefreshRates[refresh < kRefreshRates.size() ? refresh : 0];
    due_ =
        std::max(due_ + std::chrono::microseconds(1000000) * std::min(refreshes, kLongestWait) / hertz, Clock::now());
    std::this_thread::sleep_until(due_);
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point due_;
};

// The largest rectangle of the picture's shape that is centred in a window.
inline Rect fit_into(Size picture, Size window) {
  const int width = std::min(window.width, window.height * picture.width / picture.height);
  const int height = width * picture.height / picture.width;
  const int left = (window.width - width) / 2;
  const int top = (window.height - height) / 2;
  return {left, top, left + width, top + height};
}

}  // namespace glidetrace
