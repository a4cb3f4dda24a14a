// Plays a script in the user's place, and keeps the time of a run that has no window. The same program gets the same
// events at the same calls in every run.
#pragma once

#include <chrono>

#include "interceptor/iris/input/window_manager.h"

namespace glidetrace::iris {

class StandIn {
 public:
  // So many polls with nothing drawn are a wait, and so many waits that timers end with no frame are enough of those.
  static constexpr int kPollsOfAWait = 50, kWaitsForTimers = 60;
  // For a program that waits again and again, draws nothing, and has no user.
  static constexpr std::chrono::seconds kLongestSilence{5};

  StandIn(Script script, WindowManager& manager) : script_(std::move(script)), manager_(manager) {}

  void note_end_of_frame();
  void note_drawing();
  void note_entry_read() { polls_ = 0; }
  // Whether the program has polled for so long that it is evidently waiting.
  bool note_poll();

  // Events come when the program asks for input, since by then it has queued its devices.
  void play_due_events();
  // For a program that waits. False if there is none, or if it is a timer's turn.
  bool play_next_event(bool has_timer);
  bool has_events() const { return !script_.events.empty(); }
  std::optional<MenuChoice> take_choice();

  // After a wait that no event has ended.
  bool has_been_silent_too_long();

 private:
  bool is_due(const ScriptedEvent& event) const;
  void play_first();

  Script script_;
  WindowManager& manager_;
  uint64_t frame_ = 0;
  uint64_t frame_of_last_event_ = 0;
  int polls_ = 0;
  int waits_ = 0;
  std::optional<std::chrono::steady_clock::time_point> silent_since_;
};

}  // namespace glidetrace::iris
