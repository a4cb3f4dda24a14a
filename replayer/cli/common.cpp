#include "replayer/cli/common.h"

#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/output/output_file.h"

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

void Selection::skip_to_start(TraceReader& reader) const {
  if (!reader.stored_index()) return;
  uint64_t first = calls_ ? calls_->bounds().first : 0;
  for (const Index::Segment& segment : reader.stored_index()->segments) {
    if (frames_ && segment.start.frames < frames_->bounds().first) first = std::max(first, segment.start.calls);
  }
  if (first > 0) reader.seek_before(reader.stored_index()->segments, first);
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
