// The batches of a trace with their vertices unpacked. A second thread decompresses them while the first uses them.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "format/trace/trace_file.h"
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
  explicit BatchSource(TraceFile& file);
  ~BatchSource();

  // Gives the next batch in exchange for the last, whose memory is used again. Returns false at the end. Throws Error,
  // or protozero::exception, if its pools are malformed.
  bool next(Batch& batch);
  // Once next() has returned false.
  const Ending& ending() const { return ending_; }

 private:
  void read_ahead();
  void unpack(Batch& batch);

  TraceFile& file_;
  Buffer vertices_;
  std::vector<uint32_t> columns_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::pair<std::shared_ptr<const Segment>, Bytes>> ready_;
  size_t ready_weight_ = 0;
  bool ended_ = false;
  bool stopping_ = false;
  Ending ending_;
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace glidetrace
