// The window, with Dear ImGui in it.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "format/api/screen.h"
#include "format/base/text.h"

struct GLFWwindow;

namespace glidetrace::inspector {

// In GLFW's numbers. A letter is the one that the keyboard's layout has on the key.
struct KeyPress {
  int key = 0;
  int modifiers = 0;

  bool operator==(const KeyPress&) const = default;
};

class AppWindow {
 public:
  // Throws Error. Without a size, it takes most of the screen.
  explicit AppWindow(std::optional<Size> size);
  AppWindow(const AppWindow&) = delete;
  AppWindow& operator=(const AppWindow&) = delete;
  ~AppWindow();

  // From any thread: ends a wait().
  static void wake();
  // Returns once there is something to draw again, or after so many seconds.
  void wait(std::optional<double> seconds);

  void begin_frame(float text_scale);
  void end_frame();
  // Of this frame.
  std::optional<KeyPress> key_press() const { return key_press_; }
  std::vector<Path> take_dropped_files() { return std::exchange(dropped_, {}); }

  bool is_closed() const;
  void close();
  Size size() const;
  void set_title(const std::string& title);

 private:
  struct KeyEvent {
    KeyPress press;
    int scancode;
    bool is_repeat;
  };
  struct ModifierEvent {
    int modifiers;
  };
  struct ButtonEvent {
    int button;
    bool is_down;
    int modifiers;
    double time;
  };
  struct MoveEvent {
    float x;
    float y;
  };
  struct WheelEvent {
    double x;
    double y;
  };
  using Event = std::variant<KeyEvent, ModifierEvent, ButtonEvent, MoveEvent, WheelEvent, char32_t>;

  void listen();
  void feed_events();
  void feed_next_events();
  void feed_key(const KeyEvent& event);
  void feed_button(const ButtonEvent& event);

  GLFWwindow* window_ = nullptr;
  // This Dear ImGui looks at the state of keys and buttons once a frame, and would miss a quick press.
  std::deque<Event> events_;
  std::array<bool, 3> buttons_{};
  std::array<double, 3> click_times_{};
  int modifiers_ = 0;
  MoveEvent pointer_{-1, -1};
  std::optional<KeyPress> key_press_;
  std::vector<Path> dropped_;
  int frames_to_settle_ = 0;
  int frames_to_hold_input_ = 0;
  Size screen_;
  float scale_ = 0;
  std::string title_;
};

}  // namespace glidetrace::inspector
