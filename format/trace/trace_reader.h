// The calls of a trace, one after another, in bounded memory.
#pragma once

#include <optional>
#include <protozero/pbf_reader.hpp>
#include <string>

#include "format/call_set.h"
#include "format/trace/batch_source.h"
#include "format/trace/blobs.h"
#include "format/trace/call_codec.h"
#include "format/trace/callers.h"

namespace glidetrace {

class TraceReader {
 public:
  // Throws Error if the file is missing, is no trace, or has lost its header.
  explicit TraceReader(const Path& path);

  const Path& path() const { return file_.path(); }
  const Header& header() const { return file_.header(); }
  const std::optional<Index>& stored_index() const { return file_.stored_index(); }

  // Null at the end of what can be read. The call lasts until the next one.
  const Call* next() { return advance(1); }
  // The same, but draws that differ only in their vertices may come as one: `repeat` counts them, and the words of
  // all their vertices follow each other. The caller is that of the first.
  const Call* next_run(uint64_t most = UINT32_MAX) { return advance(uint32_t(std::min<uint64_t>(most, UINT32_MAX))); }

  // The number of the call last returned, and of the frame that it belongs to.
  uint64_t number() const { return number_; }
  uint64_t frame() const { return frame_; }
  // What has been returned so far.
  uint64_t calls_read() const { return position_.calls; }
  uint64_t frames_read() const { return position_.frames; }
  // Whether the last call was in the journal, which a writer that is still at work will replace.
  bool is_in_journal() const { return batch_.segment && batch_.segment->in_journal; }
  // From 0 to 1: through the trace, and through these frames.
  double progress() const;
  double progress(NumberRange frames) const;

  // Those up to the one that is being read. Unlike a stored index, they are there for any trace.
  std::span<const Index::Segment> segments_passed() const { return segments_; }
  // Goes to the start of the last of these segments, the trace's first ones, that begins at or before call `number`.
  void seek_before(std::span<const Index::Segment> segments, uint64_t number);
  // By the stored index, goes on to the start of a later frame. Does nothing if that knows no such frame.
  void skip_to_frame(uint64_t frame);

  // Once next() has returned null.
  const Ending& ending() const { return ending_; }
  Fate fate() const { return stored_index() ? stored_index()->fate : Fate{ending_.kind == Ending::Kind::kUnfinished}; }

 private:
  const Call* advance(uint32_t most_draws);
  bool agrees_with_index() const;
  bool read_record();
  void take_draws(uint32_t most);
  void resolve_blobs(const BlobNumbers& numbers);
  Bytes fetch_earlier_blob(uint64_t number);

  TraceFile file_;
  const Family& family_;
  uint64_t file_size_;
  std::optional<BatchSource> source_;
  Batch batch_;
  protozero::pbf_reader records_;
  bool record_follows_ = false;

  Call call_;
  size_t pool_ = 0;
  uint32_t draws_left_ = 0;  // in a run
  CallerTable callers_;
  CallerFields caller_fields_;  // of the run
  bool screen_changed_ = false;
  bool has_skipped_ = false;
  bool ended_ = false;
  Ending ending_;

  Position position_;
  uint64_t number_ = 0;
  uint64_t frame_ = 0;

  BlobStore blobs_;
  std::vector<Index::Segment> segments_;
  // After a seek: the blobs before it, and those that were fetched.
  std::optional<TraceFile> earlier_file_;
  uint64_t earlier_blob_count_ = 0;
  std::map<uint64_t, Buffer> earlier_blobs_;
  size_t earlier_blob_bytes_ = 0;
};

// One line for the user about a trace that ends badly after so many calls and frames.
std::string describe(const Ending& ending, const Path& path, uint64_t calls, uint64_t frames);

}  // namespace glidetrace
