#include "format/base/tool/process_posix.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>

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

std::vector<std::string> environment_of(const Launch& launch) {
  std::vector<std::string> environment;
  for (char** each = environ; *each != nullptr; ++each) {
    const std::string entry = *each;
    if (!launch.environment.contains(entry.substr(0, entry.find('=')))) environment.push_back(entry);
  }
  for (const auto& [name, value] : launch.environment) environment.push_back(fmt::format("{}={}", name, value));
  return environment;
}

[[noreturn]] void fail_to_run(const Launch& launch, int code) {
  throw Error("cannot run {}: {}", launch.command[0], std::generic_category().message(code));
}

}  // namespace

ProcessId spawn(const Launch& launch, const ArrangeDescriptors& arrange, const sigset_t& blocked) {
  std::vector<std::string> environment = environment_of(launch);
  std::vector<std::string> command = launch.command;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (arrange) arrange(actions);
  if (!launch.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, launch.folder.c_str());
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  pid_t child = 0;
  const int code = posix_spawnp(&child, command[0].c_str(), &actions, &attributes, pointers_to(command).data(),
                                pointers_to(environment).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (code != 0) fail_to_run(launch, code);
  return child;
}

Exit exit_of(int wait_status) {
  return WIFSIGNALED(wait_status) ? Exit{128 + WTERMSIG(wait_status), WTERMSIG(wait_status)}
                                  : Exit{WEXITSTATUS(wait_status)};
}

std::optional<Exit> try_to_reap(ProcessId child) {
  int status = 0;
  return waitpid(child, &status, WNOHANG) == 0 ? std::nullopt : std::optional(exit_of(status));
}

std::string Exit::crash() const { return signal != 0 ? strsignal(signal) : ""; }

int end_like(const Exit& exit) {
  if (exit.signal != 0) {
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    std::signal(exit.signal, SIG_DFL);
    std::raise(exit.signal);
  }
  return exit.status;
}

int run_in_place(const Launch& launch) {
  std::vector<std::string> environment = environment_of(launch);
  std::vector<std::string> command = launch.command;
  execve(command[0].c_str(), pointers_to(command).data(), pointers_to(environment).data());
  fail_to_run(launch, errno);
}

}  // namespace glidetrace
