#include "interceptor/session.h"

#include <cstdio>
#include <cstdlib>

#include "backend/library/load_driver.h"
#include "format/base/crew.h"
#include "format/base/float_mode.h"
#include "format/base/log.h"

namespace glidetrace {
namespace {

// Another thread may be stuck in the driver, and the journal has every call anyway.
constexpr std::chrono::seconds kLongestWaitAtExit{2};
constexpr size_t kMaxCommandBytes = 16 * kKibibyte;

bool is_loaded_as_driver() {
  std::error_code error;
  const std::optional<std::string> served = environment_variable(kServeVariable);
  return served && std::filesystem::equivalent(path_from_utf8(*served), own_module_path(), error);
}

Settings settings_with_log(bool serves_as_driver) {
  Settings settings = load_settings(start_folder());
  settings.file_is_chosen = settings.file.has_value();
  if (!settings.file) settings.file = default_trace_path();
  if (serves_as_driver) settings.driver.reset();
  const Path log_path = settings.log.value_or(default_log_path(*settings.file));
  if (!log_path.empty() && log_path.filename() != "-" && !log::send_to_file(log_path)) {
    std::error_code error;
    log::send_to_file(std::filesystem::temp_directory_path(error) / log_path.filename());
  }
  for (const std::string& complaint : settings.complaints) log::warn("{}", complaint);
  return settings;
}

std::vector<std::string> bounded_command_line() {
  std::vector<std::string> words;
  size_t bytes = 0;
  for (const std::string& word : command_line()) {
    if ((bytes += word.size() + 1) > kMaxCommandBytes) break;
    words.push_back(word);
  }
  return words;
}

}  // namespace

[[gnu::tls_model("initial-exec")]] constinit thread_local Session::Thread Session::this_thread{};

Session::Session()
    : lock_(this_thread.number()),
      serves_as_driver_(is_loaded_as_driver()),
      settings_(settings_with_log(serves_as_driver_)) {}

void Session::show_live() {
  if (settings_.window) view_.emplace(gpu());
}

void Session::start_recording(Api api, std::string board, bool forwards) {
  if (serves_as_driver_) return;
  Header header{.api = api, .command = bounded_command_line(), .board = std::move(board)};
  if (forwards) header.driver = to_utf8(settings_.driver->filename());
  recorder_.emplace(settings_, std::move(header), [this](const CallSink& sink) { set_scene(sink); });
}

bool Session::interrupts_call(uintptr_t here) {
  return call_stack_.is_within({this_thread.call_began_at, this_thread.call_returns_to}, here);
}

// The title has jumped out of it, from a driver's error callback or from the handler of a fault.
void Session::give_up_call() {
  if (this_thread.call_began_at == 0) return;
  give_up_driver_call();
  unlock();
  this_thread.call_began_at = 0;
}

bool Session::run_between_calls(const std::function<void()>& work) {
  const NoCancellation no_cancellation;
  const SavedErrorCodes saved;
  const Slot here = to_slot(__builtin_frame_address(0));
  if (this_thread.call_began_at != 0 && interrupts_call(here)) return false;
  give_up_call();
  this_thread.call_returns_to = to_slot(__builtin_return_address(0));
  this_thread.call_began_at = here;
  const bool is_locked = lock();
  if (is_locked) {
    const DefaultFloatMode float_mode;
    try {
      follow_fork();
      work();
    } catch (const std::exception& error) {
      gpu().diagnostics().warn("a call failed: {}", error.what());
    }
    unlock();
  }
  this_thread.call_began_at = 0;
  return is_locked;
}

void Session::count_this_thread() {
  if (this_thread.is_counted) return;
  const BlockedSignals blocked;  // A handler may make calls.
  if (!watch_this_thread()) return;
  const std::lock_guard lock(*callers_mutex_);
  ++callers_;
  Crew::resume_all();
  this_thread.is_counted = true;
  this_thread.is_main = is_main_thread();
}

bool Session::thread_ends() noexcept {
  give_up_call();
  const BlockedSignals blocked;
  const std::lock_guard lock(*callers_mutex_);
  this_thread.is_counted = false;
  if (--callers_ > 0) return false;
  Crew::suspend_all();
  if (view_) view_->suspend();
  dismiss_system_threads();
  return true;
}

void Session::begin_call(const Call& call, const Rect& written, size_t output_size) {
  if (clock_.ends_before(call, written)) end_frame();
  if (recorder_) recorder_->begin(call, output_size);
}

void Session::end_call(const Call& call, const Rect& written, const Answer& answer, const LiveView::Wishes& wishes) {
  if (recorder_ && call.signature->answers) recorder_->answer(answer);
  const bool ends_frame = clock_.ends_after(call, written, gpu().state().open);
  if (ends_frame) end_frame();
  if (!view_ || call.kind() == Kind::kDraw || other_threads_were_killed()) return;
  const NoCancellation no_cancellation;
  const DefaultFloatMode float_mode;
  // Sizing the title's window runs its window procedure, which may make calls.
  const Slot began_at = this_thread.call_began_at;
  if (call.role() == Role::kOpens) this_thread.call_began_at = 0;
  view_->after(call, wishes, ends_frame);
  this_thread.call_began_at = began_at;
}

// Libraries that are unloaded after ours may still make calls.
void Session::after_title_call(const Signature& signature) {
  const bool may_be_last = signature.role == Role::kStops ||
                           (has_ended_ && (signature.kind == Kind::kSwap || signature.role == Role::kCloses));
  if (recorder_ && may_be_last) recorder_->finish();
  // A title may now unload its renderer.
  if (signature.role == Role::kStops || signature.role == Role::kCloses) caller_finder_.forget();
}

void Session::end_frame() {
  clock_.start_frame();
  if (recorder_) {
    recorder_->end_frame(settings_.trigger_frames > 0 &&
                         (take_system_hotkey() || (view_ && view_->take_hotkey()) || take_own_hotkey()));
  }
  note_end_of_frame();
  if (clock_.frames_ended() != settings_.frame_limit || serves_as_driver_ || has_ended_) return;
  log::info("the limit of {} is reached", counted(settings_.frame_limit, "frame"));
  end_title();
}

void Session::end_changed_frame() {
  if (clock_.screen_has_changed()) end_frame();
}

void Session::end_title() {
  const bool is_exiting = std::exchange(is_ending_title_, true) || has_ended_;
  give_up_call();
  if (!is_exiting) std::exit(0);
  // One of the title's exit handlers has brought us here, and exit() must not be called twice.
  end();
  std::fflush(nullptr);
  std::_Exit(0);
}

void Session::end() noexcept {
  const NoCancellation no_cancellation;
  // If a signal handler exits in the middle of our work, the journal is all that can be trusted.
  if (interrupts_call(to_slot(__builtin_frame_address(0))) && !is_inside_driver()) return;
  const DefaultFloatMode float_mode;
  count_this_thread();
  if (!lock_->lock(this_thread.number(), std::chrono::steady_clock::now() + kLongestWaitAtExit)) return;
  if (!in_new_child_) finish();
  unlock();
}

void Session::finish() {
  end_shortcuts();
  has_ended_ = true;
  if (recorder_) {
    record_remains();
    recorder_->finish();
  }
  if (view_ && !other_threads_were_killed()) view_->close();
  close_own_window();
}

void Session::before_fork() {
  count_this_thread();
  lock();
  // A crash handler may fork a debugger in the middle of our work.
  if (!in_new_child_ && !interrupts_call(to_slot(__builtin_frame_address(0)))) gpu().finished();
}

void Session::after_fork_in_parent() { unlock(); }

void Session::after_fork_in_child() {
  lock_.emplace(this_thread.number());  // The parent's thread held it.
  in_new_child_ = true;
  end_shortcuts();
  callers_mutex_.emplace();
  callers_ = 1;
  Crew::forget_all();
}

// Most children go on to exec. One that makes calls gets threads and a trace of its own.
void Session::continue_in_child() {
  const DefaultFloatMode float_mode;
  in_new_child_ = false;
  replace_drawing_threads();
  if (view_) view_->abandon();
  if (recorder_) recorder_->continue_in_child();
}

}  // namespace glidetrace
