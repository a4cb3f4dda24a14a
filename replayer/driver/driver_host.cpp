// The process that a driver is loaded into, so that glidetrace outlives its crash. See host_link.h.
#include <cstdio>

#include "backend/library/library_device.h"
#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/log.h"
#include "format/base/tool/bare_window.h"
#include "format/base/tool/linked_process.h"
#include "format/trace/trace_reader.h"
#include "replayer/driver/host_link.h"

namespace glidetrace {
namespace {

void serve_requests(HostBlock& block, const Path& trace, const Path& library, bool for_viewing) {
  TraceReader reader(trace);
  // For when the driver is glidetrace's own library.
  if (!environment_variable("GLIDETRACE_BOARD"))
    set_environment_variable("GLIDETRACE_BOARD", reader.header().board_facts().setting);
  if (!environment_variable("GLIDETRACE_LOG")) set_environment_variable("GLIDETRACE_LOG", "-");
  if (!for_viewing) set_environment_variable("GLIDETRACE_WINDOW", "0");
  const std::unique_ptr<LibraryDevice> device = make_library_device(
      reader.header(), {library, for_viewing, [](Size size) { return bare_window(size.width, size.height); }});
  while (answer_and_wait()) {
    for (const Call* call = nullptr; reader.calls_read() < block.calls && (call = reader.next()) != nullptr;) {
      block.current_call.store(reader.number(), std::memory_order_relaxed);
      if (block.request == HostBlock::Request::kPlayAndRead) device->keep_if_lost_by(*call, block.buffer);
      device->execute(*call);
      if (call->ends_frame) serve_bare_window();
    }
    if (block.request == HostBlock::Request::kPlayAndDescribe)
      block.board[device->board().copy(block.board.data(), block.board.size() - 1)] = 0;
    if (block.request != HostBlock::Request::kPlayAndRead) continue;
    block.is_reading = true;
    const Surface buffer = device->read(block.buffer, block.area);
    block.is_reading = false;
    block.calls_unseen = device->calls_unseen();
    block.size = buffer.size();
    block.format = buffer.format();
    copy_area(buffer, block.area, block.pixels);
  }
}

}  // namespace
}  // namespace glidetrace

int main() {
  using namespace glidetrace;
  const std::vector<std::string> words = command_line();
  const MutableBytes shared =
      words.size() >= 4 ? join_parent(std::span(words).subspan(4), sizeof(HostBlock)) : MutableBytes();
  auto* const block = reinterpret_cast<HostBlock*>(shared.data());
  if (block == nullptr) {
    log::write(log::Level::kError, "this program is run by glidetrace; see glidetrace replay --help");
    return 2;
  }
  std::setvbuf(stdout, nullptr, _IONBF, 0);  // A driver's last words matter most.
  try {
    serve_requests(*block, path_from_utf8(words[1]), path_from_utf8(words[2]), words[3] == "view");
  } catch (const std::exception& error) {
    std::string_view(error.what()).copy(block->refusal.data(), block->refusal.size() - 1);
    answer_and_wait();
  }
  return 0;
}
