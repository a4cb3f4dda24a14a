#include "replayer/driver/driver_player.h"

#include <algorithm>

#include "format/call_set.h"
#include "format/trace/trace_reader.h"
#include "replayer/output/abridged_call.h"

namespace glidetrace {
namespace {

Launch host_launch(const Path& trace, const DriverOptions& options) {
  const TraceFile readable(trace);
  const LibraryHost host = host_for_library("driver-host", options.library);
  return {{to_utf8(host.program), to_utf8(trace), to_utf8(host.library), options.for_viewing ? "view" : "read"}};
}

}  // namespace

std::string DriverFailure::describe() const {
  return fmt::format("{} {} {} call {} of frame {}: {}", to_utf8(library), cause,
                     while_reading ? "when its picture was read after" : "in", call, frame, call_text);
}

DriverPlayer::DriverPlayer(const Path& trace, const DriverOptions& options)
    : trace_(trace), library_(options.library), host_(host_launch(trace, options), options.timeout) {
  const std::optional<HostEnd> end = host_.wait_for_answer();
  if (!end) return;
  if (end->kind == HostEnd::Kind::kRefusal) throw DriverUnavailable(end->cause);
  throw DriverUnavailable(fmt::format("{} {} as it was loaded", to_utf8(library_), end->cause));
}

void DriverPlayer::play(uint64_t calls) {
  host_.block().calls = calls;
  request(HostBlock::Request::kPlay);
}

Surface DriverPlayer::play_and_read(uint64_t calls, SurfaceName name, const Rect& area) {
  HostBlock& block = host_.block();
  block.calls = calls;
  block.buffer = name;
  block.area = area;
  request(HostBlock::Request::kPlayAndRead);
  // The driver can write to the block too.
  calls_unseen_ = std::min(block.calls_unseen, calls);
  const Size size{std::clamp(block.size.width, 0, kMaxScreenSide), std::clamp(block.size.height, 0, kMaxScreenSide)};
  const PixelFormat said = block.format;
  const PixelFormat format = said.is_valid() ? said : kPixels565;
  const size_t stride = size_t(size.width) * format.bytes;
  pixels_.resize(stride * size_t(size.height));
  copy_area({size, format, block.pixels, stride}, area, pixels_);
  return {size, format, pixels_, stride};
}

std::string DriverPlayer::play_and_ask_board(uint64_t calls) {
  HostBlock& block = host_.block();
  block.calls = calls;
  request(HostBlock::Request::kPlayAndDescribe);
  return {block.board.data(), strnlen(block.board.data(), block.board.size())};
}

void DriverPlayer::request(HostBlock::Request what) {
  host_.block().request = what;
  host_.ask();
  if (const std::optional<HostEnd> end = host_.wait_for_answer()) fail(*end, host_.block().is_reading);
}

void DriverPlayer::fail(const HostEnd& end, bool while_reading) {
  DriverFailure failure{library_, end.kind, end.cause, while_reading, host_.block().current_call};
  TraceReader reader(trace_);
  if (reader.stored_index() && failure.call > 0) reader.seek_before(reader.stored_index()->segments, failure.call);
  const Call* call = reader.next();
  while (call != nullptr && reader.calls_read() <= failure.call) call = reader.next();
  if (call != nullptr) {
    failure.frame = reader.frame();
    failure.call_text = abridged_call_text(reader.header().api, *call);
  }
  throw DriverFailed(std::move(failure));
}

DriverRun play_on_driver(const Path& trace, const DriverOptions& options, SurfaceName name) {
  DriverPlayer player(trace, options);
  try {
    return {OwnedSurface(player.play_and_read(kEndless, name))};
  } catch (const DriverFailed& failed) {
    return {.failure = failed.failure()};
  }
}

}  // namespace glidetrace
