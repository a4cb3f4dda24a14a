#include "replayer/regress/check.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

#include "format/base/host.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"
#include "replayer/playback/playback.h"
#include "replayer/regress/baseline.h"
#include "replayer/regress/whole_trace.h"

namespace glidetrace {
namespace {

// A playback that tells another thread how far it has got.
struct CheckedPlayback : Playback {
  struct Place {
    std::atomic<float> done = 0;
    std::atomic<uint64_t> frame = 0;
  };

  CheckedPlayback(const PlaybackSource& source, Place& its_place) : Playback(source), place(its_place) {}

  Place& place;
};

// Calls visit(number, picture).
template <class Visit>
void for_each_checked_frame(CheckedPlayback& playback, const std::optional<CallSet>& chosen, CheckResult& result,
                            Visit visit) {
  const TraceReader& reader = playback.reader();
  for (const CallSet frames = chosen.value_or(CallSet::everything()); playback.step_frame_in(frames) != nullptr;
       ++result.frames) {
    visit(reader.frame(), playback.buffer(SurfaceName::kFront));
    playback.place.done = static_cast<float>(reader.progress(frames.bounds()));
    playback.place.frame = reader.frame();
  }
  playback.catch_up();
  require_whole_trace(reader);
  if (result.frames == 0) throw Error("{} has no {}frame to check", to_utf8(reader.path()), chosen ? "such " : "");
}

// Nothing if the frame is as it should be.
std::optional<std::string> fault_of_frame(const Baseline& baseline, uint64_t number, const Surface& frame,
                                          Judge& judge) {
  if (number >= baseline.hashes().size()) return "is not in the baseline";
  const std::optional<Image> expected = baseline.picture(number, frame.format());
  judge.pass(frame.size());
  if (frame_hash(frame) == baseline.hashes()[number]) return std::nullopt;
  if (!expected && !judge.criteria().is_exact())
    throw Error("all but an exact check needs a baseline with pictures; --update --pictures writes one");
  if (!expected) return "has another hash";
  if (expected->size != frame.size()) return "has another size";
  const Mismatch mismatch = judge.mismatch(*expected, to_image(frame));
  if (mismatch.empty()) return std::nullopt;
  const MismatchedPixel& worst = worst_of(mismatch);
  return fmt::format("differs in {}, by up to {} at {},{}", counted(mismatch.size(), "pixel"), worst.distance, worst.x,
                     worst.y);
}

void hold_against_baseline(const CheckCase& each, const CheckOptions& options, CheckedPlayback& playback,
                           CheckResult& result) {
  const Baseline baseline(each.baseline);
  Judge judge(options.criteria);
  std::string first_fault;
  for_each_checked_frame(playback, options.frames, result, [&](uint64_t number, const Surface& frame) {
    const std::optional<std::string> fault = fault_of_frame(baseline, number, frame, judge);
    if (!fault) return;
    result.differing_frames.push_back(number);
    if (result.differing_frames.size() > 1) return;
    first_fault = fmt::format("frame {} {}", number, *fault);
    if (options.output && !frame.bounds().empty()) {
      write_file(*options.output / path_from_utf8(fmt::format("{}.{:06}.png", each.name, number)),
                 encode_png(to_picture(frame)));
    }
  });
  judge.require_sight();
  const uint64_t frames_read = playback.reader().frames_read();
  result.outcome = CheckResult::Outcome::kDiffers;
  if (!result.differing_frames.empty()) {
    result.message =
        fmt::format("{} of {} wrong; {}", result.differing_frames.size(), counted(result.frames, "frame"), first_fault);
  } else if ((options.frames ? options.frames->first_from(frames_read) : frames_read) < baseline.hashes().size()) {
    result.message =
        fmt::format("{}, but the baseline has {}", counted(frames_read, "frame"), baseline.hashes().size());
  } else {
    result.outcome = CheckResult::Outcome::kPassed;
    result.message = counted(result.frames, "frame");
  }
}

CheckResult run_one_check(const CheckCase& each, const CheckOptions& options, int threads,
                          CheckedPlayback::Place& place) {
  using Outcome = CheckResult::Outcome;
  const auto start = std::chrono::steady_clock::now();
  CheckResult result{each.name};
  const auto end_with = [&](Outcome outcome, std::string message) {
    result.outcome = outcome;
    result.message = std::move(message);
  };
  try {
    CheckedPlayback playback({each.trace, options.driver, {.threads = threads}}, place);
    playback.keep_warnings_out_of_log();
    if (options.update) {
      BaselineWriter writer(each.baseline, options.pictures);
      for_each_checked_frame(playback, std::nullopt, result,
                             [&](uint64_t, const Surface& frame) { writer.add(frame); });
      writer.commit();
      end_with(Outcome::kUpdated, counted(result.frames, "frame"));
    } else {
      hold_against_baseline(each, options, playback, result);
    }
  } catch (const DriverUnavailable& error) {
    end_with(Outcome::kDriverUnavailable, error.what());
  } catch (const DriverFailed& error) {
    end_with(Outcome::kDriverFailed, error.what());
    result.failure = error.failure();
  } catch (const std::exception& error) {
    end_with(Outcome::kError, error.what());
  }
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace

std::vector<CheckResult> run_checks(std::span<const CheckCase> cases, const CheckOptions& options,
                                    const std::function<void(const CheckResult&)>& on_result,
                                    const Progress& progress) {
  const int jobs = std::max(std::min(options.jobs, static_cast<int>(cases.size())), 1);
  const int threads = std::clamp(usable_cores() / jobs, 1, kMaxThreads);
  std::vector<std::promise<CheckResult>> promises(cases.size());
  std::vector<CheckedPlayback::Place> places(cases.size());
  std::atomic<size_t> next = 0;
  std::vector<std::jthread> workers;
  while (std::ssize(workers) < jobs) {
    workers.emplace_back([&](const std::stop_token& stop) {
      for (size_t i = next++; i < cases.size() && !stop.stop_requested(); i = next++)
        promises[i].set_value(run_one_check(cases[i], options, threads, places[i]));
    });
  }
  std::vector<CheckResult> results;
  for (size_t i = 0; i < cases.size(); ++i) {
    std::future<CheckResult> result = promises[i].get_future();
    while (result.wait_for(std::chrono::milliseconds(100)) == std::future_status::timeout) {
      auto done = static_cast<double>(i);
      for (const CheckedPlayback::Place& place : std::span(places).subspan(i)) done += place.done;
      progress(done / static_cast<double>(cases.size()), places[i].frame);
    }
    on_result(results.emplace_back(result.get()));
  }
  return results;
}

}  // namespace glidetrace
