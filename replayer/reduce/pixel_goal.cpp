#include "replayer/reduce/pixel_goal.h"

#include "format/base/error.h"
#include "replayer/playback/player.h"

namespace glidetrace {

Error missing_frame(const TraceReader& reader, uint64_t frame) {
  return Error("there is no frame {}: {}", frame,
               describe(reader.ending(), reader.path(), reader.calls_read(), reader.frames_read()));
}

void require_on_screen(const PixelBuffer& screen, ScreenPoint point, uint64_t frame) {
  if (pixel_at(screen, point)) return;
  throw Error("there is no pixel {},{}: frame {} is {}x{}", point.x, point.y, frame, screen.size().width,
              screen.size().height);
}

std::optional<uint16_t> pixel_at(const PixelBuffer& screen, ScreenPoint point) {
  if (!screen.bounds().contains(point.x, point.y)) return std::nullopt;
  return screen.row(point.y)[point.x];
}

std::optional<uint16_t> replayed_pixel(const Header& header, CallSelection calls, ScreenPoint point,
                                       const RasterOptions& raster) {
  Voodoo voodoo(header.api, Board::decode(header.board), make_rasterizer(raster));
  voodoo.diagnostics().keep_out_of_log();
  for (const Call* call : calls) voodoo.execute(*call);
  return pixel_at(voodoo.machine().buffers[BufferName::kFront], point);
}

ShrinkGoal pixel_goal(const Path& trace, uint64_t frame, ScreenPoint point, const RasterOptions& raster) {
  Player player(trace, raster);
  const TraceReader& reader = player.reader();
  while (reader.frames_read() <= frame) {
    if (player.step_frame() == nullptr) throw missing_frame(reader, frame);
  }
  const PixelBuffer& screen = player.voodoo().machine().buffers[BufferName::kFront];
  require_on_screen(screen, point, frame);
  const uint16_t value = screen.row(point.y)[point.x];
  return {.frame = frame,
          .description = fmt::format("pixel {},{} of frame {} is {:#06x}", point.x, point.y, frame, value),
          .holds = [=](const Header& header, CallSelection calls) {
            return replayed_pixel(header, calls, point, raster) == value;
          }};
}

}  // namespace glidetrace
