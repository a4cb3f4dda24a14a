// A window that shows pictures.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "backend/picture.h"
#include "backend/window/controls.h"
#include "format/base/text.h"

namespace glidetrace {

enum class DisplayEvent : uint8_t {
  kClose,
  kLost,  // The screen has gone, and nothing more is shown.
  kEscape,
  kSpace,
  kRightArrow,
};

struct DisplayRequest {
  std::string caption;
  Size size;
  // Where our libraries are, and with them the program that shows the window on Linux.
  Path library_folder;
  // For a title's picture: the handle that it gave to its library, which may be 0. The picture then goes into the
  // title's window if it has one, and keys and the mouse are the title's.
  std::optional<uintptr_t> title_window;
  // The window then takes the size of each picture, and tells of input and of closing through its Controls.
  bool has_controls = false;
};

class Display {
 public:
  // Whether this machine has a screen to open one on.
  static bool is_available();
  // Throws Error.
  static std::unique_ptr<Display> open(const DisplayRequest& request);

  virtual ~Display() = default;

  virtual void show(Picture picture) = 0;
  // Until the next picture, lets what a title draws in its window by other means be seen.
  virtual void give_way() {}
  virtual void set_title(const std::string& title) = 0;
  virtual std::vector<DisplayEvent> take_events() = 0;
  // Whether Pause was pressed in it since the last time.
  virtual bool take_hotkey() = 0;
  // Null on a system where no API needs them.
  virtual Controls* controls() { return nullptr; }
  // Whether it runs one in this process.
  virtual bool has_thread() const { return false; }
};

// Spaces out pictures as a monitor would.
class FramePacer {
 public:
  void wait(int hertz, uint32_t refreshes) {
    constexpr uint32_t kLongestWait = 60;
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
