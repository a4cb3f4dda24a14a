#include "interceptor/iris/input/stand_in.h"

namespace glidetrace::iris {

void StandIn::note_end_of_frame() {
  ++frame_;
  waits_ = 0;
  note_drawing();
  // A program that never asks for input can still be closed.
  for (size_t i = 0; i < script_.events.size() && script_.events[i].frame <= frame_; ++i) {
    if (script_.events[i].action == ScriptedEvent::Action::kClose) return play_due_events();
    if (i == Devices::kQueueRoom) break;
  }
}

void StandIn::note_drawing() {
  polls_ = 0;
  silent_since_.reset();
}

bool StandIn::note_poll() {
  polls_ = (polls_ + 1) % kPollsOfAWait;
  return polls_ == 0;
}

bool StandIn::is_due(const ScriptedEvent& event) const {
  return event.frame <= frame_ && (!event.waits_for_frame || frame_ > frame_of_last_event_);
}

void StandIn::play_first() {
  const ScriptedEvent event = script_.events.front();
  script_.events.pop_front();
  frame_of_last_event_ = frame_;
  waits_ = 0;
  silent_since_.reset();
  manager_.play(event);
}

void StandIn::play_due_events() {
  while (has_events() && is_due(script_.events.front())) play_first();
}

bool StandIn::play_next_event(bool has_timer) {
  if (!has_events() || (has_timer && ++waits_ <= kWaitsForTimers)) return false;
  play_first();
  return true;
}

std::optional<MenuChoice> StandIn::take_choice() {
  if (script_.choices.empty()) return std::nullopt;
  MenuChoice choice = std::move(script_.choices.front());
  script_.choices.pop_front();
  return choice;
}

bool StandIn::has_been_silent_too_long() {
  const auto now = std::chrono::steady_clock::now();
  if (!silent_since_) silent_since_ = now;
  return !has_events() && now - *silent_since_ > kLongestSilence;
}

}  // namespace glidetrace::iris
