#include "interceptor/iris/input/desk.h"

#include "format/base/error.h"
#include "interceptor/iris/input/desk_parts.h"
#include "interceptor/live_view.h"

namespace glidetrace::iris {
namespace {

// Nothing if the colours never change by themselves.
std::optional<int> retraces_to_next_change(const ColorMaps& maps) {
  if (!maps.changes_with_time()) return std::nullopt;
  const int duration = maps.cycles[size_t(maps.small_map)].duration;
  int soonest = duration > 0 ? duration - maps.small_map_age : INT32_MAX;
  for (const ColorMaps::Blink& blink : maps.blinks)
    soonest = std::min(soonest, blink.rate - blink.age % std::max(blink.rate, 1));
  return std::max(soonest, 1);
}

}  // namespace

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
