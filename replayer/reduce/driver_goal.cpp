#include "replayer/reduce/driver_goal.h"

#include "format/base/log.h"
#include "format/call_set.h"
#include "format/trace/trace_writer.h"
#include "replayer/explainer.h"
#include "replayer/output/output_file.h"
#include "replayer/playback/player.h"

namespace glidetrace {
namespace {

DriverRun try_calls_on_driver(const Header& header, CallSelection calls, const DriverOptions& driver) {
  // It is never committed, so it has a name of its own and is removed at the end.
  OutputFile scratch(std::filesystem::temp_directory_path() / "glidetrace-minimize", true);
  TraceWriter writer(scratch.take_file(), header);
  for (const Call* call : calls) writer.write(*call);
  writer.finish();
  return play_on_driver(writer.path(), driver);
}

ShrinkGoal driver_failure_goal(const DriverFailure& failure, const DriverOptions& driver) {
  return {.frame = failure.frame,
          .last_call = failure.call,
          .description = failure.describe(),
          .holds = [=](const Header& header, CallSelection calls) {
            uint64_t before_last = 0;
            for (const Call* call : calls.first(calls.size() - 1)) before_last += call->repeat;
            const std::optional<DriverFailure> again = try_calls_on_driver(header, calls, driver).failure;
            return again && again->cause == failure.cause && again->while_reading == failure.while_reading &&
                   again->call >= before_last;
          }};
}

// Nothing if they count as the same.
std::optional<Pixel> most_different_pixel(const Surface& ours, const Surface& theirs, Judge& judge) {
  if (ours.size() != theirs.size()) return Pixel();
  const Mismatch mismatch = judge.mismatch(ours, theirs);
  if (mismatch.empty()) return std::nullopt;
  return Pixel{worst_of(mismatch).x, worst_of(mismatch).y};
}

int goal_pixel_error(std::optional<ScreenPixel> a, std::optional<ScreenPixel> b) {
  if (!a || !b) return a == b ? 0 : 255;
  return channel_error(a->color, b->color);
}

std::string goal_pixel_text(std::optional<ScreenPixel> value) {
  return value ? fmt::format("{:#06x}", value->stored) : "missing";
}

}  // namespace

std::optional<ShrinkGoal> driver_goal(const Path& trace, const DriverOptions& driver, std::optional<uint64_t> frame,
                                      std::optional<Pixel> point, Criteria criteria, const RasterOptions& raster,
                                      const Progress& progress) try {
  Player software(trace, raster, progress);
  const TraceReader& reader = software.reader();
  DriverPlayer other(trace, driver);
  if (point) criteria.regions = {{point->x, point->y, point->x + 1, point->y + 1}};
  Judge judge(criteria);
  software.play_to_frame(frame.value_or(0));
  while (software.step_frame() != nullptr) {
    progress(reader.progress(), reader.frame());
    const Surface ours = software.screen();
    const Surface theirs = other.play_and_read(reader.calls_read(), SurfaceName::kFront);
    if (point) require_on_screen(ours, *point, reader.frame());
    const std::optional<Pixel> worst = most_different_pixel(ours, theirs, judge);
    if (!worst && frame) judge.require_sight();
    if (!worst && frame) return std::nullopt;
    if (!worst) continue;
    const Pixel at = point.value_or(*worst);
    const std::optional<ScreenPixel> right = pixel_at(ours, at);
    const std::optional<ScreenPixel> wrong = pixel_at(theirs, at);
    const Criteria at_pixel{.tolerance = criteria.tolerance,
                            .loose = criteria.loose,
                            .regions = {{at.x, at.y, at.x + 1, at.y + 1}},
                            .ignored = criteria.ignored};
    // Our value has to stay and theirs half as far off, or the search would drift to any slight difference.
    const auto holds = [=](const Header& header, CallSelection calls) {
      const OwnedSurface replayed = replayed_screen(header, calls, raster);
      if (pixel_at(replayed, at) != right) return false;
      const DriverRun run = try_calls_on_driver(header, calls, driver);
      Judge again(at_pixel);
      return !run.failure && pixel_at(run.picture, at).has_value() == wrong.has_value() &&
             2 * goal_pixel_error(right, pixel_at(run.picture, at)) >= goal_pixel_error(right, wrong) &&
             most_different_pixel(replayed, run.picture, again);
    };
    return ShrinkGoal{
        .frame = reader.frame(),
        .description = fmt::format("pixel {},{} of frame {} is {} on {} and {} on the {}", at.x, at.y, reader.frame(),
                                   goal_pixel_text(wrong), to_utf8(driver.library), goal_pixel_text(right),
                                   explainer(reader.header().api).vocabulary().renderer),
        .holds = holds};
  }
  other.play(kEndless);
  if (frame) throw missing_frame(reader, *frame);
  judge.require_sight();
  if (reader.ending().loses_calls())
    log::warn("{}", describe(reader.ending(), trace, reader.calls_read(), reader.frames_read()));
  return std::nullopt;
} catch (const DriverFailed& failed) {
  return driver_failure_goal(failed.failure(), driver);
}

}  // namespace glidetrace
