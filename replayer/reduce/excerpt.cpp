#include "replayer/reduce/excerpt.h"

#include "backend/glide/texture_use.h"
#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/playback/player.h"

namespace glidetrace {
namespace {

uint64_t excerpt_screen_hash(Voodoo& voodoo) {
  const PixelBuffer& screen = voodoo.machine().buffers[BufferName::kFront];
  Buffer pixels;
  for (int y = 0; y < screen.size().height; ++y) append(pixels, std::as_bytes(screen.row(y)));
  return std::hash<std::string_view>()(as_text(pixels));
}

}  // namespace

Excerpt::Excerpt(Path trace, NumberRange frames, const RasterOptions& raster)
    : trace_(std::move(trace)), frames_(frames), raster_(raster) {
  survey();
  // Most frames cover all that was there, and blank buffers take no room in a trace.
  FrameBuffers& buffers = start_->buffers;
  FrameBuffers drawn = std::exchange(buffers, FrameBuffers(buffers.size(), buffers.color_count()));
  is_exact_ = replays_alike();
  if (is_exact_) return;
  needs_buffers_ = true;
  buffers = std::move(drawn);
  is_exact_ = replays_alike();
}

void Excerpt::survey() {
  Player player(trace_, raster_);
  const TraceReader& reader = player.reader();
  Voodoo& voodoo = player.voodoo();
  header_ = reader.header();
  header_.first_frame += frames_.first;
  while (reader.frames_read() < frames_.first && player.step_frame() != nullptr) continue;
  first_call_ = reader.calls_read();
  start_ = voodoo.machine();

  auto watcher = std::make_unique<TextureUse>(*start_, voodoo.exchange_rasterizer(nullptr));
  TextureUse& use = *watcher;
  voodoo.exchange_rasterizer(std::move(watcher));
  bool has_draws = false;
  while (reader.frames_read() <= frames_.last) {
    const Call* call = player.step();
    if (call == nullptr) break;
    use.note(reader.number(), *call, voodoo.state());
    has_draws |= draws(*call);
    if (call->ends_frame) pictures_.push_back(excerpt_screen_hash(voodoo));
  }
  end_call_ = reader.calls_read();
  if (reader.ending().loses_calls())
    log::warn("{}", describe(reader.ending(), trace_, end_call_, reader.frames_read()));
  if (pictures_.empty() && !has_draws && (frames_.first > 0 || end_call_ == 0)) {
    throw Error("{} has no frame {}: it has {}, which count from 0", to_utf8(trace_), frames_.first,
                counted(reader.frames_read(), "frame"));
  }
  idle_downloads_ = use.idle_downloads();
  dropped_levels_ = use.drop_idle_levels(*start_);
}

void Excerpt::for_each_call(const CallSink& sink) const {
  recreate_machine(*start_, sink);
  TraceReader reader(trace_);
  if (reader.stored_index()) reader.seek_before(reader.stored_index()->segments, first_call_);
  while (reader.calls_read() < end_call_) {
    const Call* call = reader.next();
    if (call == nullptr) throw Error("{} changed while it was being read", to_utf8(trace_));
    if (reader.number() >= first_call_ && !idle_downloads_.contains(reader.number())) sink(*call);
  }
}

bool Excerpt::replays_alike() const {
  Voodoo voodoo(header_.api, Board::decode(header_.board), make_rasterizer(raster_));
  voodoo.diagnostics().keep_out_of_log();
  std::vector<uint64_t> pictures;
  for_each_call([&](const Call& call) {
    voodoo.execute(call);
    if (call.ends_frame) pictures.push_back(excerpt_screen_hash(voodoo));
  });
  return pictures == pictures_;
}

}  // namespace glidetrace
