// Buttons, valuators and timers, and the queue that they report to: chapter 5 of the guide.
#pragma once

#include <array>
#include <deque>
#include <map>
#include <optional>

#include "format/api/screen.h"
#include "format/iris/constants.h"

namespace glidetrace::iris {

// Table 5-1, with the ranges that programs may define.
constexpr bool is_button(Device device) {
  const auto number = static_cast<int>(device);
  return (number >= 0x001 && number <= 0x0FF) || (number >= 0xF00 && number <= 0x2FFF);
}
constexpr bool is_valuator(Device device) {
  const auto number = static_cast<int>(device);
  return (number >= 0x100 && number <= 0x1FF) || (number >= 0x3000 && number <= 0x3FFF);
}
constexpr bool is_timer(Device device) { return device >= Device::kTIMER0 && device <= Device::kTIMER3; }

// On the screen, where y runs up.
using ScreenPlace = std::array<int, 2>;

struct QueueEntry {
  Device device = Device::kNULLDEV;
  int16_t value = 0;

  bool operator==(const QueueEntry&) const = default;
};

class Devices {
 public:
  static constexpr size_t kQueueRoom = 101;
  // Timers leave the rest to the user, so that a slow program still hears its keys.
  static constexpr size_t kRoomForTimers = 50;
  static constexpr std::array kMouse{Device::kMOUSEX, Device::kMOUSEY};

  explicit Devices(Size screen);

  // As greset does. The queue, the mouse and the buttons stay as they are.
  void reset();
  void set_queued(Device device, bool is_queued);
  void tie(Device button, Device first, Device second) { states_[button].ties = {first, second}; }
  void set_noise(Device device, int delta) { states_[device].noise = std::max(delta, 1); }
  // It makes no entry.
  void set_valuator(Device device, int value, int least, int most);
  void attach_cursor(Device x, Device y);

  bool is_queued(Device device) const { return state_of(device).is_queued; }
  int value_of(Device device) const;
  ScreenPlace mouse() const { return {value_of(kMouse[0]), value_of(kMouse[1])}; }
  ScreenPlace cursor() const { return {value_of(Device::kCURSORX), value_of(Device::kCURSORY)}; }
  // Another one for CURSORX and CURSORY.
  Device source_of(Device device) const;

  void set_button(Device button, bool is_down);
  // For a button that a menu takes.
  void set_button_unseen(Device button, bool is_down) { states_[button].value = is_down ? 1 : 0; }
  void move(Device valuator, int value);
  void move_mouse(ScreenPlace place);
  // It makes no entry.
  void place_mouse(ScreenPlace place);
  // For a pseudo-device. It does nothing unless that is queued.
  void report(Device device, int value);

  void pass_retraces(int count);
  // Nothing if no timer is queued.
  std::optional<int> retraces_to_next_tick() const;

  const std::deque<QueueEntry>& queue() const { return queue_; }
  void enter(QueueEntry entry) { enter_together({entry}); }
  std::optional<QueueEntry> take();
  void empty_queue() { queue_.clear(); }
  // The first one, with what is tied to it.
  void withdraw_release(Device button);

 private:
  struct State {
    int value = 0;
    int least = INT16_MIN;
    int most = INT16_MAX;
    int noise = 1;
    int reported = 0;  // the value at the last entry; for a timer, the retraces since then
    bool is_queued = false;
    std::array<Device, 2> ties{};
  };

  State state_of(Device device) const;
  void enter_together(const std::deque<QueueEntry>& entries);
  void take_value(Device valuator, int value);

  Size screen_;
  std::map<Device, State> states_;
  std::array<Device, 2> cursor_sources_ = kMouse;
  std::deque<QueueEntry> queue_;
  uint32_t retraces_ = 0;
};

}  // namespace glidetrace::iris
