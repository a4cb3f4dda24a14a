// Decompresses the segments of a trace before they are needed: several at once, if an index says where they are.
#pragma once

#include <deque>
#include <exception>
#include <optional>
#include <vector>

#include "format/base/crew.h"
#include "format/trace/trace_file.h"

namespace glidetrace {

class ReadAhead {
 public:
  // Reads on from where `file` stands.
  explicit ReadAhead(TraceFile& file);

  // As TraceFile::next().
  std::optional<Segment> next();

 private:
  struct Attempt {
    uint64_t offset = 0;
    bool is_done = false;
    Unpacked unpacked;
    std::exception_ptr failure;
  };

  std::optional<uint64_t> next_offset() const;
  bool unpack_next(Crew::Lock& lock, size_t member);

  TraceFile& file_;
  std::vector<std::optional<Decompressor>> decompressors_;  // one for each member

  // The crew's lock guards these.
  std::deque<Attempt> attempts_;
  uint64_t wanted_;  // the offset of the next segment
  size_t taken_ = 0;
  bool is_stopped_ = false;
  Crew crew_;
};

}  // namespace glidetrace
