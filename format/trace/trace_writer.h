// Writes a trace so that it opens, with every call, whenever the process dies. Calls go to a journal in the file itself
// and a second thread compresses them. One thread at a time may use a writer. Failures throw Error, after which the
// file still opens and the writer is only fit to be destroyed.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>

#include "format/trace/blobs.h"
#include "format/trace/call_codec.h"
#include "format/trace/journal.h"
#include "format/trace/segment_writer.h"

namespace glidetrace {

class TraceWriter {
 public:
  // Fills in the header's version, writer and journal key.
  TraceWriter(File file, Header header);
  ~TraceWriter();

  const Path& path() const { return file_.path(); }

  // Only for a header that names a driver, whose answers come after the first calls.
  void describe_driver(const Board& board, const std::string& identity);

  // A call in steps: the request, then an answer with an output of at most `output_size`, then perhaps a frame's end.
  void begin(const Call& call, size_t output_size);
  void answer(const Answer& answer);
  void end_frame();
  // All the steps at once.
  void write(const Call& call);

  // If the last call was a draw that has nothing but vertices: records one more like it, whose vertices `fill` stores.
  // Does nothing, and returns false, if `fill` does or if that takes a new block.
  template <class Fill>
  bool draw_again(size_t vertex_bytes, Fill fill) {
    const MutableBytes room = current_ ? current_->room_for_like_call(vertex_bytes) : MutableBytes();
    if (room.empty() || !fill(room)) return false;
    current_->commit_like_call();
    return true;
  }

  // Leaves a complete file and no thread. Calls may follow, and reopen it.
  void finish(bool interrupted = false);
  // For when the process is ending and its other threads have been killed: from now on it compresses on the caller's.
  // Returns false if the second thread was at work. The file is then finished from its journal if that can
  // be done, and the writer must be left as it is.
  bool carry_on_alone();
  // In a forked child: lets go of the parent's file. The writer must not be used or destroyed afterwards.
  void disown() { file_.close(); }

 private:
  void journal(const Call& call, const BlobNumbers& numbers, size_t output_size);
  void next_block(size_t call_size);
  std::optional<JournalBlock> reuse_block(size_t size);
  uint64_t first_safe_offset(size_t block_size) const;
  void compress_blocks();
  void stop_compressor();
  void compress_now();

  File file_;
  Header header_;
  uint64_t header_end_;
  SegmentWriter segments_;
  BlobNamer blobs_;
  std::optional<JournalBlock> current_;
  uint64_t blocks_started_ = 0;
  size_t block_size_;
  bool finished_ = false;
  bool alone_ = false;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<JournalBlock> full_;  // the first is being compressed
  std::deque<JournalBlock> spare_;
  uint64_t segments_end_;
  std::exception_ptr failure_;
  bool stopping_ = false;
  std::thread compressor_;
};

}  // namespace glidetrace
