#include "replayer/capture/child_process.h"

#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <system_error>

#include "format/base/error.h"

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

}  // namespace

Exit run_child(const Launch& launch, const std::function<void()>& on_trigger) {
  sigset_t awaited;
  sigset_t original;
  sigemptyset(&awaited);
  for (const int signal : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGWINCH})
    sigaddset(&awaited, signal);
  std::signal(SIGCHLD, SIG_DFL);
  pthread_sigmask(SIG_BLOCK, &awaited, &original);
  const pid_t child = spawn(launch, original);

  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    siginfo_t info{};
    const int signal = sigwaitinfo(&awaited, &info);
    // What the terminal sends, such as Ctrl-C, has reached the program already.
    if (signal < 0 || signal == SIGCHLD || (info.si_code == SI_KERNEL && signal != SIGHUP && signal != SIGALRM))
      continue;
    if (info.si_pid == child) {
      pass_up(signal);
    } else if (signal == SIGUSR1 && on_trigger) {
      on_trigger();
    } else {
      kill(child, signal);
    }
  }
  // A signal that was sent to both of us has done its work.
  siginfo_t late{};
  for (const timespec now{}; sigtimedwait(&awaited, &late, &now) > 0;) {
    if (late.si_pid == child) pass_up(late.si_signo);
  }
  pthread_sigmask(SIG_SETMASK, &original, nullptr);
  return WIFSIGNALED(status) ? Exit{128 + WTERMSIG(status), WTERMSIG(status)} : Exit{WEXITSTATUS(status)};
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
