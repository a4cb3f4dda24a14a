#include "replayer/regress/host_process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <thread>

#include "format/base/error.h"
#include "format/base/host.h"

namespace glidetrace {
namespace {

constexpr std::chrono::milliseconds kHostPollTime{50};
constexpr int kFirstFreeHostDescriptor = 10;
constexpr std::chrono::seconds kHostTimeToExit{2};

// Out of the way of the numbers that the host gets its descriptors under.
int raised_descriptor(int number) {
  const int raised = number < 0 ? -1 : fcntl(number, F_DUPFD_CLOEXEC, kFirstFreeHostDescriptor);
  if (raised < 0) throw Error("cannot start a process for the driver: {}", std::strerror(errno));
  close(number);
  return raised;
}

}  // namespace

void HostProcess::Descriptor::reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
}

HostProcess::HostProcess(std::vector<std::string> arguments, std::chrono::seconds patience) : patience_(patience) {
  std::array<int, 2> ends{-1, -1};
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
  socket_.reset(raised_descriptor(ends[0]));
  const Descriptor its_socket(raised_descriptor(ends[1]));
  const Descriptor memory(raised_descriptor(memfd_create("glidetrace", MFD_CLOEXEC)));
  const auto mapped = ftruncate(memory.number(), sizeof(HostBlock)) == 0
                          ? mmap(nullptr, sizeof(HostBlock), PROT_READ | PROT_WRITE, MAP_SHARED, memory.number(), 0)
                          : MAP_FAILED;
  if (mapped == MAP_FAILED) throw Error("cannot share memory with the driver's process: {}", std::strerror(errno));
  block_ = static_cast<HostBlock*>(mapped);

  const Path host = (program_path().parent_path() / "../lib/glidetrace/driver-host").lexically_normal();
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
  const int error = posix_spawn(&pid_, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == 0) return;
  munmap(block_, sizeof(HostBlock));
  throw Error("cannot start {}: {}", to_utf8(host), std::strerror(error));
}

// A host that waits for a request gets time to run the driver's exit handlers, which give a real card back.
HostProcess::~HostProcess() {
  socket_.reset(-1);
  const auto deadline = std::chrono::steady_clock::now() + kHostTimeToExit;
  while (idle_ && pid_ != 0 && !reap() && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  if (pid_ != 0) {
    kill(pid_, SIGKILL);
    waitpid(pid_, nullptr, 0);
  }
  munmap(block_, sizeof(HostBlock));
}

void HostProcess::ask() const { send(socket_.number(), "", 1, MSG_NOSIGNAL); }

std::optional<HostEnd> HostProcess::reap() {
  int status = 0;
  if (pid_ != 0 && waitpid(pid_, &status, WNOHANG) == 0) return std::nullopt;
  pid_ = 0;
  if (WIFSIGNALED(status))
    return HostEnd{HostEnd::Kind::kCrash, fmt::format("crashed ({})", strsignal(WTERMSIG(status)))};
  return HostEnd{HostEnd::Kind::kExit, fmt::format("ended the process (status {})", WEXITSTATUS(status))};
}

std::optional<HostEnd> HostProcess::wait_for_answer() {
  using Clock = std::chrono::steady_clock;
  idle_ = false;
  uint64_t call = block_->current_call;
  for (Clock::duration stalled{}; stalled < patience_;) {
    const Clock::time_point start = Clock::now();
    pollfd watched{socket_.number(), POLLIN, 0};
    if (poll(&watched, 1, static_cast<int>(kHostPollTime.count())) > 0) {
      char byte = 0;
      idle_ = read(socket_.number(), &byte, 1) == 1;
      if (idle_ && block_->refusal[0] == 0) return std::nullopt;
      if (idle_) {
        return HostEnd{HostEnd::Kind::kRefusal,
                       {block_->refusal.data(), strnlen(block_->refusal.data(), block_->refusal.size())}};
      }
      std::this_thread::sleep_for(std::chrono::milliseconds(1));  // The socket closes just before the process ends.
    }
    if (std::optional<HostEnd> end = reap()) return end;
    // Time for which both were suspended does not count.
    stalled += std::min<Clock::duration>(Clock::now() - start, 2 * kHostPollTime);
    if (const uint64_t now_in = block_->current_call; std::exchange(call, now_in) != now_in) stalled = {};
  }
  return HostEnd{HostEnd::Kind::kHang, fmt::format("hung (no return in {} s)", patience_.count())};
}

}  // namespace glidetrace
