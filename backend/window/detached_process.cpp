#include "backend/window/detached_process.h"

#include <fcntl.h>
#include <sched.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <system_error>
#include <vector>

#include "format/base/bytes.h"
#include "format/base/error.h"
#include "format/base/thread.h"

namespace glidetrace {
namespace {

class DetachedSpawn {
 public:
  DetachedSpawn(const Path& program, int input, int errors) : program_(program.native()) {
    for (char** each = environ; each != nullptr && *each != nullptr; ++each) {
      if (!std::string_view(*each).starts_with("LD_")) environment_.push_back(*each);
    }
    environment_.push_back(nullptr);

    posix_spawn_file_actions_init(&actions_);
    posix_spawn_file_actions_adddup2(&actions_, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions_, errors, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions_, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addclosefrom_np(&actions_, STDERR_FILENO + 1);

    sigset_t signals;
    posix_spawnattr_init(&attributes_);
    posix_spawnattr_setflags(&attributes_, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes_, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes_, &signals);
  }
  DetachedSpawn(const DetachedSpawn&) = delete;
  DetachedSpawn& operator=(const DetachedSpawn&) = delete;
  ~DetachedSpawn() {
    posix_spawnattr_destroy(&attributes_);
    posix_spawn_file_actions_destroy(&actions_);
  }

  // Gives 0 or an errno value. A go-between starts the program and ends, which orphans it. The go-between is cloned
  // with no exit signal, which hides it from wait() too, and unlike a fork that runs none of the title's handlers.
  int run() {
    constexpr size_t kStackBytes = 256 * kKibibyte;
    Buffer stack(kStackBytes);
    const BlockedSignals blocked;
    pid_t go_between = clone(spawn, stack.data() + stack.size(), CLONE_VM | CLONE_VFORK, this);
    // QEMU's user-mode emulator insists on the signal.
    if (go_between < 0 && errno == EINVAL)
      go_between = clone(spawn, stack.data() + stack.size(), CLONE_VM | CLONE_VFORK | SIGCHLD, this);
    const int refusal = go_between < 0 ? errno : 0;
    int status = 0;
    if (refusal == 0) waitpid(go_between, &status, __WALL);
    return refusal != 0 ? refusal : WEXITSTATUS(status);
  }

 private:
  static int spawn(void* context) {
    DetachedSpawn& self = *static_cast<DetachedSpawn*>(context);
    const std::array<char*, 2> words{self.program_.data(), nullptr};
    return posix_spawn(nullptr, words[0], &self.actions_, &self.attributes_, words.data(), self.environment_.data());
  }

  std::string program_;
  std::vector<char*> environment_;
  posix_spawn_file_actions_t actions_{};
  posix_spawnattr_t attributes_{};
};

}  // namespace

void start_detached(const Path& program, int input, int errors) {
  if (const int code = DetachedSpawn(program, input, errors).run(); code != 0)
    throw Error("cannot start {}: {}", to_utf8(program), std::generic_category().message(code));
}

}  // namespace glidetrace
