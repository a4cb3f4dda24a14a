// The process that a driver is loaded into, so that glidetrace outlives its crash. See host_link.h.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>

#include "format/base/error.h"
#include "format/trace/trace_reader.h"
#include "replayer/regress/driver_device.h"
#include "replayer/regress/host_link.h"

namespace glidetrace {
namespace {

// Tells glidetrace that the last request is done, and waits for the next.
bool answer_and_wait() {
  char byte = 0;
  if (write(kHostSocket, &byte, 1) != 1) return false;
  ssize_t count = 0;
  while ((count = read(kHostSocket, &byte, 1)) < 0 && errno == EINTR) continue;
  return count == 1;
}

void serve_requests(HostBlock& block, const Path& trace, const Path& library, bool for_viewing) {
  TraceReader reader(trace);
  // For when the driver is glidetrace's own library.
  if (!environment_variable("GLIDETRACE_BOARD"))
    set_environment_variable("GLIDETRACE_BOARD", reader.header().board.to_string());
  if (!for_viewing) set_environment_variable("GLIDETRACE_WINDOW", "0");
  DriverDevice device(reader.header().api, reader.header().board, library, for_viewing);
  while (answer_and_wait()) {
    for (const Call* call = nullptr; reader.calls_read() < block.calls && (call = reader.next()) != nullptr;) {
      block.current_call.store(reader.number(), std::memory_order_relaxed);
      if (block.request == HostBlock::Request::kPlayBeforeRead) device.keep_if_closed_by(*call, block.buffer);
      device.execute(*call);
    }
    if (block.request != HostBlock::Request::kRead) continue;
    const PixelBuffer& buffer = device.read(block.buffer);
    block.size = buffer.size();
    auto* to = block.pixels.data();
    for (int y = 0; y < block.size.height; ++y) to = std::ranges::copy(buffer.row(y), to).out;
  }
}

}  // namespace
}  // namespace glidetrace

int main(int argc, char** argv) {
  using namespace glidetrace;
  const auto memory =
      argc == 4 ? mmap(nullptr, sizeof(HostBlock), PROT_READ | PROT_WRITE, MAP_SHARED, kHostMemory, 0) : MAP_FAILED;
  if (memory == MAP_FAILED) {
    log::write(log::Level::kError, "this program is run by glidetrace; see glidetrace replay --help");
    return 2;
  }
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  close(kHostMemory);
  fcntl(kHostSocket, F_SETFD, FD_CLOEXEC);
  std::setvbuf(stdout, nullptr, _IONBF, 0);  // A driver's last words matter most.
  auto& block = *static_cast<HostBlock*>(memory);
  try {
    serve_requests(block, argv[1], argv[2], std::string_view(argv[3]) == "view");
  } catch (const std::exception& error) {
    std::string_view(error.what()).copy(block.refusal.data(), block.refusal.size() - 1);
    answer_and_wait();
  }
  return 0;
}
