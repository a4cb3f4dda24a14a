// glidetrace-window shows the pictures of the process that started it, until that one lets go of the link.
#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/file.h>
#include <sys/mman.h>

#include <cstdio>
#include <thread>

#include "backend/window/x11/presenter.h"
#include "format/base/error.h"

namespace glidetrace::x11 {
namespace {

WindowLink* open_link = nullptr;  // for Xlib's handler, which is given nothing else

void replace_with_null_device(int descriptor) {
  const int null_device = open("/dev/null", O_RDWR);
  dup2(null_device, descriptor);
  close(null_device);
}

WindowLink& take_link() {
  // Opened anew, since the descriptor that we were given shares the other side's lock.
  const int file = open("/proc/self/fd/0", O_RDWR | O_NONBLOCK);
  replace_with_null_device(STDIN_FILENO);
  auto* const start = lseek(file, 0, SEEK_END) == sizeof(WindowLink)
                          ? mmap(nullptr, sizeof(WindowLink), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                          : MAP_FAILED;
  if (start == MAP_FAILED || static_cast<WindowLink*>(start)->version != WindowLink::kVersion)
    throw Error("{} has to be started by a glidetrace of its own version", WindowLink::kProgram);
  std::thread([file] {
    while (flock(file, LOCK_SH) != 0 && errno == EINTR) {
    }
    _exit(0);
  }).detach();
  return *static_cast<WindowLink*>(start);
}

// Gives a descriptor that can be read once something has been posted.
int listen_to(Doorbell& doorbell) {
  const int counter = eventfd(0, EFD_NONBLOCK);
  std::thread([&doorbell, counter] {
    for (;; eventfd_write(counter, 1)) doorbell.wait();
  }).detach();
  return counter;
}

[[noreturn]] void serve() {
  WindowLink& link = *(open_link = &take_link());
  link.program_process = getpid();
  const Connection x;
  XSetIOErrorHandler([](::Display*) -> int {
    open_link->state = WindowLink::State::kLost;
    _exit(0);
  });
  Presenter presenter(x, link);
  presenter.update();
  const int posted = listen_to(link.posted);
  link.state = WindowLink::State::kOpen;
  replace_with_null_device(STDERR_FILENO);

  for (eventfd_t count = 0;; eventfd_read(posted, &count)) {
    const std::optional<std::chrono::milliseconds> patience = presenter.update();
    std::array<pollfd, 2> watched{{{XConnectionNumber(x.get()), POLLIN, 0}, {posted, POLLIN, 0}}};
    poll(watched.data(), watched.size(), patience ? static_cast<int>(patience->count()) : -1);
  }
}

}  // namespace
}  // namespace glidetrace::x11

int main() {
  try {
    glidetrace::x11::serve();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
