#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "format/base/tool/child_process.h"
#include "format/base/tool/descendants_posix.h"
#include "format/base/tool/process_posix.h"

namespace glidetrace {
namespace {

// An X server that starts with SIGUSR1 ignored sends that to its parent when it is ready, and xinit waits for it.
void pass_up(int signal) {
  struct sigaction ours {};
  if (signal == SIGUSR1 && sigaction(signal, nullptr, &ours) == 0 && ours.sa_handler == SIG_IGN)
    kill(getppid(), signal);
}

// What the terminal sends, such as Ctrl-C, has reached the program already.
bool reached_all(const siginfo_t& info) {
  return info.si_code == SI_KERNEL && info.si_signo != SIGHUP && info.si_signo != SIGALRM;
}

std::optional<EndRequest> as_end_request(const siginfo_t& info) {
  const int signal = info.si_signo;
  if (signal != SIGHUP && signal != SIGINT && signal != SIGQUIT && signal != SIGTERM && signal != SIGALRM)
    return std::nullopt;
  return EndRequest{signal, reached_all(info)};
}

}  // namespace

struct ChildProcess::System {
  void reap() {
    int status = 0;
    for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
      if (ended == child && !exit) exit = exit_of(status);
    }
  }

  std::function<void()> on_trigger;
  std::vector<Process> earlier_children;  // of a shell that made way for us with exec
  sigset_t awaited{};
  sigset_t original_mask{};
  pid_t child = 0;
  std::optional<Exit> exit;
  std::optional<EndRequest> fatal_request;
};

ChildProcess::ChildProcess(const Launch& launch, std::function<void()> on_trigger)
    : system_(std::make_unique<System>(System{std::move(on_trigger)})) {
  siginfo_t any{};
  if (waitid(P_ALL, 0, &any, WEXITED | WNOHANG | WNOWAIT) == 0) system_->earlier_children = descendants({});
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  sigemptyset(&system_->awaited);
  for (const int signal : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGWINCH})
    sigaddset(&system_->awaited, signal);
  std::signal(SIGCHLD, SIG_DFL);
  pthread_sigmask(SIG_BLOCK, &system_->awaited, &system_->original_mask);
  system_->child = spawn(launch, {}, system_->original_mask);
  std::signal(SIGPIPE, SIG_IGN);  // There are traces to finish even if nobody reads our messages.
}

ChildProcess::~ChildProcess() { pthread_sigmask(SIG_SETMASK, &system_->original_mask, nullptr); }

Exit ChildProcess::wait() {
  System& own = *system_;
  std::optional<EndRequest> last_request;
  const auto note = [&](const siginfo_t& info) {
    if (const std::optional<EndRequest> request = as_end_request(info)) last_request = request;
  };
  for (own.reap(); !own.exit; own.reap()) {
    siginfo_t info{};
    const int signal = sigwaitinfo(&own.awaited, &info);
    if (signal < 0 || signal == SIGCHLD) continue;
    note(info);
    if (reached_all(info)) continue;
    if (info.si_pid == own.child) {
      pass_up(signal);
    } else if (signal == SIGUSR1 && own.on_trigger) {
      own.on_trigger();
    } else {
      kill(own.child, signal);
    }
  }
  // A signal that was sent to both of us has done its work.
  siginfo_t late{};
  for (const timespec now{}; sigtimedwait(&own.awaited, &late, &now) > 0;) {
    note(late);
    if (late.si_pid == own.child) pass_up(late.si_signo);
  }
  if (last_request && last_request->signal == own.exit->signal) own.fatal_request = last_request;
  return *own.exit;
}

std::optional<EndRequest> ChildProcess::fatal_request() const { return system_->fatal_request; }

// A child that ends during the look stays to be seen, so none that it starts meanwhile can make the list empty.
std::vector<Process> ChildProcess::orphans() {
  system_->reap();
  return descendants(system_->earlier_children);
}

std::optional<EndRequest> ChildProcess::pause(std::chrono::milliseconds longest) {
  const timespec limit{longest.count() / 1000, longest.count() % 1000 * 1000000};
  siginfo_t info{};
  if (sigtimedwait(&system_->awaited, &info, &limit) < 0) return std::nullopt;
  if (info.si_signo == SIGUSR1 && system_->on_trigger) system_->on_trigger();
  return as_end_request(info);
}

void ChildProcess::pass_on(const EndRequest& request, std::span<const Process> processes) {
  if (request.reached_all) return;
  for (const Process& each : processes) kill(each.id, request.signal);
}

}  // namespace glidetrace
