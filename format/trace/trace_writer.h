// Writes a trace so that it opens, with every call, whenever the process dies. Calls go to a journal in the file itself
// and a second thread compresses them. One thread at a time may use a writer. Failures throw Error, after which the
// file still opens and the writer is only fit to be destroyed.
#pragma once

#include <deque>
#include <exception>
#include <memory>
#include <optional>

#include "format/base/crew.h"
#include "format/trace/blobs.h"
#include "format/trace/call_codec.h"
#include "format/trace/callers.h"
#include "format/trace/journal.h"
#include "format/trace/segment_writer.h"

namespace glidetrace {

class TraceWriter {
 public:
  // Fills in the header's version, writer and journal key.
  TraceWriter(File file, Header header);

  const Path& path() const { return file_.path(); }

  // Only for a header that names a driver, whose answers come after the first calls.
  void describe_driver(const std::string& board, const std::string& identity);

  // A call in steps: the request, then an answer with an output of at most `output_size`, then perhaps a frame's end.
  void begin(const Call& call, size_t output_size);
  void answer(const Answer& answer);
  void end_frame(uint32_t microseconds);
  // All the steps at once.
  void write(const Call& call);

  // If the last call was a draw that has nothing but vertices: records one more like it, whose vertices `fill` stores.
  // Does nothing, and returns false, if `fill` does, or if that takes a new block or the definition of a caller.
  template <class Fill>
  bool draw_again(const Caller& caller, size_t vertex_bytes, Fill fill) {
    const uint16_t number = last_names_known_caller_ ? callers_.number_of(caller) : 0;
    const MutableBytes room = current_ && number != 0 ? current_->room_for_like_call(vertex_bytes) : MutableBytes();
    if (room.empty() || !fill(room)) return false;
    current_->commit_like_call(padded_caller_number(number));
    return true;
  }

  // Leaves a complete file. Calls may follow, and reopen it.
  void finish(const Fate& fate = {});

 private:
  void journal(const Call& call, const BlobNumbers& numbers, size_t output_size);
  void journal_with_definition(const Call& call, const BlobNumbers& numbers, size_t size);
  void next_block(size_t call_size);
  std::optional<JournalBlock> reuse_block(size_t size);
  uint64_t first_safe_offset(size_t block_size) const;
  void queue_current_block();
  void compress_until_fewer_than(size_t blocks, Crew::Lock& lock);
  bool compress_next(Crew::Lock& lock);
  void recover_from_killed_compressor();

  File file_;
  Header header_;
  uint64_t header_end_;
  std::unique_ptr<SegmentWriter> segments_;
  BlobNamer blobs_;
  CallerNamer callers_;
  bool last_names_known_caller_ = false;
  std::optional<JournalBlock> current_;
  size_t block_size_;
  bool finished_ = false;
  std::deque<JournalBlock> spare_;

  // The crew's lock guards these. The compressor changes no container, since it may be killed at any instruction.
  std::deque<JournalBlock> full_;
  uint64_t first_full_ = 0;  // the number of the segment that the first of them becomes
  uint64_t segments_written_ = 0;
  uint64_t segments_end_;
  bool compressing_ = false;
  std::exception_ptr failure_;
  Crew crew_;
};

}  // namespace glidetrace
