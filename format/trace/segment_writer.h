// The compressed part of a trace file: header, segments, index.
#pragma once

#include <string>
#include <vector>

#include "format/trace/compression.h"
#include "format/trace/header.h"
#include "format/trace/index.h"
#include "format/trace/vertex_pool.h"

namespace glidetrace {

// Writes the start of a file and returns where its segments begin. With `room`, the header is padded to end there.
uint64_t write_header(const File& file, const Header& header, uint64_t room = 0);

// Ends a file with an index at `offset`.
void write_index(const File& file, uint64_t offset, const Index& index, Compressor& compressor);

class SegmentWriter {
 public:
  enum class Pace : uint8_t { kSteady, kHurried };

  // Goes on at `offset` of a trace that so far holds what `index` has counted.
  SegmentWriter(const File& file, Api api, uint64_t offset, IndexBuilder index = {})
      : file_(file), family_(family(api)), offset_(offset), index_(std::move(index)) {}

  uint64_t offset() const { return offset_; }

  // Turns the calls of a journal block into a segment.
  void write_segment(Bytes calls, Pace pace = Pace::kSteady);
  // Ends the file here. More segments may still follow, in place of the index.
  void write_index(const Fate& fate);

 private:
  struct Draw {
    Bytes vertices;
    VertexPoolEncoder* pool = nullptr;
    bool has_caller = false;
  };

  // Takes those at the start of `rest` that are like `record`, which is the last call, and returns what follows them.
  Bytes continue_draws(Bytes record, Bytes rest);
  bool add_plain_state_call(Bytes message);
  void add_call(Bytes message);
  void add_to_run(uint16_t caller);
  void end_run();
  void end_batch();
  VertexPoolEncoder& pool(FieldSet fields);

  const File& file_;
  const Family& family_;
  uint64_t offset_;
  IndexBuilder index_;
  Compressor compressor_;
  bool last_shrank_well_ = false;

  std::string batch_;
  size_t batch_bytes_ = 0;  // of the calls that have gone into it
  std::vector<VertexPoolEncoder> pools_;
  std::string run_;  // a Call message without its caller's number and its vertices
  uint32_t run_length_ = 0;
  uint16_t run_caller_ = 0;              // of its first call
  std::vector<uint16_t> later_callers_;  // empty while they are all that one
  Call decoded_;
  Draw last_draw_;  // if the last call of the run had vertices
};

}  // namespace glidetrace
