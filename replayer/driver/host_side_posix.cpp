#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "replayer/driver/host_side.h"

namespace glidetrace {

HostBlock* join_glidetrace(std::span<const std::string> arguments) {
  if (!arguments.empty()) return nullptr;
  const auto memory = mmap(nullptr, sizeof(HostBlock), PROT_READ | PROT_WRITE, MAP_SHARED, kHostMemory, 0);
  if (memory == MAP_FAILED) return nullptr;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  close(kHostMemory);
  fcntl(kHostSocket, F_SETFD, FD_CLOEXEC);
  return static_cast<HostBlock*>(memory);
}

bool answer_and_wait() {
  char byte = 0;
  if (write(kHostSocket, &byte, 1) != 1) return false;
  ssize_t count = 0;
  while ((count = read(kHostSocket, &byte, 1)) < 0 && errno == EINTR) continue;
  return count == 1;
}

uintptr_t window_for_driver(Size /*size*/) { return 0; }

void serve_window() {}

}  // namespace glidetrace
