#include "replayer/capture/child_process.h"

#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <system_error>

#include "format/base/error.h"
#include "format/base/host.h"

namespace glidetrace {
namespace {

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

pid_t spawn(const Launch& launch, const sigset_t& signal_mask) {
  std::vector<std::string> environment;
  for (char** each = environ; *each != nullptr; ++each) {
    const std::string entry = *each;
    if (!launch.environment.contains(entry.substr(0, entry.find('=')))) environment.push_back(entry);
  }
  for (const auto& [name, value] : launch.environment) environment.push_back(fmt::format("{}={}", name, value));
  std::vector<std::string> command = launch.command;

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  posix_spawnattr_setsigmask(&attributes, &signal_mask);
  pid_t child = 0;
  const int code = posix_spawnp(&child, command[0].c_str(), nullptr, &attributes, pointers_to(command).data(),
                                pointers_to(environment).data());
  posix_spawnattr_destroy(&attributes);
  if (code != 0) throw Error("cannot run {}: {}", command[0], std::generic_category().message(code));
  return child;
}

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

void Launch::put_first(const std::string& variable, const std::string& item, char separator) {
  const std::optional<std::string> before = environment_variable(variable);
  environment[variable] = before ? item + separator + *before : item;
}

ChildProcess::ChildProcess(const Launch& launch, std::function<void()> on_trigger)
    : on_trigger_(std::move(on_trigger)) {
  siginfo_t any{};
  if (waitid(P_ALL, 0, &any, WEXITED | WNOHANG | WNOWAIT) == 0) earlier_children_ = descendants({});
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  sigemptyset(&awaited_);
  for (const int signal : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGWINCH})
    sigaddset(&awaited_, signal);
  std::signal(SIGCHLD, SIG_DFL);
  pthread_sigmask(SIG_BLOCK, &awaited_, &original_mask_);
  child_ = spawn(launch, original_mask_);
  std::signal(SIGPIPE, SIG_IGN);  // There are traces to finish even if nobody reads our messages.
}

ChildProcess::~ChildProcess() { pthread_sigmask(SIG_SETMASK, &original_mask_, nullptr); }

void ChildProcess::reap() {
  int status = 0;
  for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
    if (ended != child_ || exit_) continue;
    exit_ = WIFSIGNALED(status) ? Exit{128 + WTERMSIG(status), WTERMSIG(status)} : Exit{WEXITSTATUS(status)};
  }
}

Exit ChildProcess::wait() {
  std::optional<EndRequest> last_request;
  const auto note = [&](const siginfo_t& info) {
    if (const std::optional<EndRequest> request = as_end_request(info)) last_request = request;
  };
  for (reap(); !exit_; reap()) {
    siginfo_t info{};
    const int signal = sigwaitinfo(&awaited_, &info);
    if (signal < 0 || signal == SIGCHLD) continue;
    note(info);
    if (reached_all(info)) continue;
    if (info.si_pid == child_) {
      pass_up(signal);
    } else if (signal == SIGUSR1 && on_trigger_) {
      on_trigger_();
    } else {
      kill(child_, signal);
    }
  }
  // A signal that was sent to both of us has done its work.
  siginfo_t late{};
  for (const timespec now{}; sigtimedwait(&awaited_, &late, &now) > 0;) {
    note(late);
    if (late.si_pid == child_) pass_up(late.si_signo);
  }
  if (last_request && last_request->signal == exit_->signal) fatal_request_ = last_request;
  return *exit_;
}

// A child that ends during the look stays to be seen, so none that it starts meanwhile can make the list empty.
std::vector<Process> ChildProcess::orphans() {
  reap();
  return descendants(earlier_children_);
}

std::optional<EndRequest> ChildProcess::pause(std::chrono::milliseconds longest) {
  const timespec limit{longest.count() / 1000, longest.count() % 1000 * 1000000};
  siginfo_t info{};
  if (sigtimedwait(&awaited_, &info, &limit) < 0) return std::nullopt;
  if (info.si_signo == SIGUSR1 && on_trigger_) on_trigger_();
  return as_end_request(info);
}

int end_like(const Exit& exit) {
  if (exit.signal != 0) {
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    std::signal(exit.signal, SIG_DFL);
    std::raise(exit.signal);
  }
  return exit.status;
}

}  // namespace glidetrace
