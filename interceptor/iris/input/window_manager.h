// Between the user and the devices: which window has the focus, where the pointer is on the screen, and what the
// window manager's devices report.
#pragma once

#include <utility>

#include "backend/iris/state/machine.h"
#include "backend/window/controls.h"
#include "interceptor/iris/input/script.h"

namespace glidetrace::iris {

class WindowManager {
 public:
  WindowManager(const Machine& machine, Devices& devices) : machine_(machine), devices_(devices) {}

  // After a call that may have changed them. Gives the ids of those that have gone.
  std::vector<int32_t> follow_windows();
  void handle(const InputEvent& event);
  // The same while a menu is up, which takes the buttons and the keys.
  void handle_unseen(const InputEvent& event);
  void play(const ScriptedEvent& event);

  // After setvaluator has moved the mouse: where the real pointer has to go, if it is in the window.
  std::optional<Pixel> follow_mouse();
  // Where the cursor is, if that is not at the real pointer.
  std::optional<Pixel> cursor_apart() const;
  Pixel pointer() const { return in_picture(pointer_); }

  // The window, or 0.
  int32_t focus() const { return focus_; }
  // Whether the user has closed the window, and the program has not asked to hear of that.
  bool take_wish_to_end() { return std::exchange(wants_program_ended_, false); }

 private:
  struct Placement {
    ScreenPlace corner{};
    Size size;

    bool operator==(const Placement&) const = default;
  };

  Pixel in_picture(ScreenPlace place) const;
  ScreenPlace on_screen(Pixel pixel) const;
  int32_t current_window() const { return machine_.open ? machine_.window()->id : 0; }
  int32_t window_under_mouse() const;
  void give_focus(int32_t window);
  void focus_under_mouse();
  void set_button(Device button, bool is_down);
  void ask_for_redraw(int32_t window);
  void tell_each_window(Device device);
  void close();

  const Machine& machine_;
  Devices& devices_;
  std::map<int32_t, Placement> placements_;
  bool has_placed_mouse_ = false;
  bool is_hidden_ = false;
  bool has_pointer_ = false;
  ScreenPlace pointer_{};  // the real one
  ScreenPlace lead_{};     // of the mouse over that, since a setvaluator to where the pointer cannot go
  int32_t focus_ = 0;
  bool wants_program_ended_ = false;
};

}  // namespace glidetrace::iris
