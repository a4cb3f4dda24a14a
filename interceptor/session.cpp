#include "interceptor/session.h"

#include <cerrno>

#include "format/base/error.h"
#include "format/base/log.h"
#include "interceptor/outputs.h"
#include "interceptor/process.h"

namespace glidetrace {
namespace {

// Another thread may be stuck in the driver, and the journal has every call anyway.
constexpr std::chrono::seconds kLongestWaitAtExit{2};
constexpr size_t kMaxCommandBytes = 16 * kKibibyte;

// Where on its stack this thread's call began, or 0 between calls. A signal handler that interrupts the call runs
// below that. A title that is back above it has jumped out of the call, from the handler of a fault.
[[gnu::tls_model("initial-exec")]] thread_local volatile uintptr_t call_began_at = 0;

uintptr_t this_thread() { return std::bit_cast<uintptr_t>(&call_began_at); }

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
  Header header{.api = api, .command = bounded_command_line(), .board = settings_.board};
  if (forwarding_) header.driver = to_utf8(settings_.driver->filename());
  recorder_.emplace(settings_, std::move(header), [this] { return snapshot(); });
}

void Session::load_driver() {
  try {
    forwarding_.emplace(*settings_.driver, voodoo_, software_, [this](const Board& board, const std::string& identity) {
      recorder_->describe_driver(board, identity);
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

Slot Session::intercept(Function function, const Slots& slots) noexcept {
  Slot returned = 0;
  const Slot here = to_slot(__builtin_frame_address(0));
  const uintptr_t thread = this_thread();
  volatile uintptr_t& began_at = *std::bit_cast<volatile uintptr_t*>(thread);  // On Windows each look-up is a call.
  const Slot outer = began_at;
  if (here < outer) return is_inside_driver() ? forwarding_->pass_through(function, slots) : 0;
  began_at = here;
  lock_->lock(thread);
  if (outer != 0 && forwarding_) forwarding_->give_up_call();
  const int saved_errno = errno;
  try {
    returned = function == Function::grDrawTriangle && record_another_triangle(slots)
                   ? forwarding_->draw(function, slots)
                   : run(function, slots);
  } catch (const std::exception& error) {
    voodoo_.diagnostics().warn("a call failed: {}", error.what());
  }
  errno = saved_errno;
  began_at = 0;  // The title's error callback may make calls.
  software_.report_errors();
  began_at = here;
  lock_->unlock(thread);
  began_at = 0;
  return returned;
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
  if (function == Function::grGlideShutdown && recorder_) recorder_->finish();
  return outcome.returned;
}

// What perform() comes to for most calls of most titles.
inline Slot Session::forward_draw(const Signature& signature, const Slots& slots) {
  draw_.vertices = {};
  capture_.capture(signature, slots, draw_);
  draw_.changes_screen = voodoo_.changes_screen(draw_);
  if (draw_.changes_screen) return perform(draw_, slots).returned;
  if (recorder_) recorder_->begin(draw_, 0);
  after_triangle_ = recorder_ && signature.function == Function::grDrawTriangle;
  return forwarding_->draw(signature.function, slots);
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
  if (view_ && call.kind() != Kind::kDraw) {
    const DefaultFloatMode float_mode;
    // Sizing the title's window runs its window procedure, which may make calls.
    const Slot began_at = call_began_at;
    if (call.function() == Function::grSstWinOpen) call_began_at = 0;
    view_->after(call, slots, ends_frame);
    call_began_at = began_at;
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

void Session::end(Threads threads) noexcept {
  // If a signal handler exits in the middle of our work, the journal is all that can be trusted.
  if (to_slot(__builtin_frame_address(0)) < call_began_at && !is_inside_driver()) return;
  const DefaultFloatMode float_mode;
  const auto patience = threads == Threads::kAlive ? kLongestWaitAtExit : std::chrono::seconds(0);
  if (!lock_->lock(this_thread(), std::chrono::steady_clock::now() + patience)) return;
  if (!in_new_child_) finish(threads);
  lock_->unlock(this_thread());
}

void Session::finish(Threads threads) {
  after_triangle_ = false;
  if (recorder_ && threads == Threads::kKilled && !recorder_->carry_on_alone()) return;
  if (recorder_) {
    // What the title left behind an LFB pointer is recorded and not run: the driver may be gone by now.
    lfb_->flush_to([this](Call write) {
      write.changes_screen = voodoo_.changes_screen(write);
      recorder_->begin(write, 0);
    });
    recorder_->finish();
  }
  if (view_ && threads == Threads::kAlive) view_->close();
}

void Session::before_fork() {
  lock_->lock(this_thread());
  if (!in_new_child_) voodoo_.machine();
}

void Session::after_fork_in_parent() { lock_->unlock(this_thread()); }

void Session::after_fork_in_child() {
  lock_.emplace(this_thread());  // The parent's thread held it.
  in_new_child_ = true;
  after_triangle_ = false;
  if (recorder_) recorder_->disown_file();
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
