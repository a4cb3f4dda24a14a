// Shows what a Gpu draws, so that a title can be played with no other driver.
#pragma once

#include <memory>

#include "backend/gpu.h"
#include "backend/window/display.h"

namespace glidetrace {

// Null if there is no screen, or after a warning. The request needs no library_folder.
std::unique_ptr<Display> open_live_window(DisplayRequest request, Diagnostics& diagnostics);
bool warn_if_lost(std::span<const DisplayEvent> events, Diagnostics& diagnostics);
std::string live_caption(std::string_view name);

// Which picture a call puts on the monitor.
enum class Monitor : uint8_t { kStays, kToTitle, kToDesktop };

class LiveView {
 public:
  // What a call asks of the window, and its record does not tell.
  struct Wishes {
    uintptr_t title_window = 0;  // to draw in, if the call is of Role::kOpens
    Monitor monitor = Monitor::kStays;
  };

  explicit LiveView(Gpu& gpu) : gpu_(gpu) {}

  // Opens, updates or closes the window, and holds a swap back as the monitor would.
  void after(const Call& call, const Wishes& wishes, bool ended_frame);

  bool take_hotkey() { return display_ && display_->take_hotkey(); }
  void close() { display_.reset(); }
  // In a forked child. The window stays the parent's, and the child gets its own when it has a picture.
  void abandon() { opens_at_next_frame_ |= display_.release() != nullptr; }
  // When no thread is left that has made a call. A window with a thread of ours would keep the process alive.
  void suspend() {
    if (!display_ || !display_->has_thread()) return;
    close();
    opens_at_next_frame_ = true;
  }

 private:
  void open();
  void show();

  Gpu& gpu_;
  std::unique_ptr<Display> display_;
  uintptr_t title_window_ = 0;
  bool opens_at_next_frame_ = false;
  FramePacer pacer_;
};

}  // namespace glidetrace
