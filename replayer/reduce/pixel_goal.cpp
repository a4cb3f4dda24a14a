#include "replayer/reduce/pixel_goal.h"

#include "format/base/error.h"
#include "replayer/playback/player.h"

namespace glidetrace {

Error missing_frame(const TraceReader& reader, uint64_t frame) {
  return Error("there is no frame {}: {}", frame,
               describe(reader.ending(), reader.path(), reader.calls_read(), reader.frames_read()));
}

void require_on_screen(const Surface& screen, Pixel point, uint64_t frame) {
  if (pixel_at(screen, point)) return;
  throw Error("there is no pixel {},{}: frame {} is {}x{}", point.x, point.y, frame, screen.size().width,
              screen.size().height);
}

std::optional<ScreenPixel> pixel_at(const Surface& screen, Pixel point) {
  if (!screen.bounds().contains(point.x, point.y)) return std::nullopt;
  return ScreenPixel{screen.at(point.x, point.y), to_rgb(screen.color_at(point.x, point.y))};
}

OwnedSurface replayed_screen(const Header& header, CallSelection calls, const RasterOptions& raster) {
  const std::unique_ptr<Gpu> gpu = make_gpu(header, raster);
  gpu->diagnostics().keep_out_of_log();
  for (const Call* call : calls) gpu->execute(*call);
  return OwnedSurface(gpu->finished().surface(SurfaceName::kFront));
}

ShrinkGoal pixel_goal(const Path& trace, uint64_t frame, Pixel point, const RasterOptions& raster,
                      const Progress& progress) {
  Player player(trace, raster, progress);
  const TraceReader& reader = player.reader();
  if (!player.play_to_frame(frame + 1)) throw missing_frame(reader, frame);
  const Surface screen = player.screen();
  require_on_screen(screen, point, frame);
  const ScreenPixel value = *pixel_at(screen, point);
  return {.frame = frame,
          .description = fmt::format("pixel {},{} of frame {} is {:#06x}", point.x, point.y, frame, value.stored),
          .holds = [=](const Header& header, CallSelection calls) {
            return pixel_at(replayed_screen(header, calls, raster), point) == value;
          }};
}

}  // namespace glidetrace
