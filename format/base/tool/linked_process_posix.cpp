#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <thread>

#include "format/base/descriptor_posix.h"
#include "format/base/file.h"
#include "format/base/tool/linked_process.h"
#include "format/base/tool/places.h"
#include "format/base/tool/process_posix.h"

namespace glidetrace {
namespace {

// The descriptors that the child is started with.
constexpr int kLinkSocket = 3, kLinkMemory = 4;
constexpr std::string_view kStarting = "start a process";

MutableBytes map_shared(int descriptor, size_t size) {
  const auto mapped = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
  return mapped == MAP_FAILED ? MutableBytes() : MutableBytes(static_cast<std::byte*>(mapped), size);
}

}  // namespace

struct LinkedProcess::System {
  std::optional<RaisedDescriptor> socket;
  Mapping shared{{}};
  ProcessId child = 0;
  std::optional<Exit> exit;
};

LinkedProcess::LinkedProcess(Launch launch, size_t shared_bytes)  // NOLINT(performance-unnecessary-value-param)
    : system_(std::make_unique<System>()) {
  std::array<int, 2> ends{-1, -1};
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
  system_->socket.emplace(ends[0], kLinkMemory, kStarting);
  const RaisedDescriptor its_socket(ends[1], kLinkMemory, kStarting);
  const RaisedDescriptor shared(memfd_create("glidetrace", MFD_CLOEXEC), kLinkMemory, kStarting);
  if (ftruncate(shared.number(), off_t(shared_bytes)) == 0)
    system_->shared = Mapping(map_shared(shared.number(), shared_bytes));
  if (memory().empty()) throw Error("cannot share memory with a process: {}", std::strerror(errno));
  system_->child = spawn(launch, [&](posix_spawn_file_actions_t& actions) {
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, its_socket.number(), kLinkSocket);
    posix_spawn_file_actions_adddup2(&actions, shared.number(), kLinkMemory);
  });
}

LinkedProcess::~LinkedProcess() {
  if (system_->exit) return;
  kill(system_->child, SIGKILL);
  waitpid(system_->child, nullptr, 0);
}

MutableBytes LinkedProcess::memory() const { return system_->shared.memory(); }

void LinkedProcess::ask() const { send(system_->socket->number(), "", 1, MSG_NOSIGNAL); }

bool LinkedProcess::wait_for_answer(std::chrono::milliseconds longest) const {
  pollfd watched{system_->socket->number(), POLLIN, 0};
  if (poll(&watched, 1, static_cast<int>(longest.count())) <= 0) return false;
  char byte = 0;
  if (read(watched.fd, &byte, 1) == 1) return true;
  std::this_thread::sleep_for(std::chrono::milliseconds(1));  // The socket closes just before the process ends.
  return false;
}

std::optional<Exit> LinkedProcess::exit() {
  if (!system_->exit) system_->exit = try_to_reap(system_->child);
  return system_->exit;
}

void LinkedProcess::dismiss(std::chrono::milliseconds patience) {
  shutdown(system_->socket->number(), SHUT_RDWR);
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!exit() && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

MutableBytes join_parent(std::span<const std::string> arguments, size_t shared_bytes) {
  const MutableBytes memory = arguments.empty() ? map_shared(kLinkMemory, shared_bytes) : MutableBytes();
  if (memory.empty()) return memory;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  close(kLinkMemory);
  fcntl(kLinkSocket, F_SETFD, FD_CLOEXEC);
  return memory;
}

bool answer_and_wait() {
  char byte = 0;
  if (write(kLinkSocket, &byte, 1) != 1) return false;
  ssize_t count = 0;
  while ((count = read(kLinkSocket, &byte, 1)) < 0 && errno == EINTR) continue;
  return count == 1;
}

LibraryHost host_for_library(std::string_view program, const Path& library) {
  std::error_code error;
  return {own_program(program), std::filesystem::exists(library, error) ? std::filesystem::absolute(library) : library};
}

}  // namespace glidetrace
