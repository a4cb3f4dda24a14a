#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>

#include "format/base/float_mode.h"
#include "format/base/hidden_descriptor.h"
#include "format/base/host.h"
#include "format/base/standard_error.h"
#include "interceptor/process.h"
#include "interceptor/session.h"

namespace glidetrace {
namespace {

std::atomic<Session*> started = nullptr;

pid_t session_process = 0;

[[gnu::constructor]] void on_load() {
  const SavedErrorCodes saved;
  start_folder();
  remember_standard_error();
}

// This runs after the title's own exit handlers, which often shut the library down. The library is linked so that
// dlclose does not unload it, and one trace goes on across reloads.
[[gnu::destructor]] void on_exit() {
  // A child of vfork or of a bare clone has the session without its threads, and was not announced as one of fork is.
  if (Session* running = started; running != nullptr && getpid() == session_process) running->end();
}

void after_fork_in_child() {
  session_process = getpid();
  HiddenDescriptor::forget_keeper();
  started.load()->after_fork_in_child();
}

[[gnu::noinline]] Session& start_session() {
  const SavedErrorCodes saved;
  const NoCancellation no_cancellation;
  static Session* const instance = [] {
    session_process = getpid();
    const DefaultFloatMode float_mode;
    started = new_session();
    pthread_atfork([] { started.load()->before_fork(); }, [] { started.load()->after_fork_in_parent(); },
                   after_fork_in_child);
    return started.load();
  }();
  return *instance;
}

}  // namespace

Session& session() {
  Session* const running = started.load(std::memory_order_acquire);
  return running != nullptr ? *running : start_session();
}

// A key's destructor, unlike a thread_local's, runs again if another destructor makes calls, and does not run in
// exit().
bool watch_this_thread() {
  static const std::optional<pthread_key_t> key = []() -> std::optional<pthread_key_t> {
    pthread_key_t made{};
    if (pthread_key_create(&made, [](auto* /*value*/) { started.load()->thread_ends(); }) != 0) return std::nullopt;
    return made;
  }();
  return key && pthread_setspecific(*key, &started) == 0;
}

bool is_main_thread() { return gettid() == getpid(); }

void dismiss_system_threads() { HiddenDescriptor::dismiss_keeper(); }

const Path& start_folder() {
  std::error_code error;
  static const Path* const folder = new Path(std::filesystem::current_path(error));
  return *folder;
}

Path default_trace_path() { return start_folder() / Path(program_path().filename()).concat(".gtrace"); }

Path default_log_path(const Path& /*trace*/) { return {}; }

bool take_system_hotkey() { return false; }

void ask_title_to_quit() { kill(getpid(), SIGTERM); }

}  // namespace glidetrace
