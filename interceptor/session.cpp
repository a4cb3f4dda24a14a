#include "interceptor/session.h"

#include "format/base/crew.h"
#include "format/base/error.h"
#include "format/base/log.h"
#include "interceptor/glide/outputs.h"
#include "interceptor/process.h"

namespace glidetrace {
namespace {

// Another thread may be stuck in the driver, and the journal has every call anyway.
constexpr std::chrono::seconds kLongestWaitAtExit{2};
constexpr size_t kMaxCommandBytes = 16 * kKibibyte;

struct Caller {
  volatile uintptr_t call_began_at;  // where on its stack, or 0 between calls
  volatile uintptr_t call_returns_to;
  bool is_counted;
  bool is_main;
};

[[gnu::tls_model("initial-exec")]] thread_local Caller this_caller;

uintptr_t number_of(const Caller& caller) { return std::bit_cast<uintptr_t>(&caller); }
uintptr_t this_thread() { return number_of(this_caller); }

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

Session::Session(Api api) : Session(api, DefaultFloatMode()) {}

Session::Session(Api api, const DefaultFloatMode& /*meanwhile*/)
    : lock_(this_thread()),
      serves_as_driver_(is_loaded_as_driver()),
      settings_(settings_with_log(serves_as_driver_)),
      voodoo_(api, settings_.board, nullptr),
      capture_(voodoo_),
      software_(voodoo_) {
  if (settings_.driver) load_driver();
  if (!forwarding_) {
    voodoo_.exchange_rasterizer(make_rasterizer(settings_.raster));
    if (settings_.window) view_.emplace(voodoo_);
  }
  lfb_.emplace(voodoo_, device(), !forwarding_, [this](Call write) { perform(write, {}); });
  if (serves_as_driver_) return;
  Header header{.api = api, .command = bounded_command_line(), .board = settings_.board.encode()};
  if (forwarding_) header.driver = to_utf8(settings_.driver->filename());
  recorder_.emplace(settings_, std::move(header), [this] { return snapshot(); });
}

void Session::load_driver() {
  try {
    forwarding_.emplace(*settings_.driver, voodoo_, software_, [this](const Board& board, const std::string& identity) {
      recorder_->describe_driver(board.encode(), identity);
    });
  } catch (const Error& error) {
    log::warn("{}; the software Voodoo draws instead", error.what());
  }
}

Device& Session::device() { return forwarding_ ? static_cast<Device&>(*forwarding_) : software_; }

inline bool Session::record_another_triangle(const Slots& slots) {
  return after_triangle_ && recorder_->draw_again(draw_.vertices.words.size(), [&](MutableBytes to) {
    return capture_.capture_triangle(slots, to);
  });
}

// A thread can be cancelled at any instruction of this, so it has no destructor and no handler.
Slot Session::intercept(Function function, const Slots& slots) {
  // The main thread, which titles do not cancel, is spared the cost. Where we wait, it is guarded all the same.
  const bool could_be_cancelled = kThreadsCanBeCancelled && !this_caller.is_main && suspend_cancellation();
  const Served served = serve(function, slots);
  if (could_be_cancelled) resume_cancellation();
  if (served.has_errors) report_errors();
  return served.returned;
}

[[gnu::noinline]] Session::Served Session::serve(Function function, const Slots& slots) noexcept {
  const SavedErrorCodes saved;
  const Slot here = to_slot(__builtin_frame_address(0));
  Caller& caller = this_caller;  // On Windows each look-up is a call.
  if (!caller.is_counted) count_this_thread();
  if (caller.call_began_at != 0) {
    if (interrupts_call(here)) return {is_inside_driver() ? forwarding_->pass_through(function, slots) : 0};
    give_up_call();
  }
  Served served;
  caller.call_returns_to = to_slot(__builtin_return_address(0));
  caller.call_began_at = here;
  if (lock_->lock(number_of(caller))) {
    try {
      served.returned = function == Function::grDrawTriangle && record_another_triangle(slots)
                            ? forwarding_->draw(function, slots)
                            : run(function, slots);
    } catch (const std::exception& error) {
      voodoo_.diagnostics().warn("a call failed: {}", error.what());
    }
    served.has_errors = software_.has_errors();
    lock_->unlock(number_of(caller));
  } else if (forwarding_) {
    served.returned = forwarding_->pass_through(function, slots);  // A thread was killed in the middle of our work.
  }
  caller.call_began_at = 0;
  return served;
}

// Outside the lock and outside any call, since the callback may make calls, wait for other threads or never return.
void Session::report_errors() {
  while (lock_->lock(this_thread())) {
    const std::optional<SoftwareDevice::Report> report = software_.take_error();
    lock_->unlock(this_thread());
    if (!report) return;
    if (report->callback != nullptr) report->callback(report->message, report->fatal ? 1 : 0);
  }
}

bool Session::interrupts_call(uintptr_t here) {
  return call_stack_.is_within({this_caller.call_began_at, this_caller.call_returns_to}, here);
}

// The title has jumped out of it, from a driver's error callback or from the handler of a fault.
void Session::give_up_call() {
  if (this_caller.call_began_at == 0) return;
  if (forwarding_) forwarding_->give_up_call();
  lock_->unlock(this_thread());
  this_caller.call_began_at = 0;
}

void Session::count_this_thread() {
  if (this_caller.is_counted) return;
  const BlockedSignals blocked;  // A handler may make calls.
  if (!watch_this_thread()) return;
  const std::lock_guard lock(*callers_mutex_);
  ++callers_;
  Crew::resume_all();
  this_caller.is_counted = true;
  this_caller.is_main = is_main_thread();
}

bool Session::thread_ends() noexcept {
  give_up_call();
  const BlockedSignals blocked;
  const std::lock_guard lock(*callers_mutex_);
  this_caller.is_counted = false;
  if (--callers_ > 0) return false;
  Crew::suspend_all();
  if (view_) view_->suspend();
  dismiss_system_threads();
  return true;
}

Slot Session::run(Function function, const Slots& slots) {
  if (in_new_child_) continue_in_child();
  after_triangle_ = false;
  const Signature& signature = *find_signature(voodoo_.state().api, function);
  if (forwarding_ && signature.kind == Kind::kDraw && function != Function::guMPDrawTriangle && !lfb_->in_use() &&
      forwarding_->has(function)) {
    return forward_draw(signature, slots);
  }
  Call call;
  capture_.capture(signature, slots, call);
  if (lfb_->in_use()) {
    const DefaultFloatMode float_mode;
    lfb_->before(call);
  }
  if (forwarding_ && call.kind() == Kind::kState) forwarding_->translate_saved_state(call, slots);
  capture_.follow(call);
  const Outcome outcome = perform(call, slots);
  if (lfb_->in_use() || function == Function::grLfbLock) {
    const DefaultFloatMode float_mode;
    lfb_->after(call, slots, outcome.answer);
  }
  if (recorder_ && may_be_last_call(signature)) recorder_->finish();
  return outcome.returned;
}

// Libraries that are unloaded after ours may still make calls.
inline bool Session::may_be_last_call(const Signature& signature) const {
  return function_of(signature) == Function::grGlideShutdown ||
         (has_ended_ && (signature.kind == Kind::kSwap || function_of(signature) == Function::grSstWinClose));
}

// What perform() comes to for most calls of most titles.
inline Slot Session::forward_draw(const Signature& signature, const Slots& slots) {
  draw_.vertices = {};
  capture_.capture(signature, slots, draw_);
  draw_.changes_screen = voodoo_.changes_screen(draw_);
  if (draw_.changes_screen) return perform(draw_, slots).returned;
  if (recorder_) recorder_->begin(draw_, 0);
  after_triangle_ = recorder_ && function_of(signature) == Function::grDrawTriangle;
  return forwarding_->draw(function_of(signature), slots);
}

Outcome Session::perform(Call& call, const Slots& slots) {
  call.changes_screen = voodoo_.changes_screen(call);
  const Rect written = call.changes_screen && call.kind() == Kind::kLfb ? voodoo_.reach(call) : Rect();
  if (clock_.ends_before(call, written)) end_frame();
  if (recorder_) recorder_->begin(call, call.signature->answers ? output_size_bound(voodoo_.state().api, call) : 0);
  const Outcome outcome = device().run(call, slots);
  if (recorder_ && call.signature->answers) recorder_->answer(outcome.answer);
  const bool ends_frame = clock_.ends_after(call, written, voodoo_.state().open);
  if (ends_frame) end_frame();
  if (view_ && call.kind() != Kind::kDraw && !other_threads_were_killed()) {
    const NoCancellation no_cancellation;
    const DefaultFloatMode float_mode;
    // Sizing the title's window runs its window procedure, which may make calls.
    const Slot began_at = this_caller.call_began_at;
    if (function_of(call) == Function::grSstWinOpen) this_caller.call_began_at = 0;
    view_->after(call, slots, ends_frame);
    this_caller.call_began_at = began_at;
  }
  return outcome;
}

void Session::end_frame() {
  clock_.start_frame();
  if (recorder_)
    recorder_->end_frame(settings_.trigger_frames > 0 && (take_system_hotkey() || (view_ && view_->take_hotkey())));
}

Machine Session::snapshot() {
  Machine machine = voodoo_.machine();
  if (forwarding_ && machine.open) {
    if (machine.buffers.color_count() > 2)
      voodoo_.diagnostics().warn("a driver's third colour buffer cannot be read, so it starts black in this trace");
    for (const BufferName name : {BufferName::kFront, BufferName::kBack, BufferName::kAux})
      machine.buffers[name] = forwarding_->read(name);
  }
  return machine;
}

void Session::end() noexcept {
  const NoCancellation no_cancellation;
  // If a signal handler exits in the middle of our work, the journal is all that can be trusted.
  if (interrupts_call(to_slot(__builtin_frame_address(0))) && !is_inside_driver()) return;
  const DefaultFloatMode float_mode;
  count_this_thread();
  if (!lock_->lock(this_thread(), std::chrono::steady_clock::now() + kLongestWaitAtExit)) return;
  if (!in_new_child_) finish();
  lock_->unlock(this_thread());
}

void Session::finish() {
  after_triangle_ = false;
  has_ended_ = true;
  if (recorder_) {
    // What the title left behind an LFB pointer is recorded and not run: the driver may be gone by now.
    lfb_->flush_to([this](Call write) {
      write.changes_screen = voodoo_.changes_screen(write);
      recorder_->begin(write, 0);
    });
    recorder_->finish();
  }
  if (view_ && !other_threads_were_killed()) view_->close();
}

void Session::before_fork() {
  count_this_thread();
  lock_->lock(this_thread());
  // A crash handler may fork a debugger in the middle of our work.
  if (!in_new_child_ && !interrupts_call(to_slot(__builtin_frame_address(0)))) voodoo_.machine();
}

void Session::after_fork_in_parent() { lock_->unlock(this_thread()); }

void Session::after_fork_in_child() {
  lock_.emplace(this_thread());  // The parent's thread held it.
  in_new_child_ = true;
  after_triangle_ = false;
  callers_mutex_.emplace();
  callers_ = 1;
  Crew::forget_all();
}

// Most children go on to exec. One that uses Glide gets threads and a trace of its own.
void Session::continue_in_child() {
  const DefaultFloatMode float_mode;
  in_new_child_ = false;
  if (!forwarding_) std::ignore = voodoo_.exchange_rasterizer(make_rasterizer(settings_.raster)).release();
  if (view_) view_->abandon();
  if (recorder_) recorder_->continue_in_child();
}

}  // namespace glidetrace
