#include "interceptor/iris/input/window_manager.h"

#include <algorithm>
#include <utility>

#include "backend/iris/scan_out.h"
#include "interceptor/iris/input/keyboard.h"

namespace glidetrace::iris {
namespace {

// By X's numbers, from 1.
constexpr std::array kMouseButtons{Device::kLEFTMOUSE, Device::kMIDDLEMOUSE, Device::kRIGHTMOUSE};
constexpr int kRawRelease = 0x100;

std::optional<Device> button_of(const InputEvent& event) {
  using enum InputEvent::Kind;
  if (event.kind == kKeyDown || event.kind == kKeyUp) return key_for_keysym(event.code);
  const bool is_of_mouse =
      (event.kind == kButtonDown || event.kind == kButtonUp) && event.code - 1 < kMouseButtons.size();
  return is_of_mouse ? std::optional(kMouseButtons[event.code - 1]) : std::nullopt;
}

bool is_press(const InputEvent& event) {
  return event.kind == InputEvent::Kind::kKeyDown || event.kind == InputEvent::Kind::kButtonDown;
}

}  // namespace

Pixel WindowManager::in_picture(ScreenPlace place) const {
  const PictureArea area(machine_);
  return {place[0] - area.x, area.y + area.size.height - 1 - place[1]};
}

ScreenPlace WindowManager::on_screen(Pixel pixel) const {
  const PictureArea area(machine_);
  return {area.x + pixel.x, area.y + area.size.height - 1 - pixel.y};
}

std::vector<int32_t> WindowManager::follow_windows() {
  std::map<int32_t, Placement> earlier = std::exchange(placements_, {});
  for (const Window& window : machine_.windows) {
    if (!machine_.open) break;
    const Placement placement = placements_[window.id] = {{window.x, window.y}, window.size};
    const auto known = earlier.extract(window.id);
    if (!window.is_visible) continue;
    if (!known || known.mapped() != placement) ask_for_redraw(window.id);
    // The user has just placed the first window.
    if (!std::exchange(has_placed_mouse_, true)) {
      devices_.place_mouse({window.x + window.size.width / 2, window.y + window.size.height / 2});
      pointer_ = devices_.mouse();
    }
  }
  std::vector<int32_t> gone;
  gone.reserve(earlier.size());
  for (const auto& [id, placement] : earlier) gone.push_back(id);
  if (earlier.contains(focus_)) give_focus(has_pointer_ ? window_under_mouse() : 0);
  return gone;
}

void WindowManager::ask_for_redraw(int32_t window) {
  if (std::ranges::count(devices_.queue(), QueueEntry{Device::kREDRAW, int16_t(window)}) == 0)
    devices_.report(Device::kREDRAW, window);
}

void WindowManager::tell_each_window(Device device) {
  for (const auto& [id, placement] : placements_) devices_.report(device, id);
}

int32_t WindowManager::window_under_mouse() const {
  const auto [x, y] = devices_.mouse();
  int32_t top = 0;
  for (const Window& window : machine_.windows) {
    if (machine_.open && window.is_visible && window.bounds().contains(x - window.x, y - window.y)) top = window.id;
  }
  return top;
}

void WindowManager::give_focus(int32_t window) {
  if (std::exchange(focus_, window) != window) devices_.report(Device::kINPUTCHANGE, window);
}

// A window keeps the focus through a drag, and while the mouse is over none.
void WindowManager::focus_under_mouse() {
  const bool drags = std::ranges::any_of(kMouseButtons, [&](Device each) { return devices_.value_of(each) != 0; });
  if (const int32_t window = window_under_mouse(); window != 0 && !drags) give_focus(window);
  if (focus_ == 0) give_focus(current_window());
}

void WindowManager::set_button(Device button, bool is_down) {
  if (is_down) focus_under_mouse();
  if (is_key(button) && is_down != (devices_.value_of(button) != 0))
    devices_.report(Device::kRAWKEYBD, int(button) + (is_down ? 0 : kRawRelease));
  devices_.set_button(button, is_down);
}

void WindowManager::close() {
  const Device device = devices_.is_queued(Device::kWINQUIT) ? Device::kWINQUIT : Device::kWINSHUT;
  wants_program_ended_ = !devices_.is_queued(device);
  devices_.report(device, focus_ != 0 ? focus_ : current_window());
}

void WindowManager::handle(const InputEvent& event) {
  if (const std::optional<Device> button = button_of(event)) return set_button(*button, is_press(event));
  switch (event.kind) {
    case InputEvent::Kind::kCharacter: return devices_.report(Device::kKEYBD, int(event.code));
    case InputEvent::Kind::kMotion:
      pointer_ = on_screen(event.place);
      devices_.move_mouse({pointer_[0] + lead_[0], pointer_[1] + lead_[1]});
      if (has_pointer_) focus_under_mouse();
      return;
    case InputEvent::Kind::kEnter: has_pointer_ = true; return focus_under_mouse();
    case InputEvent::Kind::kLeave:
      has_pointer_ = false;
      lead_ = {};
      return give_focus(0);
    case InputEvent::Kind::kHidden: is_hidden_ = true; return tell_each_window(Device::kWINFREEZE);
    case InputEvent::Kind::kShown:
      if (std::exchange(is_hidden_, false)) tell_each_window(Device::kWINTHAW);
      return;
    case InputEvent::Kind::kClose: return close();
    default: return;
  }
}

// A key that goes down now stays up for the program, which therefore hears nothing of its release.
void WindowManager::handle_unseen(const InputEvent& event) {
  const std::optional<Device> button = button_of(event);
  if (button && !is_key(*button)) return devices_.set_button_unseen(*button, is_press(event));
  if (!is_press(event) && event.kind != InputEvent::Kind::kCharacter) handle(event);
}

void WindowManager::play(const ScriptedEvent& event) {
  const auto is_down = [&](Device left, Device right) {
    return devices_.value_of(left) + devices_.value_of(right) > 0;
  };
  switch (event.action) {
    case ScriptedEvent::Action::kPress: {
      set_button(event.device, true);
      const Keystroke stroke{event.device, is_down(Device::kLEFTSHIFTKEY, Device::kRIGHTSHIFTKEY)};
      if (const std::optional<char> typed = character_of(stroke, is_down(Device::kLEFTCTRLKEY, Device::kRIGHTCTRLKEY)))
        devices_.report(Device::kKEYBD, *typed);
      return;
    }
    case ScriptedEvent::Action::kRelease: return set_button(event.device, false);
    case ScriptedEvent::Action::kMouse:
      if (focus_ == 0) give_focus(current_window());
      devices_.move_mouse(event.values);
      return focus_under_mouse();
    case ScriptedEvent::Action::kValuator: return devices_.move(event.device, event.values[0]);
    case ScriptedEvent::Action::kRedraw: return tell_each_window(Device::kREDRAW);
    case ScriptedEvent::Action::kClose: return close();
  }
}

// Along an axis where the mouse is outside the picture, the pointer goes to the middle, to have room both ways.
std::optional<Pixel> WindowManager::follow_mouse() {
  const ScreenPlace mouse = devices_.mouse();
  has_placed_mouse_ = true;
  if (!has_pointer_) {
    pointer_ = mouse;
    return std::nullopt;
  }
  const Size size = PictureArea(machine_).size;
  const Pixel wanted = in_picture(mouse);
  const Pixel target{wanted.x >= 0 && wanted.x < size.width ? wanted.x : size.width / 2,
                     wanted.y >= 0 && wanted.y < size.height ? wanted.y : size.height / 2};
  pointer_ = on_screen(target);
  lead_ = {mouse[0] - pointer_[0], mouse[1] - pointer_[1]};
  return target;
}

std::optional<Pixel> WindowManager::cursor_apart() const {
  return devices_.cursor() != pointer_ ? std::optional(in_picture(devices_.cursor())) : std::nullopt;
}

}  // namespace glidetrace::iris
