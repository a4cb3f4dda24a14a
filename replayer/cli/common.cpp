#include "replayer/cli/common.h"

#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/output/output_file.h"
#include "replayer/output/terminal.h"
#include "replayer/seek/checked_survey.h"

namespace glidetrace {

void RasterFlags::declare(Options& options) {
  options.number("--threads", threads_, 1, kMaxThreads, "Threads that draw (default: one for each core)");
  options.flag("--reference", reference_, "Draw with the scalar reference pipeline: slow, and the same pixels");
}

void Selection::declare(Options& options, const std::string& frames_help, const std::string& calls_help) {
  options.places(Unit::kFrame, "SET", frames_text_, frames_help);
  options.places(Unit::kCall, "SET", calls_text_, calls_help);
}

void Selection::parse() {
  if (frames_text_) last_frame_ = frames_.emplace(parse_set(*frames_text_)).bounds().last;
  if (calls_text_) last_call_ = calls_.emplace(parse_set(*calls_text_)).bounds().last;
}

bool Selection::contains(const TraceReader& reader, const Call& call) const {
  return (!frames_ || frames_->contains_frame(reader.frame())) && (!calls_ || calls_->contains(reader.number(), call));
}

bool Selection::skip_to_start(TraceReader& reader) const {
  uint64_t first = first_call_from(0);
  const uint64_t first_frame = first_frame_from(0);
  if (!reader.stored_index() || (first == 0 && first_frame == 0)) return false;
  ProgressBar progress("reading");
  const auto [counted, ending] = checked_survey(reader.path(), progress.sink());
  progress.erase();
  const bool is_faulty = ending.kind != Ending::Kind::kComplete;
  if (is_faulty)
    log::write(log::Level::kWarning, describe(ending, reader.path(), counted.end.calls, counted.end.frames));
  // Only the index leads past damage.
  const bool is_beyond = ending.loses_calls() && (first >= counted.end.calls || first_frame > counted.end.frames);
  if (is_beyond) log::warn("the numbers of later calls and frames are the index's, which cannot be checked");
  const std::span segments = (is_beyond ? *reader.stored_index() : counted).segments;
  for (const Index::Segment& segment : segments) {
    if (segment.start.frames < first_frame) first = std::max(first, segment.start.calls);
  }
  reader.seek_before(segments, first);
  return is_faulty && !is_beyond;
}

CallSet parse_set(const std::string& text) {
  for (const std::string_view part : split(text, ",")) {
    if (part.starts_with('@') && part != "@-") note_input(path_from_utf8(part.substr(1)));
  }
  return CallSet::parse(text);
}

Pixel parse_pixel(const std::string& text) {
  const std::vector<std::string_view> parts = split(text, ",");
  const auto number = [&](size_t i) {
    return parts.size() == 2 ? parse_number(parts[i]).value_or(kEndless) : kEndless;
  };
  if (number(0) >= kMaxScreenSide || number(1) >= kMaxScreenSide)
    throw Error("--pixel takes X,Y on the screen, such as 320,240, not '{}'", text);
  return {static_cast<int>(number(0)), static_cast<int>(number(1))};
}

std::string_view ending_name(Ending::Kind kind) {
  switch (kind) {
    case Ending::Kind::kComplete: return "complete";
    case Ending::Kind::kUnfinished: return "unfinished";
    case Ending::Kind::kCut: return "cut";
    default: return "damaged";
  }
}

void report_ending(const Ending& ending, const Path& path, uint64_t calls, uint64_t frames) {
  if (ending.kind == Ending::Kind::kComplete) return;
  const std::string description = describe(ending, path, calls, frames);
  if (calls == 0 && ending.loses_calls()) throw Error("{}", description);
  log::write(log::Level::kWarning, description);
}

}  // namespace glidetrace
