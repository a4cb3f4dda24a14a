// Keeps the newest picture on the screen: over the title's window where that can be, and else in a window of its own.
#pragma once

#include <chrono>

#include "backend/window/x11/canvas.h"
#include "backend/window/x11/input_relay.h"
#include "backend/window/x11/input_reporter.h"
#include "backend/window/x11/title_finder.h"

namespace glidetrace::x11 {

class Presenter {
 public:
  Presenter(const Connection& x, WindowLink& link);

  // Deals with all that has come from the server or the link. Returns how soon to call again even if nothing comes.
  std::optional<std::chrono::milliseconds> update();

 private:
  using Clock = std::chrono::steady_clock;

  void place(bool has_new_picture);
  void open_own_window();
  Size own_window_size() const;
  void draw();
  void tell_of_closing();
  void watch_keyboard();
  void handle(XEvent& event);
  void handle_on_canvas(XEvent& event, Canvas& canvas);
  void note_key(unsigned keycode, Time time);

  const Connection& x_;
  WindowLink& link_;
  std::optional<TitleFinder> finder_;
  InputRelay relay_;
  std::optional<InputReporter> reporter_;
  std::optional<TitleWindow> title_;
  std::optional<Canvas> canvas_;
  std::string caption_;
  const SharedPicture* picture_ = nullptr;
  Size picture_size_;
  Sprite sprite_;
  std::optional<PlacedSprite> drawn_pointer_;
  bool needs_drawing_ = false;
  Clock::time_point next_look_;
  Clock::time_point last_covered_ = Clock::now();
  std::optional<int> input_extension_;
  std::optional<Time> last_hotkey_;
};

}  // namespace glidetrace::x11
