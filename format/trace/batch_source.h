// The batches of a trace with their vertices unpacked.
#pragma once

#include <memory>

#include "format/trace/read_ahead.h"
#include "format/trace/vertex_pool.h"

namespace glidetrace {

struct Batch {
  std::shared_ptr<const Segment> segment;  // holds the message
  Bytes message;
  std::vector<VertexPool> pools;

  bool is_last = false;  // of all that can be read
};

class BatchSource {
 public:
  // Reads on from where `file` stands.
  explicit BatchSource(TraceFile& file) : file_(file), segments_(file), segment_(read_segment()) {}

  // Gives the next batch in exchange for the last, whose memory is used again. Returns false at the end. Throws Error,
  // or protozero::exception, if its pools are malformed.
  bool next(Batch& batch);
  // Once next() has returned false.
  const Ending& ending() const { return ending_; }

 private:
  std::shared_ptr<const Segment> read_segment();
  void unpack(Batch& batch);

  TraceFile& file_;
  ReadAhead segments_;
  Ending ending_;
  std::shared_ptr<const Segment> segment_;  // that has the next batch, if there is one
  size_t next_batch_ = 0;
  Buffer vertices_;
  std::vector<uint32_t> columns_;
};

}  // namespace glidetrace
