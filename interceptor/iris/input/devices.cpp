#include "interceptor/iris/input/devices.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace glidetrace::iris {
namespace {

constexpr std::array kCursorDevices{Device::kCURSORX, Device::kCURSORY};
constexpr std::array kTimers{Device::kTIMER0, Device::kTIMER1, Device::kTIMER2, Device::kTIMER3};

}  // namespace

Devices::Devices(Size screen) : screen_(screen) { reset(); }

void Devices::reset() {
  const ScreenPlace place = mouse();
  for (auto& [device, state] : states_) state = {.value = is_button(device) ? state.value : 0};
  cursor_sources_ = kMouse;
  set_valuator(Device::kMOUSEX, place[0], 0, screen_.width - 1);
  set_valuator(Device::kMOUSEY, place[1], 0, screen_.height - 1);
  set_queued(Device::kREDRAW, true);
  set_queued(Device::kINPUTCHANGE, true);
}

Devices::State Devices::state_of(Device device) const {
  const auto found = states_.find(device);
  return found != states_.end() ? found->second : State();
}

Device Devices::source_of(Device device) const {
  if (device == Device::kCURSORX) return cursor_sources_[0];
  return device == Device::kCURSORY ? cursor_sources_[1] : device;
}

int Devices::value_of(Device device) const {
  return is_timer(device) ? static_cast<int>(retraces_ & INT32_MAX) : state_of(source_of(device)).value;
}

void Devices::set_queued(Device device, bool is_queued) {
  State& state = states_[device];
  if (!std::exchange(state.is_queued, is_queued)) state.reported = is_timer(device) ? 0 : value_of(device);
}

void Devices::set_valuator(Device device, int value, int least, int most) {
  State& state = states_[source_of(device)];
  state.least = std::min(least, most);
  state.most = std::max(least, most);
  state.reported = state.value = std::clamp(value, state.least, state.most);
  for (const Device cursor : kCursorDevices) {
    if (source_of(cursor) == source_of(device)) states_[cursor].reported = state.value;
  }
}

void Devices::attach_cursor(Device x, Device y) { cursor_sources_ = {source_of(x), source_of(y)}; }

void Devices::set_button(Device button, bool is_down) {
  State& state = states_[button];
  const int value = is_down ? 1 : 0;
  if (std::exchange(state.value, value) == value || !state.is_queued) return;
  std::deque<QueueEntry> entries{{button, int16_t(value)}};
  for (const Device tied : state.ties) {
    if (tied != Device::kNULLDEV) entries.push_back({tied, int16_t(value_of(tied))});
  }
  enter_together(entries);
}

void Devices::move(Device valuator, int value) {
  const Device source = source_of(valuator);
  State& state = states_[source];
  state.value = std::clamp(value, state.least, state.most);
  take_value(source, state.value);
  for (const Device cursor : kCursorDevices) {
    if (source_of(cursor) == source) take_value(cursor, state.value);
  }
}

void Devices::take_value(Device valuator, int value) {
  State& state = states_[valuator];
  if (std::abs(value - state.reported) < state.noise) return;
  state.reported = value;
  report(valuator, value);
}

void Devices::move_mouse(ScreenPlace place) {
  move(Device::kMOUSEX, place[0]);
  move(Device::kMOUSEY, place[1]);
}

void Devices::place_mouse(ScreenPlace place) {
  for (size_t axis = 0; axis < kMouse.size(); ++axis)
    set_valuator(kMouse[axis], place[axis], state_of(kMouse[axis]).least, state_of(kMouse[axis]).most);
}

void Devices::report(Device device, int value) {
  if (is_queued(device)) enter({device, int16_t(value)});
}

void Devices::pass_retraces(int count) {
  retraces_ += static_cast<uint32_t>(count);
  for (const Device timer : kTimers) {
    State& state = states_[timer];
    if (!state.is_queued) continue;
    state.reported += count;
    while (state.reported >= state.noise && queue_.size() < kRoomForTimers) {
      state.reported -= state.noise;
      enter({timer, int16_t(retraces_ - uint32_t(state.reported))});
    }
    state.reported %= state.noise;
  }
}

std::optional<int> Devices::retraces_to_next_tick() const {
  std::optional<int> soonest;
  for (const Device timer : kTimers) {
    const State state = state_of(timer);
    if (state.is_queued) soonest = std::min(soonest.value_or(INT32_MAX), std::max(state.noise - state.reported, 1));
  }
  return soonest;
}

// A program that has tied a button reads three entries for it, so they are lost together or not at all.
void Devices::enter_together(const std::deque<QueueEntry>& entries) {
  if (queue_.size() + entries.size() <= kQueueRoom) {
    queue_.insert(queue_.end(), entries.begin(), entries.end());
  } else if (is_queued(Device::kQFULL) && queue_.back().device != Device::kQFULL) {
    queue_.push_back({Device::kQFULL, 0});
  }
}

std::optional<QueueEntry> Devices::take() {
  if (queue_.empty()) return std::nullopt;
  const QueueEntry first = queue_.front();
  queue_.pop_front();
  return first;
}

void Devices::withdraw_release(Device button) {
  auto place = std::ranges::find(queue_, QueueEntry{button, 0});
  if (place == queue_.end()) return;
  place = queue_.erase(place);
  for (const Device tied : state_of(button).ties) {
    if (tied != Device::kNULLDEV && place != queue_.end() && place->device == tied) place = queue_.erase(place);
  }
}

}  // namespace glidetrace::iris
