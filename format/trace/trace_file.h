// A trace as a series of segments, whether it was finished, left with its journal, cut or damaged.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "format/trace/compression.h"
#include "format/trace/header.h"
#include "format/trace/index.h"

namespace glidetrace {

// How the readable part of a trace ends.
struct Ending {
  enum class Kind : uint8_t {
    kComplete,
    kUnfinished,  // its writer died or is still at work; every call is there
    kCut,
    kDamaged,
    kBadIndex,  // every call is there
  };

  Kind kind = Kind::kComplete;
  uint64_t offset = 0;
  std::string reason;

  static Ending with_lying_index(uint64_t offset) { return {Kind::kBadIndex, offset, "it does not match the calls"}; }
  bool loses_calls() const { return kind == Kind::kCut || kind == Kind::kDamaged; }
};

struct Segment {
  uint64_t offset = 0;
  bool in_journal = false;
  Buffer bytes;
  std::vector<Bytes> batches;  // those that passed their checks
};

// A zstd frame, which may prove to be a segment.
struct Unpacked {
  enum class Content : uint8_t { kBatches, kIndex, kBroken };

  bool is_whole_segment() const {
    return frame.outcome == Decompressed::Outcome::kWhole && content == Content::kBatches;
  }

  Decompressed frame;  // whose bytes are now the segment's
  Segment segment;
  Content content = Content::kBroken;
};

class TraceFile {
 public:
  // Throws Error if the file is missing, is no trace, or has lost its header.
  explicit TraceFile(const Path& path);

  const Path& path() const { return file_.path(); }
  uint64_t size() const { return file_.size(); }
  const Header& header() const { return header_; }
  // The index, if the file ends with one that fits it.
  const std::optional<Index>& stored_index() const { return index_; }

  // Nothing at the end; ending() then says of what kind it is.
  std::optional<Segment> next();
  const Ending& ending() const { return ending_; }
  // The same in two steps. Any thread may take the first at any time, and the second wants the frame at offset().
  Unpacked unpack(uint64_t offset, Decompressor& decompressor) const;
  std::optional<Segment> next(Unpacked unpacked);
  // Whether the second step is to be taken: the zstd frames have not yet ended.
  bool expects_frame() const { return !ended_; }
  // Where the whole zstd frames that were read end.
  uint64_t offset() const { return offset_; }

  // The next segment becomes the one with this number, which an index puts at `offset`.
  void seek(uint64_t number, uint64_t offset);

 private:
  void read_start();
  void read_index();
  std::optional<Segment> next_from_journal();

  File file_;
  Decompressor decompressor_;
  Header header_;
  std::optional<Index> index_;
  std::string index_fault_;
  uint64_t offset_ = 0;
  uint64_t number_ = 0;
  bool ended_ = false;
  std::map<uint64_t, uint64_t> journal_;
  Ending ending_;
};

}  // namespace glidetrace
