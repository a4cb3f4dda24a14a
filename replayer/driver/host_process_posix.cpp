#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <thread>

#include "format/base/error.h"
#include "replayer/driver/host_process.h"
#include "replayer/installation.h"

namespace glidetrace {
namespace {

constexpr int kFirstFreeHostDescriptor = 10;

// Out of the way of the numbers that the host gets its descriptors under.
int raised_descriptor(int number) {
  const int raised = number < 0 ? -1 : fcntl(number, F_DUPFD_CLOEXEC, kFirstFreeHostDescriptor);
  if (raised < 0) throw Error("cannot start a process for the driver: {}", std::strerror(errno));
  close(number);
  return raised;
}

}  // namespace

class HostDescriptor {
 public:
  explicit HostDescriptor(int number = -1) : number_(number) {}
  HostDescriptor(const HostDescriptor&) = delete;
  HostDescriptor& operator=(const HostDescriptor&) = delete;
  ~HostDescriptor() { reset(-1); }

  int number() const { return number_; }
  void reset(int number) {
    if (number_ >= 0) close(number_);
    number_ = number;
  }

 private:
  int number_;
};

struct HostProcess::System {
  HostDescriptor socket;
  pid_t pid = 0;
};

HostProcess::HostProcess(std::vector<std::string> arguments, std::chrono::seconds patience)
    : patience_(patience), system_(std::make_unique<System>()) {
  std::array<int, 2> ends{-1, -1};
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
  system_->socket.reset(raised_descriptor(ends[0]));
  const HostDescriptor its_socket(raised_descriptor(ends[1]));
  const HostDescriptor memory(raised_descriptor(memfd_create("glidetrace", MFD_CLOEXEC)));
  const auto mapped = ftruncate(memory.number(), sizeof(HostBlock)) == 0
                          ? mmap(nullptr, sizeof(HostBlock), PROT_READ | PROT_WRITE, MAP_SHARED, memory.number(), 0)
                          : MAP_FAILED;
  if (mapped == MAP_FAILED) throw Error("cannot share memory with the driver's process: {}", std::strerror(errno));
  block_ = static_cast<HostBlock*>(mapped);

  const Path host = own_library_folder() / "driver-host";
  arguments.insert(arguments.begin(), host.native());
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);  // Standard output is for our results.
  posix_spawn_file_actions_adddup2(&actions, its_socket.number(), kHostSocket);
  posix_spawn_file_actions_adddup2(&actions, memory.number(), kHostMemory);
  // The calling thread may be one of ours that takes no signal.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  const int error = posix_spawn(&system_->pid, words[0], &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error == 0) return;
  munmap(block_, sizeof(HostBlock));
  throw Error("cannot start {}: {}", to_utf8(host), std::strerror(error));
}

HostProcess::~HostProcess() {
  system_->socket.reset(-1);
  const auto deadline = std::chrono::steady_clock::now() + kTimeToExit;
  while (idle_ && system_->pid != 0 && !reap() && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  if (system_->pid != 0) {
    kill(system_->pid, SIGKILL);
    waitpid(system_->pid, nullptr, 0);
  }
  munmap(block_, sizeof(HostBlock));
}

void HostProcess::ask() const { send(system_->socket.number(), "", 1, MSG_NOSIGNAL); }

std::optional<HostEnd> HostProcess::reap() {
  int status = 0;
  if (system_->pid != 0 && waitpid(system_->pid, &status, WNOHANG) == 0) return std::nullopt;
  system_->pid = 0;
  if (WIFSIGNALED(status))
    return HostEnd{HostEnd::Kind::kCrash, fmt::format("crashed ({})", strsignal(WTERMSIG(status)))};
  return HostEnd{HostEnd::Kind::kExit, fmt::format("ended the process (status {})", WEXITSTATUS(status))};
}

bool HostProcess::poll_for_answer() const {
  pollfd watched{system_->socket.number(), POLLIN, 0};
  if (poll(&watched, 1, static_cast<int>(kPollTime.count())) <= 0) return false;
  char byte = 0;
  if (read(system_->socket.number(), &byte, 1) == 1) return true;
  std::this_thread::sleep_for(std::chrono::milliseconds(1));  // The socket closes just before the process ends.
  return false;
}

}  // namespace glidetrace
