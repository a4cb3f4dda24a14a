#include "interceptor/iris/input/desk.h"

#include <atomic>

#include "format/base/error.h"
#include "format/base/thread.h"
#include "interceptor/iris/input/device_calls.h"
#include "interceptor/iris/input/live_screen.h"
#include "interceptor/iris/input/lookout.h"
#include "interceptor/iris/input/queue_signal.h"
#include "interceptor/iris/input/stand_in.h"
#include "interceptor/live_view.h"

namespace glidetrace::iris {
namespace {

using namespace std::chrono_literals;

// A program that has not attended to its window for this long is taken to sleep. One that may be in select() is
// looked after more often.
constexpr std::chrono::milliseconds kLongestNeglect = 40ms, kRestOfLookout = 20ms, kRestWhileSelecting = 8ms;
constexpr std::chrono::milliseconds kLongestPause = 250ms;

// Nothing if the colours never change by themselves.
std::optional<int> retraces_to_next_change(const ColorMaps& maps) {
  if (!maps.changes_with_time()) return std::nullopt;
  const int duration = maps.cycles[size_t(maps.small_map)].duration;
  int soonest = duration > 0 ? duration - maps.small_map_age : INT32_MAX;
  for (const ColorMaps::Blink& blink : maps.blinks)
    soonest = std::min(soonest, blink.rate - blink.age % std::max(blink.rate, 1));
  return std::max(soonest, 1);
}

// A wait for the user, without the lock.
struct Pause {
  std::shared_ptr<Display> display;
  uint32_t news_seen = 0;
  std::chrono::milliseconds longest{};
};

}  // namespace

class Desk::Parts {
 public:
  Parts(Owner& owner, Gpu& gpu, const Settings& settings, Activity& activity)
      : owner_(owner),
        gpu_(gpu),
        activity_(activity),
        stand_in_(settings.events ? Script::read(*settings.events) : Script(), manager_),
        screen_(gpu, settings.window) {}

  void wait_for_entry();
  void run_menu(int32_t menu);
  Answer execute(const Call& call, std::span<const uintptr_t> menu_arguments);
  void follow(const Call& call);
  void note_end_of_frame();
  void continue_in_child();

  const Machine& machine() const { return machine_of(gpu_.state()); }
  Gpu& gpu() { return gpu_; }
  const Devices& devices() const { return devices_; }
  LiveScreen& screen() { return screen_; }

 private:
  int32_t current_window() const { return machine().open ? machine().window()->id : 0; }
  int32_t carry_out(const Call& call, std::span<const uintptr_t> menu_arguments);
  template <class IsDone>
  void wait_until(IsDone is_done);
  std::optional<MenuOutcome> post_menu(int32_t menu);

  void attend();
  void take_input();
  void pass_time_for_colors(bool picture_is_whole);
  void show();
  void show_if_due();
  void signal_queue();
  void settle();
  void after_reading(Function function);
  void after_control(const Call& call);
  void before_reading();
  bool let_time_pass();
  void watch_over_program();
  std::optional<std::chrono::milliseconds> look_out();

  Owner& owner_;
  Gpu& gpu_;
  Activity& activity_;
  Devices devices_{machine().board.screen};
  WindowManager manager_{machine(), devices_};
  StandIn stand_in_;
  LiveScreen screen_;
  Cursors cursors_;
  Menus menus_;
  std::optional<PostedMenu> posted_;
  int32_t menu_result_ = -1;
  QueueSignal queue_signal_;
  Buffer output_;
  int unpassed_retraces_ = 0;  // that the colour maps have not heard of
  int waiting_threads_ = 0;
  uint64_t frames_ended_ = 0;
  uint64_t frames_at_last_sync_ = 0;

  std::unique_ptr<Lookout> lookout_;
  std::atomic<LiveScreen::Clock::time_point> last_attended_;
  std::atomic<bool> may_be_selecting_ = false;
};

// All that the live window needs from time to time.
void Desk::Parts::attend() {
  screen_.follow_windows();
  if (!screen_.is_open()) return;
  last_attended_ = LiveScreen::Clock::now();
  const int retraces = screen_.take_retraces();
  devices_.pass_retraces(retraces);
  unpassed_retraces_ = machine().maps.changes_with_time() ? std::min<int>(unpassed_retraces_ + retraces, INT16_MAX) : 0;
  take_input();
  Sprite sprite = cursors_.sprite_for(posted_                 ? -1
                                      : manager_.focus() != 0 ? manager_.focus()
                                                              : current_window(),
                                      machine().maps);
  if (const std::optional<Pixel> place = posted_ ? std::nullopt : manager_.cursor_apart()) {
    sprite.is_pinned = true;
    sprite.pin = *place;
  }
  screen_.set_sprite(sprite);
  if (retraces > 0 && warn_if_lost(screen_.display()->take_events(), gpu_.diagnostics())) screen_.close_for_good();
}

void Desk::Parts::take_input() {
  while (const std::optional<InputEvent> event = screen_.controls().take_input()) {
    if (posted_ && !posted_->choice()) {
      posted_->handle(*event);
      manager_.handle_unseen(*event);
      activity_.has_changed_screen = true;
    } else {
      manager_.handle(*event);
    }
  }
}

// It ends a frame, and so must not come while one is being drawn.
void Desk::Parts::pass_time_for_colors(bool picture_is_whole) {
  const bool has_drawn = std::exchange(activity_.has_drawn, false);
  if (has_drawn) stand_in_.note_drawing();
  if (!machine().open || machine().primitive.began_with) return;
  if (has_drawn && (!picture_is_whole || machine().window()->configuration.is_double[size_t(Layer::kNormal)])) return;
  const std::optional<int> due = retraces_to_next_change(machine().maps);
  if (due && unpassed_retraces_ >= *due) owner_.pass_retraces(std::exchange(unpassed_retraces_, 0));
}

void Desk::Parts::show() {
  activity_.has_changed_screen = false;
  screen_.show(posted_ ? &*posted_ : nullptr);
}

void Desk::Parts::show_if_due() {
  if (screen_.is_open() && activity_.has_changed_screen && screen_.is_ready()) show();
}

// With a script, or a timer and no window, qread never blocks.
void Desk::Parts::signal_queue() {
  const bool has_entry = !devices_.queue().empty();
  if (has_entry && waiting_threads_ > 0 && screen_.is_open()) screen_.controls().tell_news();
  if (queue_signal_.is_in_use())
    queue_signal_.set(has_entry || stand_in_.has_events() || (!screen_.is_open() && devices_.retraces_to_next_tick()));
}

// Between calls, after anything that may have brought input.
void Desk::Parts::settle() {
  signal_queue();
  if (!manager_.take_wish_to_end()) return;
  log::info("the window was closed, and the program has queued neither WINQUIT nor WINSHUT: it ends");
  owner_.end_program();
}

void Desk::Parts::before_reading() {
  attend();
  show_if_due();
  stand_in_.play_due_events();
}

void Desk::Parts::after_reading(Function function) {
  pass_time_for_colors(true);
  if (waits_for_user(function)) {
    stand_in_.note_entry_read();
  } else if (stand_in_.note_poll()) {
    let_time_pass();
  }
}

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
template <class IsDone>
void Desk::Parts::wait_until(IsDone is_done) {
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

int32_t Desk::Parts::carry_out(const Call& call, std::span<const uintptr_t> menu_arguments) {
  const Function function = function_of(call);
  if (function == Function::dopup) return std::exchange(menu_result_, -1);
  if (function >= Function::newpup) return run_menu_call(call, menus_, menu_arguments);
  if (function == Function::qgetfd) {
    may_be_selecting_ = true;
    return queue_signal_.descriptor();
  }
  if (function == Function::wintitle) {
    screen_.set_title(current_window(), text_of(call));
    return 0;
  }
  if (function >= Function::curson) {
    run_cursor_call(call, cursors_, current_window(), output_);
    return 0;
  }
  // What the user has done so far is not for a device that is queued only now.
  if (call.role() != Role::kReadsInput) attend();
  const int32_t result = run_device_call(call, devices_, output_);
  if (function == Function::setvaluator &&
      std::ranges::count(Devices::kMouse, devices_.source_of(Device(call.arguments[0]))) > 0) {
    const std::optional<Pixel> place = manager_.follow_mouse();
    if (place && screen_.is_open()) screen_.controls().move_pointer(*place);
  }
  return result;
}

Answer Desk::Parts::execute(const Call& call, std::span<const uintptr_t> menu_arguments) {
  if (call.role() == Role::kReadsInput && !waits_for_user(function_of(call))) before_reading();
  output_.clear();
  int32_t result = 0;
  try {
    result = carry_out(call, menu_arguments);
  } catch (const Error& error) {
    gpu_.diagnostics().warn("{}: {}", call.signature->name, error.what());
  }
  signal_queue();
  return {static_cast<uint32_t>(result), output_};
}

void Desk::Parts::follow(const Call& call) {
  if (function_of(call) == Function::passRetraces) return;
  call.role() == Role::kReadsInput ? after_reading(function_of(call)) : after_control(call);
  settle();
}

void Desk::Parts::after_control(const Call& call) {
  const Function function = function_of(call);
  const bool waits_for_retrace = call.kind() == Kind::kSwap || function == Function::gsync;
  if (!waits_for_retrace && call.role() != Role::kWaits) {
    for (const int32_t window : manager_.follow_windows()) {
      cursors_.forget(window);
      screen_.forget(window);
    }
    activity_.has_changed_screen = true;
  }
  if (function == Function::winopen || function == Function::getport)
    screen_.set_title(current_window(), text_of(call));
  if (function == Function::winpop || function == Function::winpush)
    devices_.report(Device::kDEPTHCHANGE, current_window());
  if (function == Function::gexit) screen_.close();
  if (function == Function::greset || function == Function::ginit || function == Function::gbegin) {
    devices_.reset();
    cursors_.reset(current_window());
  }
  const bool has_ended_frame = std::exchange(frames_at_last_sync_, frames_ended_) != frames_ended_;
  if (function == Function::gsync && !has_ended_frame && !screen_.is_open()) devices_.pass_retraces(1);

  attend();
  if (!screen_.is_open()) return;
  watch_over_program();
  call.kind() == Kind::kSwap ? show() : show_if_due();
  if (waits_for_retrace && machine().open) {
    screen_.wait_for_retraces(call.kind() == Kind::kSwap ? machine().window()->modes.settings.swapinterval.interval
                                                         : 1);
    attend();
    unpassed_retraces_ = 0;
  } else if (call.role() == Role::kWaits) {
    pass_time_for_colors(true);
  }
}

void Desk::Parts::note_end_of_frame() {
  ++frames_ended_;
  if (!screen_.is_open()) devices_.pass_retraces(1);
  stand_in_.note_end_of_frame();
  if (screen_.is_open() && activity_.has_changed_screen && screen_.is_ready()) {
    attend();
    show_if_due();
  }
  settle();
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

// The thread stayed with the parent.
void Desk::Parts::continue_in_child() {
  std::ignore = lookout_.release();
  screen_.abandon();
  posted_.reset();
  waiting_threads_ = 0;
}

Desk::Desk(Owner& owner, Gpu& gpu, const Settings& settings)
    : parts_(std::make_unique<Parts>(owner, gpu, settings, activity_)) {}

Desk::~Desk() = default;

size_t Desk::count_menu_arguments(std::string_view entries) { return Menus::count_arguments(entries); }

void Desk::wait_for_user(Function function, int32_t menu) {
  function == Function::dopup ? parts_->run_menu(menu) : parts_->wait_for_entry();
}

Answer Desk::execute(const Call& call, std::span<const uintptr_t> menu_arguments) {
  return parts_->execute(call, menu_arguments);
}

size_t Desk::output_size_bound(const Call& call) { return bound_of_input_answer(call); }

Rect Desk::part_of(const Call& clear) {
  const Size size = parts_->machine().screen();
  const Rect area = parts_->gpu().area_changed_by(clear);
  return area.contains(Rect{0, 0, size.width, size.height}) ? Rect() : area;
}

void Desk::follow(const Call& call) { parts_->follow(call); }

void Desk::note_end_of_frame() { parts_->note_end_of_frame(); }

std::array<int, 2> Desk::cursor_position() { return parts_->devices().cursor(); }

bool Desk::take_hotkey() { return parts_->screen().is_open() && parts_->screen().display()->take_hotkey(); }

void Desk::close() { parts_->screen().close_for_good(); }

void Desk::continue_in_child() { parts_->continue_in_child(); }

}  // namespace glidetrace::iris
