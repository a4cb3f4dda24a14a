// A program that waits: for an event, for a choice in a menu, or somewhere that we cannot see.
#include "format/base/error.h"
#include "format/base/thread.h"
#include "interceptor/iris/input/desk_parts.h"

namespace glidetrace::iris {
namespace {

using namespace std::chrono_literals;

// A program that has not attended to its window for this long is taken to sleep. One that may be in select() is
// looked after more often.
constexpr std::chrono::milliseconds kLongestNeglect = 40ms, kRestOfLookout = 20ms, kRestWhileSelecting = 8ms;
constexpr std::chrono::milliseconds kLongestPause = 250ms;

// A wait for the user, without the lock.
struct Pause {
  std::shared_ptr<Display> display;
  uint32_t news_seen = 0;
  std::chrono::milliseconds longest{};
};

}  // namespace

// For a program that waits. False if only the user or a real clock can end that.
bool Desk::Parts::let_time_pass() {
  const std::optional<int> to_tick = devices_.retraces_to_next_tick();
  if (stand_in_.play_next_event(to_tick.has_value())) return true;
  if (screen_.is_open()) return false;
  if (stand_in_.has_been_silent_too_long()) {
    log::info("the program has only asked for input for {} seconds, and none can come: it ends",
              StandIn::kLongestSilence.count());
    owner_.end_program();
  }
  // The end of a frame is a retrace itself.
  const bool ends_frame = to_tick && machine().open && machine().maps.changes_with_time();
  devices_.pass_retraces(to_tick.value_or(1) - (ends_frame ? 1 : 0));
  if (ends_frame) owner_.pass_retraces(*to_tick);
  return to_tick.has_value();
}

// `is_done` runs under the lock, and has to be true if there is no window.
void Desk::Parts::wait_until(const std::function<bool()>& is_done) {
  std::optional<Pause> pause;
  const auto look = [&] {
    if (std::exchange(pause, std::nullopt)) --waiting_threads_;
    owner_.end_frame_if_screen_changed();
    // It is read first, so that nothing is missed which comes while the input is taken.
    const uint32_t news = screen_.is_open() ? screen_.controls().count_of_news() : 0;
    before_reading();
    pass_time_for_colors(true);
    const bool has_ended = is_done();
    settle();
    if (has_ended) return;
    if (activity_.has_changed_screen) show();
    const std::optional<int> to_tick = posted_ ? std::nullopt : devices_.retraces_to_next_tick();
    pause = {screen_.display(), news,
             to_tick ? std::min(screen_.time_until_retrace(*to_tick), kLongestPause) : kLongestPause};
    ++waiting_threads_;
  };
  // A handler that comes during the wait can make calls, or exit and leave a whole trace.
  const auto look_undisturbed = [&] {
    const BlockedSignals blocked;
    return owner_.between_calls(look);
  };
  while (look_undisturbed() && pause) pause->display->controls()->wait_for_news(pause->news_seen, pause->longest);
}

void Desk::Parts::wait_for_entry() {
  wait_until([&] {
    for (settle(); devices_.queue().empty() && let_time_pass();) settle();
    if (devices_.queue().empty() && !screen_.is_open()) {
      log::info("the program waits for input, and with no window and no scripted event left none can come: it ends");
      owner_.end_program();
    }
    return !devices_.queue().empty();
  });
}

// Nothing if it is up to the user.
std::optional<MenuOutcome> Desk::Parts::post_menu(int32_t menu) {
  menus_.get(menu);
  devices_.withdraw_release(Device::kMENUBUTTON);
  const std::optional<MenuChoice> choice = stand_in_.take_choice();
  if (!choice && screen_.is_open() && !posted_) {
    posted_.emplace(menus_, menu, manager_.pointer(), machine().screen());
    activity_.has_changed_screen = true;
    attend();
    return std::nullopt;
  }
  devices_.set_button_unseen(Device::kMENUBUTTON, false);
  if (!choice) throw Error("nothing is chosen, as there is no window, and no 'menu' line is left in a script");
  return menus_.outcome_of(menu, menus_.path_of(menu, *choice));
}

void Desk::Parts::run_menu(int32_t menu) {
  std::optional<MenuOutcome> outcome;
  bool is_posted = false;
  wait_until([&] {
    try {
      if (!std::exchange(is_posted, true)) outcome = post_menu(menu);
      if (!outcome && (posted_->choice() || !screen_.is_open())) {
        const MenuPath path = posted_->choice().value_or(MenuPath());
        posted_.reset();
        if (screen_.is_open()) show();
        outcome = menus_.outcome_of(menu, path);
      }
    } catch (const Error& error) {
      gpu_.diagnostics().warn("dopup: {}", printable(error.what()));
      outcome.emplace();
    }
    return outcome.has_value();
  });
  const int32_t result = outcome.value_or(MenuOutcome()).result();
  owner_.between_calls([&] { menu_result_ = result; });
}

void Desk::Parts::watch_over_program() {
  if (!lookout_) lookout_ = std::make_unique<Lookout>([this] { return look_out(); });
  lookout_->start();
}

// It leaves the lock alone while the program looks after its window.
std::optional<std::chrono::milliseconds> Desk::Parts::look_out() {
  bool is_needed = true;
  if (may_be_selecting_ || LiveScreen::Clock::now() - last_attended_.load() > kLongestNeglect) {
    owner_.between_calls([&] {
      attend();
      pass_time_for_colors(false);
      show_if_due();
      settle();
      is_needed = screen_.is_open();
    });
  }
  if (!is_needed) return std::nullopt;
  return may_be_selecting_ ? kRestWhileSelecting : kRestOfLookout;
}

}  // namespace glidetrace::iris
