// What several commands have in common.
#pragma once

#include <optional>
#include <string>

#include "backend/raster_options.h"
#include "backend/rect.h"
#include "format/call_set.h"
#include "format/trace/trace_reader.h"
#include "replayer/cli/command.h"

namespace glidetrace {

// --threads and --reference.
class RasterFlags {
 public:
  void declare(Options& options);
  RasterOptions options() const { return {reference_, static_cast<int>(threads_.value_or(0))}; }

 private:
  bool reference_ = false;
  std::optional<uint64_t> threads_;
};

// --frames and --calls.
class Selection {
 public:
  void declare(Options& options, const std::string& frames_help, const std::string& calls_help);
  // Once the options are parsed. Throws Error.
  void parse();

  bool names_calls() const { return calls_text_.has_value(); }
  bool names_anything() const { return frames_text_ || calls_text_; }
  // Of the call that `reader` last returned.
  bool contains(const TraceReader& reader, const Call& call) const;
  bool is_past(const TraceReader& reader) const { return reader.number() > last_call_ || reader.frame() > last_frame_; }
  // The first frame from this one on, and likewise the first call, that may be in it.
  uint64_t first_frame_from(uint64_t frame) const { return frames_ ? frames_->first_from(frame) : frame; }
  uint64_t first_call_from(uint64_t call) const { return calls_ ? calls_->first_from(call) : call; }
  // How much of it has been read, from 0 to 1.
  double progress(const TraceReader& reader) const {
    return reader.progress(frames_ ? frames_->bounds() : NumberRange());
  }
  // For those who need no earlier call: moves to the last segment that starts before the selection. Returns
  // whether it has warned of a fault of the trace.
  bool skip_to_start(TraceReader& reader) const;

 private:
  std::optional<std::string> frames_text_;
  std::optional<std::string> calls_text_;
  std::optional<CallSet> frames_;
  std::optional<CallSet> calls_;
  uint64_t last_call_ = kEndless;
  uint64_t last_frame_ = kEndless;
};

constexpr const char* kSetSyntax =
    "A SET is 5, 10-20, 10-, last, 0-100/10, */draw, */frame, a list of those with commas, @FILE or @-.";

// Also keeps outputs off the files that it names. Throws Error.
CallSet parse_set(const std::string& text);

// The X,Y of --pixel. Throws Error.
Pixel parse_pixel(const std::string& text);

// "complete", "unfinished", "cut" or "damaged".
std::string_view ending_name(Ending::Kind kind);

// Warns of a trace that does not end well, and throws Error if nothing in it could be read.
void report_ending(const Ending& ending, const Path& path, uint64_t calls, uint64_t frames);
inline void report_ending(const TraceReader& reader) {
  report_ending(reader.ending(), reader.path(), reader.calls_read(), reader.frames_read());
}

}  // namespace glidetrace
