// The live window of an IRIS GL program: one for all of its windows, with the retraces of a real clock.
#pragma once

#include <map>

#include "backend/iris/state/machine.h"
#include "backend/window/display.h"
#include "interceptor/iris/input/posted_menu.h"

namespace glidetrace::iris {

class LiveScreen {
 public:
  using Clock = std::chrono::steady_clock;

  LiveScreen(Gpu& gpu, bool is_wanted) : gpu_(gpu), is_wanted_(is_wanted) {}

  // Null while it is closed. A thread that waits without the lock keeps a copy.
  const std::shared_ptr<Display>& display() const { return display_; }
  bool is_open() const { return display_ != nullptr; }
  Controls& controls() const { return *display_->controls(); }

  // Opens it for the first window that can be seen, and closes it a little after the last, as another often follows.
  void follow_windows();
  void set_title(int32_t window, std::string_view title);
  void forget(int32_t window) { titles_.erase(window); }
  void close() { display_.reset(); }
  void close_for_good();
  // In a forked child. The window stays the parent's.
  void abandon();

  // Whether a retrace has passed since the last picture. Showing more would only slow the program down.
  bool is_ready() const { return Clock::now() - last_shown_ >= kRetrace; }
  void show(const PostedMenu* menu);
  void set_sprite(const Sprite& sprite);
  void wait_for_retraces(int count) { pacer_.wait(kRetracesPerSecond, uint32_t(std::max(count, 0))); }

  // Those since the last time.
  int take_retraces();
  std::chrono::milliseconds time_until_retrace(int count) const;

 private:
  static constexpr std::chrono::microseconds kRetrace{1000000 / kRetracesPerSecond};

  std::string caption() const;

  Gpu& gpu_;
  bool is_wanted_;
  std::shared_ptr<Display> display_;
  std::map<int32_t, std::string> titles_;
  Sprite sprite_;
  FramePacer pacer_;
  Clock::time_point last_shown_;
  Clock::time_point last_retrace_;
  std::optional<Clock::time_point> empty_since_;
};

}  // namespace glidetrace::iris
