#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>

#include "format/base/host.h"
#include "interceptor/process.h"
#include "interceptor/session.h"

namespace glidetrace {
namespace {

std::atomic<Session*> started = nullptr;

[[gnu::constructor]] void on_load() { start_folder(); }

// This runs after the title's own exit handlers, which often shut Glide down. The library is linked so that dlclose
// does not unload it, and one trace goes on across reloads.
[[gnu::destructor]] void on_exit() {
  if (Session* running = started) running->end(Session::Threads::kAlive);
}

}  // namespace

Session& session() {
  static Session* const instance = [] {
    started = new Session(library_api());
    pthread_atfork([] { started.load()->before_fork(); }, [] { started.load()->after_fork_in_parent(); },
                   [] { started.load()->after_fork_in_child(); });
    return started.load();
  }();
  return *instance;
}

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
